// @ts-check
// The paper's examples, with a number in every pixel. Each sum is that of the printed terms.

import { panel } from "../../parts/blocks.js";
import { clamp, element } from "../../parts/dom.js";
import { slider } from "../../parts/slider.js";
import { percent } from "../../equation/words.js";

/** @typedef {number[][]} Pixels */
/** @typedef {{title: string, noun: string, wanted: number, terms: {index: number, shift: number, weights: number[]}[]}} Sum */
/** @typedef {{tensor: Pixels[], rows: number[], cols: number[], sums: Sum[], cards?: string}} Case */

/** Thirds are written as such, since rounded ones would not add up. @param {number} value */
function written(value) {
  const divisor = [1, 3].find((one) => Math.abs(value * one - Number((value * one).toFixed(4))) < 1e-7) ?? 1;
  return `${Number((value * divisor).toFixed(4))}${divisor > 1 ? `/${divisor}` : ""}`.replace("-", "−");
}

/** An image, or one row of every image. @param {Pixels[]} tensor @param {string} noun @param {number} index */
function slice(tensor, noun, index) {
  return noun === "row" ? tensor[index] : tensor.map((row) => row[index]);
}

/** @param {Pixels} pixels @param {number} white @param {{above: string, below?: string, marks?: string, keyRows?: number[]}} how */
function picture(pixels, white, { above, below = "", marks = "", keyRows = [] }) {
  const cells = pixels.flatMap((line, row) =>
    line.map((value) => {
      const level = clamp(value / white, 0, 1);
      const kinds = `${level > 0.46 ? "light" : ""} ${keyRows.includes(row) ? "key" : ""}`;
      return element("i", { class: kinds, style: `--level:${100 * level}%` }, written(value));
    }),
  );
  return element("figure", { class: marks }, element("b", {}, above), element("div", {}, ...cells), element("span", {}, below));
}

/** `share` mixes a term's first weight with its last. @param {Pixels[]} tensor @param {number} white @param {Sum} sum @param {number} share */
function sumPanel(tensor, white, { title, noun, wanted, terms }, share) {
  const goal = slice(tensor, noun, wanted);
  let total = goal.map((line) => line.map(() => 0));
  const drawn = terms.flatMap(({ index, shift, weights: [first, last = first] }, place) => {
    const weight = first + share * (last - first);
    const pixels = slice(tensor, noun, index).map((line) => (shift ? line.toReversed() : line));
    total = total.map((line, row) => line.map((value, column) => value + weight * pixels[row][column]));
    const above = weight < 0 ? `(${written(weight)}) ×` : `${written(weight)} ×`;
    const marks = `${noun} ${weight < 0 ? "negative" : ""} ${written(weight) === "0" ? "unused" : ""}`;
    const sign = element("em", {}, place < terms.length - 1 ? "+" : "=");
    return [picture(pixels, white, { above, below: `${noun} ${index}${shift ? ", shifted" : ""}`, marks }), sign];
  });
  const error = Math.hypot(...goal.flat().map((value, at) => value - total.flat()[at])) / Math.hypot(...goal.flat());
  const below = error < 1e-7 ? `is ${noun} ${wanted}` : `error ${percent(error)}`;
  return panel(title, element("div", { class: "pixel-sum" }, ...drawn, picture(total, white, { above: "the sum", below })));
}

export class PixelSums {
  /** @type {Case[]} */
  cases = [];
  /** @type {import("./figures.js").Send} */
  send = () => {};

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.page = element("div", { class: "spread" });
    this.sliders = ["b", "a", "d"].map((name) => slider({ name, "aria-label": name }, () => this.draw(), () => this.report(name)));
    this.values = this.sliders.map(() => element("b"));
  }

  /** @param {{scene: {cases: Case[], mix?: number[]}, address: import("../address.js").Address}} data @param {import("./figures.js").Send} send */
  receive({ scene: { cases, mix }, address }, send) {
    Object.assign(this, { cases, send });
    const [b, a, d] = this.sliders;
    if (!this.root.firstChild) {
      Object.assign(d, { min: 1, max: cases.length });
      const labels = this.sliders.map((input, at) => element("label", {}, `${input.name} =`, this.values[at], input));
      this.root.append(mix ? element("div", { class: "knobs" }, ...labels) : "", this.page);
    }
    const [first, second = b.value] = address.numbers("mix", mix ?? [0, 0]);
    a.value = String(first);
    b.value = String(second);
    d.value = String(address.number("scale", 1));
    this.draw();
  }

  /** @param {string} moved The slider's name. */
  report(moved) {
    const [b, a, d] = this.sliders;
    if (moved === "d") this.send("scale", d.value);
    else this.send("mix", [a.value, b.value]);
  }

  draw() {
    const [b, a, d] = this.sliders.map((input) => input.valueAsNumber);
    for (const [at, value] of [b / 100, a / 100, d].entries()) this.values[at].textContent = this.sliders[at].ariaValueText = String(value);
    const { tensor, rows, cols, sums, cards = "" } = this.cases[d - 1];
    const white = Math.max(...tensor.flat(2));
    const images = tensor[0].map((_, index) =>
      picture(slice(tensor, "image", index), white, { above: `image ${index}`, marks: cols.includes(index) ? "image" : "", keyRows: rows }),
    );
    const note = element("p", { class: "note" }, "Picked images have a blue frame, and key rows an orange edge.");
    const whole = panel("The tensor", element("div", { class: "pixel-sum whole" }, ...images), note);
    whole.insertAdjacentHTML("beforeend", cards);
    this.page.replaceChildren(whole, element("div", {}, ...sums.map((sum) => sumPanel(tensor, white, sum, (sum.noun === "row" ? a : b) / 100))));
  }
}
