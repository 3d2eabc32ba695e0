// The right side of the sum: a few terms, and one last plate for all the others.

import { element } from "../dom.js";
import { Plate } from "./plate.js";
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
      plate.node.onclick = () => (plate.node.classList.contains("others") ? turn(place) : hold(place));
      this.node.append(plate.node);
    }
    return this.plates[place];
  }

  // Groups of terms, one a plate, that always add up to the whole sum.
  static group(terms, room, turns) {
    if (terms.length <= room) return terms.map((term) => [term]);
    const each = room - 1;
    const first = Math.min((turns % Math.ceil(terms.length / each)) * each, terms.length - each);
    const shown = terms.slice(first, first + each);
    return [...shown.map((term) => [term]), terms.filter((term) => !shown.includes(term))];
  }

  draw({ sum, groups, added, lit, grid, noun, scene, isShown }) {
    groups.forEach((group, place) => {
      const plate = this.plateAt(place);
      const [term] = group;
      const about = words.aboutTerms(group, noun);
      if (group.length === 1) {
        plate.grey(sum.unweighted(term), grid, scene.range, isShown);
        plate.caption(`${words.weight(term)} ×`, words.source(term, noun) + words.arrow(term), about);
      } else {
        plate.grey(sum.total(group), grid, scene.range, isShown);
        plate.caption(`${group.length} more`, "show them ›", `${about} Press to see them.`);
      }
      plate.node.classList.toggle("others", group.length > 1);
      plate.node.classList.toggle("waiting", !group.some((one) => added.includes(one)));
      plate.node.classList.toggle("lit", group.some((one) => lit.includes(one)));
    });
    this.plates.forEach((plate, place) => (plate.node.hidden = place >= groups.length));
  }
}
