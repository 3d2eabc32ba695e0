// @ts-check
// Play: the terms one by one, or the images one after another.

import { element } from "../parts/dom.js";
import { PlayButton } from "../parts/play_button.js";
import { slider } from "../parts/slider.js";

const PHASE_MS = 1000;
const TERM_MS = 650;
const SLOW_TERMS = 5; // the faint rest share one more second
const IMAGE_MS = 280;

/** @typedef {{phase: string, added: number}} Moment */

export class Player {
  count = 0;
  withRows = false;

  /**
   * `step` takes a moment of the sum, or null for the whole. `advance` says whether more follow.
   * @param {{step: (moment: Moment | null) => void, advance: () => boolean, rest: () => void}} handlers
   */
  constructor(handlers) {
    this.handlers = handlers;
    /** @type {PlayButton} */
    this.play = new PlayButton("Play", { class: "play primary", title: "Add the terms one by one" }, () => this.toggle(this.play, this.terms()));
    /** @type {PlayButton} */
    this.tour = new PlayButton("Play all", { class: "play", title: "Run through the whole set" }, () => this.toggle(this.tour, this.images()));
    this.slider = slider({ min: 0, "aria-label": "Terms added", title: "Terms added" }, (added) => {
      this.stop();
      handlers.step(added < this.count ? { phase: "adding", added } : null);
    });
    this.node = element("div", { class: "player" }, this.play.node, this.slider, this.tour.node);
  }

  /** @param {PlayButton} button @param {Iterator<number>} frames */
  toggle(button, frames) {
    const wasRunning = button.isRunning;
    this.stop();
    if (!wasRunning) button.play(frames, () => this.stop());
  }

  *terms() {
    const { count, withRows, handlers } = this;
    for (const phase of withRows ? ["stored", "filled"] : []) {
      handlers.step({ phase, added: 0 });
      yield PHASE_MS;
    }
    const stride = Math.max(1, Math.ceil((count - SLOW_TERMS) / 20));
    for (let added = 1; added <= count; added += added < SLOW_TERMS ? 1 : stride) {
      handlers.step({ phase: "adding", added });
      yield added <= SLOW_TERMS ? TERM_MS : Math.min(300, (1000 * stride) / (count - SLOW_TERMS));
    }
  }

  *images() {
    while (this.handlers.advance()) yield IMAGE_MS;
  }

  get running() {
    return this.play.isRunning || this.tour.isRunning;
  }

  get isTouring() {
    return this.tour.isRunning;
  }

  halt() {
    this.play.halt();
    this.tour.halt();
  }

  stop() {
    this.halt();
    this.handlers.rest();
  }

  /** @param {number} count @param {number} added @param {boolean} withRows */
  show(count, added, withRows) {
    Object.assign(this, { count, withRows });
    Object.assign(this.slider, { max: count, value: added });
  }
}
