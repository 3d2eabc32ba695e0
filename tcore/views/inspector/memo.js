// @ts-check
// Two ways to spare a frame work that an earlier one has done.

/** Tells whether something must be made again, from the values that it is made of. */
export class Dependencies {
  /** @type {unknown[] | null} */
  #last = null;

  /** Since the last call. Objects count as changed only if they are other objects. @param {...unknown} values */
  haveChanged(...values) {
    const last = this.#last;
    this.#last = values;
    return !last || values.some((value, at) => value !== last[at]);
  }
}

/** The slices that were last used. */
export class RecentSlices {
  /** @type {Map<string, Float64Array>} The oldest first. */
  #slices = new Map();

  /** @param {number} most */
  constructor(most) {
    this.most = most;
  }

  /** @param {string} key @param {() => Float64Array | null} make Null is not kept. */
  get(key, make) {
    const slice = this.#slices.get(key) ?? make();
    this.#slices.delete(key);
    if (slice) this.#slices.set(key, slice);
    if (this.#slices.size > this.most) this.#slices.delete([...this.#slices.keys()][0]);
    return slice;
  }
}
