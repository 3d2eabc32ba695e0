// @ts-check
// Under the map: what its colours mean, with the worst group first, and the search. Both select images.

import { ARROWS, element } from "../parts/dom.js";
import { counted, percent } from "../parts/words.js";
import { button, Menu, update } from "./controls.js";
import { Dependencies } from "./memo.js";

/** @typedef {import("./main.js").Bench} Bench */
/** @typedef {import("./groups.js").Group} Group */

const MOST_GROUPS = 200;

export class Legend {
  #filledFor = new Dependencies();
  #searchedIn = new Dependencies();
  /** @type {{group: Group, chip: HTMLButtonElement}[]} */
  #chips = [];
  #searched = "";

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    this.colour = new Menu("Colour", "What the colours of the map show", (colour) => bench.choose({ colour }));
    const label = "Select by name or label";
    /** @type {HTMLInputElement} */
    this.search = element("input", { type: "search", placeholder: label, "aria-label": label, enterkeyhint: "search" });
    this.search.addEventListener("keydown", (event) => event.key === "Enter" && this.#find(event.shiftKey));
    // Whoever types and then clicks a button means what they typed.
    this.search.addEventListener("change", () => this.search.value !== this.#searched && this.#find(false));
    /** @type {HTMLElement} */
    this.list = element("div", { class: "groups", role: "group", "aria-label": "Groups and their errors, the worst first" });
    this.list.onkeydown = (event) => this.#press(event);
    this.nodes = [element("div", { class: "tools" }, this.colour.node, this.search), this.list];
  }

  /** @param {boolean} adds */
  #find(adds) {
    const text = this.search.value.trim();
    this.#searched = this.search.value;
    if (text) this.bench.select(this.bench.state.groups.search(text), adds, `“${text.slice(0, 40)}” matches no`);
    else this.bench.choose({ selected: [] });
  }

  /** The list is one stop for Tab. @param {HTMLButtonElement | undefined} stop */
  #makeTheStop(stop) {
    for (const { chip } of this.#chips) chip.tabIndex = chip === stop ? 0 : -1;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (!(event.key in ARROWS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [right, down] = ARROWS[/** @type {keyof typeof ARROWS} */ (event.key)];
    this.#chips[this.#chips.findIndex(({ chip }) => chip === event.target) + right + down]?.chip.focus();
  }

  /** @param {Group} group @param {string} colouring */
  #chip(group, colouring) {
    const { bench } = this;
    const { name, images, error, colour } = group;
    const called = { label: `Label ${name}`, cluster: `The cluster of representative ${name}` }[colouring] ?? `Errors ${name}`;
    const title = `${called}: ${counted(images.length, bench.state.model.nouns[1])}, error ${percent(error)}`;
    const chip = button("", title, (event) => {
      const { selected } = bench.state.place;
      const adds = event.shiftKey || event.ctrlKey || event.metaKey;
      if (chip.ariaPressed !== "true") bench.select(images, adds);
      else if (adds || selected.length === images.length) bench.choose({ selected: selected.filter((image) => !images.includes(image)) });
      else bench.select(images, false);
    });
    chip.append(element("i", { style: `background:${colour}` }), element("b", {}, colouring === "cluster" ? `#${name}` : name), colouring === "error" ? "" : percent(error));
    chip.onfocus = () => this.#makeTheStop(chip);
    return chip;
  }

  /** @param {Group[]} groups @param {string} colouring */
  #fill(groups, colouring) {
    const focused = this.#chips.find(({ chip }) => chip === document.activeElement)?.group.name;
    const worst = groups.toSorted((one, other) => other.error - one.error).slice(0, MOST_GROUPS);
    this.#chips = worst.map((group) => ({ group, chip: this.#chip(group, colouring) }));
    const more = groups.length > worst.length ? `and ${(groups.length - worst.length).toLocaleString("en")} more` : "";
    const heading = colouring === "error" ? "" : element("span", {}, `Errors of ${counted(groups.length, colouring)}:`);
    this.list.replaceChildren(heading, ...this.#chips.map(({ chip }) => chip), more);
    this.#makeTheStop(this.#chips[0]?.chip);
    this.#chips.find(({ group }) => group.name === focused)?.chip.focus({ preventScroll: true });
  }

  draw() {
    const { groups, colouring, place, model } = this.bench.state;
    if (this.#searchedIn.haveChanged(model.set.scene.digest)) this.#searched = this.search.value = "";
    this.colour.show(groups.colourings.map((name) => [name, name]), colouring);
    if (this.#filledFor.haveChanged(groups, colouring)) this.#fill(groups.by(colouring), colouring);
    const selected = new Set(place.selected);
    for (const { group, chip } of this.#chips) update(chip, { ariaPressed: String(group.images.every((image) => selected.has(image))) });
  }
}
