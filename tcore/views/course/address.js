// @ts-check
// A place in the course and the state of its figure, written as in the dashboard's links.

import { clamp } from "../parts/dom.js";

const KEPT = ["my_faces", "my_rows"]; // a student's answers go along to other parts

/** @typedef {{key: string, lesson: number, title: string, views: string[], label: string}} Entry */

export class Address {
  /** @param {string} text */
  constructor(text) {
    this.values = new URLSearchParams(text);
  }

  toString() {
    return String(this.values).replaceAll("%2C", ",");
  }

  /** An empty value is left out. @param {Record<string, unknown>} values */
  with(values) {
    const changed = new Address(String(this));
    for (const [name, value] of Object.entries(values)) {
      if (String(value)) changed.values.set(name, String(value));
      else changed.values.delete(name);
    }
    return changed;
  }

  /** @param {Entry} entry */
  at({ lesson, views }) {
    const kept = KEPT.map((name) => [name, this.values.get(name) ?? ""]);
    return new Address("").with({ lesson, view: views[0], ...Object.fromEntries(kept) });
  }

  /** The lesson's first part, unless the view names another. @param {Entry[]} outline */
  partIn(outline) {
    const own = outline.filter(({ lesson }) => lesson === this.number("lesson", outline[0].lesson));
    return own.find(({ views }) => views.includes(this.values.get("view") ?? "")) ?? own.at(0);
  }

  /** Anyone can type an address, so whatever is no list of whole numbers gives `start`. @param {string} name @param {number[]} start */
  numbers(name, start) {
    const text = this.values.get(name) ?? "";
    return /^-?\d+(,-?\d+)*$/.test(text) ? text.split(",").map(Number) : start;
  }

  /** @param {string} name @param {number} start */
  number(name, start, highest = Infinity) {
    return clamp(this.numbers(name, [start])[0], 0, highest);
  }

  /** A number, or null where the address has none. @param {string} name */
  optional(name, highest = Infinity) {
    return this.numbers(name, []).length ? this.number(name, 0, highest) : null;
  }
}
