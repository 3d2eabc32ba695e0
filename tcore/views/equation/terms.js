// The right side of the sum: a plate for each tile.

import { element } from "../parts/dom.js";
import { shareOf } from "./model.js";
import { Plate } from "../parts/plate.js";
import { reachOf, ShiftBars } from "./shift_bars.js";
import * as words from "./words.js";

export class Terms {
  constructor({ point, hold, turn }) {
    this.handlers = { point, hold, turn };
    this.node = element("div", { class: "terms" });
    this.plates = [];
    this.bars = [];
  }

  // Plates are reused, so that the one with the focus keeps it.
  plateAt(place) {
    if (!this.plates[place]) {
      const plate = (this.plates[place] = new Plate("term", "button"));
      const { point, hold, turn } = this.handlers;
      this.bars[place] = new ShiftBars();
      plate.frame.after(this.bars[place].node);
      plate.node.onpointerenter = plate.node.onfocus = () => point(place);
      plate.node.onpointerleave = plate.node.onblur = () => point(null);
      plate.node.onclick = () => (this.tiles[place].part === null ? turn() : hold(this.tiles[place]));
      this.node.append(plate.node);
    }
    return this.plates[place];
  }

  // Given the `parts` that the tiles are of, each plate stands over its part's tube.
  draw({ sum, tiles, parts, added, lit, grid, noun, scene, isShown }) {
    this.tiles = tiles;
    const tubeOf = (tile) => parts?.[tile?.part] ?? [];
    const reach = reachOf(tiles.flatMap(tubeOf), sum.tube);
    this.node.classList.toggle("with-bars", Boolean(parts));
    tiles.forEach((tile, place) => {
      const plate = this.plateAt(place);
      plate.node.classList.toggle("vacant", !tile);
      plate.node.inert = !tile;
      this.bars[place].draw(tubeOf(tile), tile?.terms.filter((term) => added.includes(term)), reach);
      if (!tile) return;
      const { terms, part, isOpened } = tile;
      const { weight, picture } = sum.blend(terms);
      const canOpen = part !== null && terms.length > 1;
      plate.paint(picture, grid, scene.range, isShown);
      plate.caption(`${words.weight(weight)} ×`, words.underTile(tile, noun), words.aboutTile(tile, noun));
      plate.node.ariaExpanded = canOpen || isOpened ? String(isOpened) : null;
      plate.node.classList.toggle("others", part === null);
      plate.node.classList.toggle("faint", shareOf(terms) < words.FAINT);
      plate.node.classList.toggle("waiting", !terms.some((one) => added.includes(one)));
      plate.node.classList.toggle("lit", terms.some((one) => lit.includes(one)));
    });
    this.plates.forEach((plate, place) => (plate.node.hidden = place >= tiles.length));
  }
}
