// A tensor as faces on a shelf. A slice in any direction can be dragged out of it.

import { clamp, element, shape } from "../../parts/dom.js";
import { slider } from "../../parts/slider.js";
import { pictureOf, within } from "./svg.js";

// The block's corner, and its three edges: rows i, faces j and columns k.
const CORNER = [46, 84];
const EDGES = [[0, 190], [396, 84], [150, -56]];
const DOCK = { centre: [810, 205], side: 260 };
const CUTS = [
  { name: "Horizontal", index: "row i", across: 2, down: 1, colour: "var(--row)", about: (at) => `Row ${at} of every face` },
  { name: "Lateral", index: "face j", across: 2, down: 0, colour: "var(--face)", about: (at) => `Face ${at}` },
  { name: "Frontal", index: "column k", across: 1, down: 0, colour: "#12a08f", about: (at) => `Column ${at} of every face` },
];
const PULL = 260; // how far a slice is dragged before it lies flat

// The matrix that takes the unit square to a slice's place in the block.
function inBlock(axis, share) {
  const { across, down } = CUTS[axis];
  return [...EDGES[across], ...EDGES[down], ...CORNER.map((value, at) => value + share * EDGES[axis][at])];
}

function square(attributes) {
  return { width: 1, height: 1, preserveAspectRatio: "none", ...attributes };
}

export default class Shelf {
  constructor(root) {
    this.buttons = CUTS.map(({ name }, axis) => {
      const button = element("button", {}, name);
      button.onclick = () => this.choose(axis, this.data.starts[axis]);
      return button;
    });
    this.name = element("span");
    this.value = element("b");
    this.slider = slider({ min: 0 }, (index) => this.draw(index), (index) => this.choose(this.cut, index));
    this.cards = shape("g", { class: "faces" });
    this.outline = shape("rect", square({ class: "outline" }));
    this.picture = shape("image", square());
    this.slice = shape("g", { class: "slice" }, this.picture, shape("rect", square({ class: "outline" })));
    this.caption = shape("text", { x: DOCK.centre[0], y: 50, class: "caption" });
    this.size = shape("text", { x: DOCK.centre[0], y: 366 });
    this.names = shape("g");
    this.map = shape("svg", { viewBox: "0 0 980 380", role: "img" }, this.cards, this.outline, this.names, this.caption, this.size, this.slice);
    const label = element("label", {}, this.name, this.value, this.slider);
    root.append(element("div", { class: "knobs" }, element("div", { class: "choices" }, ...this.buttons), label), this.map);

    this.cards.onpointerdown = (event) => this.grab(event);
    this.cards.onpointermove = (event) => this.held && this.pull(within(this.map, event));
    this.cards.onlostpointercapture = () => {
      const { index } = this.held;
      this.held = null;
      this.slice.classList.remove("held");
      this.choose(this.cut, index);
    };
  }

  receive({ scene: data, address }, send) {
    Object.assign(this, { data, send, cut: address.number("cut", 1, 2) });
    if (!this.cards.firstChild) this.build();
    if (!this.held) this.draw(address.number("at", data.starts[this.cut]));
  }

  build() {
    const [m, n, p] = this.data.shape;
    for (let j = 0; j < n; j++) {
      const card = shape("g", { transform: `matrix(${inBlock(1, (j + 0.5) / n)})` });
      card.append(shape("image", square({ href: this.sliceOf(1, j) })), shape("rect", square({ class: "edge" })), shape("rect", { class: "mark" }));
      this.cards.append(card);
    }
    const name = (x, y, turn, text) => shape("text", { transform: `translate(${x} ${y}) rotate(${turn})` }, text);
    this.names.append(name(40, 185, -90, `m = ${m} rows`), name(240, 348, 12, `n = ${n} faces`), name(520, 356, -20.5, `p = ${p} columns`));
  }

  sliceOf(axis, index) {
    const { shape: sides, levels } = this.data;
    const { across, down } = CUTS[axis];
    return pictureOf(sides[across], sides[down], (y, x) => {
      const { 0: i, 1: j, 2: k } = { [axis]: index, [down]: y, [across]: x };
      return levels[i][j][k] / 255;
    });
  }

  grab(event) {
    const card = event.target.parentNode;
    const [m, , p] = this.data.shape;
    const { x, y } = within(card, event);
    const under = [Math.floor(y * m), [...this.cards.children].indexOf(card), Math.floor(x * p)];
    const index = clamp(under[this.cut], 0, this.data.shape[this.cut] - 1);
    this.cards.setPointerCapture(event.pointerId);
    this.held = { index, from: within(this.map, event) };
    this.slice.classList.add("held");
    this.draw(index);
    this.pull(this.held.from);
  }

  // The slice follows the pointer, and turns to face us as it comes out.
  pull({ x, y }) {
    const moved = [x - this.held.from.x, y - this.held.from.y];
    const flat = clamp(Math.hypot(...moved) / PULL, 0, 1);
    const [a, b, c, d] = this.home.map((value, at) => value + flat * (this.docked[at] - value));
    const [ha, hb, hc, hd, left, top] = this.home;
    const centre = [left + (ha + hc) / 2 + moved[0], top + (hb + hd) / 2 + moved[1]];
    this.slice.style.transform = `matrix(${[a, b, c, d, centre[0] - (a + c) / 2, centre[1] - (b + d) / 2]})`;
  }

  choose(axis, index) {
    this.send("at", index);
    this.send("cut", axis);
  }

  draw(wanted) {
    const [axis, sides] = [this.cut, this.data.shape];
    const cut = CUTS[axis];
    const index = clamp(wanted, 0, sides[axis] - 1);
    const scale = DOCK.side / Math.max(sides[cut.across], sides[cut.down]);
    const [width, height] = [scale * sides[cut.across], scale * sides[cut.down]];
    this.home = inBlock(axis, (index + 0.5) / sides[axis]);
    this.docked = [width, 0, 0, height, DOCK.centre[0] - width / 2, DOCK.centre[1] - height / 2];
    this.map.style.setProperty("--cut", cut.colour);
    this.outline.setAttribute("transform", `matrix(${this.home})`);
    this.picture.setAttribute("href", this.sliceOf(axis, index));
    this.slice.style.transform = `matrix(${this.docked})`;
    this.cards.querySelectorAll(".mark").forEach((mark, j) => {
      const [start, length] = [index / sides[axis], 1 / sides[axis]];
      const boxes = [[0, start, 1, length], [0, 0, j === index ? 1 : 0, 1], [start, 0, length, 1]];
      ["x", "y", "width", "height"].forEach((name, at) => mark.setAttribute(name, boxes[axis][at]));
    });
    this.buttons.forEach((button, at) => button.setAttribute("aria-pressed", at === axis));
    Object.assign(this.slider, { max: sides[axis] - 1, value: index });
    this.slider.setAttribute("aria-label", cut.index);
    this.name.textContent = cut.index;
    this.value.textContent = index;
    this.caption.textContent = cut.about(index);
    this.size.textContent = `a ${cut.name.toLowerCase()} slice, ${sides[cut.down]} × ${sides[cut.across]}`;
    this.map.setAttribute("aria-label", `A block of ${sides[1]} faces. Taken out: ${cut.about(index)}.`);
  }
}
