// @ts-check
// An error curve that works as a slider for its rank: by pointer, finger or keyboard.

import { chartMenu } from "../parts/chart_menu.js";
import { element, shape } from "../parts/dom.js";
import { slideByKeys } from "../parts/slider.js";
import { Plot, savedPng, savedSvg, seriesOf } from "./plot.js";

/** @typedef {import("./plot.js").Axis} Axis */

const FEWEST_STOPS = 3;

export class Curve {
  /** @type {import("./plot.js").Series[]} */
  series = [];
  /** @type {number[]} The ranks at which the handle can stand. */
  stops = [];
  /** @type {number | null} */
  pointed = null;
  /** @type {number | null} The result's rank, if that has changed since this curve was sent. */
  moved = null;
  highest = 1;
  isDragged = false;
  saving = { subject: "", stem: "" };

  /** @param {{point: (rank: number | null) => void, choose: (rank: number) => void}} handlers */
  constructor({ point, choose }) {
    this.title = element("span");
    /** @type {HTMLElement} */
    this.area = element("div", { class: "area", role: "slider", tabindex: 0, "aria-valuemin": 1 });
    const svg = async () => savedSvg(this.series, this.highest, `${this.axis?.things}, ${this.axis?.name}`, this.saving.subject);
    const menu = chartMenu({
      name: () => `${this.saving.stem}error-against-${this.axis?.name}`,
      svg,
      png: async () => savedPng(await svg()),
      table: () => [
        ["curve", this.axis?.name, "relative error"],
        ...this.series.toReversed().flatMap(({ name, line }) => line.map((pair) => [name, ...pair])),
      ],
    });
    this.node = element("div", { class: "curve" }, element("div", { class: "head" }, this.title, menu), this.area);
    this.guide = shape("line", { class: "guide" });
    this.present = shape("circle", { class: "present", r: 4 });
    this.handle = shape("circle", { class: "knob", r: 7.5 });

    this.area.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.isDragged = true;
      this.area.setPointerCapture(event.pointerId);
      point(this.under(event));
    };
    this.area.onpointermove = (event) => point(this.under(event));
    this.area.onpointerup = (event) => {
      if (!this.isDragged) return;
      this.isDragged = false;
      choose(this.under(event));
    };
    const cancel = () => {
      this.isDragged = false;
      point(null);
    };
    this.area.onpointercancel = cancel;
    this.area.onpointerleave = () => point(null);
    slideByKeys(this.area, { stops: () => this.stops, present: () => this.rank, stopsDown: () => -1, point, choose });
    this.area.onkeydown = (event) => {
      if (event.key !== "Escape") return;
      cancel();
      event.preventDefault();
    };
  }

  get rank() {
    return this.pointed ?? this.moved ?? this.axis?.present ?? 1;
  }

  /** On a projector, the plot is drawn at its usual size and enlarged with the page. */
  get scale() {
    return Number(getComputedStyle(this.area).getPropertyValue("--scale")) || 1;
  }

  /** @param {PointerEvent} event */
  under(event) {
    const x = (event.clientX - this.area.getBoundingClientRect().left) / this.scale;
    /** @param {number} rank */
    const distance = (rank) => Math.abs((this.plot?.x.at(rank) ?? 0) - x);
    return this.stops.reduce((nearest, rank) => (distance(rank) < distance(nearest) ? rank : nearest));
  }

  /**
   * @param {Axis} axis
   * @param {string} boundName
   * @param {number} highest
   */
  load(axis, boundName, highest) {
    this.axis = axis;
    this.highest = highest;
    this.moved = null;
    this.series = seriesOf(axis, boundName);
    const ranks = axis.curve.map(([rank]) => rank);
    const withWeights = ranks.filter((rank) => rank in axis.points || rank === axis.present);
    this.stops = withWeights.length < FEWEST_STOPS ? ranks : withWeights;
    if (!this.stops.includes(this.rank)) this.pointed = null;
    this.node.style.setProperty("--mark", axis.colour);
    this.area.setAttribute("aria-label", `Number of ${axis.things}, on the error curve`);
    this.area.setAttribute("aria-valuemax", String(this.stops.at(-1)));
    this.layOut();
  }

  layOut() {
    const { clientWidth: width, clientHeight: height } = this.area;
    if (!this.axis || !width) return;
    this.plot = new Plot(this.series, this.highest, { width: width / this.scale, height: height / this.scale });
    set(this.plot.svg, { width, height, "aria-hidden": "true" });
    this.plot.svg.append(this.guide, this.present, this.handle);
    this.area.replaceChildren(this.plot.svg);
    this.show(this.pointed);
  }

  /** @param {number} rank */
  errorAt(rank) {
    return this.axis?.curve.find(([one]) => one === rank)?.[1] ?? 0;
  }

  /** @param {number} rank */
  standAt(rank) {
    this.moved = rank;
    this.show(null);
  }

  /** @param {number | null} pointed */
  show(pointed) {
    this.pointed = pointed;
    const { axis, plot, rank } = this;
    if (!axis || !plot) return;
    const [x, y] = [plot.x.at(rank), plot.y.at(this.errorAt(rank))];
    set(this.guide, { x1: x, x2: x, y1: y, y2: plot.y.at(0) });
    set(this.handle, { cx: x, cy: y });
    set(this.present, { cx: plot.x.at(axis.present), cy: plot.y.at(this.errorAt(axis.present)) });
    const score = (100 * (1 - this.errorAt(rank))).toFixed(1);
    set(this.area, { "aria-valuenow": rank, "aria-valuetext": `${rank}, score ${score}` });
    const things = rank === 1 ? axis.things.slice(0, -1) : axis.things;
    this.title.replaceChildren(element("span", {}, "Error with "), element("b", {}, `${rank} ${things}`));
  }
}

/**
 * @param {Element} node
 * @param {Record<string, string | number>} attributes
 */
function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
}
