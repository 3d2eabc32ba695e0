// @ts-check
// The two charts of a pair: a dot for each image, and the error of each row beside the key rows.

import { axes, percentLabel, Scale } from "../parts/axes.js";
import { along, cleared, watchPointer } from "../parts/canvas.js";
import { GREY } from "../parts/colours.js";
import { clamp, element } from "../parts/dom.js";
import { drawKeyPixel, drawTick, TICK_ROOM } from "../parts/key_marks.js";
import { slideByKeys } from "../parts/slider.js";
import { LETTERS, percent } from "./model.js";

const MARGIN = { left: 44, right: 6, top: 6, bottom: 32 };
const TICK_STEPS = 4.5;

/**
 * A canvas that also works as a slider: the arrows go through `order`, and Enter holds one.
 * @param {string} label @param {number} axis @param {number[]} order @param {import("../parts/canvas.js").Pointing} pointing
 * @param {(event: MouseEvent) => number} indexAt
 */
function slider(label, axis, order, pointing, indexAt) {
  /** @type {HTMLCanvasElement} */
  const node = element("canvas", { role: "slider", tabindex: 0, "aria-label": label, "aria-valuemin": 0, "aria-valuemax": order.length - 1, "aria-valuenow": 0 });
  watchPointer(node, axis, pointing, indexAt);
  const { point, pin } = along(axis, pointing);
  slideByKeys(node, { stops: () => order, present: () => Number(node.getAttribute("aria-valuenow")), stopsDown: () => 1, point, choose: pin });
  return node;
}

export class Dots {
  /** @param {import("./model.js").Pair} pair @param {import("../parts/canvas.js").Pointing} pointing */
  constructor(pair, pointing) {
    this.pair = pair;
    const [a, b] = pair.facts.sides.map((side) => side.imageErrors);
    const [least, most] = [Math.min, Math.max].map((end) => [...a, ...b].reduce((one, other) => end(one, other)));
    const pad = 0.05 * (most - least) + 1e-7;
    this.range = [Math.max(least - pad, 0), most + pad];
    /** @type {number[][]} */
    this.places = [];
    const byLead = [...a.keys()].sort((one, other) => a[one] - b[one] - a[other] + b[other]);
    this.node = slider(`Each ${pair.facts.noun}, from A's largest lead to B's`, 1, byLead, pointing, ({ offsetX, offsetY }) => {
      const distances = this.places.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
      return distances.reduce((best, distance, index) => (distance < distances[best] ? index : best), 0);
    });
  }

  /** @param {number} face */
  show(face) {
    const { pair, range } = this;
    const { pen, width, height, ink } = cleared(this.node);
    const [a, b] = pair.facts.sides.map((side) => side.imageErrors);
    const { x, y } = axes({ width, height }, MARGIN, range, range);
    /** @param {string} words @param {number} left @param {number} top @param {CanvasTextAlign} textAlign */
    const write = (words, left, top, textAlign) => Object.assign(pen, { fillStyle: ink, textAlign }).fillText(words, left, top);
    pen.strokeStyle = `${GREY}99`;
    pen.strokeRect(x.start, y.end, x.end - x.start, y.start - y.end);
    pen.stroke(new Path2D(`M${x.start} ${y.start}L${x.end} ${y.end}`));
    for (const error of x.ticks(TICK_STEPS)) {
      write(percentLabel(error), Math.min(x.at(error), width - 13), y.start + 13, "center");
      write(percentLabel(error), x.start - 3, y.at(error) + 4, "right");
    }
    write("A's error", x.middle, height - 4, "center");
    write("A is better", x.start + 6, y.end + 15, "left");
    write("B is better", x.end - 6, y.start - 7, "right");
    pen.rotate(-Math.PI / 2);
    write("B's error", -y.middle, 9, "center");
    pen.rotate(Math.PI / 2);
    this.places = a.map((error, index) => [x.at(error), y.at(b[index])]);
    const radius = pair.count > 600 ? 1.5 : 2.8;
    for (const [index, [left, top]] of this.places.entries()) {
      pen.fillStyle = `${pair.facts.sides[pair.winner("imageErrors", index)]?.colour ?? GREY}d0`;
      pen.beginPath();
      pen.arc(left, top, radius, 0, 7);
      pen.fill();
    }
    Object.assign(pen, { strokeStyle: ink, lineWidth: 2 }).beginPath();
    pen.arc(this.places[face][0], this.places[face][1], 6, 0, 7);
    pen.stroke();
    this.node.setAttribute("aria-valuenow", String(face));
    this.node.ariaValueText = `${pair.facts.titles[face]}: A ${percent(a[face])}, B ${percent(b[face])}`;
  }
}

export class RowErrors {
  /** @param {import("./model.js").Pair} pair @param {import("../parts/canvas.js").Pointing} pointing */
  constructor(pair, pointing) {
    this.pair = pair;
    const [m] = pair.facts.size;
    this.node = slider("Each row", 0, [...Array(m).keys()], pointing, ({ offsetY }) =>
      clamp(Math.floor((offsetY / (this.node.clientHeight - MARGIN.bottom)) * m), 0, m - 1),
    );
  }

  /** @param {number | undefined} row */
  show(row) {
    const { size: [m, p], aspect, sides } = this.pair.facts;
    const { pen, fill, width, height, ink } = cleared(this.node);
    const tall = height - MARGIN.bottom;
    const [wide, pitch] = [Math.min(tall * aspect, 0.55 * width), tall / m];
    const picture = { left: TICK_ROOM, wide, tall, m, p };
    pen.drawImage(this.pair.mean, TICK_ROOM, 0, wide, tall);
    const most = Math.max(...sides.flatMap((side) => side.rowErrors), 1e-7);
    const x = new Scale([0, most], [wide + 2 * TICK_ROOM + 20, width - MARGIN.right]);
    for (const [at, { colour, rows, pixels, rowErrors }] of sides.entries()) {
      const edge = at ? "right" : "left";
      pen.fillStyle = colour;
      for (const index of rows) {
        if (pixels) drawKeyPixel(pen, picture, index);
        else drawTick(pen, picture, index, edge);
      }
      Object.assign(pen, { strokeStyle: colour, lineWidth: 1.7, lineJoin: "round" });
      pen.stroke(new Path2D(`M${rowErrors.map((error, index) => `${x.at(error)} ${(index + 0.5) * pitch}`).join("L")}`));
      Object.assign(pen, { fillStyle: ink, textAlign: edge });
      pen.fillText(`${LETTERS[at]}'s`, at * (wide + 2 * TICK_ROOM), tall + 13);
    }
    pen.textAlign = "center";
    const kinds = new Set(sides.map(({ pixels }) => (pixels ? "pixels" : "rows")));
    pen.fillText(`key ${[...kinds].join(" and ")}`, TICK_ROOM + wide / 2, height - 4);
    pen.fillText("error", x.middle, height - 4);
    const ticks = x.ticks(TICK_STEPS).filter((_, at, all) => all.length < 4 || at % 2 === 0);
    for (const error of ticks) pen.fillText(percentLabel(error), Math.min(x.at(error), width - 13), tall + 13);
    fill(`${GREY}99`, x.start, 0, 1, tall);
    if (row === undefined) return;
    fill(ink, 0, (row + 0.5) * pitch - 0.5, width, 1);
    this.node.setAttribute("aria-valuenow", String(row));
    this.node.ariaValueText = `Row ${row}: A ${percent(sides[0].rowErrors[row])}, B ${percent(sides[1].rowErrors[row])}`;
  }
}
