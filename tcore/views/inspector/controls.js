// @ts-check
// The small controls that the parts of the workbench share.

import { element } from "../parts/dom.js";

/** @param {string} text @param {string} title @param {(event: MouseEvent) => void} act @returns {HTMLButtonElement} */
export function button(text, title, act) {
  return Object.assign(element("button", { type: "button", title }, text), { onclick: act });
}

/** A row of buttons, of which exactly one is down. */
export class Segments {
  /** @param {string} label @param {[string, string, string][]} choices Each has its value, its text and its tooltip. @param {(value: string) => void} choose */
  constructor(label, choices, choose) {
    this.buttons = new Map(choices.map(([value, text, title]) => [value, button(text, title, () => choose(value))]));
    /** @type {HTMLElement} */
    this.node = element("div", { class: "segments", role: "group", "aria-label": label }, ...this.buttons.values());
  }

  /** @param {string} chosen */
  show(chosen) {
    for (const [value, node] of this.buttons) update(node, { ariaPressed: String(value === chosen) });
  }
}

/** A list to choose from, under its name. */
export class Menu {
  #choices = "";

  /** @param {string} label @param {string} title @param {(value: string) => void} choose */
  constructor(label, title, choose) {
    /** @type {HTMLSelectElement} */
    this.select = element("select", { "aria-label": label });
    this.select.onchange = () => choose(this.select.value);
    /** @type {HTMLElement} */
    this.node = element("label", { title }, element("span", {}, label), this.select);
  }

  /** @param {string[][]} choices Each has its value and its text. @param {string} chosen */
  show(choices, chosen) {
    if (String(choices) !== this.#choices) this.select.replaceChildren(...choices.map(([value, text]) => element("option", { value }, text)));
    this.#choices = String(choices);
    update(this.select, { value: chosen });
  }
}

/**
 * Set only what differs, and a text without a new node. Any other change has the whole page styled
 * again, which at every step of a drag is most of a frame.
 * @param {HTMLElement} node @param {Record<string, unknown>} properties
 */
export function update(node, { text, ...properties }) {
  for (const [name, value] of Object.entries(properties)) {
    if (Reflect.get(node, name) !== value) Reflect.set(node, name, value);
  }
  if (typeof text !== "string" || node.textContent === text) return;
  if (node.firstChild) node.firstChild.nodeValue = text;
  else node.append(text);
}
