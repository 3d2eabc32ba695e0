// @ts-check
// The small menu that saves a chart as SVG, PNG or CSV.

import { element } from "./dom.js";

export const SAVED_SIZE = { width: 720, height: 460 };
export const PNG_SCALE = 3;

/**
 * @typedef {object} Savable
 * @property {() => string} name
 * @property {() => Promise<string>} [svg] The address of the picture.
 * @property {() => Promise<string>} [png]
 * @property {() => unknown[][]} table Its first line is the head.
 */

/** @param {unknown[][]} lines */
export function csvAddress(lines) {
  /** @param {unknown} value */
  const cell = (value) => {
    if (typeof value !== "string") return value ?? "";
    // A spreadsheet would run a text that starts like a formula.
    return `"${value.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  };
  const text = lines.map((line) => `${line.map(cell).join(",")}\r\n`).join("");
  return `data:text/csv;charset=utf-8,${encodeURIComponent(`\ufeff${text}`)}`;
}

/**
 * @param {Savable} chart
 * @returns {HTMLDetailsElement}
 */
export function chartMenu(chart) {
  const opener = element("summary", { "aria-label": "Save this chart", title: "Save this chart" });
  const choices = element("div");
  const menu = element("details", { class: "chart-menu" }, opener, choices);
  const addresses = { svg: chart.svg, png: chart.png, csv: async () => csvAddress(chart.table()) };
  for (const [format, address] of Object.entries(addresses)) {
    if (!address) continue;
    const button = element("button", {}, format.toUpperCase());
    button.onclick = async () => {
      menu.open = false;
      opener.focus();
      element("a", { href: await address(), download: `${chart.name()}.${format}` }).click();
    };
    choices.append(button);
  }
  menu.addEventListener("focusout", (/** @type {FocusEvent} */ event) => {
    if (!menu.contains(event.relatedTarget) && !menu.matches(":hover")) menu.open = false;
  });
  menu.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Escape") menu.open = false;
  });
  return menu;
}
