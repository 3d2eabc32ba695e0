// @ts-check
// The control for the most terms in a sum. Each choice shows what it costs, once the curves have brought that.

import { latest, listen } from "../parts/bus.js";
import { element } from "../parts/dom.js";
import { Pin } from "../parts/pin.js";
import { counted } from "../parts/words.js";

export const NO_LIMIT = 0; // as in scene.py

/**
 * @typedef {{key: string, own: number, offered: number[]}} Limits `own` is the result's. Costs with the same `key` are its.
 * @typedef {{most: number, score: number, fit: object | null}} Cost
 */

/** Scores are printed to two places, and the printed numbers must add up. @param {number} score @param {number} unlimited */
function gap(score, unlimited) {
  const difference = Number(score.toFixed(2)) - Number(unlimited.toFixed(2));
  if (Math.abs(difference) < 0.005) return "same";
  return `${difference > 0 ? "+" : "−"}${Math.abs(difference).toFixed(2)}`;
}

export class TermLimit {
  /** @type {Limits | null} */
  limits = null;
  /** @type {number | null} */
  pointed = null;
  /** @type {Map<number, HTMLElement>} */
  buttons = new Map();

  /** @param {AbortSignal} signal @param {{redraw: () => void, choose: (most: number) => void}} handlers */
  constructor(signal, handlers) {
    this.handlers = handlers;
    this.chosen = new Pin("terms", signal, handlers.redraw);
    this.list = element("span", { class: "choices-of-limit" });
    const label = element("span", { title: "A term is one representative at one shift. Beside each limit stands what it costs in score." }, "Most terms");
    this.node = element("div", { class: "term-limit", role: "group", "aria-label": "Most terms in a sum", hidden: "" }, label, this.list);
    listen("costs of limits", signal, handlers.redraw);
  }

  /** @param {Limits | undefined} limits */
  receive(limits) {
    this.node.hidden = !limits;
    if (!limits) return;
    if (String(limits.offered) !== String(this.limits?.offered)) this.#offer(limits.offered);
    this.limits = limits;
    this.chosen.receive(limits.own);
  }

  /** Buttons are used again, so that the one with the focus keeps it. @param {number[]} offered */
  #offer(offered) {
    for (const [most, button] of this.buttons) {
      if (offered.includes(most)) continue;
      button.remove();
      this.buttons.delete(most);
      if (most === this.pointed) this.pointed = null;
    }
    offered.forEach((most, place) => {
      if (!this.buttons.has(most)) this.list.insertBefore(this.#button(most), this.list.children[place] ?? null);
    });
  }

  /** @param {number} most */
  #button(most) {
    const button = element("button", { "data-most": most }, element("b", {}, most === NO_LIMIT ? "any" : String(most)), element("small"));
    button.onpointerenter = () => this.#point(most);
    button.onpointerleave = () => this.#point(null);
    button.onclick = () => this.handlers.choose(most);
    this.buttons.set(most, button);
    return button;
  }

  /** @param {number | null} most */
  #point(most) {
    this.pointed = most;
    this.handlers.redraw();
  }

  /** @param {number} most @returns {Cost | undefined} */
  #cost(most) {
    /** @type {{key: string, choices: Cost[]} | undefined} */
    const costs = /** @type {any} */ (latest)["costs of limits"];
    return costs?.key === this.limits?.key ? costs?.choices.find((choice) => choice.most === most) : undefined;
  }

  /** The limit to show in place of the result's own, if there is one and its cost is known. */
  get other() {
    const most = this.pointed ?? this.chosen.value;
    return most === null || most === this.limits?.own ? undefined : this.#cost(most);
  }

  /** @param {number} most @param {string} noun */
  #about(most, noun) {
    const [cost, unlimited] = [this.#cost(most), this.#cost(NO_LIMIT)];
    const limit = most === NO_LIMIT ? "Any number of terms, as in the paper" : `At most ${counted(most, "term")} for each ${noun}`;
    if (!cost || !unlimited) return `${limit}. The picks stay the same.`;
    const against = most === NO_LIMIT ? "" : `, against ${unlimited.score.toFixed(2)} with any number`;
    return `${limit}: the same picks score ${cost.score.toFixed(2)}${against}.`;
  }

  /** About the choice that is pointed at, if any. @param {string} noun @param {boolean} isShown Whether the sum has its weights. */
  remark(noun, isShown) {
    if (this.pointed === null) return "";
    return this.#about(this.pointed, noun) + (isShown ? "" : " Its sum is not at hand.");
  }

  /** @param {string} noun */
  draw(noun) {
    const unlimited = this.#cost(NO_LIMIT);
    for (const [most, button] of this.buttons) {
      const cost = this.#cost(most);
      let figure = "";
      if (cost && unlimited) figure = most === NO_LIMIT ? `score ${cost.score.toFixed(2)}` : gap(cost.score, unlimited.score);
      button.children[1].textContent = figure;
      button.setAttribute("aria-pressed", String(most === this.chosen.value));
      button.setAttribute("aria-description", this.#about(most, noun));
    }
  }
}
