// @ts-check
// The two error curves. Pointing along one shows that rank in the sum, and only a click is sent.
// They are a view apart from the sum, so that the sum can be sent first, and talk to it through bus.js.
// Each point brings its own picks and weights, so old curves stay true while the next are computed.

import { announce, listen } from "../parts/bus.js";
import { element, mounted, shape } from "../parts/dom.js";
import { Curve } from "./curve.js";
import { stroke } from "./plot.js";

/**
 * @typedef {object} Path As tcore/views/rank_curves/scene.py sends it.
 * @property {string} digest
 * @property {number[]} images
 * @property {number[]} rows
 * @property {number[]} cols
 * @property {boolean} pixels
 * @property {boolean} isPinned
 * @property {object[]} core
 * @property {object[]} channels
 * @property {string} boundName
 * @property {import("./plot.js").Axis[]} axes
 * @property {{key: string, choices: {most: number, score: number, fit: object | null}[]}} limits
 *
 * @typedef {{axis: number, rank: number}} Place
 */

/**
 * What the sum needs to show its images with the weights of one point, if those were sent.
 * @param {Path} path @param {number[]} ranks @param {object | null | undefined} point
 */
function weightsAt({ digest, images, rows, cols, pixels, core, channels }, [r1, r2], point) {
  const picks = { rows: rows.slice(0, r1), cols: cols.slice(0, r2) };
  return { digest, images, fit: point && { ...point, ...picks, pixels, core, channels, filled: null } };
}

class RankCurves {
  id = "";
  /** @type {Place | null} */
  shown = null;
  /** @type {Place | null} Clicked, and shown until the host sends a result for it, if it can. */
  chosen = null;
  /** @type {(event: string, value: Place) => void} */
  send = () => {};

  /**
   * @param {HTMLElement} root
   * @param {AbortSignal} signal
   */
  constructor(root, signal) {
    this.curves = [0, 1].map(
      (axis) =>
        new Curve({
          point: (rank) => this.show(rank === null ? this.chosen : { axis, rank }),
          choose: (rank) => this.choose({ axis, rank }),
        }),
    );
    this.legend = element("p", { class: "baselines" });
    root.append(...this.curves.map((curve) => curve.node), this.legend);
    listen("scene", signal, () => this.endPreview());
    listen("release", signal, () => this.rest());
    const resizing = new ResizeObserver(() => {
      for (const curve of this.curves) curve.layOut();
    });
    resizing.observe(root);
    signal.onabort = () => {
      resizing.disconnect();
      announce("preview", null);
    };
  }

  /**
   * @param {{id: string, scene: Path, saving?: Curve["saving"]}} data
   * @param {RankCurves["send"]} send
   */
  receive({ id, scene: path, saving }, send) {
    this.send = send;
    for (const curve of this.curves) curve.saving = saving ?? { subject: document.title, stem: "" };
    if (id === this.id) return;
    this.id = id;
    this.path = path;
    const errors = path.axes.flatMap((axis) => [...axis.curve, ...axis.even, ...axis.random]).map(([, error]) => error);
    const highest = 1.05 * Math.max(...errors, 1e-9);
    for (const [at, axis] of path.axes.entries()) this.curves[at].load(axis, path.boundName, highest);
    this.nameBaselines();
    const ranks = path.axes.map(({ present }) => present);
    const choices = path.limits.choices.map((choice) => ({ ...choice, ...weightsAt(path, ranks, choice.fit) }));
    announce("costs of limits", { key: path.limits.key, choices });
    // A hand that is already on a curve goes on, with the new picks.
    const axis = this.curves.findIndex((curve) => curve.pointed !== null);
    this.shown = null;
    announce("preview", null);
    if (axis >= 0) this.show({ axis, rank: this.curves[axis].rank });
  }

  nameBaselines() {
    const meanings = [
      "As many picks at even steps, with the result's own picks on the other axis.",
      "As many picks at random, with the result's own on the other axis: the mean of three draws.",
      "The best product of this size, with any numbers in it. No picks can beat it.",
    ];
    const entries = meanings.map((title, at) => {
      const series = this.curves[0].series[at];
      const sample = shape("svg", { width: 20, height: 6, "aria-hidden": true }, stroke(series, [[0, 3], [20, 3]]));
      return element("span", { title }, sample, series.name);
    });
    this.legend.replaceChildren(...entries);
  }

  // The server's result has come. Its curves take longer, so the knob stays where it was put.
  endPreview() {
    const { chosen } = this;
    this.rest();
    if (chosen && !this.shown) this.curves[chosen.axis].standAt(chosen.rank);
  }

  rest() {
    this.chosen = null;
    if (!this.curves.some((curve) => curve.isDragged)) this.show(null);
  }

  /** @param {Place} place */
  choose(place) {
    this.show(place);
    this.chosen = place;
    this.send("rank", place);
    announce("chosen rank", place);
  }

  /** @param {Place | null} place */
  show(place) {
    const { path, shown } = this;
    if (!path || (place?.axis === shown?.axis && place?.rank === shown?.rank)) return;
    this.shown = place;
    for (const [axis, curve] of this.curves.entries()) curve.show(axis === place?.axis ? place.rank : null);
    const [r1, r2] = path.axes.map(({ present }, axis) => (axis === place?.axis ? place.rank : present));
    if (!place) return announce("preview", null);
    const { name, things, points, curve } = path.axes[place.axis];
    const [errors, at] = [curve.map(([, error]) => error), curve.findIndex(([rank]) => rank === place.rank)];
    announce("preview", {
      ...place,
      name,
      things,
      score: 100 * (1 - errors[at]),
      isChosen: place.axis === this.chosen?.axis && place.rank === this.chosen.rank,
      hasRisen: path.isPinned && errors[at] > errors[at - 1] + 2e-4,
      ...weightsAt(path, [r1, r2], points[place.rank]),
    });
  }
}

export default mounted(".rank-curves", RankCurves);
