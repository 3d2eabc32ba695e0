// @ts-check
// Under the panes: what the present image, or the present row's slice, is made of. On a pick, what leans on it.

import { signedShift } from "../parts/arrays.js";
import { chartMenu } from "../parts/chart_menu.js";
import { element } from "../parts/dom.js";
import { Plate } from "../parts/plate.js";
import { capital, counted, percent, weight, wholePercent } from "../parts/words.js";
import { button, update } from "./controls.js";
import { Dependencies } from "./memo.js";
import { imageAdder, rowAdder } from "./slice_sums.js";

/** @typedef {import("./main.js").Bench} Bench */
/** @typedef {import("./model.js").Part} Part */

/**
 * @typedef {object} Tile
 * @property {string} kind A class.
 * @property {string} sign The class of the sign that stands before the tile.
 * @property {string[]} words Above and below.
 * @property {string} about
 * @property {number | null} index Where a click leads.
 * @property {import("../parts/arrays.js").Term[] | null} terms Without them, it shows the portrait of `index`.
 */

const LONGEST_CAPTION = 8; // letters

export class MadeOf {
  /** @type {Plate[]} They are used again, so that the one with the focus keeps it. */
  #plates = [];
  #drawnFor = new Dependencies();
  #adderFor = new Dependencies();
  #wantsTerms = false;
  #room = 1;

  /** @param {number} axis 0 for the row, and 1 for the image. @param {Bench} bench */
  constructor(axis, bench) {
    this.axis = axis;
    this.bench = bench;
    this.title = element("b");
    this.remark = element("span", { class: "remark" });
    this.turn = button("", "", () => {
      this.#wantsTerms = !this.#wantsTerms;
      this.draw();
    });
    this.take = button("", "", () => bench.toggle(axis, this.#index));
    this.take.classList.add("take");
    this.steps = [-1, 1].map((step) =>
      button(step < 0 ? "‹" : "›", "", () => {
        bench.stepToPick(axis, step);
        bench.commit();
      }),
    );
    const menu = chartMenu({ name: () => `${bench.state.stem}terms-of-${this.#name.replace(" ", "-")}`, table: () => this.#table() });
    /** @type {HTMLElement} */
    this.tiles = element("div", { class: "tiles" });
    const head = element("header", {}, this.title, this.remark, this.turn, this.take, element("span", { class: "zoom" }, ...this.steps), menu);
    this.node = element("div", { class: `made-of ${axis ? "of-image" : "of-slice"}` }, head, this.tiles);
  }

  get #index() {
    const { model, place } = this.bench.state;
    return model.indicesAt(place)[this.axis];
  }

  get #name() {
    return `${this.bench.state.model.nouns[this.axis]} ${this.#index}`;
  }

  /** @param {string} words */
  #remark(words) {
    const text = this.bench.hasCore ? words : `in the method's result: ${words}`;
    update(this.remark, { text, title: text });
  }

  /** Under the narrow tile of an image there may be no room for its noun. @param {number} index */
  #caption(index) {
    const { nouns, weights } = this.bench.state.model;
    const longest = `${nouns[this.axis]} ${weights[this.axis].length - 1}`;
    return this.axis && longest.length > LONGEST_CAPTION ? String(index) : `${nouns[this.axis]} ${index}`;
  }

