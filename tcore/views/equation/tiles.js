// @ts-check
// Which terms each tile of a sum holds. The tiles always add up to the whole sum.

/**
 * @typedef {{source: number, shift: number, share: number}} Term
 * @typedef {Term[]} Part The terms that share a tile until it is opened: those of one representative.
 *
 * @typedef {object} Tile
 * @property {Term[]} terms
 * @property {number | null} part Which part they are of. The tile of all that have no room has none.
 * @property {boolean} isOpened Whether it is one term of an opened part.
 */

/**
 * What has no room shares the last tile, and each turn brings others out of it.
 * @param {Part[]} parts @param {{room: number, turns: number, opened?: number | null}} how
 * @returns {Tile[]}
 */
export function tilesOf(parts, { room, turns, opened = null }) {
  /** @type {Tile[]} */
  const tiles = [];
  for (const [part, terms] of parts.entries()) {
    if (part === opened && terms.length > 1) tiles.push(...terms.map((term) => ({ terms: [term], part, isOpened: true })));
    else tiles.push({ terms, part, isOpened: false });
  }
  if (tiles.length <= room) return tiles;
  const each = room - 1;
  if (tiles.findLastIndex((tile) => tile.isOpened) >= each) {
    tiles.sort((tile, other) => Number(other.isOpened) - Number(tile.isOpened));
  }
  const shown = tiles.splice((turns % Math.ceil(tiles.length / each)) * each, each);
  return [...shown, { terms: tiles.flatMap((tile) => tile.terms), part: null, isOpened: false }];
}
