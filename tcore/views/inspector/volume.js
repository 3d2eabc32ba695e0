// @ts-check
// The tensor that the panes show: its three axes, with the crosshair and the picks on each, and its colours.

import { signedShift } from "../parts/arrays.js";
import { palette } from "../parts/colours.js";
import { percent } from "../parts/words.js";

/** @typedef {import("./model.js").Place} Place */
/** @typedef {import("./main.js").State} State */

/**
 * What an axis of rows or of images shows at a pane's edge.
 * @typedef {object} Edge
 * @property {number} axis 0 for rows, and 1 for images.
 * @property {(index: number) => number} pickOf The index by which it is picked.
 * @property {(index: number) => boolean} isPlanted
 * @property {((index: number) => number) | null} errorOf
 * @property {((index: number) => string) | null} colourOf
 */

/**
 * @typedef {object} Axis
 * @property {string} noun
 * @property {number} size
 * @property {number[]} order The indices that are shown, from left to right or from the top down.
 * @property {number} at
 * @property {(index: number) => number} numberOf What an index goes by: a pick by its own index, and a shift with its sign.
 * @property {(index: number) => Partial<Place>} moveTo
 * @property {Edge | null} edge
 */

/** @typedef {{tensor: string, title: string, range: number[], colours: Uint32Array, stops: string[], root: boolean}} Layer */

/** @type {Record<string, string>} */
export const TITLES = { A: "Data", Rebuilt: "Rebuilt", Residual: "Residual", Core: "Core", P1: "P1", P2: "P2" };
export const WIPED = ["A", "Rebuilt", "Residual"];

const GREYS = ["#000000", "#ffffff"];
/** @type {Map<string, Uint32Array>} */
const palettes = new Map();

/** 256 opaque colours along these stops, as a canvas stores them. @param {string[]} stops */
function paletteOf(stops) {
  const key = String(stops);
  const colours = palettes.get(key) ?? new Uint32Array(new Uint8ClampedArray(palette(stops).flatMap((rgb) => [...rgb, 255])).buffer);
  palettes.set(key, colours);
  return colours;
}

/** Weights are drawn by their square roots, or all but a few would be black. @param {State["model"]} model @param {string} tensor @returns {Layer} */
export function layerOf(model, tensor) {
  const { range, residualColours } = model.set.scene;
  const { reach } = model.scene;
  const layer = { tensor, title: TITLES[tensor], range, stops: GREYS, root: false };
  if (tensor === "Residual") Object.assign(layer, { range: [-reach, reach], stops: residualColours });
  if (tensor === "P1" || tensor === "P2") Object.assign(layer, { range: [0, model.scene.weights[tensor === "P1" ? 0 : 1].scale], root: true });
  return { ...layer, colours: paletteOf(layer.stops) };
}

/** @param {Layer} layer @param {number} value */
export function colourOf({ range, colours, root }, value) {
  if (Number.isNaN(value)) return 0;
  const share = Math.min(Math.max((value - range[0]) / (range[1] - range[0]), 0), 1);
  return colours[Math.round(255 * (root ? Math.sqrt(share) : share))];
}

/** @param {number} count */
const upTo = (count) => [...Array(count).keys()];

/** @param {string} noun @param {number} size @param {number} at @param {Axis["moveTo"]} moveTo @returns {Axis} */
function plainAxis(noun, size, at, moveTo) {
  return { noun, size, order: upTo(size), at, numberOf: Number, moveTo, edge: null };
}

/** For a matrix method, the edge has the key pixels of the crosshair's column. @param {State} state @returns {Axis} */
function rows({ model, place }) {
  const { shape, planted } = model.set.scene;
  const edge = {
    axis: 0,
    pickOf: (/** @type {number} */ row) => model.indicesAt({ ...place, row })[0],
    isPlanted: (/** @type {number} */ row) => planted[0].includes(row),
    errorOf: (/** @type {number} */ row) => model.scene.errors[0][row],
    colourOf: null,
  };
  return { ...plainAxis("row", shape[0], place.row, (row) => ({ row })), edge };
}

/** The first axis of a matrix method's P1. @param {State} state @returns {Axis} */
function pixels({ model, place }) {
  const axis = plainAxis("pixel", model.weights[0].length, model.indicesAt(place)[0], (pixel) => model.onIndex(0, pixel));
  return { ...axis, edge: { axis: 0, pickOf: Number, isPlanted: () => false, errorOf: null, colourOf: null } };
}

