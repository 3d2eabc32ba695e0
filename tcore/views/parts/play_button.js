// @ts-check
// A button that runs through frames, and says Stop meanwhile.

import { element } from "./dom.js";

export class PlayButton {
  isRunning = false;
  /** @type {number | undefined} */
  timer;

  /** @param {string} name @param {object} attributes @param {() => void} press */
  constructor(name, attributes, press) {
    this.name = name;
    /** @type {HTMLButtonElement} */
    this.node = element("button", attributes, name);
    this.node.onclick = press;
  }

  /**
   * @param {Iterator<number>} frames Each draws itself, and gives the milliseconds for which it stays.
   * @param {() => void} end Called after the last.
   */
  play(frames, end) {
    const next = () => {
      const { value, done } = frames.next();
      if (done) end();
      else this.timer = setTimeout(next, value);
    };
    this.showRunning(true);
    next();
  }

  halt() {
    clearTimeout(this.timer);
    this.showRunning(false);
  }

  /** @param {boolean} isRunning */
  showRunning(isRunning) {
    this.isRunning = isRunning;
    this.node.textContent = isRunning ? "Stop" : this.name;
    this.node.classList.toggle("running", isRunning);
  }
}
