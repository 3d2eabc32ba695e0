// @ts-check
// The workbench: one place, which all its parts show and any of them can change.
// The host hears of a place only when a drag or a key ends.

import { element, mounted } from "../parts/dom.js";
import { Pin } from "../parts/pin.js";
import { onNewTheme } from "../parts/theme.js";
import { capital } from "../parts/words.js";
import { update } from "./controls.js";
import { Groups } from "./groups.js";
import { ImageSet } from "./image_set.js";
import { Legend } from "./legend.js";
import { MadeOf } from "./made_of.js";
import { ImageMap } from "./map.js";
import { Dependencies } from "./memo.js";
import { Model } from "./model.js";
import { Pane } from "./pane.js";
import { Selection } from "./selection.js";
import { Tip } from "./tip.js";
import { Toolbar } from "./toolbar.js";
import { Volume } from "./volume.js";

/** @typedef {import("./model.js").Place} Place */
/** @typedef {{picks: number[][], kept: number[][], excluded: number[][]}} Marks */
/** @typedef {{indices: number[], values: import("./image_set.js").Coded}} Mean Of all images, if `indices` is empty. */

/**
 * @typedef {object} Scene
 * @property {import("./image_set.js").SetScene} set
 * @property {import("./model.js").ResultScene} result
 * @property {Marks} marks
 * @property {Place} place
 * @property {import("./image_set.js").SentSlice[]} slices
 * @property {Mean | null} mean
 * @property {boolean} hasSolver
 * @property {string} stem How the names of saved files begin.
 */

/**
 * All that is drawn. `earlier` is the last other result on the same data.
 * @typedef {Pick<Scene, "marks" | "place" | "mean" | "hasSolver" | "stem"> & Arrangement & {model: Model, earlier: Model | null, groups: Groups}} State
 * @typedef {{order: number[], colouring: string, colours: string[]}} Arrangement
 */

/** @type {Record<string, number>} */
const AXIS_OF_KEY = { k: 0, r: 1 };

