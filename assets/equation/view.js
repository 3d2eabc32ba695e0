// Draws one moment: an image or one of its rows, the terms, and their total.

import { announce } from "../bus.js";
import { element } from "../dom.js";
import { Plate } from "./plate.js";
import { RowPicker } from "./row_picker.js";
import { Terms } from "./terms.js";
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

// Lights the representatives and the key rows wherever the page shows them.
function lightOnPage(images, rows) {
  for (const [name, indices] of [["image", images], ["row", rows]]) {
    for (const node of document.querySelectorAll(`[data-${name}]`)) {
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
    this.residual = new Plate("residual");
    this.pickers = [this.original, this.rebuilt].map((plate) => new RowPicker(plate, rows));
    this.bars = element("span", { class: "bars", "aria-hidden": true });
    this.original.frame.append(this.bars);
    this.status = element("p", { class: "status", role: "status" });
    const plates = [this.original, this.line, this.terms, this.rebuilt, this.residual];
    this.node = element("div", { class: "sum" }, ...plates.map((one) => one.node));
  }

  load({ ofRow, withResidual, rowErrors }, scene) {
    Object.assign(this, { ofRow, withResidual });
    this.line.node.hidden = !ofRow;
    this.residual.node.hidden = !withResidual;
    this.rebuilt.frame.inert = ofRow;
    const worst = Math.max(...rowErrors) || 1;
    this.bars.replaceChildren(
      ...rowErrors.map((error, row) => {
        const kind = !scene.pixels && scene.rows.includes(row) ? "key" : "";
        return element("i", { class: kind, style: `width:${(100 * error) / worst}%` });
      }),
    );
  }

  draw({ model, image, name, row, term, source, turns, moment, room }) {
    const { scene } = model;
    const rowSum = row === null ? null : model.rowSum(image, row);
    const sum = this.ofRow ? rowSum : model.imageSum(image);
    const noun = this.ofRow ? words.rowNoun(scene) : scene.pickNoun;
    const grid = this.ofRow ? [model.tube, 1] : [scene.width, scene.height];
    const groups = Terms.group(sum.terms, room, turns);
    const added = moment ? sum.terms.slice(0, moment.added) : sum.terms;
    const lit = groups[term] ?? sum.terms.filter((one) => !this.ofRow && one.source === source);
    const total = sum.total(added);
    const working = model.valuesOf(image);
    const target = this.ofRow ? model.rowOf(working, row) : working;
    const keys = new Set(scene.rows);
    const isShown = moment?.phase === "stored" ? (at) => keys.has(Math.floor(at / model.tube)) : undefined;

    const size = `${scene.height} × ${scene.width}`;
    this.original.photograph(image.original ?? image.working);
    this.original.caption(name, image.original ? `original, ${image.size}` : image.note || size, image.title);
    this.node.style.setProperty("--count", groups.length);
    this.node.classList.toggle("stored-only", isShown !== undefined);
    this.terms.draw({
      sum, groups, grid, noun, scene, isShown,
      added: moment?.phase === "adding" ? added : sum.terms,
      lit: lit.length || !moment ? lit : added.slice(-1),
    });
    this.rebuilt.grey(total, grid, scene.range);
    const part = lit.length ? sum.total(lit.filter((one) => added.includes(one))) : null;
    this.rebuilt.light(part, total, grid, this.ofRow ? scene.rowColour : scene.faceColour);
    const error = `error ${words.percent(moment || this.ofRow ? relativeGap(target, total) : image.error)}`;
    if (this.ofRow) {
      this.line.grey(target, grid, scene.range);
      this.line.caption(`${noun} ${row}`, `of ${name}`, `${noun} ${row} of ${name}`);
      this.rebuilt.caption("rebuilt", error, `${noun} ${row}, rebuilt`);
    } else {
      this.rebuilt.caption(moment ? "sum so far" : "rebuilt", `at ${size}, ${error}`, `${name}, rebuilt`);
    }
    if (this.withResidual) {
      this.residual.residual(target, total, grid, scene);
      this.residual.caption("left over", "original − rebuilt", `The residual of ${name}`);
    }

    const litRows = this.markRows(scene, row, rowSum, lit);
    for (const picker of this.pickers) picker.show(scene, row, name);
    const litImages = this.ofRow ? [] : lit.map((one) => one.source);
    lightOnPage(litImages, litRows);
    if (!this.ofRow) {
      announce("shown", { index: image.index, shares: sum.bySource(), lit: litImages, picture: this.rebuilt.canvas });
    }

    if (lit.length) this.status.textContent = words.aboutTerms(lit, noun);
    else if (moment) this.status.textContent = words.aboutPlay(moment, sum, scene);
    else if (rowSum) this.status.textContent = words.aboutRow(rowSum, row, scene);
    else this.status.textContent = words.aboutImage(sum, name, scene);
    return { count: sum.terms.length, added: added.length };
  }

  // All key rows, faintly; or, strongly, those that make `row`. Returns the latter.
  markRows(scene, row, rowSum, lit) {
    let making = rowSum?.bySource() ?? new Map();
    if (this.ofRow && lit.length) making = new Map(lit.map((term) => [term.source, 1]));
    const strengths = rowSum ? strengthsOf(making) : new Map(scene.rows.map((key) => [key, 1]));
    const isCrowded = !scene.pixels && scene.rows.length > 0.6 * scene.height;
    this.node.classList.toggle("row-lit", rowSum !== null);
    for (const plate of this.ofRow ? [this.original] : [this.original, this.rebuilt]) {
      plate.mark(strengths, scene, { across: rowSum !== null, beside: rowSum !== null });
      plate.pointAt(row, scene);
    }
    for (const plate of this.terms.plates) {
      const across = !this.ofRow && (rowSum !== null || !isCrowded);
      plate.mark(strengths, scene, { across, beside: !this.ofRow });
    }
    return [...making.keys()];
  }
}
