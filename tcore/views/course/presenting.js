// @ts-check
// One part on the whole screen. It grows with the root's font: under CSS zoom, browsers disagree on
// where a pointer is, and a transform would blur the canvases.

import { element } from "../parts/dom.js";

const BASE_PX = 15; // the font at which --scale is 1
const NARROWEST_REM = 58; // a figure would take its phone's layout below this

export class Presenting {
  isOn = false;

  /** @param {HTMLElement} root @param {HTMLElement} stage @param {AbortSignal} signal */
  constructor(root, stage, signal) {
    this.root = root;
    this.stage = stage;
    this.button = element("button", { class: "present" }, "Present");
    this.button.onclick = () => this.set(!this.isOn);
    // A part that gets shorter keeps its font, so that a slider does not move under the pointer.
    this.resizing = new ResizeObserver((changes) => {
      // Fitting in the observer's own turn would be reported as a loop.
      if (!this.fits || changes.some(({ target }) => target === root)) requestAnimationFrame(() => this.fit());
    });
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) this.set(false);
      else if (!this.isOn) document.exitFullscreen(); // it was granted after the presenter had left
    }, { signal });
    signal.addEventListener("abort", () => this.set(false));
  }

  get fits() {
    return this.stage.offsetHeight <= this.root.clientHeight;
  }

  /** Where full screen is refused, the part still fills the window. @param {boolean} isOn */
  set(isOn) {
    if (isOn === this.isOn) return;
    this.isOn = this.root.classList.toggle("presenting", isOn);
    this.button.textContent = isOn ? "Exit" : "Present";
    if (isOn) {
      this.root.requestFullscreen?.().catch(() => {});
      for (const node of [this.root, this.stage]) this.resizing.observe(node);
      this.fit();
      // On the button, which now says Exit, Space would end the presentation.
      /** @type {HTMLElement | null} */ (this.stage.querySelector(".part:not([inert]) > h1"))?.focus({ preventScroll: true });
    } else {
      if (document.fullscreenElement) document.exitFullscreen();
      this.resizing.disconnect();
      this.enlarge(null);
    }
  }

  /** @param {number | null} pixels */
  enlarge(pixels) {
    const { style } = document.documentElement;
    style.setProperty("font-size", pixels ? `${pixels}px` : null);
    style.setProperty("--scale", pixels ? String(pixels / BASE_PX) : null);
  }

  // The largest font at which the part needs no scrolling, by bisection.
  fit() {
    if (!this.isOn) return;
    let [low, high] = [1, this.root.clientWidth / NARROWEST_REM];
    while (high - low > 0.1) {
      const middle = (low + high) / 2;
      this.enlarge(middle);
      if (this.fits) low = middle;
      else high = middle;
    }
    this.enlarge(low);
  }
}
