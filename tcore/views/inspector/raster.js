// @ts-check
// Paints a slice, one pixel of the screen at a time: it stays crisp at any zoom, and a long one costs no more.

import { colourOf } from "./volume.js";

/**
 * @typedef {object} Sheet A slice, and how it is coloured.
 * @property {Float64Array} values
 * @property {import("./volume.js").Layer} layer
 */

/**
 * @param {Sheet[]} sheets The second, if there is one, shows from the column `wipe` on.
 * @param {Int32Array} across For each column of the picture, its offset in a slice.
 * @param {Int32Array} down The same for each line.
 * @param {number} wipe
 */
export function raster(sheets, across, down, wipe) {
  const width = across.length;
  const picture = new ImageData(width, down.length);
  const pixels = new Uint32Array(picture.data.buffer);
  const ends = sheets.length > 1 ? [0, wipe, width] : [0, width];
  for (let y = 0; y < down.length; y++) {
    const line = y * width;
    if (y > 0 && down[y] === down[y - 1]) {
      pixels.copyWithin(line, line - width, line);
      continue;
    }
    sheets.forEach(({ values, layer }, side) => {
      let colour = 0;
      for (let x = ends[side]; x < ends[side + 1]; x++) {
        if (x === ends[side] || across[x] !== across[x - 1]) colour = colourOf(layer, values[down[y] + across[x]]);
        pixels[line + x] = colour;
      }
    });
  }
  return picture;
}
