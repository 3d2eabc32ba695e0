// @ts-check
// The margins of a pane: a mark at each pick, over a bar for each error. Nothing here covers a pixel.

import { GREY } from "../parts/colours.js";

/** @typedef {import("./volume.js").Axis} Axis */
/** @typedef {import("./main.js").Marks} Marks */

export const EDGE = 20; // pixels

const BAND = 3;
const MARK = 9;
const SNAP = 5;
const NAMED_PITCH = 30;
const RULED_OUT = "#e0483e";

/**
 * Draws downwards from the line y = 0, along x. The pane turns the pen for its left edge.
 * @param {CanvasRenderingContext2D} pen @param {Axis} axis @param {Marks} marks
 * @param {{start: number, pitch: number, span: number[], colour: string, ink: string, background: string}} how `start` is where the first cell starts.
 */
export function drawEdge(pen, { edge, order }, marks, { start, pitch, span, colour, ink, background }) {
  if (!edge) return;
  const first = Math.max(0, Math.floor((span[0] - start) / pitch));
  const shown = order.slice(first, Math.ceil((span[1] - start) / pitch));
  const [picks, kept, excluded] = [marks.picks, marks.kept, marks.excluded].map((lists) => new Set(lists[edge.axis]));
  const { errorOf, colourOf } = edge;
  const worst = errorOf ? order.reduce((most, index) => Math.max(most, errorOf(index)), 0) || 1 : 1;
  const top = colourOf ? BAND + 2 : 1;

  // Cells that share a pixel of the screen share a bar, which is the longest of theirs.
  const together = Math.ceil(1 / pitch);
  for (let at = 0; at < shown.length; at += together) {
    const indices = shown.slice(at, at + together);
    const left = Math.max(span[0], start + (first + at) * pitch);
    const width = Math.min(span[1], start + (first + at + indices.length) * pitch) - left;
    /** @param {string} fill @param {number} y @param {number} depth */
    const bar = (fill, y, depth) => {
      pen.fillStyle = fill;
      pen.fillRect(left, y, width, depth);
    };
    if (colourOf) bar(colourOf(indices[0]), 1, BAND);
    if (errorOf) bar(`${GREY}66`, top, ((EDGE - top) * Math.max(...indices.map(errorOf))) / worst);
    if (indices.some((index) => excluded.has(edge.pickOf(index)))) bar(RULED_OUT, top, BAND);
  }

  shown.forEach((index, at) => {
    const middle = start + (first + at + 0.5) * pitch;
    if (middle < span[0] || middle > span[1]) return;
    if (picks.has(edge.pickOf(index))) {
      const half = Math.min(4.5, Math.max(3, pitch / 2 + 0.5));
      const mark = new Path2D(`M${middle} ${top}l${half} ${MARK}h${-2 * half}z`);
      pen.strokeStyle = kept.has(edge.pickOf(index)) ? ink : background;
      pen.lineWidth = 1.5;
      pen.stroke(mark);
      pen.fillStyle = colour;
      pen.fill(mark);
    }
    if (edge.isPlanted(index)) {
      pen.fillStyle = ink;
      pen.beginPath();
      pen.arc(middle, EDGE - 2.5, 2, 0, 2 * Math.PI);
      pen.fill();
    }
  });
}

/**
 * Where the cells are wide enough, each has its index, beside the place of its mark.
 * @param {CanvasRenderingContext2D} pen @param {Axis} axis @param {{start: number, pitch: number, span: number[]}} along @param {string} ink
 */
export function drawIndices(pen, { edge, order, numberOf }, { start, pitch, span }, ink) {
  if (!edge || pitch < NAMED_PITCH) return;
  Object.assign(pen, { fillStyle: ink, textAlign: "right" });
  order.forEach((index, at) => {
    const end = start + (at + 0.5) * pitch - 6;
    const text = String(numberOf(index));
    const { width } = pen.measureText(text);
    if (end - width >= span[0] - 6 && end < span[1] && width < pitch - 12) pen.fillText(text, end, EDGE - 4);
  });
}

/**
 * The index that a click at the edge means. Where cells are too thin to aim at, that is a mark or the crosshair near by.
 * @param {Axis} axis @param {Marks} marks @param {number} position In cells. @param {number} pitch
 */
export function aimedAt({ edge, order, at }, marks, position, pitch) {
  const under = order[Math.floor(position)];
  if (!edge || pitch >= SNAP - 1) return under;
  const picks = new Set(marks.picks[edge.axis]);
  const away = (/** @type {number} */ place) => Math.abs(place + 0.5 - position) * pitch;
  const near = [...order.keys()].filter((place) => away(place) < SNAP && (order[place] === at || picks.has(edge.pickOf(order[place]))));
  return near.length ? order[near.sort((one, other) => away(one) - away(other))[0]] : under;
}
