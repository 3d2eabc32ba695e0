// @ts-check
// Play, the slider and the arrow keys. `show` follows every move, and `rest` only the last.

import { clamp, element } from "./dom.js";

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
    this.play = element("button", { class: "play primary" }, "Play");
    this.slider = element("input", { type: "range", min: 1, max: count, "aria-label": label });
    this.counter = element("span", { class: "counter" });
    const [back, on] = [-1, 1].map((by) => {
      const button = element("button", { class: "turn", "aria-label": by < 0 ? "Previous step" : "Next step" }, by < 0 ? "‹" : "›");
      button.onclick = () => this.goTo(this.place + by);
      return button;
    });
    this.node = element("div", { class: "transport" }, this.play, back, on, this.slider, this.counter);
    this.slider.oninput = () => this.move(this.slider.valueAsNumber - 1);
    this.slider.onchange = () => this.rest();
    this.play.onclick = () => (this.timer ? this.rest() : this.run(this.place < count - 1 ? this.place + 1 : 0));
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
    signal.addEventListener("abort", () => this.halt());
  }

  /** @param {number} place */
  show(place) {
    this.place = clamp(place, 0, this.count - 1);
    this.slider.value = this.place + 1;
    this.counter.textContent = this.slider.ariaValueText = this.words(this.place);
    this.handlers.show(this.place);
  }

  /** @param {number} place */
  move(place) {
    this.halt();
    this.isMoving = true;
    this.show(place);
  }

  /** @param {number} place */
  goTo(place) {
    this.move(place);
    this.rest();
  }

  /** @param {number} place */
  run(place) {
    if (place === this.count - 1) return this.goTo(place);
    this.move(place);
    this.play.textContent = "Stop";
    this.play.classList.add("running");
    /** @type {number | undefined} */
    this.timer = setTimeout(() => this.run(place + 1), this.stepMs);
  }

  halt() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.play.textContent = "Play";
    this.play.classList.remove("running");
  }

  rest() {
    this.halt();
    this.isMoving = false;
    this.handlers.rest(this.place);
  }
}
