// @ts-check
// Key rows and key pixels on a canvas, in the pen's fill, as tcore/pictures/markup.css marks them.

const TICK_LENGTH = 6;
const LEAST_HEIGHT = 2;
const DOT_RADIUS = 2;

/** What a picture needs on each side, for its ticks and the gap before them. */
export const TICK_ROOM = TICK_LENGTH + 1;

/** @typedef {{left: number, wide: number, tall: number, m: number, p: number}} Picture Of m rows and p columns, at the canvas's top. */

/** @param {CanvasRenderingContext2D} pen @param {Picture} picture @param {number} row @param {"left" | "right"} edge */
export function drawTick(pen, { left, wide, tall, m }, row, edge) {
  // On whole pixels, so that the ticks of neighbouring rows join without a seam.
  const [top, bottom] = [row, row + 1].map((line) => Math.round((line * tall) / m));
  const start = edge === "left" ? left - TICK_ROOM : left + wide + TICK_ROOM - TICK_LENGTH;
  pen.fillRect(start, Math.min(top, tall - LEAST_HEIGHT), TICK_LENGTH, Math.max(bottom - top, LEAST_HEIGHT));
}

/** @param {CanvasRenderingContext2D} pen @param {Picture} picture @param {number} index */
export function drawKeyPixel(pen, { left, wide, tall, m, p }, index) {
  const [row, column] = [Math.floor(index / p), index % p];
  pen.beginPath();
  pen.arc(left + ((column + 0.5) * wide) / p, ((row + 0.5) * tall) / m, DOT_RADIUS, 0, 2 * Math.PI);
  // A light rim sets a dot off from a grey of its own brightness.
  Object.assign(pen, { strokeStyle: "#fffc", lineWidth: 1.5 }).stroke();
  pen.fill();
}
