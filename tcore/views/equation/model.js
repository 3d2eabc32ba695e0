// Unpacks a scene from tcore/views/equation/scene.py, and adds up its terms. Nothing is solved here.

import { addShifted, signedShift, sparseLines, unpack } from "../parts/arrays.js";

// All points of a rank path share their core, so it is unpacked once.
const unpacked = new WeakMap();

function lateralSlices(block) {
  if (unpacked.has(block)) return unpacked.get(block);
  const all = unpack(block.levels, block.size === 1 ? Uint8Array : Uint16Array);
  const [size, white] = [all.length / block.peaks.length, 256 ** block.size - 1];
  const slices = block.peaks.map((peak, slot) => {
    const slice = new Float64Array(size);
    for (let at = 0; at < size; at++) slice[at] = (all[slot * size + at] / white) * peak;
    return slice;
  });
  unpacked.set(block, slices);
  return slices;
}

// Weighted and shifted ingredients, the brightest first.
export class Sum {
  constructor(weights, ingredient, sources, length, tube, channels = []) {
    Object.assign(this, { length, tube, channels });
    this.terms = weights.map(({ slot, shift, weight }) => ({
      slot,
      source: sources[slot],
      values: ingredient(slot),
      weight,
      shift,
      offset: signedShift(shift, tube),
    }));
    const brightness = new Map();
    for (const term of this.terms) {
      if (!brightness.has(term.source)) {
        brightness.set(term.source, term.values.reduce((sum, value) => sum + value, 0));
      }
      term.share = term.weight * brightness.get(term.source);
    }
    const whole = shareOf(this.terms) || 1;
    for (const term of this.terms) term.share /= whole;
    this.terms.sort((one, other) => other.share - one.share);
  }

  total(terms = this.terms) {
    const total = new Float64Array(this.length);
    for (const term of terms) addShifted(total, term.values, term.weight, term.shift, this.tube);
    return total;
  }

  // The total in red, green and blue, or in grey alone.
  picture(terms) {
    if (!this.channels.length) return [this.total(terms)];
    return this.channels.map((channel) => this.total(terms.map((term) => ({ ...term, values: channel(term.slot) }))));
  }

  // Some terms as one weight times one picture, which is then as bright as an ingredient.
  blend(terms) {
    const weight = terms.reduce((sum, term) => sum + term.weight, 0);
    return { weight, picture: this.picture(terms.map((term) => ({ ...term, weight: term.weight / weight }))) };
  }

  // The terms of each ingredient, the brightest ingredient first.
  parts() {
    return [...this.bySource().keys()].map((source) => this.terms.filter((term) => term.source === source));
  }

  // What each ingredient supplies over all its shifts, the most first.
  bySource() {
    const shares = new Map();
    for (const { source, share } of this.terms) shares.set(source, (shares.get(source) ?? 0) + share);
    return new Map([...shares].sort((one, other) => other[1] - one[1]));
  }
}

export function shareOf(terms) {
  return terms.reduce((sum, term) => sum + term.share, 0);
}

async function decoded(source) {
  const picture = new Image();
  picture.src = source;
  await picture.decode();
  return picture;
}

export class Model {
  // Pictures are decoded first, so that a new scene replaces the last without a blank frame.
  static async of(scene) {
    const images = await Promise.all(
      scene.images.map(async (image, place) => ({
        ...image,
        place,
        working: await decoded(image.working),
        original: image.original ? await decoded(image.original) : null,
      })),
    );
    return new Model(scene, images);
  }

  constructor(scene, images) {
    this.scene = scene;
    this.images = new Map(images.map((image) => [image.index, image]));
    this.tube = scene.pixels ? 1 : scene.width;
    this.size = scene.height * scene.width;
    this.rowCount = this.size / this.tube;
    this.left = sparseLines(scene.left, this.tube);
    this.right = sparseLines(scene.right, this.tube);
    this.core = [scene.core].flat().flatMap(lateralSlices);
    this.filled = scene.filled ? lateralSlices(scene.filled) : [];
    this.channels = scene.channels.map((channel) => new Model({ ...scene, ...channel, channels: [] }, []));
  }

  // The same images at a point of a rank path, or null if that has weights for other images.
  at({ digest, images, fit }) {
    if (!fit || digest !== this.scene.digest || String(images) !== String([...this.images.keys()])) return null;
    const errors = unpack(fit.errors, Float32Array);
    const refitted = [...this.images.values()].map((image) => ({ ...image, error: errors[image.place] }));
    return new Model({ ...this.scene, ...fit, representatives: fit.cols }, refitted);
  }

  rowOf(values, row) {
    return values.subarray(row * this.tube, (row + 1) * this.tube);
  }

  // P1 * (a representative's key rows).
  representative(slot) {
    if (!this.filled[slot]) {
      const whole = new Float64Array(this.size);
      const keyRows = this.scene.rows.map((_, key) => this.rowOf(this.core[slot], key));
      this.rowWeights ??= Array.from({ length: this.rowCount }, (_, row) => this.left(row));
      this.rowWeights.forEach((weights, row) => {
        const target = this.rowOf(whole, row);
        for (const { slot: key, shift, weight } of weights) {
          addShifted(target, keyRows[key], weight, shift, this.tube);
        }
      });
      this.filled[slot] = whole;
    }
    return this.filled[slot];
  }

  imageSum(image) {
    const ingredient = (slot) => this.representative(slot);
    const channels = this.channels.map((channel) => (slot) => channel.representative(slot));
    return new Sum(this.right(image.place), ingredient, this.scene.cols, this.size, this.tube, channels);
  }

  // The ingredients are that image's key rows, as rebuilt from the representatives.
  rowSum(image, row) {
    const keyRows = new Float64Array(this.core[0].length);
    for (const { slot, shift, weight } of this.right(image.place)) {
      addShifted(keyRows, this.core[slot], weight, shift, this.tube);
    }
    const ingredient = (key) => this.rowOf(keyRows, key);
    return new Sum(this.left(row), ingredient, this.scene.rows, this.tube, this.tube);
  }

  // The working pixels, as finely as a screen shows them.
  valuesOf(image) {
    if (!image.values) {
      const { width, height, range: [black, white] } = this.scene;
      const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
      pen.drawImage(image.working, 0, 0);
      const { data } = pen.getImageData(0, 0, width, height);
      image.values = new Float64Array(this.size);
      for (let at = 0; at < this.size; at++) {
        image.values[at] = black + (data[4 * at] / 255) * (white - black);
      }
    }
    return image.values;
  }
}
