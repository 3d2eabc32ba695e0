// @ts-check
// What the selected images have in common, and what can be done with them.

import { putPixels } from "../parts/canvas.js";
import { csvAddress } from "../parts/chart_menu.js";
import { element } from "../parts/dom.js";
import { Plate } from "../parts/plate.js";
import { counted, percent } from "../parts/words.js";
import { button } from "./controls.js";
import { decoded } from "./image_set.js";
import { Dependencies } from "./memo.js";
import { colourOf, layerOf } from "./volume.js";

/** @typedef {import("./main.js").Bench} Bench */

const NAMED_LABELS = 3;

export class Selection {
  #drawnFor = new Dependencies();

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    this.means = [new Plate("", "button"), new Plate("", "button")];
    this.words = element("div", { class: "facts", role: "status" });
    this.message = element("p", { class: "message", role: "alert" });
    this.narrowing = [
      button("Factorize these", "Leave out all the others. Back undoes it", () => this.#narrow(true)),
      button("Drop these", "Factorize all the others. Back undoes it", () => this.#narrow(false)),
    ];
    this.end = button("✕", "End the selection", () => bench.choose({ selected: [] }));
    this.end.ariaLabel = this.end.title;
    const save = button("Save names", "Save their indices, names, errors and labels as a table", () => this.#save());
    const summary = element("div", { class: "summary" }, ...this.means.map((plate) => plate.node), this.words, this.message);
    this.node = element("div", { class: "selection" }, summary, element("div", { class: "tools" }, ...this.narrowing, save, this.end));
  }

  /** @param {string} text It covers the summary until the next choice. */
  say(text) {
    if (this.message.textContent !== text) this.message.textContent = text;
  }

  #hasAny() {
    const { place, model } = this.bench.state;
    if (!place.selected.length) this.say(`No ${model.nouns[1]} is selected, so nothing has changed. Use the lasso, the legend or the search first.`);
    return place.selected.length > 0;
  }

  /** @param {boolean} keeps */
  #narrow(keeps) {
    if (this.#hasAny()) this.bench.send("narrow", { selected: this.bench.state.place.selected, keeps });
  }

  #save() {
    const { model, place, stem } = this.bench.state;
    const { names, labels } = model.set.scene;
    const lines = place.selected.map((image) => [image, names[image], model.scene.errors[1][image], labels?.[image]]);
    if (this.#hasAny()) element("a", { href: csvAddress([["image", "name", "error", "label"], ...lines]), download: `${stem}selected.csv` }).click();
  }

  /** @param {Set<number>} selected */
  #labels(selected) {
    const { groups, model } = this.bench.state;
    if (!model.set.scene.labels) return "";
    const counts = groups.by("label").map(({ name, images }) => ({ name, count: images.filter((image) => selected.has(image)).length }));
    const present = counts.filter(({ count }) => count).sort((one, other) => other.count - one.count);
    if (present.length === 1) return `All have the label ${present[0].name}.`;
    const named = present.slice(0, NAMED_LABELS).map(({ name, count }) => `${name} (${count})`);
    return `${counted(present.length, "label")}: ${named.join(", ")}${present.length > NAMED_LABELS ? ", …" : "."}`;
  }

  /** @param {number[]} images */
  #facts(images) {
    const { groups, model, earlier, place } = this.bench.state;
    const { hasCore } = this.bench;
    const error = percent(model.errorOf(images));
    const change = [];
    if (!hasCore) {
      change.push(" by the method's picks");
    } else if (earlier) {
      const before = percent(earlier.errorOf(images));
      change.push(", ", element("b", {}, before === error ? "as before" : `was ${before}`));
    }
    if (!place.selected.length) {
      const hint = "Select some with the lasso, the legend or the search.";
      return [[element("b", {}, `All ${counted(images.length, model.nouns[1])}`)], ["Error ", element("b", {}, error), ...change, "."], [hint]];
    }
    const selected = new Set(images);
    const rest = groups.all.filter((image) => !selected.has(image));
    const against = rest.length ? ` The rest have ${percent(model.errorOf(rest))}.` : "";
    return [[element("b", {}, `${counted(images.length, model.nouns[1])} selected`)], ["Error ", element("b", {}, error), ...change, `.${against}`], [this.#labels(selected)]];
  }

  /** A file has the means of the images whose pixels it holds. @param {number[]} images */
  #drawMeans(images) {
    const { model, mean: sent } = this.bench.state;
    const { set } = model;
    const [m, , p] = set.scene.shape;
    const held = images.filter((image) => set.has(image));
    let mean = null;
    if (!set.isOnDemand) mean = set.mean(held);
    else if (sent && String(sent.indices) === String(this.bench.state.place.selected)) mean = decoded(sent.values);
    const rebuilt = model.meanRebuilt(held);
    const residual = mean?.map((value, at) => value - rebuilt[at]);
    // Residuals cancel in a mean, which would be nearly white on the panes' scale.
    const largest = residual?.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 0;
    const reach = Number(Math.max(largest, model.scene.reach / 4).toPrecision(2));
    const sides = [
      { name: set.scene.noun, scale: "", values: mean, layer: layerOf(model, "A") },
      { name: "residual", scale: `±${reach}`, values: residual, layer: { ...layerOf(model, "Residual"), range: [-reach, reach] } },
    ];
    sides.forEach(({ name, scale, values, layer }, side) => {
      putPixels(this.means[side].canvas, p, m, (rgba) => {
        if (values) new Uint32Array(rgba.buffer).set(Uint32Array.from(values, (value) => colourOf(layer, value)));
      });
      const about = `The mean ${name} of ${counted(held.length, set.scene.noun)}`;
      this.means[side].caption(side ? "residual" : "mean", scale, about);
      this.means[side].node.title = about;
    });
  }

  draw() {
    const { model, place, groups, hasSolver, mean } = this.bench.state;
    if (!this.#drawnFor.haveChanged(model, String(place.selected), mean, this.bench.hasCore)) return;
    const images = place.selected.length ? place.selected : groups.all;
    this.words.replaceChildren(...this.#facts(images).map((line) => element("div", {}, ...line)));
    this.#drawMeans(images);
    for (const action of this.narrowing) action.hidden = !hasSolver;
    this.end.hidden = !place.selected.length;
  }
}
