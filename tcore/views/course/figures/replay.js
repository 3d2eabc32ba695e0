// @ts-check
// A replay in a lesson. The address has its step, and the slice that is held for its reason.

import { clamp } from "../../parts/dom.js";
import { Player } from "../../replay/main.js";
import { Replay } from "../../replay/model.js";

/** @typedef {import("../../parts/canvas.js").Slice} Slice */
/** @typedef {import("./figures.js").Send} Send */

class LessonPlayer extends Player {
  /** @param {HTMLElement} root @param {Replay} replay @param {Send} send @param {AbortSignal} signal */
  constructor(root, replay, send, signal) {
    super(root, replay, (step) => send("at", step), signal);
    this.send = send;
  }

  /** @param {{pointed?: Slice | null, pinned?: Slice | null}} slices */
  choose(slices) {
    super.choose(slices);
    if (slices.pinned) this.send("why", [slices.pinned.axis, slices.pinned.index]);
  }

  /** @param {import("../address.js").Address} address */
  follow(address) {
    const [axis, index = 0] = address.numbers("why", []);
    const size = this.replay.facts.axes[axis]?.size;
    super.choose({ pinned: size ? { axis, index: clamp(index, 0, size - 1) } : null });
    this.receive(address.number("at", Infinity));
  }
}

export class LessonReplay {
  /** @type {Promise<LessonPlayer> | undefined} */
  player;

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.root = root;
    this.signal = signal;
  }

  /** @param {{scene: {scene: any}, address: import("../address.js").Address}} data @param {Send} send */
  async receive({ scene, address }, send) {
    this.player ??= Replay.of(scene.scene).then((replay) => new LessonPlayer(this.root, replay, send, this.signal));
    (await this.player).follow(address);
  }
}
