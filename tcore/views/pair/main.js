// @ts-check
// Two results side by side. The pictures follow the pointer, and only a click is sent.

import { along } from "../parts/canvas.js";
import { element } from "../parts/dom.js";
import { PictureStrip } from "../parts/picture_strip.js";
import { withScenes } from "../parts/scenes.js";
import { Dots, RowErrors } from "./charts.js";
import { LETTERS, Pair, percent } from "./model.js";

/** @param {number} side */
const letter = (side) => element("b", { class: "letter", "data-letter": LETTERS[side] }, LETTERS[side]);

/** @param {...(string | Node)} above */
function plate(...above) {
  const [canvas, below, top] = [element("canvas"), element("small"), element("span", {}, ...above)];
  return { canvas, below, top, node: element("figure", {}, top, element("div", {}, canvas, element("i")), below) };
}

class SideBySide {
  /** @param {HTMLElement} root @param {Pair} pair @param {(face: number) => void} tell @param {AbortSignal} signal */
  constructor(root, pair, tell, signal) {
    const { sides, verdict, noun, note, aspect, reach } = pair.facts;
    this.root = root;
    this.pair = pair;
    this.face = pair.facts.face;
    /** @type {import("../parts/canvas.js").Slice | null} */
    this.pointed = null;
    /** @type {import("../parts/canvas.js").Pointing} */
    const pointing = {
      point: (slice) => {
        this.pointed = slice;
        this.draw();
      },
      pin: (slice) => {
        if (slice.axis) tell(slice.index);
        pointing.point(slice);
      },
    };
    this.plates = [plate(), ...[0, 1].flatMap((side) => [plate(letter(side), " rebuilt"), plate("residual")]), plate("difference")];
    this.plates[5].below.append(letter(0), " or ", letter(1), " is closer");
    for (const at of [2, 4]) this.plates[at].below.append(`±${Number(reach.toPrecision(2))}`);
    for (const at of [2, 4]) this.plates[at].node.title = "Purple where the rebuild is too bright, and green where it is too dark.";
    this.dots = new Dots(pair, pointing);
    this.rows = new RowErrors(pair, pointing);
    this.rowTitle = element("p");
    /** @type {PictureStrip[]} */
    this.strips = [];
    root.style.setProperty("--aspect", String(aspect));
    root.replaceChildren(
      element("div", { class: "sides" }, ...sides.map(({ name, figures }, side) => element("p", {}, letter(side), ` ${name}: ${figures}`))),
      element("p", { class: "verdict-of-pair" }, verdict, element("small", {}, ` ${note}`)),
      element("div", { class: "plates" }, ...this.plates.map(({ node }) => node)),
      element("div", { class: "where" },
        element("div", { class: "dots" }, element("p", {}, `Point at any ${noun}`), this.dots.node),
        element("div", { class: "row-errors" }, this.rowTitle, this.rows.node),
        this.representatives(pointing),
      ),
    );
    const resizing = new ResizeObserver(() => this.draw());
    resizing.observe(root);
    signal.addEventListener("abort", () => resizing.disconnect());
  }

  /** @param {import("../parts/canvas.js").Pointing} pointing @returns {HTMLElement} */
  representatives(pointing) {
    const { sides: [a, b], titles } = this.pair.facts;
    const groups = {
      "Picked only by A": a.cols.filter((index) => !b.cols.includes(index)),
      "By both": a.cols.filter((index) => b.cols.includes(index)),
      "Only by B": b.cols.filter((index) => !a.cols.includes(index)),
    };
    const parts = Object.entries(groups).map(([name, indices]) => {
      const strip = new PictureStrip({ role: "img", "aria-label": indices.join(", ") || "none" }, along(1, pointing));
      strip.fill(indices, (index) => this.pair.paint(element("canvas", { title: titles[index] }), this.pair.original(index), "grey"));
      this.strips.push(strip);
      return element("div", {}, element("p", {}, `${name}: ${indices.length}`), strip.node);
    });
    const most = Math.max(...Object.values(groups).map((indices) => indices.length));
    return element("div", { class: "shared", style: `--across:${Math.max(9, Math.ceil(Math.sqrt(6 * most)))}` }, ...parts);
  }

  /** @param {number | null} face */
  receive(face) {
    this.face = face !== null && face < this.pair.count ? face : this.pair.facts.face;
    this.draw();
  }

  /** @param {number} face */
  paint(face) {
    const { pair, plates } = this;
    const { sides, titles, noun, span, reach } = pair.facts;
    const [original, residuals] = [pair.original(face), [0, 1].map((side) => pair.residual(side, face))];
    pair.paint(plates[0].canvas, original, "grey");
    plates[0].top.textContent = `${noun} ${face}`;
    plates[0].node.title = titles[face];
    plates[0].below.textContent = titles[face].split(", ")[1] ?? "";
    for (const [side, residual] of residuals.entries()) {
      const [rebuilt, missed] = plates.slice(1 + 2 * side);
      pair.paint(rebuilt.canvas, original.map((value, at) => value - residual[at] / span), "grey");
      pair.paint(missed.canvas, residual.map((value) => 0.5 + value / reach / 2), "signed");
      rebuilt.below.textContent = `error ${percent(sides[side].imageErrors[face])}${sides[side].cols.includes(face) ? ", a pick" : ""}`;
    }
    pair.paint(plates[5].canvas, residuals[0].map((value, at) => 0.5 + (Math.abs(value) - Math.abs(residuals[1][at])) / reach / 2), "sides");
    for (const strip of this.strips) strip.mark("is-shown", (index) => index === face);
  }

  draw() {
    const { pointed, pair: { facts } } = this;
    const [face, row] = [pointed?.axis ? pointed.index : this.face, pointed?.axis === 0 ? pointed.index : undefined];
    this.paint(face);
    this.dots.show(face);
    this.rows.show(row);
    this.rowTitle.textContent = row === undefined ? "Each row" : this.rows.node.ariaValueText;
    this.root.style.setProperty("--row-at", row === undefined ? "-9" : String((row + 0.5) / facts.size[0]));
  }
}

export default withScenes(".pair", Pair.of, SideBySide);
