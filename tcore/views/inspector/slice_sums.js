// @ts-check
// The pictures of the two sums: an image from the representatives, and a row's slice from the key rows' slices.

import { addShifted } from "../parts/arrays.js";
import { transposed } from "./factors.js";

/** @typedef {import("../parts/arrays.js").Term} Term */
/** @typedef {import("./model.js").Model} Model */

/**
 * @typedef {object} Adder
 * @property {number[]} grid The width and the height of its pictures.
 * @property {(terms: Term[]) => Float64Array[]} add Red, green and blue, or grey alone.
 */

const MOST_IMAGES = 100; // a tile is no wider

/** @param {Model} model @returns {Adder} */
export function imageAdder(model) {
  const [m, , p] = model.set.scene.shape;
  const channels = model.channels.length ? model.channels : [model.factors];
  return { grid: [p, m], add: (terms) => channels.map((channel) => channel.image(terms)) };
}

/** Over an even sample of the images, in their order. @param {Model} model @param {number[]} order @returns {Adder} */
export function rowAdder(model, order) {
  const { tube, factors } = model;
  const count = Math.min(order.length, MOST_IMAGES);
  const images = Array.from({ length: count }, (_, at) => order[Math.floor((at * order.length) / count)]);
  /** @type {Float64Array[]} */
  const keyRows = [];
  /** @param {Term[]} terms */
  const add = (terms) => {
    const total = new Float64Array(count * tube);
    for (const { slot, shift, weight } of terms) {
      keyRows[slot] ??= factors.keyRow(slot, images);
      addShifted(total, keyRows[slot], weight, shift, tube);
    }
    return [transposed(total, count, tube)];
  };
  return { grid: [count, tube], add };
}
