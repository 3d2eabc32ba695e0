// @ts-check
// Above the panes: what they show, in which order, and the entry under the crosshair with its values.

import { element } from "../parts/dom.js";
import { Menu, Segments, update } from "./controls.js";
import { TITLES, WIPED } from "./volume.js";

/** @typedef {import("./main.js").Bench} Bench */

/** @type {Record<string, string>} */
const MEANINGS = {
  A: "The data, A",
  Rebuilt: "P1 * core * P2",
  Residual: "The data less its rebuild",
  Core: "The key rows of the representatives",
  P1: "The weights of the key rows, at each shift",
  P2: "The weights of the representatives, at each shift",
};
const ORDERS = [["index", "index"], ["label", "label"], ["cluster", "cluster"], ["worst", "worst first"], ["best", "best first"]];
const HELP = [
  ["Drag, or the arrows", "Move the crosshair. With Shift, the arrows go by ten"],
  ["Page Up, Page Down", "The slice before or after"],
  ["R, K", "The next representative or key row. With Shift, the one before"],
  ["Wheel, pinch, +, −, 0", "Zoom"],
  ["Shift and drag, two fingers", "Pan"],
  ["Click at an edge, Enter", "Take or release a pick"],
  ["▲ ▶", "A pick. It has an outline if it is kept"],
  ["Grey bars", "Errors. Red is ruled out, and a dot is planted"],
  ["Escape", "End the selection"],
];

function help() {
  const lines = HELP.flatMap(([how, what]) => [element("dt", {}, how), element("dd", {}, what)]);
  const node = element("details", { class: "help" }, element("summary", { "aria-label": "Keys and marks", title: "Keys and marks" }, "?"), element("dl", {}, ...lines));
  node.addEventListener("focusout", () => (node.open = false));
  return node;
}

/** @param {import("./volume.js").Layer} layer */
function colourScale({ title, range, stops, root }) {
  const [low, high] = range.map((end) => String(Number(end.toPrecision(2))).replace("-", "−"));
  // Grey goes with the square root of a weight, so it is halfway at a quarter.
  const ramp = root ? "#000, #404040 6%, #808080 25%, #bfbfbf 56%, #fff" : stops.join(",");
  const meaning = stops.length > 2 ? "Purple where the rebuild is too bright, and green where it is too dark" : `${title}, from black to white`;
  return element("span", { class: "colour-scale", title: meaning }, low, element("i", { style: `background:linear-gradient(90deg,${ramp})` }), high);
}

export class Toolbar {
  #scales = "";
  #written = ["", "", ""];

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    const tensors = Object.keys(TITLES).map((name) => /** @type {[string, string, string]} */ ([name, TITLES[name], MEANINGS[name]]));
    this.tensors = new Segments("What the panes show", tensors, (tensor) => this.#show(tensor));
    this.wipe = new Menu("Wipe to", "Show a second tensor on the right of each pane", (wipe) => bench.choose({ wipe: wipe || null }));
    this.order = new Menu("Order", "The order of the images in the panes", (sort) => bench.choose({ sort }));
    this.fields = [1, 0, 2].map((axis) => {
      const [name, input] = [element("span"), element("input", { type: "number" })];
      input.onchange = () => this.#type(axis, input.valueAsNumber);
      return { axis, name, input, node: element("label", {}, name, input) };
    });
    this.values = element("output", { title: "Data = rebuilt + residual" });
    this.scales = element("span", { class: "colour-scales" });
    this.nodes = [
      element("div", { class: "tools" }, this.tensors.node, this.wipe.node, this.order.node, help()),
      element("div", { class: "tools readout" }, ...this.fields.map((field) => field.node), this.values, this.scales),
    ];
  }

  /** @param {string} tensor */
  #show(tensor) {
    const { wipe, tensor: before } = this.bench.state.place;
    if (!WIPED.includes(tensor)) this.bench.choose({ tensor, wipe: null });
    else this.bench.choose({ tensor, wipe: wipe === tensor ? before : wipe, key_row: null, rep: null, shift: null });
  }

  /** On an axis of picks not every number is there, so take the next one in the direction of the change. @param {number} axis @param {number} typed */
  #type(axis, typed) {
    const { axes, entry } = this.bench.volume;
    const { numberOf } = axes[axis];
    const rising = [...Array(axes[axis].size).keys()].sort((one, other) => numberOf(one) - numberOf(other));
    const isUp = typed > numberOf(entry[axis]);
    const found = isUp ? (rising.find((index) => numberOf(index) >= typed) ?? rising.at(-1)) : (rising.findLast((index) => numberOf(index) <= typed) ?? rising[0]);
    this.bench.moveTo(Number.isNaN(typed) ? entry : entry.with(axis, found ?? 0));
    this.bench.commit();
    this.#write(true);
  }

  /** A field that is being typed in is left alone, unless `all` are wanted. @param {boolean} all */
  #write(all) {
    for (const { axis, name, input } of this.fields) {
      const { noun, numberOf, at } = this.bench.volume.axes[axis];
      const value = String(numberOf(at));
      update(name, { text: noun });
      if (all || value !== this.#written[axis]) input.value = value;
      this.#written[axis] = value;
    }
  }

  draw() {
    const { volume, state } = this.bench;
    const { tensor, wipe, sort } = state.place;
    this.tensors.show(tensor);
    const others = WIPED.filter((name) => name !== tensor).map((name) => [name, TITLES[name].toLowerCase()]);
    this.wipe.show([["", "none"], ...others], wipe ?? "");
    update(this.wipe.select, { disabled: !volume.isOfData });
    this.order.show(ORDERS.filter(([name]) => name !== "label" || name === sort || state.groups.colourings.includes(name)), sort);
    this.#write(false);
    update(this.values, { text: volume.valuesAt(volume.entry) });
    const layers = volume.layers.filter((layer, side) => !side || layer.stops !== volume.layers[0].stops);
    const scales = String(layers.map((layer) => [layer.title, layer.range]));
    if (scales !== this.#scales) this.scales.replaceChildren(...layers.map(colourScale));
    this.#scales = scales;
  }
}
