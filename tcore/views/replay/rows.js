// @ts-check
// The rows of the mean image, with a bar beside each. Pixels are shaded on the image instead.

import { clamp, element } from "../parts/dom.js";
import { cleared, watchPointer } from "../parts/canvas.js";
import { GREY, UNSEEN } from "../parts/colours.js";
import { foremost, share } from "./model.js";

const GUTTER = 32; // between the image and the bars, for the marks and the numbers

export class Rows {
  /** @param {import("./model.js").Replay} replay @param {import("../parts/canvas.js").Pointing} pointing */
  constructor(replay, pointing) {
    this.replay = replay;
    /** @type {HTMLCanvasElement} */
    this.node = element("canvas", { class: "row-bars", role: "img" });
    watchPointer(this.node, 0, pointing, (event) => this.indexAt(event));
  }

  /** The size at which the image is drawn. */
  get size() {
    const { aspect, pixels } = this.replay.facts;
    const { clientWidth: width, clientHeight: height } = this.node;
    const wide = Math.min(height * aspect, pixels ? width : 0.56 * width);
    return [wide, Math.min(height, (1.25 * wide) / aspect)];
  }

  /** @param {MouseEvent} event */
  indexAt({ offsetX, offsetY }) {
    const { height: m, width: p, pixels } = this.replay.facts;
    const [wide, tall] = this.size;
    /** @param {number} y */
    const rowAt = (y) => clamp(Math.floor((y / tall) * m), 0, m - 1);
    if (pixels) return rowAt(offsetY) * p + clamp(Math.floor((offsetX / wide) * p), 0, p - 1);
    return tall / m > 4 ? rowAt(offsetY) : foremost(this.step, rowAt(offsetY - 1), rowAt(offsetY + 1));
  }

  /** @param {import("./model.js").Step | undefined} step @param {number | undefined} shown */
  show(step, shown) {
    this.step = step;
    const { height: m, width: p, pixels, axes: [axis] } = this.replay.facts;
    const { pen, fill, width, ink, accent, mark } = cleared(this.node);
    const [wide, tall] = this.size;
    const [across, picks] = [pixels ? p : 1, step?.picks ?? []];
    /** @param {number} index @returns {[number, number, number, number]} */
    const box = (index) => [((index % across) * wide) / across, (Math.floor(index / across) * tall) / m, wide / across, tall / m];
    this.node.setAttribute("aria-label", `The ${axis.noun}s picked so far: ${picks.join(", ") || "none"}`);
    pen.imageSmoothingEnabled = this.replay.mean.height > tall / 3;
    pen.drawImage(this.replay.mean, 0, 0, wide, tall);

    const room = width - wide - GUTTER;
    const thickness = Math.max(tall / m - (tall / m > 4 ? 1.5 : 0), 1);
    /** @param {number} index */
    const length = (index) => Math.max(room * (share(step, index) || 0), 1.5);
    for (let index = 0; index < axis.size; index++) {
      const value = share(step, index);
      if (pixels && step?.measure) fill(Number.isNaN(value) ? "#000b" : `rgb(18 160 143 / ${0.85 * value})`, ...box(index));
      else if (pixels) break;
      else if (Number.isNaN(value)) fill(UNSEEN, wide + GUTTER, box(index)[1], 1.5, thickness);
      else fill(GREY, wide + GUTTER, box(index)[1], length(index), thickness);
    }
    for (const index of axis.excluded) fill("#000a", ...box(index));
    pen.font = `600 ${pen.font}`;
    pen.textAlign = "right";
    let lastNumber = -11;
    for (const index of picks.toSorted((a, b) => a - b)) {
      const [left, top, breadth, height] = box(index);
      pen.globalAlpha = pixels ? 1 : 0.6;
      fill(accent, left, top, Math.max(breadth, 3), Math.max(height, pixels ? 3 : 1.5));
      pen.globalAlpha = 1;
      if (pixels) continue;
      fill(accent, wide + GUTTER, top, length(index), Math.max(thickness, 2));
      if (top - lastNumber < 11) continue;
      lastNumber = top;
      pen.fillStyle = ink;
      pen.fillText(String(index), wide + GUTTER - 3, clamp(top + height / 2 + 4, 9, tall));
    }
    for (const row of axis.marked) fill(mark, wide + 2, ((row + 0.5) * tall) / m - 2, 6, 4);
    if (shown === undefined) return;
    const [left, top, breadth, height] = box(shown);
    for (const [colour, lineWidth] of /** @type {const} */ ([["#000", 3], ["#fff", 1.2]])) {
      Object.assign(pen, { strokeStyle: colour, lineWidth });
      pen.strokeRect(left, top - 1, breadth, height + 2);
    }
  }
}
