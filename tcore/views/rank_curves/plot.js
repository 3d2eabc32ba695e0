// @ts-check
// One error curve and its baselines as an SVG, for the page and for saving.

import { axes, percentLabel } from "../parts/axes.js";
import { PNG_SCALE, SAVED_SIZE } from "../parts/chart_menu.js";
import { GREY, INK } from "../parts/colours.js";
import { shape } from "../parts/dom.js";

/**
 * @typedef {[rank: number, error: number][]} Line
 *
 * @typedef {object} Axis One curve, as tcore/views/rank_curves/scene.py sends it.
 * @property {string} name
 * @property {string} things
 * @property {string} colour
 * @property {number} present
 * @property {Line} curve
 * @property {Line} even
 * @property {Line} random
 * @property {Line} bound
 * @property {Record<number, {left: object, right: object, errors: string}>} points
 *
 * @typedef {{name: string, line: Line, colour: string, width: number, dashes: string}} Series
 */

const ADDED = "greedy's additions";
const ON_PAGE = { left: 34, right: 10, top: 8, bottom: 20 };
const ON_PAPER = { left: 70, right: 30, top: 44, bottom: 76 };

/**
 * @param {Axis} axis
 * @param {string} boundName
 * @returns {Series[]}
 */
export function seriesOf(axis, boundName) {
  return [
    { name: "evenly spaced", line: axis.even, colour: GREY, width: 1.2, dashes: "none" },
    { name: "random picks", line: axis.random, colour: GREY, width: 1.5, dashes: "5 4" },
    { name: boundName, line: axis.bound, colour: GREY, width: 1.5, dashes: "1.5 3" },
    { name: ADDED, line: axis.curve.filter(([rank]) => rank >= axis.present), colour: axis.colour, width: 1.5, dashes: "3 2.5" },
    { name: "its own picks", line: axis.curve.filter(([rank]) => rank <= axis.present), colour: axis.colour, width: 2.5, dashes: "none" },
  ];
}

/**
 * @param {string} content
 * @param {number} x
 * @param {number} y
 * @param {object} more
 */
function text(content, x, y, more = {}) {
  return shape("text", { x, y, fill: "currentColor", "text-anchor": "middle", ...more }, content);
}

export class Plot {
  /**
   * @param {Series[]} series
   * @param {number} highest The error at the top.
   * @param {{width: number, height: number}} size
   */
  constructor(series, highest, { width, height }, margin = ON_PAGE) {
    const last = Math.max(...series.flatMap(({ line }) => line.map(([rank]) => rank)));
    const { x, y } = axes({ width, height }, margin, [0, last], [0, highest]);
    this.x = x;
    this.y = y;
    /** @type {SVGSVGElement} */
    this.svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    for (const error of y.ticks(5)) {
      const top = y.at(error);
      const rule = { x1: x.start, x2: x.end, y1: top, y2: top, stroke: GREY, opacity: error ? 0.2 : 0.7 };
      this.svg.append(shape("line", rule), text(percentLabel(error), x.start - 4, top + 4, { "text-anchor": "end" }));
    }
    for (const rank of x.ticks(6, 1)) this.svg.append(text(String(rank), x.at(rank), y.start + 15));
    for (const curve of series) this.draw(curve, curve.name === ADDED && margin === ON_PAGE);
  }

  /** @param {Series} series @param {boolean} isNamed */
  draw(series, isNamed) {
    const { line, colour, width, name } = series;
    const points = line.map(([rank, error]) => [this.x.at(rank), this.y.at(error)]);
    this.svg.append(stroke(series, points));
    // Where only some ranks were fitted, dots say which.
    const hasGaps = line.some(([rank], at) => at && rank - line[at - 1][0] > 1);
    for (const [cx, cy] of hasGaps ? points : []) this.svg.append(shape("circle", { cx, cy, r: width + 0.3, fill: colour }));
    if (!isNamed || points.length < 2) return;
    const [left, top] = points[points.length - 1];
    const hasRoomBelow = this.y.start - top > 18;
    this.svg.append(text(name, left, top + (hasRoomBelow ? 14 : -7), { "text-anchor": "end", class: "added" }));
  }
}

/**
 * @param {Series} series
 * @param {number[][]} points
 */
export function stroke({ colour, width, dashes }, points) {
  const style = { stroke: colour, "stroke-width": width, "stroke-dasharray": dashes };
  return shape("polyline", { points: points.join(" "), fill: "none", "stroke-linejoin": "round", ...style });
}

/**
 * The address of a larger plot, with its legend and the titles of its axes.
 * @param {Series[]} series
 * @param {number} highest
 * @param {string} title
 * @param {string} subject
 */
export function savedSvg(series, highest, title, subject) {
  const { width, height } = SAVED_SIZE;
  const { svg } = new Plot(series, highest, SAVED_SIZE, ON_PAPER);
  svg.setAttribute("style", `color:${INK};font:14px sans-serif`);
  svg.prepend(shape("rect", { width, height, fill: "white" }));
  svg.append(text(title, width / 2, height - 36), text(subject, width / 2, height - 12, { "font-size": 12 }));
  svg.append(text("relative error", -height / 2, 20, { transform: "rotate(-90)" }));
  series.toReversed().forEach((one, place) => {
    const x = ON_PAPER.left + 160 * place;
    svg.append(stroke(one, [[x, 20], [x + 28, 20]]), text(one.name, x + 34, 25, { "text-anchor": "start" }));
  });
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
}

/** @param {string} svgAddress */
export async function savedPng(svgAddress) {
  const picture = new Image();
  picture.src = svgAddress;
  await picture.decode();
  const [width, height] = [PNG_SCALE * SAVED_SIZE.width, PNG_SCALE * SAVED_SIZE.height];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(picture, 0, 0, width, height);
  return canvas.toDataURL("image/png");
}
