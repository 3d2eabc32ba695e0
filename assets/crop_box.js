// @ts-check
// A box to drag on a picture: draw it, move it, or pull a corner.

import { clamp, element, mounted } from "#views/parts/dom.js";

const LEAST_DRAG = 4; // pixels of the screen
const TALLEST = 190;

/** @typedef {number[]} Box Its top, bottom, left and right, in the image's pixels. */
/** @typedef {{picture: string, isCoarse: boolean, shape: number[], box: Box}} Data */

/**
 * @param {number[]} one
 * @param {number[]} other
 * @param {number[]} shape
 * @returns {Box} The box between two points, of at least one pixel.
 */
function between(one, other, shape) {
  return shape.flatMap((side, axis) => {
    const start = Math.min(Math.round(Math.min(one[axis], other[axis])), side - 1);
    return [start, Math.max(Math.round(Math.max(one[axis], other[axis])), start + 1)];
  });
}

/**
 * @param {Box} box
 * @param {number[]} by
 * @param {number[]} shape
 * @returns {Box}
 */
function moved(box, by, shape) {
  return shape.flatMap((side, axis) => {
    const [start, stop] = box.slice(2 * axis);
    const step = clamp(Math.round(by[axis]), -start, side - stop);
    return [start + step, stop + step];
  });
}

class CropBox {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.picture = element("img", { alt: "The first image, with the crop drawn on it", draggable: "false" });
    const corners = [0, 1, 2, 3].map((corner) => element("i", { "data-corner": corner }));
    this.outline = element("div", { class: "outline" }, ...corners);
    this.shade = element("div", { class: "shade" }, element("div"));
    this.frame = element("div", { class: "frame" }, this.picture, this.shade, this.outline);
    this.reset = element("button", { type: "button" }, "Undo the crop");
    this.hint = element("span", {}, "Drag a box to crop.");
    root.append(this.frame, element("p", {}, this.hint, this.reset));
    this.shape = [1, 1];
    this.box = [0, 1, 0, 1];
    this.isDragging = false;
    /** @type {(box: Box) => void} */
    this.send = () => {};
    this.frame.onpointerdown = (/** @type {PointerEvent} */ event) => event.button === 0 && this.follow(event);
    this.reset.onclick = () => this.send(this.whole);
  }

  get whole() {
    return [0, this.shape[0], 0, this.shape[1]];
  }

  /**
   * @param {Data} data
   * @param {(event: string, value: unknown) => void} send
   */
  receive(data, send) {
    this.shape = data.shape;
    this.send = (box) => send("crop", box);
    this.picture.src = data.picture;
    this.picture.classList.toggle("crisp", data.isCoarse);
    const aspect = data.shape[1] / data.shape[0];
    this.frame.style.cssText = `aspect-ratio:${aspect};width:min(100%,${TALLEST * aspect}px)`;
    if (!this.isDragging) this.draw(data.box);
  }

  /** @param {Box} box */
  draw(box) {
    this.box = box;
    const [top, bottom, left, right] = box.map((edge, at) => (100 * edge) / this.shape[at < 2 ? 0 : 1]);
    const inset = `${top}% ${100 - right}% ${100 - bottom}% ${left}%`;
    this.outline.style.inset = inset;
    this.shade.firstChild.style.inset = inset;
    const isWhole = String(box) === String(this.whole);
    this.outline.classList.toggle("whole", isWhole);
    this.reset.hidden = isWhole;
    this.hint.hidden = !isWhole;
  }

  /** @param {PointerEvent} event */
  pixelUnder(event) {
    const { top, left, height, width } = this.frame.getBoundingClientRect();
    const shares = [(event.clientY - top) / height, (event.clientX - left) / width];
    return shares.map((share, axis) => clamp(share, 0, 1) * this.shape[axis]);
  }

  /** @param {PointerEvent} start */
  follow(start) {
    const [before, first, target] = [this.box, this.pixelUnder(start), /** @type {HTMLElement} */ (start.target)];
    const isMove = target === this.outline && String(before) !== String(this.whole);
    const corner = Number(target.dataset.corner);
    const opposite = [before[corner < 2 ? 1 : 0], before[corner % 2 ? 2 : 3]];
    const anchor = Number.isNaN(corner) ? first : opposite;
    const dragging = new AbortController();
    const { signal } = dragging;
    /** @param {PointerEvent} event */
    const move = (event) => {
      this.isDragging ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= LEAST_DRAG;
      if (!this.isDragging) return;
      const now = this.pixelUnder(event);
      const by = now.map((place, axis) => place - first[axis]);
      this.draw(isMove ? moved(before, by, this.shape) : between(anchor, now, this.shape));
    };
    /** @param {boolean} isKept */
    const end = (isKept) => {
      dragging.abort();
      if (!isKept) this.draw(before);
      else if (this.isDragging) this.send(this.box);
      this.isDragging = false;
    };
    this.frame.setPointerCapture(start.pointerId);
    document.addEventListener("pointermove", move, { signal });
    document.addEventListener("pointerup", () => end(true), { signal });
    document.addEventListener("pointercancel", () => end(false), { signal });
    document.addEventListener("keydown", (event) => event.key === "Escape" && end(false), { signal });
  }
}

export default mounted(".crop-box", CropBox);
