// @ts-check
// One error curve and its baselines as an SVG, for the page and for saving.

import { INK, PNG_SCALE, SAVED_SIZE } from "../parts/chart_menu.js";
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
 * @property {Line} random
 * @property {Line} bound
 * @property {Record<number, {left: object, right: object, errors: string}>} points
 *
 * @typedef {{name: string, line: Line, colour: string, width: number, dashes: string}} Series
 */

const GREY = "#8a8f98";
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
    { name: "random picks", line: axis.random, colour: GREY, width: 1.5, dashes: "5 4" },
    { name: boundName, line: axis.bound, colour: GREY, width: 1.5, dashes: "1.5 3" },
    { name: ADDED, line: axis.curve.filter(([rank]) => rank >= axis.present), colour: axis.colour, width: 1.5, dashes: "3 2.5" },
    { name: "its own picks", line: axis.curve.filter(([rank]) => rank <= axis.present), colour: axis.colour, width: 2.5, dashes: "none" },
  ];
}

/**
 * Round numbers from 0 to `most`, of which there are at most `count`.
 * @param {number} most
 * @param {number} count
 * @param {number} leastStep
 */
function ticks(most, count, leastStep = 0) {
  const decade = 10 ** Math.floor(Math.log10(most / count));
  const steps = [1, 2, 5, 10].map((factor) => Math.max(factor * decade, leastStep));
  const step = steps.find((one) => most / one < count) ?? 10 * decade;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, at) => Number((at * step).toPrecision(6)));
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
    const [right, bottom] = [width - margin.right, height - margin.bottom];
    /** @param {number} rank */
    this.x = (rank) => margin.left + (rank / last) * (right - margin.left);
    /** @param {number} error */
    this.y = (error) => bottom - (error / highest) * (bottom - margin.top);
    /** @type {SVGSVGElement} */
    this.svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    for (const percent of ticks(100 * highest, 5)) {
      const y = this.y(percent / 100);
      const rule = { x1: margin.left, x2: right, y1: y, y2: y, stroke: GREY, opacity: percent ? 0.2 : 0.7 };
      const label = percent && percent < 0.01 ? percent.toExponential(0) : percent;
      this.svg.append(shape("line", rule), text(`${label}%`, margin.left - 4, y + 4, { "text-anchor": "end" }));
    }
    for (const rank of ticks(last, 6, 1)) this.svg.append(text(String(rank), this.x(rank), bottom + 15));
    for (const one of series) {
      this.svg.append(stroke(one, one.line.map(([rank, error]) => [this.x(rank), this.y(error)])));
      // Where only some ranks were fitted, dots say which.
      for (const [rank, error] of one.line.some(([rank], at) => at && rank - one.line[at - 1][0] > 1) ? one.line : []) {
        this.svg.append(shape("circle", { cx: this.x(rank), cy: this.y(error), r: one.width + 0.3, fill: one.colour }));
      }
      const [rank, error] = one.line.at(-1) ?? [0, 0];
      if (one.name === ADDED && one.line.length > 1 && margin === ON_PAGE) {
        const y = this.y(error) + (bottom - this.y(error) > 18 ? 14 : -7);
        this.svg.append(text(ADDED, this.x(rank), y, { "text-anchor": "end", class: "added" }));
      }
    }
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