  #table() {
    const { model } = this.bench.state;
    const lines = model.parts(this.axis, this.#index).flatMap((part) =>
      part.terms.map((term) => {
        const figures = [term.weight, (part.share * term.weight) / part.weight].map((figure) => Number(figure.toPrecision(7)));
        return [model.scene.picks[this.axis][part.slot], signedShift(term.shift, model.tube), ...figures];
      }),
    );
    return [[model.pickNouns[this.axis], "shift", "weight", "share"], ...lines.sort((one, other) => other[3] - one[3])];
  }

  /** One weight times one picture, which is then as bright as a pick. @param {Part[]} parts @param {number} place @returns {Tile} */
  #term(parts, place) {
    const { model } = this.bench.state;
    const whole = parts.reduce((sum, part) => sum + part.weight, 0);
    const terms = parts.flatMap((part) => part.terms).map((term) => ({ ...term, weight: term.weight / whole }));
    const supplies = `${percent(parts.reduce((sum, part) => sum + part.share, 0))} of the brightness`;
    const tile = { sign: place ? "after-plus" : "after-equals", terms };
    if (parts.length > 1) {
      const about = `${counted(parts.length, `more ${model.pickNouns[this.axis]}`)}: ${supplies}`;
      return { ...tile, kind: "rest", words: [`${weight(whole)} ×`, `${parts.length} more`], about, index: null };
    }
    const index = model.scene.picks[this.axis][parts[0].slot];
    const name = `${model.nouns[this.axis]} ${index}`;
    const shifts = model.tube > 1 ? `, at ${counted(terms.length, "shift")}` : "";
    return { ...tile, kind: "of-pick", words: [`${weight(whole)} ×`, this.#caption(index)], about: `${weight(whole)} × ${name}${shifts}: ${supplies}`, index };
  }

  /** @param {number} room @returns {Tile[]} */
  #sum(room) {
    const { model } = this.bench.state;
    const [index, name] = [this.#index, this.#name];
    const parts = model.parts(this.axis, index);
    /** @type {Tile[]} */
    const tiles = this.axis ? [{ kind: "", sign: "", words: ["", this.#caption(index)], about: name, index, terms: null }] : [];
    const terms = model.weights[this.axis][index];
    tiles.push({ kind: "", sign: this.axis ? "after-about" : "", words: ["", "rebuilt"], about: `${name}, rebuilt`, index: null, terms });
    const free = Math.max(1, room - tiles.length);
    const alone = parts.length > free ? free - 1 : parts.length;
    const groups = [...parts.slice(0, alone).map((part) => [part]), parts.slice(alone)].filter((group) => group.length);
    this.#remark(parts.length ? `from ${counted(parts.length, model.pickNouns[this.axis])}` : "is rebuilt as zero");
    return [...tiles, ...groups.map((group, place) => this.#term(group, place))];
  }

  /** @param {number} room @param {number} slot @returns {Tile[]} */
  #leaning(room, slot) {
    const { model } = this.bench.state;
    const noun = model.nouns[this.axis];
    const others = model.leaningOn(this.axis, slot);
    const count = `${counted(others.length, `other ${noun}`)} lean${others.length === 1 ? "s" : ""}`;
    this.#remark(`is a ${model.pickNouns[this.axis]}, on which ${count}${others.length ? " for this share:" : ""}`);
    return others.slice(0, room).map(({ index, share }) => ({
      kind: "",
      sign: "",
      words: [wholePercent(share), this.#caption(index)],
      about: `${noun} ${index} has ${percent(share)} of its brightness from ${this.#name}`,
      index,
      terms: this.axis ? null : model.weights[0][index],
    }));
  }

  /** @param {Tile} tile @param {number} place */
  #show({ kind, sign, words, about, index, terms }, place) {
    const { model } = this.bench.state;
    this.#plates[place] ??= new Plate("", "button");
    const plate = this.#plates[place];
    if (!plate.node.isConnected) this.tiles.append(plate.node);
    if (terms && this.adder) {
      plate.paint(this.adder.add(terms), this.adder.grid, /** @type {[number, number]} */ (model.set.scene.range));
    } else {
      const { width, height } = model.set.scene.atlas;
      update(plate.canvas, { width, height });
      plate.canvas.classList.remove("crisp");
      model.set.drawPortrait(plate.canvas.getContext("2d"), index ?? 0, 0, 0, width, height);
    }
    update(plate.above, { text: words[0] });
    update(plate.below, { text: words[1] });
    update(plate.canvas, { ariaLabel: about });
    update(plate.node, { className: `plate ${kind} ${sign}`, title: about, hidden: false, disabled: index === null });
    plate.node.onclick = () => this.bench.choose(model.onIndex(this.axis, index ?? 0));
  }

  /** @param {boolean} isPick @param {boolean} showsLeaning */
  #drawButtons(isPick, showsLeaning) {
    const { model, hasSolver, marks } = this.bench.state;
    const isTaken = marks.picks[this.axis].includes(this.#index);
    const verb = isTaken ? "Release" : "Take";
    update(this.take, { hidden: !hasSolver, text: verb, title: this.bench.offer(this.axis, this.#index), ariaLabel: `${verb} this ${model.nouns[this.axis]}` });
    update(this.turn, { hidden: !isPick, text: showsLeaning ? "Its terms" : "What leans on it" });
    this.steps.forEach((step, at) => {
      const title = `${at ? "Next" : "Previous"} ${model.pickNouns[this.axis]}`;
      update(step, { title, ariaLabel: title });
    });
  }

  /** The style sheet decides how many tiles fit, since it knows their size. */
  measure() {
    this.#room = getComputedStyle(this.tiles).gridTemplateColumns.split(" ").length;
  }

  draw() {
    const { model, order } = this.bench.state;
    const slot = model.scene.picks[this.axis].indexOf(this.#index);
    const showsLeaning = slot >= 0 && !this.#wantsTerms;
    this.#drawButtons(slot >= 0, showsLeaning);

    const source = this.axis ? [model] : [model, order];
    if (!this.#drawnFor.haveChanged(...source, this.#index, showsLeaning, this.bench.hasCore, this.#room, model.set.atlas.complete)) return;
    if (this.#adderFor.haveChanged(...source)) this.adder = this.axis ? imageAdder(model) : rowAdder(model, order);

    const tiles = showsLeaning ? this.#leaning(this.#room, slot) : this.#sum(this.#room);
    update(this.title, { text: capital(this.#name) });
    for (const [place, tile] of tiles.entries()) this.#show(tile, place);
    for (const plate of this.#plates.slice(tiles.length)) update(plate.node, { hidden: true });
  }
}
