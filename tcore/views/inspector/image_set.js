// @ts-check
// The data set, from `set_scene` in scene.py: its names, its portraits, and the values that have come.

import { unpack } from "../parts/arrays.js";
import { RecentSlices } from "./memo.js";

/** @typedef {{numbers: string, size: number, step: number}} Coded */
/** @typedef {{axis: number, index: number, values: Coded}} SentSlice */

/**
 * @typedef {object} SetScene
 * @property {string} id
 * @property {string} digest
 * @property {number[]} shape
 * @property {string} noun
 * @property {boolean} isImages
 * @property {number} aspect
 * @property {number[]} range
 * @property {number} digits
 * @property {string[]} residualColours
 * @property {string[]} names
 * @property {string[] | null} labels
 * @property {number[][]} planted
 * @property {{places: number[][], neighbours: number, kept: number, keptByAxes: number}} map
 * @property {{address: string, width: number, height: number, across: number}} atlas
 * @property {{indices: number[], values: Coded} | null} images
 */

const KEPT_SLICES = 24;

/** @param {Coded} coded */
function numbersOf({ numbers, size }) {
  if (size === 4) return unpack(numbers, Float32Array);
  return size === 2 ? unpack(numbers, Uint16Array) : unpack(numbers, Uint8Array);
}

/** @param {Coded} coded */
export function decoded(coded) {
  return new Float64Array(numbersOf(coded)).map((number) => number * coded.step);
}

export class ImageSet {
  #sent = new RecentSlices(KEPT_SLICES);
  /** @type {Map<number, number>} Where each whole image starts among the numbers. */
  #starts;

  /** @param {SetScene} scene @param {() => void} onPortraits */
  constructor(scene, onPortraits) {
    const [m, , p] = scene.shape;
    this.scene = scene;
    this.numbers = scene.images ? numbersOf(scene.images.values) : new Uint8Array();
    this.step = scene.images?.values.step ?? 1;
    this.#starts = new Map(scene.images?.indices.map((image, place) => [image, place * m * p]));
    this.atlas = Object.assign(new Image(), { src: scene.atlas.address, onload: onPortraits });
  }

  /** Whether slices come one by one, as they are asked for. */
  get isOnDemand() {
    return !this.scene.images;
  }

  /** Whether an image's pixels are here, or can be asked for. @param {number} image */
  has(image) {
    return this.isOnDemand || this.#starts.has(image);
  }

  /** @param {SentSlice} sent */
  receive({ axis, index, values }) {
    this.#sent.get(`${axis} ${index}`, () => decoded(values));
  }

  /** Null until it has come. What a file leaves out is NaN. @param {number} axis @param {number} index */
  slice(axis, index) {
    if (this.isOnDemand) return this.#sent.get(`${axis} ${index}`, () => null);
    if (axis === 1) return this.mean([index]);
    const { numbers, step } = this;
    const [m, n, p] = this.scene.shape;
    const slice = new Float64Array(n * (axis === 0 ? p : m)).fill(Number.NaN);
    for (const [image, start] of this.#starts) {
      if (axis === 0) for (let k = 0; k < p; k++) slice[image * p + k] = step * numbers[start + index * p + k];
      else for (let i = 0; i < m; i++) slice[i * n + image] = step * numbers[start + i * p + index];
    }
    return slice;
  }

  /** @param {number[]} images */
  mean(images) {
    const [m, , p] = this.scene.shape;
    const total = new Float64Array(m * p);
    for (const image of images) {
      const start = this.#starts.get(image);
      if (start === undefined) return total.fill(Number.NaN);
      for (let at = 0; at < total.length; at++) total[at] += this.numbers[start + at];
    }
    return total.map((sum) => (sum * this.step) / images.length);
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} image @param {[number, number, number, number]} box */
  drawPortrait(pen, image, ...box) {
    const { width, height, across } = this.scene.atlas;
    if (this.atlas.complete) pen.drawImage(this.atlas, (image % across) * width, Math.floor(image / across) * height, width, height, ...box);
  }

  /** Its label, and its name if that says more than its index. @param {number} image */
  about(image) {
    const { noun, labels, names } = this.scene;
    const name = names[image] === `${noun} ${image}` ? "" : names[image];
    return [labels && `label ${labels[image]}`, name].filter(Boolean).join(", ");
  }

  /** With the same last digit for all of the data's values, so that they add up. @param {number} value */
  printed(value) {
    const leading = Math.floor(Math.log10(this.scene.range[1]));
    const text = Math.abs(leading) > 4 ? value.toExponential(5) : value.toFixed(this.scene.digits - leading);
    return Number(text) < 0 ? text.replace("-", "−") : text.replace(/^-/, "");
  }
}
