// @ts-check
// Explore's sum in a lesson. Whatever stays on screen after the hand has left is in the address.

import { Equation } from "../../equation/main.js";

/** @typedef {import("../address.js").Address} Address */

/** @type {Record<string, string>} */
const IN_THE_ADDRESS = { face: "at", row: "pixel_row" };

export class LessonSum extends Equation {
  /** @type {string | undefined} What the address last said is held. */
  told;
  /** @type {import("./figures.js").Send} */
  tell = () => {};

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    super(root, signal);
    // Only the end of a gesture is a step for Back. Escape lets go wherever the focus is.
    for (const name of ["click", "change", "pointerleave"]) root.addEventListener(name, () => this.report(), { signal });
    addEventListener("keyup", () => this.report(), { signal });
  }

  /** @param {{scene: any, address: Address}} data @param {import("./figures.js").Send} send */
  async receive({ scene, address }, send) {
    const face = address.number("at", scene.face, scene.scene.count - 1);
    const row = address.optional("pixel_row", scene.scene.height - 1);
    const data = { ...scene, face, row: scene.ofRow ? (row ?? scene.row) : null };
    this.tell = send;
    await super.receive(data, (/** @type {string} */ name, /** @type {number} */ value) => send(IN_THE_ADDRESS[name], value));
    if (this.arrived !== data) return;

    const [term, turns, added] = ["term", "turns", "added"].map((name) => address.optional(name));
    const held = { row: scene.ofRow ? null : row, term };
    const said = String([held.row, term, turns, added]);
    // An echo of the last address must not undo a gesture that is under way.
    if (said === this.told) return;
    this.told = said;
    const isPartial = added !== null && added < Number(this.player.slider.max);
    this.change({ held, turns: turns ?? 0, moment: isPartial ? { phase: "adding", added } : null });
  }

  report() {
    const { held, turns, moment, player, data } = /** @type {any} */ (this);
    const added = player.running ? null : moment?.added;
    const holding = String([held.row, held.term, turns || null, added]);
    if (this.told === undefined || holding === this.told) return;
    this.told = holding;
    if (!data.ofRow) this.tell("pixel_row", held.row ?? "");
    this.tell("term", held.term ?? "");
    this.tell("turns", turns || "");
    this.tell("added", added ?? "");
  }
}
