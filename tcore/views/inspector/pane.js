// @ts-check
// One of the three slices through the crosshair.

import { cleared } from "../parts/canvas.js";
import { chartMenu } from "../parts/chart_menu.js";
import { ARROWS, clamp, element } from "../parts/dom.js";
import { watchGestures, zoomButtons } from "../parts/gestures.js";
import { slider } from "../parts/slider.js";
import { Viewport } from "../parts/viewport.js";
import { capital } from "../parts/words.js";
import { update } from "./controls.js";
import { aimedAt, drawEdge, drawIndices, EDGE } from "./edges.js";
import { Dependencies } from "./memo.js";
import { raster } from "./raster.js";

/** @typedef {import("./main.js").Bench} Bench */

// By the axis that is fixed: the slice's name, and the axes that run across and down.
const KINDS = [
  { name: "horizontal", free: [1, 2] },
  { name: "lateral", free: [2, 0] },
  { name: "frontal", free: [1, 0] },
];
const LARGEST_CELL = 64; // pixels
const LONG_STEP = 10;
const SAVED_SIDE = 1200;

export class Pane {
  viewport = new Viewport();
  /** @type {import("./raster.js").Sheet[] | null} What was last painted, which stays until an awaited slice comes. */
  #sheets = null;
  #zoomedFor = new Dependencies();
  #revealedFor = new Dependencies();
  #isDragged = false;
  #isAwaited = false;

