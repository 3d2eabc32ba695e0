// @ts-check
// Drawing on a canvas, and pointing at what is drawn.

import { FINE_SIDE } from "./dom.js";

/**
 * Fill a canvas pixel for pixel. A coarse one is then enlarged without smoothing.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height
 * @param {(rgba: Uint8ClampedArray) => void} paint
 */
export function putPixels(canvas, width, height, paint) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const picture = new ImageData(width, height);
  paint(picture.data);
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  canvas.classList.toggle("crisp", Math.min(width, height) <= FINE_SIDE);
  if (canvas.hidden) canvas.hidden = false;
  return canvas;
}

/** A cleared context in CSS pixels, as sharp as the screen. @param {HTMLCanvasElement} canvas */
export function cleared(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const size = { width: Math.floor(width * devicePixelRatio), height: Math.floor(height * devicePixelRatio) };
  // Setting a size, even the same one, would have the page laid out again.
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  pen.font = `11px ${style.fontFamily}`;
  /** @param {string} colour @param {[number, number, number, number]} box */
  const fill = (colour, ...box) => {
    pen.fillStyle = colour;
    pen.fillRect(...box);
  };
  return { pen, fill, width, height, ink: style.color, accent: style.getPropertyValue("--accent"), mark: style.getPropertyValue("--marked") };
}

/**
 * Pointing shows a slice, and a click pins it.
 * @typedef {{axis: number, index: number}} Slice Axis 0 is the rows, and axis 1 the images.
 * @typedef {{point: (slice: Slice | null) => void, pin: (slice: Slice) => void}} Pointing
 * @param {HTMLElement} node @param {number} axis @param {Pointing} pointing
 * @param {(event: MouseEvent) => number | undefined} indexAt
 */
export function watchPointer(node, axis, { point, pin }, indexAt) {
  /** @param {(slice: Slice) => void} act @returns {(event: MouseEvent) => void} */
  const over = (act) => (event) => {
    const index = indexAt(event);
    if (index !== undefined) act({ axis, index });
  };
  node.onpointermove = over(point);
  node.onclick = over(pin);
  node.onpointerleave = () => point(null);
}

/** The same pointing, for what knows only the indices of one axis. @param {number} axis @param {Pointing} pointing */
export function along(axis, { point, pin }) {
  return {
    point: (/** @type {number | null} */ index) => point(index === null ? null : { axis, index }),
    pin: (/** @type {number} */ index) => pin({ axis, index }),
  };
}
