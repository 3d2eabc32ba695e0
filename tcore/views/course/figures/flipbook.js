// @ts-check
// Frames that were drawn beforehand, under a slider and Play. Only the resting place is sent.

import { element } from "../../parts/dom.js";
import { Transport } from "../../parts/transport.js";

const PLAY_MS = 6000;
const PICTURE = / src="#(\d+)"/g;

export class Flipbook {
  shown = -1;

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.root = root;
    this.signal = signal;
  }

  /** @param {{scene: {label: string, values: number[], names?: string[], frames: string[], pictures: string[], at: number}, address: import("../address.js").Address}} data @param {import("./figures.js").Send} send */
  receive({ scene: { label, values, names, frames, pictures, at }, address }, send) {
    if (!this.transport) {
      const page = element("div", { class: "page" });
      /** @param {number} place */
      const show = (place) => {
        if (place !== this.shown) page.innerHTML = frames[place].replaceAll(PICTURE, (_, number) => ` src="${pictures[number]}"`);
        this.shown = place;
      };
      const words = (/** @type {number} */ place) => names?.[place] ?? `${label}: ${values[place]}`;
      this.transport = new Transport(values.length, show, (place) => send("at", values[place]), { label, words, playMs: PLAY_MS });
      this.transport.listenForKeys(this.root, this.signal);
      this.root.append(this.transport.node, page);
    }
    const gaps = values.map((value) => Math.abs(value - address.number("at", at)));
    if (!this.transport.isMoving) this.transport.show(gaps.indexOf(Math.min(...gaps)));
  }
}
