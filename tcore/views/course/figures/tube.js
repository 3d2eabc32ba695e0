// A tube of weights to draw on, and the sum of shifted faces that it makes.

import { ARROWS, clamp, element } from "../../parts/dom.js";
import { Sum } from "../../equation/model.js";
import { Plate } from "../../parts/plate.js";
import { Terms } from "../../equation/terms.js";
import { tilesOf } from "../../equation/tiles.js";

const LEVELS = 10; // weights are drawn, and linked, in tenths
const ROOM = 4;
const SCENE = { range: [0, 1] };

export default class Tube {
  constructor(root) {
    this.original = new Plate("original");
    this.rebuilt = new Plate("rebuilt");
    this.turns = 0;
    this.terms = new Terms({ point: () => {}, hold: () => {}, turn: () => this.send("turns", this.turns + 1) });
    this.bars = element("div", { class: "weights", role: "slider", tabindex: 0, "aria-label": "The tube. Left and right choose a shift; up and down weight it." });
    this.ruler = element("div", { class: "ruler", "aria-hidden": true });
    const clear = element("button", {}, "Clear");
    clear.onclick = () => {
      this.tenths.fill(0);
      this.rest();
    };
    const heading = element("p", {}, element("span", {}, element("b", {}, "The tube x."), " Draw on it: one weight for each shift."), element("span", { class: "choices" }, clear));
    const sum = element("div", { class: "sum" }, this.original.node, this.terms.node, this.rebuilt.node);
    root.append(element("div", { class: "equation" }, sum), heading, this.bars, this.ruler);

    this.bars.onpointerdown = (event) => {
      this.bars.setPointerCapture(event.pointerId);
      this.last = null;
      this.paint(event);
    };
    this.bars.onpointermove = (event) => this.bars.hasPointerCapture(event.pointerId) && this.paint(event);
    this.bars.onlostpointercapture = () => this.rest();
    this.bars.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [right, down] = ARROWS[event.key];
      this.offset = clamp(this.offset + right, this.offsets[0], this.offsets.at(-1));
      this.tenths[this.shift(this.offset)] = clamp(this.tenths[this.shift(this.offset)] - down, 0, LEVELS);
      if (down) this.rest();
      else this.draw(this.turns);
    };
  }

  receive({ scene: data, address }, send) {
    Object.assign(this, { data, send });
    const [height, p] = [data.levels.length, data.levels[0].length];
    if (!this.offsets) {
      Object.assign(this, { offset: 0, grid: [p, height], values: data.levels.flat().map((level) => level / 255) });
      this.offsets = Array.from({ length: p }, (_, at) => at - Math.floor((p - 1) / 2));
      this.bars.append(...this.offsets.map(() => element("i")));
      this.ruler.append(...this.offsets.map((offset) => element("span", {}, offset % 5 ? "" : `${offset < 0 ? "←" : ""}${Math.abs(offset)}${offset > 0 ? "→" : ""}`)));
      this.original.node.closest(".equation").style.setProperty("--aspect", p / height);
    }
    if (this.isDrawing) return;
    const given = address.numbers("tube", data.tube);
    this.tenths = this.offsets.map((_, shift) => clamp(given[shift] ?? 0, 0, LEVELS));
    this.draw(address.number("turns", 0));
  }

  shift(offset) {
    return (offset + this.offsets.length) % this.offsets.length;
  }

  // A quick stroke skips bars, so those since the last event are drawn too.
  paint(event) {
    const box = this.bars.getBoundingClientRect();
    const count = this.offsets.length;
    this.offset = this.offsets[clamp(Math.floor((count * (event.clientX - box.left)) / box.width), 0, count - 1)];
    const level = clamp(Math.round((LEVELS * (box.bottom - event.clientY)) / box.height), 0, LEVELS);
    const [from, to] = [this.last ?? this.offset, this.offset].sort((a, b) => a - b);
    for (let offset = from; offset <= to; offset++) this.tenths[this.shift(offset)] = level;
    Object.assign(this, { last: this.offset, isDrawing: true });
    this.draw();
  }

  rest() {
    this.isDrawing = false;
    this.send("tube", this.tenths.join().replace(/(,0)+$/, ""));
    this.send("turns", "");
    this.draw();
  }

  draw(turns = 0) {
    this.turns = turns;
    const { grid, values } = this;
    const weights = this.tenths.map((level, shift) => ({ slot: 0, shift, weight: level / LEVELS })).filter((one) => one.weight);
    const sum = new Sum(weights, () => values, ["A"], values.length, grid[0]);
    const tiles = tilesOf(sum.terms.map((term) => [term]), { room: ROOM, turns });
    this.terms.node.parentElement.style.setProperty("--count", tiles.length);
    this.terms.draw({ sum, tiles, added: sum.terms, lit: [], grid, noun: "face", scene: SCENE });
    this.original.grey(values, grid, SCENE.range);
    this.original.caption("face A", `${grid[1]} × ${grid[0]}`, "The face");
    const total = sum.total();
    const white = Math.max(1, ...total);
    this.rebuilt.grey(total, grid, [0, white]);
    this.rebuilt.caption("A * x", white > 1.005 ? `shown ${white.toFixed(1)} times darker` : "the t-product", "The sum of the shifted faces");
    this.offsets.forEach((offset, at) => {
      const bar = this.bars.children[at];
      bar.style.setProperty("--weight", `${(100 * this.tenths[this.shift(offset)]) / LEVELS}%`);
      bar.classList.toggle("active", offset === this.offset);
    });
    const weight = this.tenths[this.shift(this.offset)] / LEVELS;
    this.bars.setAttribute("aria-valuenow", weight);
    this.bars.setAttribute("aria-valuetext", `shift ${this.offset}, weight ${weight}`);
  }
}
