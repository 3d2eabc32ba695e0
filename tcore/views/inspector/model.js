// @ts-check
// A result on its data, from `result_scene` in scene.py. It multiplies and adds, but solves nothing.

import { sparseLines } from "../parts/arrays.js";
import { Factors } from "./factors.js";
import { decoded } from "./image_set.js";
import { RecentSlices } from "./memo.js";

/** @typedef {import("../parts/arrays.js").Term} Term */
/** @typedef {import("./image_set.js").ImageSet} ImageSet */

/**
 * As in place.py.
 * @typedef {object} Place
 * @property {number} row
 * @property {number} face
 * @property {number} column
 * @property {number | null} key_row
 * @property {number | null} rep
 * @property {number | null} shift
 * @property {string} tensor
 * @property {string | null} wipe
 * @property {string} sort
 * @property {string | null} colour
 * @property {number[]} selected
 */

/**
 * Each pair has the rows first, and then the images.
 * @typedef {object} ResultScene
 * @property {string} id
 * @property {boolean} pixels
 * @property {number[][]} picks
 * @property {import("../parts/arrays.js").Sparse[]} weights
 * @property {import("./image_set.js").Coded[]} cores The grey one, and then that of each channel of a colour set.
 * @property {number[][]} brightness
 * @property {number[][]} errors
 * @property {number[]} energies
 * @property {number[]} clusters
 * @property {number} leaning
 * @property {number} reach The residual that is shown in full colour.
 */

/** @typedef {{slot: number, terms: Term[], weight: number, share: number}} Part What one pick gives, over all its shifts. */

const KEPT_SLICES = 12;

export class Model {
  #slices = new RecentSlices(KEPT_SLICES);

  /** @param {ImageSet} set @param {ResultScene} scene */
  constructor(set, scene) {
    const { shape } = set.scene;
    this.set = set;
    this.scene = scene;
    this.tube = scene.pixels ? 1 : shape[2];
    this.nouns = [scene.pixels ? "pixel" : "row", set.scene.noun];
    this.pickNouns = [`key ${this.nouns[0]}`, "representative"];
    const counts = [(shape[0] * shape[2]) / this.tube, shape[1]];
    this.weights = scene.weights.map((packed, axis) => {
      const termsOf = sparseLines(packed, this.tube);
      return Array.from({ length: counts[axis] }, (_, line) => termsOf(line));
    });
    const ranks = scene.picks.map((picks) => picks.length);
    const [grey, ...channels] = scene.cores.map((core) => new Factors(shape, this.tube, ranks, this.weights, decoded(core)));
    this.factors = grey;
    this.channels = channels;
  }

  /** The row, or for a matrix method the pixel, and the image that can be picked here. @param {Place} place */
  indicesAt({ row, column, face }) {
    return [this.scene.pixels ? row * this.set.scene.shape[2] + column : row, face];
  }

  /** What to change in a place, to stand on that. @param {number} axis @param {number} index @returns {Partial<Place>} */
  onIndex(axis, index) {
    const p = this.set.scene.shape[2];
    if (axis === 1) return { face: index };
    return this.scene.pixels ? { row: Math.floor(index / p), column: index % p } : { row: index };
  }

  /** The picks that a row or an image is made of, the brightest first. @param {number} axis @param {number} index */
  parts(axis, index) {
    /** @type {Map<number, Part>} */
    const bySlot = new Map();
    for (const term of this.weights[axis][index]) {
      const part = bySlot.get(term.slot) ?? { slot: term.slot, terms: [], weight: 0, share: 0 };
      part.terms.push(term);
      part.weight += term.weight;
      part.share += term.weight * this.scene.brightness[axis][term.slot];
      bySlot.set(term.slot, part);
    }
    const parts = [...bySlot.values()].sort((one, other) => other.share - one.share);
    const whole = parts.reduce((sum, part) => sum + part.share, 0) || 1;
    return parts.map((part) => ({ ...part, share: part.share / whole }));
  }

  /** The other rows or images that lean on a pick, the most first. @param {number} axis @param {number} slot */
  leaningOn(axis, slot) {
    const brightness = this.scene.brightness[axis];
    const found = this.weights[axis].map((terms, index) => {
      let [own, whole] = [0, 0];
      for (const term of terms) {
        whole += term.weight * brightness[term.slot];
        if (term.slot === slot) own += term.weight * brightness[slot];
      }
      return { index, share: own / (whole || 1) };
    });
    const others = found.filter(({ index, share }) => share >= this.scene.leaning && index !== this.scene.picks[axis][slot]);
    return others.sort((one, other) => other.share - one.share);
  }

  /** The relative error of some images together, as in the score. @param {number[]} images */
  errorOf(images) {
    const { errors, energies } = this.scene;
    let [missed, whole] = [0, 0];
    for (const image of images) {
      missed += errors[1][image] ** 2 * energies[image];
      whole += energies[image];
    }
    return Math.sqrt(missed / (whole || 1));
  }

  /** The model is linear, so this takes the mean of the weights. @param {number[]} images */
  meanRebuilt(images) {
    const { tube } = this;
    const sums = new Float64Array(this.scene.picks[1].length * tube);
    for (const image of images) {
      for (const { slot, shift, weight } of this.weights[1][image]) sums[slot * tube + shift] += weight;
    }
    const terms = [...sums].map((sum, at) => ({ slot: Math.floor(at / tube), shift: at % tube, weight: sum / images.length }));
    return this.factors.image(terms.filter((term) => term.weight > 0));
  }

  /** @param {string} tensor @param {number} axis @param {number} index @returns {Float64Array | null} */
  #computed(tensor, axis, index) {
    if (tensor === "A") return this.set.slice(axis, index);
    if (tensor === "Rebuilt") return this.factors.rebuilt(axis, index);
    if (tensor !== "Residual") return this.factors.factor(tensor, axis, index);
    const data = this.slice("A", axis, index);
    const rebuilt = data && this.slice("Rebuilt", axis, index);
    return rebuilt ? data.map((value, at) => value - rebuilt[at]) : null;
  }

  /** Null while the data's slice is on its way. @param {string} tensor @param {number} axis @param {number} index */
  slice(tensor, axis, index) {
    return this.#slices.get(`${tensor} ${axis} ${index}`, () => this.#computed(tensor, axis, index));
  }
}
