// @ts-check
// The images under their bars, and the picks so far. A long set shows one page, under all its bars.

import { clamp, element } from "../parts/dom.js";
import { along, cleared, watchPointer } from "../parts/canvas.js";
import { GREY, UNSEEN } from "../parts/colours.js";
import { PictureStrip } from "../parts/picture_strip.js";
import { foremost, share } from "./model.js";

const NARROWEST = 19; // pixels, for one image
const LEAST_BAR = 24;

export class Images {
  /** @param {import("./model.js").Replay} replay @param {import("../parts/canvas.js").Pointing} pointing */
  constructor(replay, pointing) {
    this.replay = replay;
    this.size = replay.facts.axes[1].size;
    /** @type {HTMLCanvasElement} */
    this.overview = element("canvas", { class: "overview", "aria-hidden": true });
    this.strip = new PictureStrip({ class: "image-bars", "aria-hidden": true }, along(1, pointing));
    this.picks = new PictureStrip({ class: replay.facts.labels.length ? "so-far labelled" : "so-far", role: "img" }, along(1, pointing));
    this.node = element("div", { class: "images" }, this.picks.node, this.overview, this.strip.node);
    /** @type {import("./model.js").Step | undefined} */
    this.step = undefined;
    this.page = { first: -1, length: this.size };
    watchPointer(this.overview, 1, pointing, ({ offsetX }) => {
      /** @param {number} x */
      const at = (x) => clamp(Math.floor((x / this.overview.clientWidth) * this.size), 0, this.size - 1);
      return foremost(this.step, at(offsetX - 2), at(offsetX + 2));
    });
  }

  /** The largest images of which the whole set fits; or else pages of small ones. */
  arrange() {
    const { aspect } = this.replay.facts;
    this.overview.hidden = true;
    const { clientWidth: width, clientHeight: height } = this.strip.node;
    const most = Math.max(Math.floor(width / NARROWEST), 1);
    /** @param {number} perLine @param {number} room */
    const lines = (perLine, room) => Math.floor(room / (Math.max(LEAST_BAR, width / perLine) + width / perLine / aspect));
    let perLine = Math.min(this.size, 8);
    while (perLine < most && perLine * lines(perLine, height) < this.size) perLine++;
    this.overview.hidden = perLine * lines(perLine, height) >= this.size;
    if (!this.overview.hidden) perLine = Math.max(Math.floor(most / 8) * 5, 5);
    const count = this.overview.hidden ? Math.ceil(this.size / perLine) : Math.max(lines(perLine, this.strip.node.clientHeight), 1);
    this.page = { first: -1, length: perLine * count };
    this.picks.node.ariaLabel = null; // how many picks fit depends on the width too
    this.strip.node.style.gridTemplate = `repeat(${count}, minmax(0, 1fr)) / repeat(${perLine}, minmax(0, 5.5rem))`;
  }

  /** @param {number} index @param {Node[]} above @param {Node[]} below */
  cell(index, above, below = []) {
    const { marked, excluded } = this.replay.facts.axes[1];
    const cell = element("div", {}, ...above, this.replay.thumbnail(index), ...below);
    cell.classList.toggle("is-marked", marked.includes(index));
    cell.classList.toggle("is-excluded", excluded.includes(index));
    return cell;
  }

  /** @param {number} index */
  turnTo(index) {
    const first = index - (index % this.page.length);
    if (first === this.page.first) return;
    this.page.first = first;
    const indices = Array.from({ length: Math.min(this.page.length, this.size - first) }, (_, at) => first + at);
    this.strip.fill(indices, (image) => this.cell(image, [element("span", {}, element("i"))]));
  }

  /** @param {import("./model.js").Step | undefined} step @param {number | undefined} shown */
  show(step, shown) {
    if (step !== this.step || !this.picks.node.ariaLabel) this.showPicks(step?.picks ?? []);
    this.step = step;
    this.turnTo(shown ?? Math.max(this.page.first, 0));
    const picks = new Set(step?.picks);
    for (const [index, cell] of this.strip.cells) cell.style.setProperty("--share", String(share(step, index) || 0));
    this.strip.mark("is-unseen", (index) => Boolean(step?.measure) && Number.isNaN(share(step, index)) && !picks.has(index));
    this.strip.mark("is-picked", (index) => picks.has(index));
    for (const strip of [this.picks, this.strip]) strip.mark("is-shown", (index) => index === shown);
    if (!this.overview.hidden) this.showOverview(step, shown);
  }

  /** @param {number[]} picks */
  showPicks(picks) {
    const { labels, axes: [, { noun }] } = this.replay.facts;
    const most = Math.floor(this.picks.node.clientWidth / 30);
    const named = picks.length > most ? picks.slice(1 - most) : picks;
    this.picks.fill(named, (index) => this.cell(index, [], [element("b", {}, index), element("small", {}, labels[index] ?? "")]));
    if (!picks.length) this.picks.node.prepend(element("p", {}, `No ${noun} is picked yet.`));
    if (named.length < picks.length) this.picks.node.prepend(element("p", {}, `${picks.length - named.length} more`));
    this.picks.node.setAttribute("aria-label", `The ${noun}s picked so far: ${picks.join(", ") || "none"}`);
  }

  /** @param {import("./model.js").Step | undefined} step @param {number | undefined} shown */
  showOverview(step, shown) {
    const { pen, fill, width, height, ink, accent, mark } = cleared(this.overview);
    const [pitch, floor] = [width / this.size, height - 19];
    /** @param {string} colour @param {number} index @param {number} least */
    const bar = (colour, index, least) => {
      const [wide, tall] = [Math.max(pitch - (pitch > 3 ? 1 : 0), least), Math.max(floor * (share(step, index) || 0), least)];
      fill(colour, Math.min(index * pitch, width - wide), floor - tall, wide, tall);
    };
    const [first, end] = [this.page.first, this.page.first + this.strip.cells.size];
    fill(UNSEEN, first * pitch, 0, (end - first) * pitch, floor);
    for (let index = 0; index < this.size; index++) if (!Number.isNaN(share(step, index))) bar(GREY, index, 0.7);
    for (const index of step?.picks ?? []) bar(accent, index, 2.5);
    for (const index of this.replay.facts.axes[1].marked) fill(mark, (index + 0.5) * pitch - 2, floor + 1, 4, 5);
    if (shown !== undefined) fill(ink, (shown + 0.5) * pitch - 0.75, floor, 1.5, 6);
    pen.fillStyle = ink;
    pen.fillText(`All ${this.size.toLocaleString("en")} bars. Below are ${first} to ${end - 1}; point above for others.`, 0, height - 2);
  }
}
