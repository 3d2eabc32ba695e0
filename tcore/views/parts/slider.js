// @ts-check
// Sliders: the browser's own, and the keys that make one of a chart or a picture.

import { ARROWS, clamp, element } from "./dom.js";

/**
 * `move` follows the hand, and `rest` is called when it lets go.
 * @param {object} attributes
 * @param {(value: number) => void} move
 * @param {(value: number) => void} [rest]
 * @returns {HTMLInputElement}
 */
export function slider(attributes, move, rest) {
  const input = element("input", { type: "range", ...attributes });
  input.oninput = () => move(input.valueAsNumber);
  input.onchange = () => rest?.(input.valueAsNumber);
  return input;
}

/**
 * The arrows, Home and End point at a stop, and Enter or Space chooses it.
 * @param {HTMLElement} node
 * @param {object} how
 * @param {() => number[]} how.stops
 * @param {() => number} how.present
 * @param {() => number} how.stopsDown How many stops further the down arrow goes.
 * @param {(stop: number | null) => void} how.point It gets null when the focus leaves.
 * @param {(stop: number) => void} how.choose
 */
export function slideByKeys(node, { stops, present, stopsDown, point, choose }) {
  /** @param {keyof typeof ARROWS} key */
  const neighbour = (key) => {
    const [right, down] = ARROWS[key];
    const all = stops();
    return all[clamp(all.indexOf(present()) + right + down * stopsDown(), 0, all.length - 1)];
  };
  node.addEventListener("blur", () => point(null));
  node.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.altKey || event.metaKey) return; // with an arrow, that is Back or Forward
    if (key in ARROWS) point(neighbour(/** @type {keyof typeof ARROWS} */ (key)));
    else if (key === "Home") point(stops()[0]);
    else if (key === "End") point(stops().at(-1) ?? null);
    else if (key === "Enter" || key === " ") choose(present());
    else return;
    event.preventDefault();
  });
}
