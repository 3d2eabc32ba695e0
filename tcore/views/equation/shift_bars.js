// @ts-check
// A representative's tube of weights, as one small bar for each shift.

import { element, shape } from "../parts/dom.js";

/** @typedef {{offset: number, weight: number}} Term */

const LEAST_REACH = 4;
const LOWEST = 0.12; // of the tallest bar, so that a faint term still shows

/** How far the bars of one sum go either way. It doubles, so that it seldom changes. @param {Term[]} terms @param {number} tube */
export function reachOf(terms, tube) {
  const farthest = terms.reduce((most, { offset }) => Math.max(most, Math.abs(offset)), LEAST_REACH);
  return Math.min(2 ** Math.ceil(Math.log2(farthest)), Math.floor(tube / 2));
}

export class ShiftBars {
  constructor() {
    this.faded = shape("path", { class: "faded" });
    this.strong = shape("path", { class: "strong" });
    this.chart = shape("svg", { preserveAspectRatio: "none" }, this.faded, this.strong);
    this.ends = [element("i"), element("i")];
    this.node = element("span", { class: "shift-bars", title: "The tube: a weight for each sideways shift, in pixels", "aria-hidden": true }, this.ends[0], this.chart, this.ends[1]);
  }

  /** @param {Term[]} terms The whole tube. @param {Term[]} strong Those of them that stand out. @param {number} reach */
  draw(terms, strong, reach) {
    this.node.classList.toggle("blank", !terms.length || !reach);
    const heaviest = terms.reduce((most, { weight }) => Math.max(most, weight), 0);
    /** @param {Term[]} some */
    const bars = (some) => some.map(({ offset, weight }) => `M${offset - 0.3} 1h0.6v${-Math.max(weight / heaviest, LOWEST)}h-0.6z`).join("");
    this.chart.setAttribute("viewBox", `${-reach - 0.5} 0 ${2 * reach + 1} 1`);
    this.faded.setAttribute("d", bars(terms.filter((term) => !strong.includes(term))));
    this.strong.setAttribute("d", bars(terms.filter((term) => strong.includes(term))));
    this.ends[0].textContent = `←${reach}`;
    this.ends[1].textContent = `${reach}→`;
  }
}
