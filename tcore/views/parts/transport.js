// @ts-check
// Play, the slider and the arrow keys. `show` follows every move, and `rest` only the last.

import { clamp, element } from "./dom.js";
import { PlayButton } from "./play_button.js";
import { slider } from "./slider.js";

const SHORTEST_MS = 120;
const LONGEST_MS = 900;
const KEYS = new Map([["ArrowLeft", -1], ["ArrowRight", 1], ["Home", -Infinity], ["End", Infinity]]);

export class Transport {
  /** `words` names a place, and Play takes about `playMs`. @param {number} count @param {(place: number) => void} show @param {(place: number) => void} rest */
  constructor(count, show, rest, { label = "Step", words = (/** @type {number} */ place) => `step ${place + 1} of ${count}`, playMs = 30000 } = {}) {
    this.words = words;
    this.stepMs = clamp(playMs / count, SHORTEST_MS, LONGEST_MS);
    this.isMoving = false;
    this.count = count;
    this.handlers = { show, rest };
    this.place = 0;
    this.play = new PlayButton("Play", { class: "play primary" }, () => (this.play.isRunning ? this.rest() : this.run()));
    this.slider = slider({ min: 1, max: count, "aria-label": label }, (step) => this.move(step - 1), () => this.rest());
    this.counter = element("span", { class: "counter" });
    const [back, on] = [-1, 1].map((by) => {
      const button = element("button", { class: "turn", "aria-label": by < 0 ? "Previous step" : "Next step" }, by < 0 ? "‹" : "›");
      button.onclick = () => this.goTo(this.place + by);
      return button;
    });
    this.node = element("div", { class: "transport" }, this.play.node, back, on, this.slider, this.counter);
  }

  /** The keys serve while the focus is in the player; outside the course, also while it is nowhere. @param {HTMLElement} root @param {AbortSignal} signal */
  listenForKeys(root, signal) {
    /** @param {KeyboardEvent} event */
    const isOurs = ({ key, target, altKey, metaKey }) => {
      const focus = /** @type {Element} */ (target);
      if (!KEYS.has(key) || altKey || metaKey || focus.matches("input, select")) return false;
      return root.contains(focus) || (key.startsWith("Arrow") && focus.contains(root) && root === document.querySelector(".replay:not(.course *)"));
    };
    document.addEventListener("keydown", (event) => {
      if (!isOurs(event)) return;
      event.preventDefault();
      this.move(this.place + (KEYS.get(event.key) ?? 0));
    }, { signal });
    document.addEventListener("keyup", (event) => isOurs(event) && this.rest(), { signal });
    signal.addEventListener("abort", () => this.play.halt());
  }

  /** @param {number} place */
  show(place) {
    this.place = clamp(place, 0, this.count - 1);
    this.slider.valueAsNumber = this.place + 1;
    this.counter.textContent = this.slider.ariaValueText = this.words(this.place);
    this.handlers.show(this.place);
  }

  /** @param {number} place */
  move(place) {
    this.play.halt();
    this.isMoving = true;
    this.show(place);
  }

  /** @param {number} place */
  goTo(place) {
    this.move(place);
    this.rest();
  }

  /** From the next place to the last. At the last it starts again. */
  run() {
    this.isMoving = true;
    this.play.play(this.framesFrom((this.place + 1) % this.count), () => this.goTo(this.count - 1));
  }

  /** @param {number} first */
  *framesFrom(first) {
    for (let place = first; place < this.count - 1; place++) {
      this.show(place);
      yield this.stepMs;
    }
  }

  rest() {
    this.play.halt();
    this.isMoving = false;
    this.handlers.rest(this.place);
  }
}
