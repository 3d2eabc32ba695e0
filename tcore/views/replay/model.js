// @ts-check
// A replay as tcore/views/replay/scene.py packs it. Axis 0 is the rows, and axis 1 the images.

import { inflated, picture } from "../parts/scenes.js";

/**
 * @typedef {{axis: number, picks: number[], measure: string, text: string, stage: string, line: number,
 *   low: number, high: number, values: Float32Array}} Step
 * @typedef {{noun: string, size: number, reasons: string[], marked: number[], excluded: number[], isWhole: boolean}} Axis
 * @typedef {{facts: string, values: string, mean: string, thumbnails: string}} Packed
 * @typedef {{method: string, note: string, markedAs: string, pixels: boolean, height: number, width: number,
 *   aspect: number, tile: number[], tilesPerLine: number, titles: string[], labels: string[],
 *   outline: string[], axes: Axis[], steps: Step[]}} Facts
 */

/** Three digits, as the sentences have. @param {number} value */
export function figure(value) {
  const rounded = Number(value.toPrecision(3));
  return rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential().replace(/-(\d)$/, "-0$1") : String(rounded);
}

/** A bar's length, from 0 to 1, or NaN. @param {Step | undefined} step @param {number} index */
export function share(step, index) {
  return step ? (step.values[index] - step.low) / (step.high - step.low || 1) : Number.NaN;
}

/**
 * Of slices that are too close to tell apart: a pick, or else the one with the longest bar.
 * @param {Step | undefined} step @param {number} first @param {number} last
 */
export function foremost(step, first, last) {
  const middle = Math.round((first + last) / 2);
  /** @param {number} index */
  const rank = (index) => (step?.picks.includes(index) ? 2 : 0) + (share(step, index) || 0);
  let best = middle;
  for (let index = first; index <= last; index++) if (rank(index) > rank(best)) best = index;
  return best;
}

export class Replay {
  /** @param {Packed} packed */
  static async of(packed) {
    const parts = [inflated(packed.facts).json(), inflated(packed.values).arrayBuffer()];
    const [facts, values, mean, thumbnails] = await Promise.all([...parts, picture(packed.mean), picture(packed.thumbnails).then((sheet) => createImageBitmap(sheet))]);
    return new Replay(facts, new Float32Array(values), mean, thumbnails);
  }

  /** @param {Facts} facts @param {Float32Array} values @param {HTMLImageElement} mean @param {ImageBitmap} thumbnails */
  constructor(facts, values, mean, thumbnails) {
    this.facts = facts;
    this.mean = mean;
    this.thumbnails = thumbnails;
    let start = 0;
    for (const step of facts.steps) {
      step.values = values.subarray(start, start + facts.axes[step.axis].size);
      start += step.values.length;
    }
  }

  /** An axis's last step, up to a place in the run. @param {number} axis @param {number} place */
  latest(axis, place) {
    return this.facts.steps.findLast((step, at) => at <= place && step.axis === axis);
  }

  /** What the step at this place adds to the picks. @param {number} place */
  newPicks(place) {
    const { axis, picks } = this.facts.steps[place];
    const before = new Set(this.latest(axis, place - 1)?.picks);
    return picks.filter((index) => !before.has(index));
  }

  /** @param {number} index */
  thumbnail(index) {
    const { tile: [width, height], tilesPerLine } = this.facts;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const [left, top] = [(index % tilesPerLine) * width, Math.floor(index / tilesPerLine) * height];
    canvas.getContext("2d")?.drawImage(this.thumbnails, left, top, width, height, 0, 0, width, height);
    return canvas;
  }
}
