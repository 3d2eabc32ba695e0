// The right side of the sum: a few terms, and one last plate for all the others.

import { element } from "../parts/dom.js";
import { shareOf } from "./model.js";
import { Plate } from "../parts/plate.js";
import * as words from "./words.js";

export class Terms {
  constructor({ point, hold, turn }) {
    this.handlers = { point, hold, turn };
    this.node = element("div", { class: "terms" });
    this.plates = [];
  }

  // Plates are reused, so that the one with the focus keeps it.
  plateAt(place) {
    if (!this.plates[place]) {
      const plate = (this.plates[place] = new Plate("term", "button"));
      const { point, hold, turn } = this.handlers;
      plate.node.onpointerenter = plate.node.onfocus = () => point(place);
      plate.node.onpointerleave = plate.node.onblur = () => point(null);
      plate.node.onclick = () => (plate.node.classList.contains("others") ? turn() : hold(place));
      this.node.append(plate.node);
    }
    return this.plates[place];
  }

  // Groups of terms, one a plate, that always add up to the whole sum. Faint terms, and those
  // without room, share the last. Each turn brings others out of it.
  static group(terms, room, turns) {
    const marked = terms.filter((term) => term.share >= words.FAINT).length;
    if (marked === terms.length && marked <= room) return terms.map((term) => [term]);
    const each = Math.min(room - 1, Math.max(marked, 1));
    const first = (turns % Math.ceil(terms.length / each)) * each;
    const shown = terms.slice(first, first + each);
    const rest = terms.filter((term) => !shown.includes(term));
    return [...shown.map((term) => [term]), Object.assign(rest, { isRest: true })];
  }

  draw({ sum, groups, added, lit, grid, noun, scene, isShown }) {
    groups.forEach((group, place) => {
      const plate = this.plateAt(place);
      plate.node.classList.toggle("vacant", !group);
      plate.node.inert = !group;
      if (!group) return;
      const { weight, picture } = sum.blend(group);
      const about = words.aboutTerms(group, noun);
      plate.paint(picture, grid, scene.range, isShown);
      if (group.isRest) {
        plate.caption(`${words.weight(weight)} ×`, `${words.counted(group.length, "term")} ›`, `${about} Press to see more.`);
      } else {
        plate.caption(`${words.weight(weight)} ×`, words.source(group[0], noun) + words.arrow(group[0]), about);
      }
      plate.node.classList.toggle("others", Boolean(group.isRest));
      plate.node.classList.toggle("faint", shareOf(group) < words.FAINT);
      plate.node.classList.toggle("waiting", !group.some((one) => added.includes(one)));
      plate.node.classList.toggle("lit", group.some((one) => lit.includes(one)));
    });
    this.plates.forEach((plate, place) => (plate.node.hidden = place >= groups.length));
  }
}
