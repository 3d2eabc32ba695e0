// @ts-check
// The images in groups, by label, cluster or error; and the orders in which the panes show them.

import { percent } from "../parts/words.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {{name: string, colour: string, images: number[], error: number}} Group */

// From the least error to the most. Each reads on light and on dark.
const ERROR_COLOURS = ["#9db8b2", "#d9c04a", "#e8805a", "#d1356b", "#9a2bc4"];
// The upper end of each band, as a share of the images. The worst few get a colour to themselves.
const ERROR_BANDS = [0.3, 0.6, 0.8, 0.95, 1];
const GOLDEN_SECTION = 0.382;

/** Neighbours in the list get hues far apart. Blue is left to the representatives. @param {number} place */
function distinctColour(place) {
  return `hsl(${Math.round(255 + 290 * ((0.9 + GOLDEN_SECTION * place) % 1))} 62% ${[46, 62, 38][place % 3]}%)`;
}

/** @type {Map<string, string>} A label keeps its colour when others are dropped. */
const labelColours = new Map();

/** @param {string} label */
function labelColour(label) {
  const colour = labelColours.get(label) ?? distinctColour(labelColours.size);
  labelColours.set(label, colour);
  return colour;
}

/** @param {string[]} keys One for each image. */
function byKey(keys) {
  /** @type {Map<string, number[]>} */
  const found = new Map();
  keys.forEach((key, image) => {
    if (!found.get(key)?.push(image)) found.set(key, [image]);
  });
  return [...found].sort(([one], [other]) => one.localeCompare(other, "en", { numeric: true }));
}

export class Groups {
  /** @type {Map<string, Group[]>} */
  #groups = new Map();

  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.errors = model.scene.errors[1];
    this.all = [...this.errors.keys()];
  }

  /** The ways to colour this set, the usual one first. */
  get colourings() {
    const { labels } = this.model.set.scene;
    return labels?.some((label) => label !== labels[0]) ? ["label", "cluster", "error"] : ["cluster", "error"];
  }

  #byError() {
    const sorted = this.order("best");
    const ends = ERROR_BANDS.map((share) => Math.floor(share * sorted.length));
    return ends.flatMap((end, band) => {
      const images = sorted.slice(ends[band - 1] ?? 0, end).sort((one, other) => one - other);
      if (!images.length) return [];
      return [{ name: `up to ${percent(this.errors[sorted[end - 1]])}`, colour: ERROR_COLOURS[band], images }];
    });
  }

  /** A cluster has the colour of its place among the picks, which a further pick leaves alone. @param {string} colouring */
  #named(colouring) {
    const { set, scene } = this.model;
    if (colouring === "error") return this.#byError();
    if (colouring === "label") {
      return byKey(set.scene.labels ?? this.all.map(() => "")).map(([name, images]) => ({ name, images, colour: labelColour(name) }));
    }
    const clusters = byKey(scene.clusters.map((slot) => String(scene.picks[1][slot])));
    return clusters.map(([name, images]) => ({ name, images, colour: distinctColour(scene.clusters[images[0]]) }));
  }

  /** @param {string} colouring @returns {Group[]} */
  by(colouring) {
    const groups = this.#groups.get(colouring) ?? this.#named(colouring).map((group) => ({ ...group, error: this.model.errorOf(group.images) }));
    this.#groups.set(colouring, groups);
    return groups;
  }

  /** One for each image. @param {string} colouring */
  colours(colouring) {
    const colours = this.all.map(() => "");
    for (const { images, colour } of this.by(colouring)) for (const image of images) colours[image] = colour;
    return colours;
  }

  /** @param {string} sort @returns {number[]} */
  order(sort) {
    const { errors, all } = this;
    if (sort === "best") return all.toSorted((one, other) => errors[one] - errors[other]);
    if (sort === "worst") return all.toSorted((one, other) => errors[other] - errors[one]);
    return sort === "index" ? all : this.by(sort).flatMap((group) => group.images);
  }

  /** The images with exactly this label; or else those that have the text in their name or label. @param {string} text */
  search(text) {
    const { names, labels, noun } = this.model.set.scene;
    const wanted = text.trim().toLowerCase();
    const labelled = this.all.filter((image) => labels?.[image].toLowerCase() === wanted);
    if (labelled.length) return labelled;
    return this.all.filter((image) => [names[image] ?? `${noun} ${image}`, labels?.[image]].some((name) => name?.toLowerCase().includes(wanted)));
  }
}
