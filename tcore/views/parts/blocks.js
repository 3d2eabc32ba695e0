// @ts-check
// The panel and the table of tcore/pictures/markup.py, for what changes in the browser.

import { element } from "./dom.js";

/** @param {string} title @param {...Node} content @returns {HTMLElement} */
export function panel(title, ...content) {
  return element("section", { class: "panel" }, element("h2", {}, title), ...content);
}

/**
 * @param {string[]} head
 * @param {(string | number)[][]} lines The first cell of each names it.
 * @returns {HTMLTableElement}
 */
export function table(head, lines) {
  const body = lines.map(([name, ...cells]) => element("tr", {}, element("th", {}, name), ...cells.map((cell) => element("td", {}, cell))));
  return element("table", {}, element("tr", {}, ...head.map((name) => element("th", {}, name))), ...body);
}
