// @ts-check
// The workbench in the dashboard: its scene comes in parcels, and its place goes into the link.

import inspector from "#views/inspector/main.js";
import { latest, listen } from "#views/parts/bus.js";
import { mounted } from "#views/parts/dom.js";
import { post } from "./outbox.js";

/** @typedef {import("../tcore/views/inspector/model.js").Place} Place */
/** @typedef {(name: string, value: unknown) => void} Send */

const KEY = "workbench";
const NUMBERINGS = 2 ** 20;
const OF_THE_CROSSHAIR = ["face", "row", "column", "key_row", "rep", "shift"];
const OF_THE_SET = ["horizontal", "lateral", "frontal"];
const parcels = /** @type {Record<string, any>} */ (latest);

/** Such as "0-2,7". @param {number[]} indices In rising order. */
function asRanges(indices) {
  const firsts = indices.filter((index, at) => indices[at - 1] !== index - 1);
  const lasts = indices.filter((index, at) => indices[at + 1] !== index + 1);
  return firsts.map((first, at) => (first < lasts[at] ? `${first}-${lasts[at]}` : first)).join(",");
}

/** The link's parameters. A matrix method's `row` counts pixels, and needs the width. @param {Place} place @param {number | null} width */
function asLink(place, width) {
  const values = { ...place, selected: asRanges(place.selected) || null };
  if (width) Object.assign(values, { row: place.row * width + place.column, column: null });
  return Object.fromEntries(Object.entries(values).flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]])));
}

/** @param {string | URL} address */
function withoutCrosshair(address) {
  const url = new URL(address, location.href);
  for (const name of OF_THE_CROSSHAIR) url.searchParams.delete(name);
  return url.href;
}

/**
 * Streamlit makes each new address a step for Back. Moves of the crosshair would soon bury the pick or
 * the drop that Back should undo, so they replace the address instead.
 * @param {AbortSignal} signal
 */
function mergeMovesInHistory(signal) {
  const push = History.prototype.pushState.bind(history);
  /** @type {History["pushState"]} */
  const pushUnlessMove = (state, unused, address) => {
    if (address && withoutCrosshair(address) === withoutCrosshair(location.href)) history.replaceState(state, unused, address);
    else push(state, unused, address);
  };
  history.pushState = pushUnlessMove;
  signal.addEventListener("abort", () => history.pushState === pushUnlessMove && Reflect.deleteProperty(history, "pushState"));
}

class Workbench {
  /** @type {Place | null} The last that went to the server. */
  sentPlace = null;
  // These are of the data on screen, which newer parcels may not have replaced yet.
  numbering = 0;
  /** @type {number | null} */
  pixelWidth = null;

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.root = root;
    root.append(Object.assign(document.createElement("div"), { className: "inspector" }));
    for (const name of ["set", "result", "state", "mean", ...OF_THE_SET]) listen(name, signal, () => this.draw());
    listen("link", signal, (/** @type {URLSearchParams} */ query) => this.writeInto(query));
    mergeMovesInHistory(signal);
    signal.addEventListener("abort", () => this.cleanUp?.());
  }

  /** @param {null} _ @param {Send} trigger */
  receive(_, trigger) {
    this.trigger = trigger;
    this.draw();
  }

  /** Parcels arrive one by one, so wait for those whose ids the state has. */
  draw() {
    const { set, result, state, mean } = parcels;
    if (!state || set?.id !== state.setId || result?.id !== state.resultId) return;
    Object.assign(this, { numbering: state.numbering, pixelWidth: result.pixels ? set.shape[2] : null });
    const isOfSet = (/** @type {{setId: string} | undefined} */ parcel) => parcel?.setId === set.id;
    const slices = OF_THE_SET.map((name) => parcels[name]).filter(isOfSet);
    const scene = { ...state, set, result, slices, mean: isOfSet(mean) ? mean : null, hasSolver: true };
    this.cleanUp = inspector({ parentElement: this.root, data: { scene }, setTriggerValue: this.send.bind(this) });
  }

  /** @param {string} name @param {any} value */
  send(name, value) {
    const { numbering } = this;
    if (name === "place") {
      this.sentPlace = value;
      // A state, unlike a trigger, outlives a request that is overtaken. The stamp makes each one new.
      setState("place", { numbering, link: asLink(value, this.pixelWidth), stamp: performance.now() });
    } else if (name === "pick") {
      post(KEY, (2 * value.index + value.axis) * NUMBERINGS + numbering);
      this.trigger?.("pick", true);
    } else {
      this.trigger?.(name, { ...value, numbering });
    }
  }

  /** @param {URLSearchParams} query */
  writeInto(query) {
    if (!this.sentPlace || !this.root.querySelector(".unconfirmed")) return;
    for (const name of [...Object.keys(this.sentPlace), ...parcels.state.replaced]) query.delete(name);
    for (const [name, value] of Object.entries(asLink(this.sentPlace, this.pixelWidth))) query.set(name, value);
  }
}

/** @type {Send} */
let setState = () => {};
const mount = mounted(".workbench", Workbench);

/** @param {{setStateValue: Send}} call */
export default function (call) {
  setState = call.setStateValue;
  return mount(call);
}
