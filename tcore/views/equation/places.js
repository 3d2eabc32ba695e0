// @ts-check
// While a rank is dragged, each representative keeps its place, so that the eye can follow what changes.

/** @typedef {import("./tiles.js").Tile} Tile */

export class Places {
  /** @type {(number | undefined)[]} The representative that stood in each place last, even if it has left. */
  last = [];

  /**
   * @param {Tile[]} tiles At most `room` of them.
   * @param {number} room
   * @returns {(Tile | null)[]} One for each place.
   */
  arrange(tiles, room) {
    /** @type {(Tile | null)[]} */
    const places = Array(room).fill(null);
    places[room - 1] = tiles.find((tile) => tile.part === null) ?? null;
    /** @type {(isSuitable: (place: number, tile: Tile) => boolean) => void} */
    const assign = (isSuitable) => {
      for (const tile of tiles.filter((unplaced) => !places.includes(unplaced))) {
        const place = places.findIndex((taken, at) => !taken && isSuitable(at, tile));
        if (place >= 0) places[place] = tile;
      }
    };
    assign((place, tile) => this.last[place] === tile.terms[0].source);
    assign(() => true);
    this.last = places.map((tile, at) => (tile && tile.part !== null ? tile.terms[0].source : this.last[at]));
    return places;
  }
}
