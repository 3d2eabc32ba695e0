// @ts-check
// The rows of the mean image, with a bar beside each. Pixels have a shaded map beside it instead.

import { clamp, element } from "../parts/dom.js";
import { cleared, putPixels, watchPointer } from "../parts/canvas.js";
import { GREY, UNSEEN } from "../parts/colours.js";
import { drawKeyPixel, drawTick, TICK_ROOM } from "../parts/key_marks.js";
import { foremost, share } from "./model.js";

const GUTTER = 38; // between the image and the bars, for the ticks, the marks and the numbers
const MAP_GAP = 8; // between the image and the map of its pixels
const MAP_COLOUR = [18, 160, 143];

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
    const wide = Math.min(height * aspect, pixels ? (width - MAP_GAP) / 2 : 0.54 * width);
    return [wide, Math.min(height, ((pixels ? 1 : 1.25) * wide) / aspect)];
  }

  /** @param {MouseEvent} event */
  indexAt({ offsetX, offsetY }) {
    const { height: m, width: p, pixels } = this.replay.facts;
    const [wide, tall] = this.size;
    /** @param {number} y */
    const rowAt = (y) => clamp(Math.floor((y / tall) * m), 0, m - 1);
    if (pixels) return rowAt(offsetY) * p + clamp(Math.floor(((offsetX % (wide + MAP_GAP)) / wide) * p), 0, p - 1);
    return tall / m > 4 ? rowAt(offsetY) : foremost(this.step, rowAt(offsetY - 1), rowAt(offsetY + 1));
  }

  /** The step's value for each pixel. One that it did not look at is left clear. @param {CanvasRenderingContext2D} pen @param {number} left */
  drawMap(pen, left) {
    const { height: m, width: p } = this.replay.facts;
    const map = putPixels(element("canvas"), p, m, (rgba) => {
      for (let index = 0; index < m * p; index++) {
        const value = share(this.step, index);
        if (!Number.isNaN(value)) rgba.set([...MAP_COLOUR, 30 + 225 * value], 4 * index);
      }
    });
    const [wide, tall] = this.size;
    Object.assign(pen, { imageSmoothingEnabled: false, strokeStyle: `${GREY}99` });
    pen.drawImage(map, left, 0, wide, tall);
    pen.strokeRect(left + 0.5, 0.5, wide - 1, tall - 1);
  }

  /** @param {import("./model.js").Step | undefined} step @param {number | undefined} shown */
  show(step, shown) {
    this.step = step;
    const { height: m, width: p, pixels, axes: [axis] } = this.replay.facts;
    const { pen, fill, width, ink, accent, mark } = cleared(this.node);
    const [wide, tall] = this.size;
    const picture = { left: 0, wide, tall, m, p };
    const margin = pixels ? 0 : TICK_ROOM;
    pen.translate(margin, 0);
    const [across, picks] = [pixels ? p : 1, step?.picks ?? []];
    /** @param {number} index @returns {[number, number, number, number]} */
    const box = (index) => [((index % across) * wide) / across, (Math.floor(index / across) * tall) / m, wide / across, tall / m];
    this.node.setAttribute("aria-label", `The ${axis.noun}s picked so far: ${picks.join(", ") || "none"}`);
    pen.imageSmoothingEnabled = this.replay.mean.height > tall / 3;
    pen.drawImage(this.replay.mean, 0, 0, wide, tall);

    const room = width - margin - wide - GUTTER;
    const thickness = Math.max(tall / m - (tall / m > 4 ? 1.5 : 0), 1);
    /** @param {number} index */
    const length = (index) => Math.max(room * (share(step, index) || 0), 1.5);
    if (pixels) this.drawMap(pen, wide + MAP_GAP);
    for (let index = 0; !pixels && index < axis.size; index++) {
      if (Number.isNaN(share(step, index))) fill(UNSEEN, wide + GUTTER, box(index)[1], 1.5, thickness);
      else fill(GREY, wide + GUTTER, box(index)[1], length(index), thickness);
    }
    for (const index of axis.excluded) fill("#000a", ...box(index));
    pen.font = `600 ${pen.font}`;
    pen.textAlign = "right";
    let lastNumber = -11;
    for (const index of picks.toSorted((a, b) => a - b)) {
      const [, top, , height] = box(index);
      pen.fillStyle = accent;
      if (pixels) {
        drawKeyPixel(pen, picture, index);
        drawKeyPixel(pen, { ...picture, left: wide + MAP_GAP }, index);
        continue;
      }
      drawTick(pen, picture, index, "left");
      drawTick(pen, picture, index, "right");
      fill(accent, wide + GUTTER, top, length(index), Math.max(thickness, 2));
      if (top - lastNumber < 11) continue;
      lastNumber = top;
      pen.fillStyle = ink;
      pen.fillText(String(index), wide + GUTTER - 3, clamp(top + height / 2 + 4, 9, tall));
    }
    for (const row of axis.marked) fill(mark, wide + TICK_ROOM + 1, ((row + 0.5) * tall) / m - 2, 5, 4);
    if (shown === undefined) return;
    const [left, top, breadth, height] = box(shown);
    for (const [colour, lineWidth] of /** @type {const} */ ([["#000", 2.2], ["#fff", 1]])) {
      Object.assign(pen, { strokeStyle: colour, lineWidth });
      pen.strokeRect(left, top - 1, breadth, height + 2);
      if (pixels) pen.strokeRect(left + wide + MAP_GAP, top - 1, breadth, height + 2);
    }
  }
}