/** @param {State} state @returns {Axis} */
function images({ model, place, order, colours }) {
  const { noun, shape, planted } = model.set.scene;
  const edge = {
    axis: 1,
    pickOf: Number,
    isPlanted: (/** @type {number} */ image) => planted[1].includes(image),
    errorOf: (/** @type {number} */ image) => model.scene.errors[1][image],
    colourOf: (/** @type {number} */ image) => colours[image],
  };
  const needsPixels = [place.tensor, place.wipe].some((tensor) => tensor === "A" || tensor === "Residual");
  const shown = needsPixels ? order.filter((image) => model.set.has(image)) : order;
  return { noun, size: shape[1], order: shown, at: place.face, numberOf: Number, moveTo: (face) => ({ face }), edge };
}

/** @param {State} state @returns {Axis} */
function columns({ model, place }) {
  const { shape, isImages } = model.set.scene;
  return plainAxis(isImages ? "column" : "depth", shape[2], place.column, (column) => ({ column }));
}

/** No shift is in the middle. @param {State} state @returns {Axis} */
function shifts({ model: { tube }, place }) {
  const axis = plainAxis("shift", tube, (place.shift ?? 0) % tube, (shift) => ({ shift }));
  axis.order.sort((one, other) => signedShift(one, tube) - signedShift(other, tube));
  return { ...axis, numberOf: (shift) => signedShift(shift, tube) };
}

/** Unless one is named, the crosshair is on the pick that gives most to the present row or image. @param {State} state @param {number} axis @returns {Axis} */
function picks({ model, place }, axis) {
  const indices = model.scene.picks[axis];
  const planted = model.scene.pixels && !axis ? [] : model.set.scene.planted[axis];
  const name = axis ? "rep" : "key_row";
  const named = indices.indexOf(place[name] ?? -1);
  return {
    noun: model.pickNouns[axis],
    size: indices.length,
    order: upTo(indices.length).sort((one, other) => indices[one] - indices[other]),
    at: named >= 0 ? named : (model.parts(axis, model.indicesAt(place)[axis])[0]?.slot ?? 0),
    numberOf: (slot) => indices[slot],
    moveTo: (slot) => ({ [name]: indices[slot] }),
    edge: { axis, pickOf: (slot) => indices[slot], isPlanted: (slot) => planted.includes(indices[slot]), errorOf: null, colourOf: null },
  };
}

/** @param {State} state @returns {Axis[]} */
function axesOf(state) {
  const isOfPixels = state.model.scene.pixels;
  switch (state.place.tensor) {
    case "Core":
      return [picks(state, 0), picks(state, 1), isOfPixels ? plainAxis("depth", 1, 0, () => ({})) : columns(state)];
    case "P1":
      return [isOfPixels ? pixels(state) : rows(state), picks(state, 0), shifts(state)];
    case "P2":
      return [picks(state, 1), images(state), shifts(state)];
    default:
      return [rows(state), images(state), columns(state)];
  }
}

export class Volume {
  /** @param {State} state */
  constructor(state) {
    const { tensor, wipe } = state.place;
    this.model = state.model;
    this.isOfData = WIPED.includes(tensor);
    this.axes = axesOf(state);
    this.entry = this.axes.map((axis) => axis.at);
    this.layers = (wipe ? [tensor, wipe] : [tensor]).map((name) => layerOf(state.model, name));
  }

  /** Such as "face 31". @param {number} axis @param {number} index */
  called(axis, index) {
    return `${this.axes[axis].noun} ${this.axes[axis].numberOf(index)}`.replace("-", "−");
  }

  /** The error of a row or an image, if it has one. @param {number} axis @param {number} index */
  errorOf(axis, index) {
    const error = this.axes[axis].edge?.errorOf?.(index);
    return error === undefined ? "" : `error ${percent(error)}`;
  }

  /** From the slice along `axis`, which is at hand for whoever points at it. @param {string} tensor @param {number[]} entry @param {number} axis */
  #value(tensor, entry, axis) {
    const [first, second] = [0, 1, 2].filter((other) => other !== axis);
    return this.model.slice(tensor, axis, entry[axis])?.[entry[first] * this.axes[second].size + entry[second]] ?? Number.NaN;
  }

  /** An entry's values in words. @param {number[]} entry */
  valuesAt(entry, axis = 1) {
    const { set } = this.model;
    const { tensor } = this.layers[0];
    if (!this.isOfData) {
      const value = this.#value(tensor, entry, axis);
      return tensor === "Core" ? set.printed(value) : `weight ${Number(value.toPrecision(5))}`;
    }
    const data = this.#value("A", entry, axis);
    const rebuilt = this.#value("Rebuilt", entry, 1);
    if (Number.isNaN(data)) return `rebuilt ${set.printed(rebuilt)}`;
    const residual = set.printed(data - rebuilt);
    const signed = residual.startsWith("−") ? `− ${residual.slice(1)}` : `+ ${residual}`;
    return `${set.printed(data)} = ${set.printed(rebuilt)} rebuilt ${signed}`;
  }
}
