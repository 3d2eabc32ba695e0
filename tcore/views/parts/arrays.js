// @ts-check
// The arrays of tcore/views/parts/packing.py, and the one step that a t-product is made of.

/** @typedef {{slot: number, shift: number, weight: number}} Term */
/** @typedef {{scale: number, isWide: boolean, starts: string, places: string, rootSize: number, roots: string}} Sparse */

/** @template T @param {string} text @param {new (buffer: ArrayBuffer) => T} Kind */
export function unpack(text, Kind) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return new Kind(bytes.buffer);
}

/** A function from a line to its nonzero weights. @param {Sparse} packed @param {number} tube */
export function sparseLines(packed, tube) {
  const starts = unpack(packed.starts, Uint32Array);
  const places = packed.isWide ? unpack(packed.places, Uint32Array) : unpack(packed.places, Uint16Array);
  const roots = packed.rootSize === 4 ? unpack(packed.roots, Uint32Array) : unpack(packed.roots, Uint16Array);
  const largest = 256 ** packed.rootSize - 1;
  return (/** @type {number} */ line) => {
    /** @type {Term[]} */
    const found = [];
    for (let at = starts[line]; at < starts[line + 1]; at++) {
      const shift = places[at] % tube;
      found.push({ slot: (places[at] - shift) / tube, shift, weight: (roots[at] / largest) ** 2 * packed.scale });
    }
    return found;
  };
}

/**
 * total += weight × source, with each tube moved `shift` places to the right, wrapping round.
 * @param {Float64Array} total @param {Float64Array} source @param {number} weight @param {number} shift @param {number} tube
 */
export function addShifted(total, source, weight, shift, tube) {
  for (let start = 0; start < source.length; start += tube) {
    const wrap = tube - shift;
    for (let k = 0; k < wrap; k++) total[start + k + shift] += weight * source[start + k];
    for (let k = wrap; k < tube; k++) total[start + k - wrap] += weight * source[start + k];
  }
}

/** A shift past the middle of its tube is one to the left. @param {number} shift @param {number} tube */
export function signedShift(shift, tube) {
  return shift > tube / 2 ? shift - tube : shift;
}
