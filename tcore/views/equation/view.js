// Draws one moment: an image or one of its rows, the terms, and their total.

import { announce } from "../parts/bus.js";
import { element } from "../parts/dom.js";
import { Places } from "./places.js";
import { Plate } from "../parts/plate.js";
import { RowPicker } from "./row_picker.js";
import { Terms } from "./terms.js";
import { tilesOf } from "./tiles.js";
import * as words from "./words.js";

function relativeGap(original, copy) {
  let [missed, whole] = [0, 0];
  const scale = original.reduce((most, value) => Math.max(most, value), 0) || 1;
  original.forEach((value, at) => {
    missed += ((value - copy[at]) / scale) ** 2;
    whole += (value / scale) ** 2;
  });
  return Math.sqrt(missed / (whole || 1));
}

function strengthsOf(shares) {
  const most = Math.max(...shares.values()) || 1;
  return new Map([...shares].map(([row, share]) => [row, 0.15 + 0.85 * Math.sqrt(share / most)]));
}

// Lights the representatives and the key rows wherever the page, or its part of the course, shows them.
function lightOnPage(page, images, rows) {
  for (const [name, indices] of [["image", images], ["row", rows]]) {
    for (const node of page.querySelectorAll(`[data-${name}]`)) {
      node.classList.toggle("lit", indices.includes(Number(node.dataset[name])));
    }
  }
}

export class View {
  constructor({ rows, terms }) {
    this.original = new Plate("original");
    this.line = new Plate("line");
    this.terms = new Terms(terms);
    this.rebuilt = new Plate("rebuilt");
    this.pickers = [this.original, this.rebuilt].map((plate) => new RowPicker(plate, rows));
    this.places = new Places();
    this.bars = element("span", { class: "bars", "aria-hidden": true });
    this.original.frame.append(this.bars);
    this.status = element("p", { class: "status", role: "status" });
    const plates = [this.original, this.line, this.terms, this.rebuilt];
    this.node = element("div", { class: "sum" }, ...plates.map((one) => one.node));
  }

  load({ ofRow, rowErrors }, scene) {
    this.ofRow = ofRow;
    this.line.node.hidden = !ofRow;
    this.rebuilt.frame.inert = ofRow;
    const worst = Math.max(...rowErrors) || 1;
    this.bars.replaceChildren(
      ...rowErrors.map((error, row) => {
        const kind = !scene.pixels && scene.rows.includes(row) ? "key" : "";
        return element("i", { class: kind, style: `width:${(100 * error) / worst}%` });
      }),
    );
  }