export class Bench {
  wipeShare = 0.5;
  /** Of rows and of images. */
  colours = ["", ""];
  background = "";
  /** @type {(name: string, value: unknown) => void} */
  send = () => {};
  // Nothing is drawn before a scene has come.
  state = /** @type {State} */ ({});
  volume = /** @type {Volume} */ ({});
  #hasMoved = false;
  #arrangedFor = new Dependencies();
  #marksReceived = "";

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.root = root;
    this.pin = new Pin("place", signal, () => this.#showPinned());
    this.tip = new Tip(root);
    const toolbar = new Toolbar(this);
    const panes = [1, 0, 2].map((axis) => new Pane(axis, this));
    const sums = [1, 0].map((axis) => new MadeOf(axis, this));
    const [map, legend] = [new ImageMap(this), new Legend(this)];
    this.selection = new Selection(this);
    this.sums = sums;
    this.canvases = [...panes, map];
    this.parts = [toolbar, ...sums, legend, this.selection, ...panes, map];
    const nodesOf = (/** @type {{node: HTMLElement}[]} */ parts) => parts.map((part) => part.node);
    const slices = element("div", { class: "slices" }, ...toolbar.nodes, element("div", { class: "panes" }, ...nodesOf(panes)), ...nodesOf(sums));
    const all = element("div", { class: "all-images" }, map.node, ...legend.nodes, this.selection.node);
    root.append(element("div", { class: "bench" }, slices, all), this.tip.node);

    root.addEventListener("keydown", (event) => this.#press(event), { signal });
    for (const name of ["keyup", "focusout"]) root.addEventListener(name, () => this.commit(), { signal });
    onNewTheme(root, signal, () => this.#restyle());
    // Back may stop the run that would have confirmed a click.
    addEventListener("popstate", () => this.#forgetClicks(), { signal });
    const resizing = new ResizeObserver(() => this.#restyle());
    resizing.observe(root);
    signal.addEventListener("abort", () => resizing.disconnect());
  }

  /** @param {{scene: Scene}} data @param {Bench["send"]} send */
  receive({ scene }, send) {
    this.send = send;
    const before = this.state.model;
    const set = before?.set.scene.id === scene.set.id ? before.set : new ImageSet(scene.set, () => this.draw());
    for (const slice of scene.slices) set.receive(slice);
    const isOtherData = before?.set.scene.digest !== scene.set.digest;
    if (isOtherData) {
      this.pin.unconfirmed = [];
      this.#hasMoved = false;
    }
    if (before?.set !== set || before.scene.id !== scene.result.id) {
      const model = new Model(set, scene.result);
      Object.assign(this.state, { model, groups: new Groups(model), earlier: isOtherData ? null : before });
    }
    // A pick that was just clicked shows at once, and a scene that is older than the click must not undo that.
    const marks = JSON.stringify({ id: scene.result.id, marks: scene.marks });
    if (marks !== this.#marksReceived) this.state.marks = scene.marks;
    this.#marksReceived = marks;
    Object.assign(this.state, { mean: scene.mean, hasSolver: scene.hasSolver, stem: scene.stem });
    this.root.style.setProperty("--aspect", String(scene.set.aspect));
    this.pin.receive(JSON.stringify(scene.place));
    this.#showPinned();
  }

  /** Hand picks that lack an axis make no core, and then the method's result is shown. */
  get hasCore() {
    return this.state.marks.picks.every((picks) => picks.length);
  }

  #forgetClicks() {
    if (!this.#marksReceived) return;
    this.state.marks = JSON.parse(this.#marksReceived).marks;
    this.draw();
  }

  #showPinned() {
    if (!this.#hasMoved) this.state.place = JSON.parse(this.pin.value);
    this.#restyle();
  }

  #restyle() {
    const style = getComputedStyle(this.root);
    this.colours = ["--row", "--face"].map((name) => style.getPropertyValue(name));
    this.background = style.backgroundColor;
    for (const sum of this.sums) sum.measure();
    if (this.state.model) this.draw();
  }

  #arrange() {
    const { place, groups } = this.state;
    if (!this.#arrangedFor.haveChanged(groups, place.sort, place.colour, String(place.selected))) return;
    const selected = new Set(place.selected);
    const order = groups.order(place.sort).filter((image) => !selected.size || selected.has(image));
    const colouring = groups.colourings.find((name) => name === place.colour) ?? groups.colourings[0];
    Object.assign(this.state, { order, colouring, colours: groups.colours(colouring) });
  }

  draw() {
    this.#arrange();
    this.volume = new Volume(this.state);
    // A canvas asks for its size, which is quick only while no text has changed.
    for (const canvas of this.canvases) canvas.paint();
    for (const part of this.parts) part.draw();
    this.root.classList.toggle("unconfirmed", !this.pin.isConfirmed);
    update(this.root, { ariaBusy: String(!this.state.model.set.atlas.complete) });
  }

  /** Show a change, and keep it from the host until `commit`. @param {Partial<Place>} change */
  move(change) {
    const place = { ...this.state.place, ...change };
    this.selection.say("");
    if (JSON.stringify(place) === JSON.stringify(this.state.place)) return;
    this.state.place = place;
    this.#hasMoved = true;
    this.draw();
  }

  /** @param {number[]} entry In the tensor that is shown. */
  moveTo(entry) {
    const { axes, isOfData } = this.volume;
    // In a factor every axis is named, or the one of the picks would follow the others.
    const moved = axes.flatMap((axis, at) => (entry[at] !== axis.at || !isOfData ? [axis.moveTo(entry[at])] : []));
    this.move(Object.assign({}, ...moved));
  }

  commit() {
    if (!this.#hasMoved) return;
    this.#hasMoved = false;
    this.pin.set(JSON.stringify(this.state.place), () => this.send("place", this.state.place));
    this.root.classList.toggle("unconfirmed", !this.pin.isConfirmed);
    if (this.state.model.set.isOnDemand) requestAnimationFrame(() => setTimeout(() => this.#rebuildMeanwhile()));
  }

  /** While the data's slices are on their way, there is time for the other half of their residuals. */
  #rebuildMeanwhile() {
    const { model, layers, entry } = this.volume;
    if (layers.some((layer) => layer.tensor === "Residual")) for (const [axis, index] of entry.entries()) model.slice("Rebuilt", axis, index);
  }

  /** @param {Partial<Place>} change */
  choose(change) {
    this.move(change);
    this.commit();
  }

  /** @param {number} share */
  wipeTo(share) {
    this.wipeShare = share;
    this.draw();
  }

  /**
   * The crosshair goes to the worst of them, unless it is on one already.
   * @param {number[]} images @param {boolean} adds @param {string} none How to say that there are no images.
   */
  select(images, adds, none = "") {
    const { place, model } = this.state;
    if (!images.length) return this.selection.say(`${none} ${model.nouns[1]}, so nothing has changed.`);
    const selected = [...new Set(adds ? [...place.selected, ...images] : images)].sort((one, other) => one - other);
    const errors = model.scene.errors[1];
    const worst = selected.reduce((one, other) => (errors[other] > errors[one] ? other : one));
    this.choose({ selected, face: selected.includes(place.face) ? place.face : worst });
  }

  /** What a click would do to a row or an image. @param {number} axis @param {number} index */
  offer(axis, index) {
    const { model, marks, hasSolver } = this.state;
    const [name, role] = [`${model.nouns[axis]} ${index}`, model.pickNouns[axis]];
    const isTaken = marks.picks[axis].includes(index);
    if (!hasSolver) return capital(isTaken ? `${name}, a ${role}` : name);
    if (isTaken) return `Release ${name}${marks.kept[axis].includes(index) ? ", which is kept" : ""}`;
    return `Take ${name} as a ${role}${marks.excluded[axis].includes(index) ? ", though it is ruled out" : ""}`;
  }

  /** @param {number} axis @param {number} index */
  toggle(axis, index) {
    const { marks, hasSolver } = this.state;
    if (!hasSolver) return;
    const picks = marks.picks[axis];
    const toggled = picks.includes(index) ? picks.filter((pick) => pick !== index) : [...picks, index];
    this.state.marks = { ...marks, picks: marks.picks.with(axis, toggled) };
    this.send("pick", { axis, index });
    this.draw();
  }

  /** To the next pick in the panes' order, and round from the last. @param {number} axis @param {number} step */
  stepToPick(axis, step) {
    const { model, marks, place, groups } = this.state;
    const picks = new Set(marks.picks[axis]);
    const selected = place.selected.filter((image) => picks.has(image));
    const wanted = axis && selected.length ? new Set(selected) : picks;
    const all = axis ? groups.order(place.sort) : [...model.weights[0].keys()];
    const order = step > 0 ? all : all.toReversed();
    const after = order.indexOf(model.indicesAt(place)[axis]) + 1;
    const next = [...order.slice(after), ...order.slice(0, after)].find((index) => wanted.has(index));
    if (next !== undefined) this.move({ ...model.onIndex(axis, next), [axis ? "rep" : "key_row"]: null });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (/** @type {Element} */ (event.target).matches("input, select") || event.altKey || event.metaKey || event.ctrlKey) return;
    const axis = AXIS_OF_KEY[event.key.toLowerCase()];
    if (axis !== undefined) this.stepToPick(axis, event.shiftKey ? -1 : 1);
    else if (event.key === "Escape" && !(/** @type {Element} */ (event.target).closest("details"))) this.move({ selected: [] });
    else return;
    event.stopPropagation(); // to Streamlit, R means a new run
  }
}

export default mounted(".inspector", Bench);
