// @ts-check
// The figures by the names that the Python modules beside this one give them. Each gets a scene and the address.

import { element, mounted } from "../../parts/dom.js";
import Cone from "./cone.js";
import { Exercise } from "./exercise.js";
import { Flipbook } from "./flipbook.js";
import { PixelSums } from "./pixel_sums.js";
import { LessonReplay } from "./replay.js";
import Shelf from "./shelf.js";
import { LessonSum } from "./sum.js";
import Tube from "./tube.js";

/** @typedef {import("../address.js").Address} Address */
/** @typedef {{module: string, scene: any}} Drawing */
/** @typedef {(name: string, value: unknown) => void} Send */

class Still {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
  }

  /** @param {{scene: {html: string}}} data */
  receive({ scene }) {
    this.root.innerHTML ||= scene.html;
  }
}

// Buttons that choose one of several figures.
class Choice {
  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.buttons = element("div", { class: "choices", role: "group" });
    this.figure = new Figure(element("div"));
    root.append(this.buttons, this.figure.node);
    signal.addEventListener("abort", () => this.figure.end());
  }

  /** @param {{scene: {name: string, label: string, start: string, options: (Drawing & {value: string, label: string})[]}, address: Address}} data @param {Send} send */
  receive({ scene: { name, label, start, options }, address }, send) {
    if (!this.buttons.firstChild) {
      this.buttons.ariaLabel = label;
      /** @param {string} value */
      const choose = (value) => {
        send("at", ""); // a step of one figure means nothing in another
        send(name, value);
      };
      const buttons = options.map((one) => Object.assign(element("button", { value: one.value }, one.label), { onclick: () => choose(one.value) }));
      this.buttons.append(element("span", {}, label), ...buttons);
    }
    const [chosen] = [address.values.get(name), start].flatMap((value) => options.filter((one) => one.value === value));
    for (const button of this.buttons.querySelectorAll("button")) button.ariaPressed = String(button.value === chosen.value);
    this.figure.show(chosen, address, send);
  }
}

const VIEWS = {
  choice: Choice,
  "cone-figure": Cone,
  equation: LessonSum,
  exercise: Exercise,
  flipbook: Flipbook,
  "pixel-sums": PixelSums,
  replay: LessonReplay,
  shelf: Shelf,
  still: Still,
  tube: Tube,
};
const MODULES = Object.fromEntries(Object.entries(VIEWS).map(([name, View]) => [name, mounted(`.${name}`, View)]));

export class Figure {
  /** @type {Drawing | undefined} */
  drawing;

  /** @param {HTMLElement} node */
  constructor(node) {
    this.node = node;
    this.end = () => {};
  }

  /** @param {Drawing} drawing @param {Address} address @param {Send} send */
  show(drawing, address, send) {
    const { module, scene } = drawing;
    if (drawing !== this.drawing) {
      this.node.replaceChildren(element("div", { class: module }));
      this.end();
    }
    this.drawing = drawing;
    this.end = MODULES[module]({ parentElement: this.node, data: { scene, address }, setTriggerValue: send });
  }
}
