// @ts-check
// Slices of P1 * core * P2, and of each factor. A slice keeps the order of its two axes, as NumPy's `take` does.

import { addShifted } from "../parts/arrays.js";

/** @typedef {import("../parts/arrays.js").Term} Term */

export class Factors {
  /** @type {Float64Array[]} */
  #representatives = [];
  /** @type {Float64Array[]} */
  #byColumn = [];

  /**
   * @param {number[]} shape The data's.
   * @param {number} tube The data's width, or 1 for a matrix method.
   * @param {number[]} ranks
   * @param {Term[][][]} weights P1 for each row, and P2 for each image.
   * @param {Float64Array} core One representative after another.
   */
  constructor(shape, tube, ranks, weights, core) {
    this.shape = shape;
    this.tube = tube;
    this.ranks = ranks;
    this.weights = weights;
    this.core = core;
  }

  /** @param {number} key @param {number} slot */
  coreTube(key, slot) {
    const start = (slot * this.ranks[0] + key) * this.tube;
    return this.core.subarray(start, start + this.tube);
  }

  /** A representative, as P1 rebuilds it from its key rows. @param {number} slot */
  representative(slot) {
    if (!this.#representatives[slot]) {
      const { tube } = this;
      const keyRows = Array.from({ length: this.ranks[0] }, (_, key) => this.coreTube(key, slot));
      const whole = new Float64Array(this.shape[0] * this.shape[2]);
      this.weights[0].forEach((terms, row) => {
        const target = whole.subarray(row * tube, (row + 1) * tube);
        for (const term of terms) addShifted(target, keyRows[term.slot], term.weight, term.shift, tube);
      });
      this.#representatives[slot] = whole;
    }
    return this.#representatives[slot];
  }

  /** The image that these terms add up to. @param {Term[]} terms */
  image(terms) {
    const [m, , p] = this.shape;
    const total = new Float64Array(m * p);
    for (const { slot, shift, weight } of terms) addShifted(total, this.representative(slot), weight, shift, p);
    return total;
  }

  /** One line of each of these images, from that line of each representative. @param {Float64Array[]} lines @param {number[]} images */
  #across(lines, images) {
    const width = lines[0].length;
    const slice = new Float64Array(images.length * width);
    images.forEach((image, place) => {
      const target = slice.subarray(place * width, (place + 1) * width);
      for (const { slot, shift, weight } of this.weights[1][image]) addShifted(target, lines[slot], weight, shift, width);
    });
    return slice;
  }

  /** @template T @param {(slot: number) => T} make */
  #forEachSlot(make) {
    return Array.from({ length: this.ranks[1] }, (_, slot) => make(slot));
  }

  /** A key row of these images, as P2 rebuilds it from the representatives. @param {number} key @param {number[]} images */
  keyRow(key, images) {
    return this.#across(this.#forEachSlot((slot) => this.coreTube(key, slot)), images);
  }

  /** Reading a column of the picture itself would miss the cache at every step. @param {number} slot */
  #columnsOf(slot) {
    const [m, , p] = this.shape;
    this.#byColumn[slot] ??= transposed(this.representative(slot), m, p);
    return this.#byColumn[slot];
  }

  /** @param {number} column */
  #frontal(column) {
    const [m, n, p] = this.shape;
    const columns = this.#forEachSlot((slot) => this.#columnsOf(slot));
    const slice = new Float64Array(n * m);
    for (let image = 0; image < n; image++) {
      for (const { slot, shift, weight } of this.weights[1][image]) {
        const source = columns[slot];
        const from = ((column - shift + p) % p) * m;
        const to = image * m;
        for (let row = 0; row < m; row++) slice[to + row] += weight * source[from + row];
      }
    }
    return transposed(slice, n, m);
  }

  /** @param {number} axis @param {number} index */
  rebuilt(axis, index) {
    const [, n, p] = this.shape;
    if (axis === 1) return this.image(this.weights[1][index]);
    if (axis === 2) return this.#frontal(index);
    const rows = this.#forEachSlot((slot) => this.representative(slot).subarray(index * p, (index + 1) * p));
    return this.#across(rows, [...Array(n).keys()]);
  }

  /** @param {string} name Core, P1 or P2. */
  shapeOf(name) {
    const [[r1, r2], [rows, images]] = [this.ranks, this.weights.map((lines) => lines.length)];
    if (name === "Core") return [r1, r2, this.tube];
    return name === "P1" ? [rows, r1, this.tube] : [r2, images, this.tube];
  }

  /** @param {string} name @param {(i: number, j: number, k: number, value: number) => void} visit */
  #forEachEntry(name, visit) {
    const { tube, ranks } = this;
    if (name === "Core") {
      this.core.forEach((value, at) => {
        const line = Math.floor(at / tube);
        visit(line % ranks[0], Math.floor(line / ranks[0]), at % tube, value);
      });
      return;
    }
    this.weights[name === "P1" ? 0 : 1].forEach((terms, line) => {
      for (const { slot, shift, weight } of terms) {
        if (name === "P1") visit(line, slot, shift, weight);
        else visit(slot, line, shift, weight);
      }
    });
  }

  /** @param {string} name @param {number} axis @param {number} index */
  factor(name, axis, index) {
    const [height, width] = this.shapeOf(name).filter((_, other) => other !== axis);
    const slice = new Float64Array(height * width);
    this.#forEachEntry(name, (i, j, k, value) => {
      if (axis === 0 && i === index) slice[j * width + k] = value;
      else if (axis === 1 && j === index) slice[i * width + k] = value;
      else if (axis === 2 && k === index) slice[i * width + j] = value;
    });
    return slice;
  }
}

/** @param {Float64Array} values @param {number} height @param {number} width */
export function transposed(values, height, width) {
  const turned = new Float64Array(values.length);
  for (let line = 0; line < height; line++) {
    for (let place = 0; place < width; place++) turned[place * height + line] = values[line * width + place];
  }
  return turned;
}