  // `place` is that of the tile that is pointed at, and `held` the part that is held, and so opened.
  draw({ model, image, name, row, place, held, source, turns, moment, room, preview, remark, areRowsAlone }) {
    const { scene } = model;
    const rowSum = row === null ? null : model.rowSum(image, row);
    const sum = this.ofRow ? rowSum : model.imageSum(image);
    const noun = this.ofRow ? words.rowNoun(scene) : scene.pickNoun;
    const grid = this.ofRow ? [model.tube, 1] : [scene.width, scene.height];
    const parts = this.ofRow ? sum.terms.map((term) => [term]) : sum.parts();
    let tiles = tilesOf(parts, { room, turns, opened: held });
    if (!preview) this.places = new Places();
    const placed = this.places.arrange(tiles, room);
    if (preview) tiles = placed;
    const added = moment ? sum.terms.slice(0, moment.added) : sum.terms;
    const lit = tiles[place]?.terms ?? parts[held] ?? sum.terms.filter((one) => !this.ofRow && one.source === source);
    const total = sum.total(added);
    const working = moment || this.ofRow ? model.valuesOf(image) : null;
    const target = this.ofRow ? model.rowOf(working, row) : working;
    const keys = new Set(scene.rows);
    const isShown = areRowsAlone || moment?.phase === "stored" ? (at) => keys.has(Math.floor(at / model.tube)) : undefined;

    const size = `${scene.height} × ${scene.width}`;
    const photograph = image.original ?? image.working;
    if (photograph !== this.photograph) this.original.photograph(photograph);
    this.photograph = photograph;
    this.original.caption(name, image.original ? `original, ${image.size}` : image.note || size, image.title);
    this.node.style.setProperty("--count", tiles.length);
    this.node.classList.toggle("stored-only", isShown !== undefined);
    this.terms.draw({
      sum, tiles, grid, noun, scene, isShown,
      parts: this.ofRow || model.tube === 1 ? null : parts,
      added: moment?.phase === "adding" ? added : sum.terms,
      lit: lit.length || !moment ? lit : added.slice(-1),
    });
    this.rebuilt.paint(sum.channels.length ? sum.picture(added) : [total], grid, scene.range);
    // An opened tile stays for long, and its tint would hide the rebuild.
    const isTinted = lit.length && (tiles[place] || !(parts[held]?.length > 1));
    const part = isTinted ? sum.total(lit.filter((one) => added.includes(one))) : null;
    this.rebuilt.light(part, total, grid, this.ofRow ? scene.rowColour : scene.faceColour);
    const error = `error ${words.percent(moment || this.ofRow ? relativeGap(target, total) : image.error)}`;
    if (this.ofRow) {
      this.line.grey(target, grid, scene.range);
      this.line.caption(`${noun} ${row}`, `of ${name}`, `${noun} ${row} of ${name}`);
      this.rebuilt.caption("rebuilt", error, `${noun} ${row}, rebuilt`);
    } else {
      this.rebuilt.caption(moment ? "sum so far" : "rebuilt", `at ${size}, ${error}`, `${name}, rebuilt`);
    }

    const litRows = this.markRows(scene, row, rowSum, lit, preview?.axis === 0);
    for (const picker of this.pickers) picker.show(scene, row, name);
    const litImages = this.ofRow ? [] : lit.map((one) => one.source);
    lightOnPage(this.node.closest(".part") ?? document, litImages, litRows);
    if (!this.ofRow) {
      announce("shown", { index: image.index, shares: sum.bySource(), lit: litImages, picks: scene.representatives, picture: this.rebuilt.canvas });
    }

    const isKept = preview?.isChosen && preview.onRank === "keep";
    if (remark) this.status.textContent = remark;
    else if (preview && !(isKept && (lit.length || moment || rowSum))) this.status.textContent = words.aboutPreview(preview);
    else if (tiles[place]) this.status.textContent = words.aboutTile(tiles[place], noun);
    else if (lit.length) this.status.textContent = words.aboutTerms(lit, noun);
    else if (moment) this.status.textContent = words.aboutPlay(moment, sum, scene);
    else if (rowSum) this.status.textContent = words.aboutRow(rowSum, row, scene);
    else this.status.textContent = words.aboutImage(sum, name, scene);
    return { count: sum.terms.length, added: added.length };
  }

  // Marks all key rows, or those that make `row`. Returns the latter.
  markRows(scene, row, rowSum, lit, areDragged) {
    let making = rowSum?.bySource() ?? new Map();
    if (this.ofRow && lit.length) making = new Map(lit.map((term) => [term.source, 1]));
    const strengths = rowSum ? strengthsOf(making) : new Map(scene.rows.map((key) => [key, 1]));
    const areAsked = rowSum !== null || areDragged;
    for (const plate of this.ofRow ? [this.original] : [this.original, this.rebuilt]) {
      plate.mark(strengths, scene, rowSum !== null || (areDragged && plate === this.original));
      plate.pointAt(row, scene);
    }
    // Key pixels have no edge to be marked at, so they wait to be asked for.
    const areMarked = areAsked || (!scene.pixels && scene.rows.length < scene.height);
    for (const plate of this.terms.plates) plate.mark(strengths, scene, areMarked && !this.ofRow);
    return [...making.keys()];
  }
}