  /** @param {number} fixed @param {Bench} bench */
  constructor(fixed, bench) {
    this.fixed = fixed;
    this.bench = bench;
    this.free = KINDS[fixed].free;
    /** @type {HTMLCanvasElement} */
    this.canvas = element("canvas", { tabindex: 0, role: "application", "aria-roledescription": `${KINDS[fixed].name} slice` });
    this.title = element("b");
    this.remark = element("span", { class: "remark" });
    this.under = element("span", { class: "remark under" });
    const handle = { min: 0, max: 1, step: 0.01, "aria-label": "Where the wipe stands", tabindex: fixed === 1 ? 0 : -1 };
    this.wipe = slider(handle, (share) => bench.wipeTo(share));
    const redraw = () => {
      this.paint();
      this.draw();
    };
    const zoom = zoomButtons(this.canvas, this.viewport, () => this.#crosshair(), redraw);
    this.menu = chartMenu({ name: () => this.#fileName(), png: async () => this.#png(), table: () => this.#table() });
    const head = element("header", {}, this.title, this.remark, zoom, this.menu);
    this.node = element("div", { class: `pane ${KINDS[fixed].name}` }, head, element("div", { class: "stage" }, this.canvas, this.wipe, this.under));
    watchGestures(this.canvas, this.viewport, {
      redraw,
      pans: (event) => event.shiftKey,
      hover: (point) => this.#hover(point),
      click: (point) => this.#click(point),
      drag: (point) => this.#moveTo(point),
      drop: () => bench.commit(),
    });
    this.canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** Across, and then down. */
  get #axes() {
    return this.free.map((axis) => this.bench.volume.axes[axis]);
  }

  /** As shares of the picture. Negative along an axis that does not show the crosshair's index. */
  #crosshair() {
    return this.#axes.map(({ order, at }) => (order.indexOf(at) + 0.5) / order.length);
  }

  /** @param {number[]} point */
  #entryAt(point) {
    const entry = [...this.bench.volume.entry];
    this.#axes.forEach(({ order }, way) => {
      const [start, end] = this.viewport.span(way);
      const share = this.viewport.toShare(way, clamp(point[way], start, end));
      entry[this.free[way]] = order[clamp(Math.floor(share * order.length), 0, order.length - 1)] ?? entry[this.free[way]];
    });
    return entry;
  }

  /** @param {number[]} point @param {number} way */
  #isWithin(point, way) {
    const [start, end] = this.viewport.span(way);
    return point[way] >= start && point[way] <= end;
  }

  /** The row or the image at whose edge the point is. @param {number[]} point */
  #edgeAt(point) {
    const beyond = [point[1] - this.viewport.span(1)[1], this.viewport.span(0)[0] - point[0]];
    const way = [0, 1].find((one) => beyond[one] > 0 && beyond[one] <= EDGE && this.#isWithin(point, one));
    if (way === undefined) return null;
    const axis = this.#axes[way];
    const position = this.viewport.toShare(way, point[way]) * axis.order.length;
    const index = aimedAt(axis, this.bench.state.marks, position, this.viewport.size(way) / axis.order.length);
    return axis.edge && index !== undefined ? { way, index, axis: axis.edge.axis, pick: axis.edge.pickOf(index) } : null;
  }

  /** @param {number[] | null} point */
  #hover(point) {
    const { volume, tip } = this.bench;
    const edge = point && this.#edgeAt(point);
    this.canvas.style.cursor = edge ? "pointer" : "";
    if (point && edge) {
      const planted = this.#axes[edge.way].edge?.isPlanted(edge.index) ? "planted" : "";
      tip.show(this.canvas, point, [this.bench.offer(edge.axis, edge.pick), volume.errorOf(this.free[edge.way], edge.index), planted]);
    } else if (point && this.#isWithin(point, 0) && this.#isWithin(point, 1)) {
      const entry = this.#entryAt(point);
      const where = [1, 0, 2].map((axis) => volume.called(axis, entry[axis])).join(", ");
      tip.show(this.canvas, point, [where, element("b", {}, volume.valuesAt(entry, this.fixed))]);
    } else {
      tip.hide();
    }
  }

  /** @param {number[]} point */
  #moveTo(point) {
    const entry = this.#entryAt(point);
    this.#isDragged = true;
    this.bench.moveTo(entry);
    this.#isDragged = false;
  }

  /** @param {number[]} point */
  #click(point) {
    const edge = this.#edgeAt(point);
    if (edge && this.bench.state.hasSolver) this.bench.toggle(edge.axis, edge.pick);
    else this.#moveTo(point);
    this.bench.commit();
    this.bench.tip.hide();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { volume } = this.bench;
    const { key } = event;
    if (event.altKey || event.metaKey || event.ctrlKey) return; // with an arrow, that is Back or Forward
    const steps = [0, 0, 0];
    if (key in ARROWS) {
      [steps[this.free[0]], steps[this.free[1]]] = ARROWS[/** @type {keyof typeof ARROWS} */ (key)];
    } else if (key === "PageUp" || key === "PageDown") {
      steps[this.fixed] = key === "PageUp" ? -1 : 1;
    } else if (key === "Enter" || key === " ") {
      // A frontal slice is no pick, so its pane takes the row.
      const { edge, at } = volume.axes[this.fixed === 1 ? 1 : 0];
      if (edge && !event.repeat) this.bench.toggle(edge.axis, edge.pickOf(at));
    } else {
      return;
    }
    event.preventDefault();
    const length = event.shiftKey ? LONG_STEP : 1;
    const stepped = volume.axes.map(({ order, at }, axis) => (steps[axis] ? order[clamp(order.indexOf(at) + length * steps[axis], 0, order.length - 1)] : at) ?? at);
    this.bench.moveTo(stepped);
  }

  /** An image keeps its proportions. Any other slice fills the pane, and zooms towards square cells. @param {number} width @param {number} height */
  #arrange(width, height) {
    const { volume } = this.bench;
    const { aspect, isImages } = volume.model.set.scene;
    const room = [Math.max(1, width - EDGE), Math.max(1, height - EDGE)];
    const counts = this.#axes.map(({ order }) => Math.max(1, order.length));
    const cell = Math.min(room[0] / counts[0], room[1] / counts[1]);
    const layout = { corner: [EDGE, 0], room, fitted: counts.map((count) => count * cell), least: room, mostZoom: LARGEST_CELL / cell };
    if (this.fixed === 1 && volume.isOfData && isImages) {
      const tall = Math.min(room[1], room[0] / aspect);
      Object.assign(layout, { fitted: [tall * aspect, tall], least: [0, 0] });
    }
    if (this.#zoomedFor.haveChanged(...this.#axes.map((axis) => axis.noun), ...counts)) {
      this.viewport.reset();
      this.#sheets = null;
    }
    this.viewport.arrange(layout);
    const hasMoved = this.#revealedFor.haveChanged(...this.#axes.map((axis) => axis.at));
    if (hasMoved && !this.#isDragged && !this.viewport.shows(this.#crosshair())) this.viewport.reveal(this.#crosshair());
  }

  /** For each of `count` pixels, its offset in a slice. @param {number} way @param {number} count @param {(pixel: number) => number} shareAt */
  #offsets(way, count, shareAt) {
    const { order } = this.#axes[way];
    const other = this.#axes[1 - way];
    const stride = this.free[way] < this.free[1 - way] ? other.size : 1;
    return Int32Array.from({ length: count }, (_, pixel) => stride * order[clamp(Math.floor(shareAt(pixel + 0.5) * order.length), 0, order.length - 1)]);
  }

  /** @param {CanvasRenderingContext2D} pen @param {import("./raster.js").Sheet[]} sheets */
  #paintSlice(pen, sheets) {
    const spans = [0, 1].map((way) => this.viewport.span(way).map((end) => Math.round(end * devicePixelRatio)));
    const [across, down] = spans.map(([start, end], way) => this.#offsets(way, end - start, (pixel) => this.viewport.toShare(way, (start + pixel) / devicePixelRatio)));
    if (across.length && down.length) pen.putImageData(raster(sheets, across, down, Math.round(this.bench.wipeShare * across.length)), spans[0][0], spans[1][0]);
  }

  /** Its lines leave the entry itself free. @param {CanvasRenderingContext2D} pen */
  #drawOver(pen) {
    const { viewport, bench } = this;
    const [[left, right], [top, bottom]] = [viewport.span(0), viewport.span(1)];
    const shares = this.#crosshair();
    const [x, y] = shares.map((share, way) => Math.floor(viewport.toScreen(way, share)) + 0.5);
    const [wide, tall] = this.#axes.map(({ order }, way) => viewport.size(way) / order.length);
    // Weights gather on a single line, such as that of no shift, so in a factor the lines run beside it.
    const sides = bench.volume.isOfData ? [0] : [-1, 1];
    const lines = new Path2D();
    for (const side of sides) {
      const [lineX, lineY] = [x + side * Math.ceil(wide / 2 + 0.5), y + side * Math.ceil(tall / 2 + 0.5)];
      const [gapX, gapY] = side ? [0, 0] : [wide / 2 + 4, tall / 2 + 4];
      lines.addPath(new Path2D(`M${left} ${lineY}H${x - gapX}M${x + gapX} ${lineY}H${right}`));
      if (shares[0] >= 0) lines.addPath(new Path2D(`M${lineX} ${top}V${y - gapY}M${lineX} ${y + gapY}V${bottom}`));
    }
    pen.save();
    pen.clip(new Path2D(`M${left} ${top}H${right}V${bottom}H${left}z`));
    pen.lineWidth = 1;
    pen.strokeStyle = "#000b";
    pen.stroke(lines);
    pen.setLineDash([3, 3]);
    pen.strokeStyle = bench.volume.isOfData ? "#fff" : "#12a08f";
    pen.stroke(lines);
    pen.setLineDash([]);
    if (bench.volume.layers.length > 1) {
      pen.fillStyle = "#12a08f";
      pen.fillRect(left + bench.wipeShare * (right - left) - 1, top, 2, bottom - top);
    }
    // An edge could not tell key pixels apart, so each gets a ring around it.
    if (this.fixed === 1 && bench.volume.isOfData && bench.volume.model.scene.pixels) {
      const [m, , p] = bench.volume.model.set.scene.shape;
      pen.strokeStyle = bench.colours[0];
      pen.lineWidth = 1.5;
      for (const pixel of bench.state.marks.picks[0]) {
        pen.strokeRect(viewport.toScreen(0, (pixel % p) / p) - 1, viewport.toScreen(1, Math.floor(pixel / p) / m) - 1, wide + 2, tall + 2);
      }
    }
    pen.restore();
  }

  /** @param {CanvasRenderingContext2D} pen @param {string} ink */
  #drawEdges(pen, ink) {
    const { viewport, bench } = this;
    this.#axes.forEach((axis, way) => {
      pen.save();
      if (way === 0) pen.translate(0, viewport.span(1)[1]);
      else pen.transform(0, 1, -1, 0, viewport.span(0)[0], 0);
      const along = { start: viewport.toScreen(way, 0), pitch: viewport.size(way) / axis.order.length, span: viewport.span(way) };
      drawEdge(pen, axis, bench.state.marks, { ...along, colour: bench.colours[axis.edge?.axis ?? 0], ink, background: bench.background });
      if (way === 0) drawIndices(pen, axis, along, ink);
      pen.restore();
    });
  }

  #caption() {
    const { volume, state } = this.bench;
    const { fixed } = this;
    const [across, down] = this.#axes;
    const index = volume.entry[fixed];
    const isOfSelection = state.place.selected.length > 0 && fixed !== 1;
    const { set } = volume.model;
    const layout = `${down.noun}s × ${across.noun}s`;
    let remark = fixed === 1 ? "" : layout;
    let under = layout;
    if (volume.isOfData) {
      let which = isOfSelection ? "the selected" : "all";
      if (across.order.length < state.order.length) which = `${across.order.length.toLocaleString("en")} of the`;
      // A row's error is that over all images.
      const words = [!isOfSelection && volume.errorOf(fixed, index), fixed !== 1 && `${which} ${across.noun}s side by side`];
      remark = words.filter(Boolean).join(", ");
      under = set.has(volume.entry[1]) ? set.about(volume.entry[1]) : "This file leaves out its pixels";
    }
    const title = capital(volume.called(fixed, index));
    update(this.title, { text: title });
    update(this.remark, { text: this.#isAwaited ? "on its way" : remark, title: `The ${KINDS[fixed].name} slice` });
    update(this.under, { hidden: fixed !== 1, text: under, title: under });
    update(this.canvas, { ariaLabel: `${title} of ${volume.layers.map((layer) => layer.title).join(" and ")}` });
  }

  paint() {
    const { volume } = this.bench;
    const { pen, width, height, ink } = cleared(this.canvas);
    this.#arrange(width, height);
    const slices = volume.layers.map((layer) => volume.model.slice(layer.tensor, this.fixed, volume.entry[this.fixed]));
    const sheets = slices.flatMap((values, side) => (values ? [{ values, layer: volume.layers[side] }] : []));
    this.#isAwaited = sheets.length < slices.length;
    if (!this.#isAwaited) this.#sheets = sheets;
    if (this.#axes.some((axis) => !axis.order.length)) return;
    if (this.#sheets) this.#paintSlice(pen, this.#sheets);
    this.#drawOver(pen);
    this.#drawEdges(pen, ink);
  }

  draw() {
    const { volume, wipeShare } = this.bench;
    this.#caption();
    this.node.classList.toggle("awaited", this.#isAwaited);
    update(this.menu, { inert: this.#isAwaited }); // or it would save the last slice under this one's name
    this.node.classList.toggle("zoomed", this.viewport.zoom > 1);
    update(this.wipe, { hidden: volume.layers.length < 2, valueAsNumber: wipeShare });
    const [[left, right], [top]] = [this.viewport.span(0), this.viewport.span(1)];
    Object.assign(this.wipe.style, { left: `${left}px`, top: `${top}px` });
    this.wipe.style.setProperty("--length", `${right - left}px`);
  }

  #fileName() {
    const { volume, state } = this.bench;
    const words = `${volume.layers.map((layer) => layer.title).join(" ")} ${volume.called(this.fixed, volume.entry[this.fixed])}`;
    return state.stem + words.toLowerCase().replaceAll(" ", "-");
  }

  /** The whole slice, with square cells and no marks. */
  #png() {
    const counts = this.#axes.map(({ order }) => order.length);
    const cell = Math.max(1, Math.floor(SAVED_SIDE / Math.max(...counts)));
    const [across, down] = counts.map((count, way) => this.#offsets(way, count * cell, (pixel) => pixel / (count * cell)));
    const canvas = element("canvas", { width: across.length, height: down.length });
    canvas.getContext("2d").putImageData(raster(this.#sheets ?? [], across, down, Math.round(this.bench.wipeShare * across.length)), 0, 0);
    return canvas.toDataURL();
  }

  /** A line for each entry, with a column for each side of the wipe. */
  #table() {
    const sheets = this.#sheets ?? [];
    const [across, down] = this.#axes;
    const [columns, lines] = this.#axes.map(({ order }, way) => this.#offsets(way, order.length, (pixel) => pixel / order.length));
    const { set } = this.bench.volume.model;
    /** The data has no more digits here than are printed. @param {number} value @param {string} tensor */
    const saved = (value, tensor) => Number(tensor === "A" || tensor === "Residual" ? set.printed(value).replace("−", "-") : value.toPrecision(7));
    const entries = down.order.flatMap((line, y) =>
      across.order.map((column, x) => {
        const values = sheets.map(({ values, layer }) => saved(values[lines[y] + columns[x]], layer.tensor));
        return [down.numberOf(line), across.numberOf(column), ...values];
      }),
    );
    return [[down.noun, across.noun, ...sheets.map((sheet) => sheet.layer.title)], ...entries];
  }
}
