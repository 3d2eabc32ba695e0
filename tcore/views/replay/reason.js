// @ts-check
// One slice: its reason, and its bar over all the steps. Its number can also be typed.

import { clamp, element } from "../parts/dom.js";
import { cleared } from "../parts/canvas.js";
import { GREY, UNSEEN } from "../parts/colours.js";
import { figure, share } from "./model.js";

export class Reason {
  /**
   * @param {import("./model.js").Replay} replay
   * @param {(slice: import("../parts/canvas.js").Slice) => void} pin @param {(place: number) => void} goTo
   */
  constructor(replay, pin, goTo) {
    this.replay = replay;
    const { axes, steps } = replay.facts;
    this.axis = element("select", { "aria-label": "Kind of slice" }, ...axes.map(({ noun }, value) => element("option", { value }, noun)));
    this.index = element("input", { type: "number", min: 0, "aria-label": "Number of the slice" });
    this.title = element("span");
    this.text = element("p", { class: "because" });
    this.picture = element("div", { class: "portrait" });
    this.history = element("canvas", { class: "history", "aria-hidden": true });
    this.value = element("small");
    const heading = element("div", { class: "which" }, element("b", {}, "Why"), this.axis, this.index, this.title);
    this.node = element("div", { class: "reason" }, this.picture, element("div", {}, heading, this.text), element("div", {}, this.history, this.value));
    this.axis.onchange = this.index.oninput = () => {
      const axis = Number(this.axis.value);
      if (this.index.value) pin({ axis, index: clamp(Math.round(this.index.valueAsNumber), 0, axes[axis].size - 1) });
    };
    /** @type {number[]} */
    this.places = [];
    /** @param {MouseEvent} event */
    this.history.onclick = ({ offsetX }) => goTo(this.places[Math.floor((offsetX / this.history.clientWidth) * this.places.length)] ?? steps.length - 1);
  }

  /** @param {import("../parts/canvas.js").Slice} slice @param {number} place */
  show({ axis, index }, place) {
    const { axes, steps, titles, markedAs, pixels, width: p } = this.replay.facts;
    const [row, column] = pixels ? [Math.floor(index / p), index % p] : [index, 0];
    const title = axis ? titles[index] : pixels ? `row ${row}, column ${column}` : "";
    this.node.dataset.axis = this.axis.value = axis;
    this.index.max = axes[axis].size - 1;
    if (this.index.valueAsNumber !== index) this.index.value = index;
    this.title.textContent = [axes[axis].marked.includes(axis ? index : row) && markedAs, title].filter(Boolean).join(", ");
    this.text.textContent = axes[axis].reasons[index];
    this.picture.replaceChildren(axis ? this.replay.thumbnail(index) : "");

    const now = this.replay.latest(axis, place);
    const value = now?.values[index] ?? Number.NaN;
    this.value.textContent = `Its bar on each step's own scale. ${Number.isNaN(value) ? "It has none now." : `Now: ${figure(value)}.`}`;
    this.places = [...steps.keys()].filter((at) => steps[at].axis === axis);
    const { fill, width, height, ink, accent } = cleared(this.history);
    const [pitch, floor] = [width / this.places.length, height - 4];
    for (const [order, at] of this.places.entries()) {
      const [step, wide] = [steps[at], pitch - (pitch > 4 ? 1 : 0)];
      const tall = Math.max(floor * (share(step, index) || 0), 1.5);
      const colour = step.picks.includes(index) ? accent : Number.isNaN(step.values[index]) ? UNSEEN : GREY;
      fill(colour, order * pitch, floor - tall, wide, tall);
      if (step === now) fill(ink, Math.min(order * pitch, width - 3), floor + 1, Math.max(wide, 3), 3);
    }
  }
}
