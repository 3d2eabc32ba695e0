// @ts-check
// Small pictures of images, in a grid that the view's style sheet lays out.

import { element } from "./dom.js";

export class PictureStrip {
  /** @type {Map<number, HTMLElement>} By the index of the image. */
  cells = new Map();

  /**
   * Pointing shows an image, and a click pins it. With `slides`, so does a finger that slides to it and lifts.
   * @param {object} attributes
   * @param {{point: (index: number | null) => void, pin: (index: number) => void, slides?: boolean}} handlers
   */
  constructor(attributes, { point, pin, slides = false }) {
    /** @type {HTMLElement} */
    this.node = element("div", attributes);
    /** @param {(index: number) => void} act @returns {(event: MouseEvent) => void} */
    const overImage = (act) => (event) => {
      // A finger's events stay with the picture that it first touched, so look under it.
      const cell = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-index]");
      if (cell?.parentNode === this.node) act(Number(cell.getAttribute("data-index")));
    };
    this.node.onpointermove = overImage(point);
    this.node.onpointerleave = () => point(null);
    this.node.onpointercancel = () => point(null);
    if (slides) this.node.onpointerdown = overImage(point);
    this.node.addEventListener(slides ? "pointerup" : "click", (event) => {
      if (event.button === 0) overImage(pin)(event);
    });
  }

  /** @param {number[]} indices @param {(index: number) => HTMLElement} cellOf */
  fill(indices, cellOf) {
    this.cells = new Map(indices.map((index) => [index, cellOf(index)]));
    for (const [index, cell] of this.cells) cell.dataset.index = String(index);
    this.node.replaceChildren(...this.cells.values());
  }

  /** Give this class to some cells, and take it from the others. @param {string} name @param {(index: number) => boolean} isMarked */
  mark(name, isMarked) {
    for (const [index, cell] of this.cells) cell.classList.toggle(name, isMarked(index));
  }
}
