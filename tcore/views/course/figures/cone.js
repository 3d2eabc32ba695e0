// Images as points in a cone, one of which can be dragged. Its weights come from the scene's table.

import { ARROWS, clamp, element, shape } from "../../parts/dom.js";
import { Plate } from "../../parts/plate.js";
import { percent } from "../../equation/words.js";
import { pictureOf, within } from "./svg.js";

const UNIT = 250; // of the drawing, for the norm of a pick
const [NEAREST, FARTHEST] = [30, 120]; // per cent of that
const NAMES = ["pick 1", "pick 2"];

function direction(angle) {
  return [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
}

// The middle of the plane points up.
function place(angle, distance) {
  const [up, right] = direction(angle);
  return [UNIT * distance * right, -UNIT * distance * up];
}

function signed(weight) {
  return Math.abs(weight) < 0.005 ? "0.00" : weight.toFixed(2).replace("-", "−");
}

export default class Cone {
  constructor(root) {
    this.ground = shape("g");
    this.arrows = [0, 1].map(() => shape("line", { class: "step" }));
    this.gap = shape("line", { class: "gap" });
    this.handle = shape("g", { class: "handle", tabindex: 0, role: "button", "aria-label": "Your image. The arrow keys move it." }, shape("circle", { class: "grip", r: 20 }), shape("circle", { r: 9 }));
    this.map = shape("svg", { viewBox: "-200 -372 400 392", role: "group", "aria-label": "The cone" }, this.ground, ...this.arrows, this.gap, this.handle);
    this.plates = ["original", "term", "term", "rebuilt"].map((kind) => new Plate(kind));
    const [wanted, first, second, rebuilt] = this.plates.map((plate) => plate.node);
    this.status = element("p", { role: "status" });
    const sum = element("div", { class: "mix" }, wanted, element("div", {}, first, second), rebuilt);
    root.append(this.map, element("div", {}, sum, this.status));

    this.map.onpointerdown = (event) => {
      this.map.setPointerCapture(event.pointerId);
      this.drag(event);
    };
    this.map.onpointermove = (event) => this.map.hasPointerCapture(event.pointerId) && this.drag(event);
    this.map.onlostpointercapture = () => this.rest();
    this.handle.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [right, down] = ARROWS[event.key];
      this.move(this.angle + 3 * right, this.distance - 5 * down);
      this.rest();
    };
  }

  receive({ scene: data, address }, send) {
    Object.assign(this, { data, send });
    const [angle, distance = data.point[1]] = address.numbers("point", data.point);
    if (!this.ground.firstChild) this.build();
    if (!this.isDragged) this.move(angle, distance);
  }

  image(angle, distance) {
    const [along, across] = direction(angle);
    const [middle, right] = this.data.axes;
    return middle.map((value, at) => distance * (along * value + across * right[at]));
  }

  build() {
    const { edge, reach, members, grid } = this.data;
    const wedge = (angle, kind) => {
      const radius = 1.27;
      const d = `M0 0L${place(-angle, radius)}A${UNIT * radius} ${UNIT * radius} 0 0 1 ${place(angle, radius)}Z`;
      return shape("path", { class: kind, d });
    };
    const dot = (angle, distance, r, kind) => {
      const [cx, cy] = place(angle, distance);
      return shape("circle", { cx, cy, r, class: kind });
    };
    this.ground.append(wedge(reach + 2, "plane"), wedge(edge, "inside"), ...members.map((one) => dot(...one, 3.2, "member")));
    [-edge, edge].forEach((angle, at) => {
      const [x, y] = place(angle, 1.27);
      const values = this.image(angle, 1);
      const href = pictureOf(...grid, (row, column) => values[row * grid[0] + column]);
      const name = shape("text", { x: x + (at ? 58 : -58), y: y - 28 }, NAMES[at]);
      this.ground.append(dot(angle, 1, 7, "pick"), shape("image", { href, x: x - 26, y: y - 66, width: 52, height: 62 }), name);
    });
    this.ground.append(shape("text", { y: 17 }, "black"));
  }

  drag(event) {
    const { x, y } = within(this.map, event);
    this.isDragged = true;
    this.move((180 * Math.atan2(x, -y)) / Math.PI, (100 * Math.hypot(x, y)) / UNIT);
  }

  rest() {
    this.isDragged = false;
    this.send("point", [this.angle, this.distance]);
  }

  move(angle, distance) {
    this.angle = clamp(Math.round(angle), -this.data.reach, this.data.reach);
    this.distance = clamp(Math.round(distance), NEAREST, FARTHEST);
    this.draw();
  }

  draw() {
    const { edge, reach, recipes, grid, isSigned } = this.data;
    const [recipe, distance] = [recipes[this.angle + reach], this.distance / 100];
    const weights = (isSigned ? recipe.signed : recipe.nonnegative).map((weight) => weight * distance);
    const error = isSigned ? 0 : recipe.error;

    // The larger step first, so that a negative one is seen to leave the cone.
    let from = [0, 0];
    for (const at of weights[0] >= weights[1] ? [0, 1] : [1, 0]) {
      const step = place(at ? edge : -edge, weights[at]);
      const to = [from[0] + step[0], from[1] + step[1]];
      this.line(this.arrows[at], from, to).classList.toggle("negative", weights[at] < -0.005);
      from = to;
    }
    this.line(this.gap, from, place(this.angle, distance));
    this.handle.setAttribute("transform", `translate(${place(this.angle, distance)})`);

    const picks = [-edge, edge].map((angle) => this.image(angle, 1));
    const total = picks[0].map((value, at) => weights[0] * value + weights[1] * picks[1][at]);
    const [wanted, first, second, rebuilt] = this.plates;
    wanted.grey(this.image(this.angle, distance), grid, [0, 1]);
    wanted.caption("your image", "the yellow point", "The image at your point");
    [first, second].forEach((plate, at) => {
      plate.grey(picks[at], grid, [0, 1]);
      plate.caption(`${signed(weights[at])} ×`, NAMES[at], NAMES[at]);
      plate.node.classList.toggle("negative", weights[at] < -0.005);
    });
    rebuilt.grey(total, grid, [0, 1]);
    rebuilt.caption("rebuilt", `error ${percent(error < 1e-9 ? 0 : error)}`, "The rebuild");
    this.status.textContent = this.verdict(recipe);
  }

  line(node, [x1, y1], [x2, y2]) {
    for (const [name, value] of Object.entries({ x1, y1, x2, y2 })) node.setAttribute(name, value);
    return node;
  }

  verdict({ error }) {
    if (Math.abs(this.angle) <= this.data.edge) return "Inside the cone: two nonnegative weights rebuild it exactly.";
    if (this.data.isSigned) return `Outside, and still exact: but only by taking light away. Without the negative weight, the error is ${percent(error)}.`;
    return `Outside the cone: the nearest mix lies on the edge, and misses by ${percent(error)}.`;
  }
}
