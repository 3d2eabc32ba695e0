// @ts-check
// The map of every image, and its three tools: to look, to select, and to pick.

import { cleared } from "../parts/canvas.js";
import { chartMenu } from "../parts/chart_menu.js";
import { ARROWS, element } from "../parts/dom.js";
import { distance, watchGestures, zoomButtons } from "../parts/gestures.js";
import { Viewport } from "../parts/viewport.js";
import { capital, percent, wholePercent } from "../parts/words.js";
import { Segments, update } from "./controls.js";
import { MapPicture } from "./map_picture.js";
import { Dependencies } from "./memo.js";

/** @typedef {import("./main.js").Bench} Bench */

const MARGIN = 0.06; // of the map's side
const REACH = 14; // pixels
const MOST_FITTED_SPACING = 52; // or the portraits of a small set would reach past the margin
const MOST_SPACING = 900;
const SAVED_WIDTH = 1200;

export class ImageMap {
  viewport = new Viewport();
  tool = "look";
  /** @type {number[][]} Each image's place, as shares of the picture. */
  #shares = [];
  /** @type {number[][]} The same on the screen. */
  #points = [];
  /** @type {number[][]} */
  #lasso = [];
  /** @type {number | null} */
  #pointed = null;
  /** @type {ImageData | null} The map without the crosshair and the pointer, which move far more often. */
  #base = null;
  #baseFor = new Dependencies();
  #loadedFor = new Dependencies();
  #revealedFor = new Dependencies();
  #aspect = 1;

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    /** @type {HTMLCanvasElement} */
    this.canvas = element("canvas", { tabindex: 0, role: "application", "aria-roledescription": "map" });
    this.canvas.getContext("2d", { willReadFrequently: true });
    /** @type {[string, string, string][]} */
    const tools = [
      ["look", "Look", "Click to look at an image, and drag to pan"],
      ["lasso", "Lasso", "Draw around images to select them. With Shift, add to the selection"],
      ["pick", "Pick", "Click to take or release a representative"],
    ];
    this.tools = new Segments("What the pointer does on the map", tools, (tool) => {
      this.tool = tool;
      this.draw();
    });
    const redraw = () => this.#redraw();
    const zoom = zoomButtons(this.canvas, this.viewport, () => this.#shares[bench.state.place.face], redraw);
    const menu = chartMenu({ name: () => `${bench.state.stem}map`, png: async () => this.#png(), table: () => this.#table() });
    this.title = element("b");
    this.faithfulness = element("p", { class: "remark faithfulness" });
    const head = element("header", {}, this.title, element("span", { class: "remark" }), this.tools.node, zoom, menu);
    this.node = element("div", { class: "image-map" }, head, element("div", { class: "stage" }, this.canvas), this.faithfulness);
    watchGestures(this.canvas, this.viewport, {
      redraw,
      pans: (event) => this.tool !== "lasso" && !event.shiftKey,
      hover: (point) => this.#hover(point),
      click: (point) => this.#click(point),
      drag: (point, start) => {
        this.#lasso.push(...(this.#lasso.length ? [point] : [start, point]));
        this.paint();
      },
      drop: (event) => this.#closeLasso(event),
    });
    this.canvas.addEventListener("keydown", (event) => this.#press(event));
    this.canvas.addEventListener("blur", () => this.#hover(null));
  }

  /** The longer side of the set's outline lies across. */
  #load() {
    const { set } = this.bench.state.model;
    const { noun, map, isImages } = set.scene;
    const spans = [0, 1].map((way) => map.places.reduce((most, place) => Math.max(most, 2 * Math.abs(place[way] - 0.5)), 0.3));
    const ways = spans[0] >= spans[1] ? [0, 1] : [1, 0];
    this.#shares = map.places.map((place) => ways.map((way) => 0.5 + ((place[way] - 0.5) / spans[way]) * (1 - 2 * MARGIN)));
    this.#aspect = spans[ways[0]] / spans[ways[1]];
    this.#pointed = null;
    this.viewport.reset();
    this.title.textContent = `Every ${noun}`;
    this.canvas.ariaLabel = `A map of every ${noun}`;
    const nearest = map.neighbours === 1 ? "nearest" : `${map.neighbours} nearest`;
    const against = map.kept > map.keptByAxes ? `PCA keeps ${wholePercent(map.keptByAxes)}. Long distances mean little.` : "It is the plane of PCA.";
    const faithfulness = `The map keeps ${wholePercent(map.kept)} of each ${noun}'s ${nearest} by ${isImages ? "pixels" : "entries"}. ${against}`;
    this.faithfulness.textContent = map.neighbours ? faithfulness : "";
  }

  /** A portrait under the point, or else the nearest dot within reach. @param {number[]} point */
  #imageAt(point) {
    const box = this.picture?.portraits.find(({ x, y, width, height }) => 2 * Math.abs(point[0] - x) <= width && 2 * Math.abs(point[1] - y) <= height);
    if (box) return box.image;
    const distances = this.#points.map((other) => distance(point, other));
    const least = distances.reduce((one, other) => Math.min(one, other));
    return least <= REACH ? distances.indexOf(least) : null;
  }

  /** @param {number[] | null} point */
  #hover(point) {
    const { tip, state } = this.bench;
    const image = point && this.#imageAt(point);
    if (point && image !== null) {
      const { set, scene } = state.model;
      const words = `${capital(set.scene.noun)} ${image}, error ${percent(scene.errors[1][image])}`;
      const beside = this.#points[image].map((at) => at + 10);
      tip.show(this.canvas, beside, [element("b", {}, words), set.about(image), this.tool === "pick" ? this.bench.offer(1, image) : ""]);
    } else {
      tip.hide();
    }
    if (image === this.#pointed) return;
    this.#pointed = image;
    this.paint();
  }

  /** @param {number[]} point */
  #click(point) {
    const face = this.#imageAt(point);
    if (face === null) return;
    this.bench.choose({ face });
    if (this.tool === "pick") this.bench.toggle(1, face);
  }

  /** @param {PointerEvent} event */
  #closeLasso(event) {
    const pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    const outline = new Path2D(`M${this.#lasso.join("L")}z`);
    this.#lasso = [];
    pen.resetTransform();
    const inside = [...this.#points.keys()].filter((image) => pen.isPointInPath(outline, this.#points[image][0], this.#points[image][1]));
    this.paint();
    if (event.type === "pointerup") this.bench.select(inside, event.shiftKey, "The lasso holds no");
  }

  /** An arrow leads to the nearest image that way. @param {KeyboardEvent} event */
  #press(event) {
    const { key } = event;
    const { face } = this.bench.state.place;
    if (event.altKey || event.metaKey || event.ctrlKey) return;
    if (key in ARROWS) {
      const [right, down] = ARROWS[/** @type {keyof typeof ARROWS} */ (key)];
      const [x, y] = this.#points[face];
      const costs = this.#points.map((point) => {
        const ahead = (point[0] - x) * right + (point[1] - y) * down;
        return ahead > 0 ? ahead + 2 * Math.abs((point[0] - x) * down + (point[1] - y) * right) : Infinity;
      });
      const least = costs.reduce((one, other) => Math.min(one, other));
      this.#pointed = least < Infinity ? costs.indexOf(least) : face;
      this.bench.move({ face: this.#pointed });
    } else if (key === "Enter" || key === " ") {
      if (!event.repeat) this.bench.toggle(1, face);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {number} width @param {number} height @returns {number} The side of each image's fair share of the picture. */
  #arrange(width, height) {
    const { viewport } = this;
    const { face } = this.bench.state.place;
    // Distances in the plane mean little, so it may be stretched by a half to fill the box.
    const wide = Math.min(width, 1.5 * height * this.#aspect);
    const fitted = [wide, Math.min(height, (1.5 * wide) / this.#aspect)];
    const spacing = Math.min(MOST_FITTED_SPACING, Math.sqrt((fitted[0] * fitted[1]) / this.#shares.length));
    viewport.arrange({ corner: [0, 0], room: [width, height], fitted, mostZoom: MOST_SPACING / spacing });
    if (this.#revealedFor.haveChanged(face) && !viewport.shows(this.#shares[face])) viewport.reveal(this.#shares[face]);
    return spacing * viewport.zoom;
  }

  #redraw() {
    this.paint();
    this.draw();
  }

  paint() {
    const { viewport, bench } = this;
    const { model, marks, order, colours } = bench.state;
    if (this.#loadedFor.haveChanged(model.set)) this.#load();
    const { pen, width, height, ink } = cleared(this.canvas);
    if (!width || !height) return;
    const spacing = this.#arrange(width, height);
    const isStale = this.#baseFor.haveChanged(model, marks, order, colours, ink, this.canvas.width, this.canvas.height, model.set.atlas.complete, viewport.zoom, ...viewport.centre);
    if (this.#base && !isStale) {
      pen.putImageData(this.#base, 0, 0);
    } else {
      this.#points = this.#shares.map(([across, down]) => [viewport.toScreen(0, across), viewport.toScreen(1, down)]);
      this.picture = new MapPicture(pen, bench, this.#points, { width, height, spacing, ink });
      this.picture.drawBase();
      this.#base = pen.getImageData(0, 0, this.canvas.width, this.canvas.height);
    }
    this.picture?.drawOver(this.#pointed);
    if (this.#lasso.length) {
      const outline = new Path2D(`M${this.#lasso.join("L")}z`);
      Object.assign(pen, { fillStyle: "#12a08f26", strokeStyle: "#12a08f", lineWidth: 1.5 });
      pen.fill(outline);
      pen.stroke(outline);
    }
  }

  draw() {
    this.tools.show(this.tool);
    update(/** @type {HTMLElement} */ (this.tools.buttons.get("pick")), { hidden: !this.bench.state.hasSolver });
    for (const tool of this.tools.buttons.keys()) this.node.classList.toggle(`with-${tool}`, tool === this.tool);
    this.node.classList.toggle("zoomed", this.viewport.zoom > 1);
  }

  /** The part that is on the screen, drawn again more finely. */
  #png() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = Math.ceil(SAVED_WIDTH / width);
    const canvas = element("canvas", { width: scale * width, height: scale * height });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: this.bench.background });
    pen.scale(scale, scale);
    pen.fillRect(0, 0, width, height);
    const { color: ink } = getComputedStyle(this.canvas);
    new MapPicture(pen, this.bench, this.#points, { width, height, spacing: this.#arrange(width, height), ink }).drawBase();
    return canvas.toDataURL();
  }

  #table() {
    const { set, scene } = this.bench.state.model;
    const { names, labels, map } = set.scene;
    const lines = map.places.map((place, image) => [image, names[image], scene.errors[1][image], labels?.[image], scene.picks[1][scene.clusters[image]], ...place]);
    return [["image", "name", "error", "label", "cluster", "x", "y"], ...lines];
  }
}
