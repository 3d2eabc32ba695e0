// @ts-check
// Draws the map: dots from afar, portraits from near, and the lines from an image to its representatives.

/** @typedef {import("./main.js").Bench} Bench */
/** @typedef {{image: number, x: number, y: number, width: number, height: number}} Box */

const SMALLEST_PORTRAIT = 19; // pixels, of the longer side
const LARGEST_PORTRAIT = 64;
const OF_A_PICK = [18, 24];
const ROOM = 0.8; // of their sides, so that two portraits may overlap at a corner
const FAINT_SHARE = 0.02;
const UNSELECTED = 0.3;

/** Each box that has room beside those before it. @param {Box[]} boxes @param {number} side No box is larger. */
function apart(boxes, side) {
  /** @type {Map<number, Box[]>} */
  const cells = new Map();
  const keyOf = (/** @type {Box} */ box) => Math.floor(box.x / side) + 1000 * Math.floor(box.y / side);
  const around = [-1001, -1000, -999, -1, 0, 1, 999, 1000, 1001];
  return boxes.filter((box) => {
    const key = keyOf(box);
    /** @param {Box} other */
    const overlaps = (other) => 2 * Math.abs(other.x - box.x) < ROOM * (other.width + box.width) && 2 * Math.abs(other.y - box.y) < ROOM * (other.height + box.height);
    if (around.some((step) => cells.get(key + step)?.some(overlaps))) return false;
    cells.set(key, [...(cells.get(key) ?? []), box]);
    return true;
  });
}

export class MapPicture {
  /** @type {Box[]} The portraits that are drawn. */
  portraits = [];

  /**
   * @param {CanvasRenderingContext2D} pen @param {Bench} bench
   * @param {number[][]} points Of every image, on the screen.
   * @param {{width: number, height: number, spacing: number, ink: string}} how `spacing` is the side of each image's fair share of the map.
   */
  constructor(pen, bench, points, { width, height, spacing, ink }) {
    const { marks, place } = bench.state;
    this.pen = pen;
    this.bench = bench;
    this.points = points;
    this.spacing = spacing;
    this.ink = ink;
    this.picks = new Set(marks.picks[1]);
    this.selected = new Set(place.selected);
    const margin = LARGEST_PORTRAIT / 2;
    this.inSight = [...points.keys()].filter((image) => Math.abs(points[image][0] - width / 2) < width / 2 + margin && Math.abs(points[image][1] - height / 2) < height / 2 + margin);
  }

  /** @param {number} image @param {number} side @returns {Box} */
  #box(image, side) {
    const { aspect } = this.bench.state.model.set.scene;
    const [x, y] = this.points[image];
    return { image, x, y, width: side * Math.min(1, aspect), height: side / Math.max(1, aspect) };
  }

  /** @param {Box} box @param {string} colour @param {number} border */
  #portrait({ image, x, y, width, height }, colour, border) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: border });
    this.pen.strokeRect(x - (width + border) / 2, y - (height + border) / 2, width + border, height + border);
    this.bench.state.model.set.drawPortrait(this.pen, image, x - width / 2, y - height / 2, width, height);
  }

  /** @param {number} image @param {number} radius */
  #circle(image, radius) {
    this.pen.beginPath();
    this.pen.arc(this.points[image][0], this.points[image][1], radius, 0, 2 * Math.PI);
  }

  /** The selection comes first, and then the representatives. Whatever has no room stays a dot. */
  #placePortraits() {
    const { picks, selected } = this;
    const side = Math.min(LARGEST_PORTRAIT, 0.5 * this.spacing);
    const ofPick = Math.max(side, Math.min(OF_A_PICK[1], Math.max(OF_A_PICK[0], 0.7 * this.spacing)));
    const rank = (/** @type {number} */ image) => 2 * Number(selected.has(image)) + Number(picks.has(image));
    const wanted = this.inSight.filter((image) => side >= SMALLEST_PORTRAIT || picks.has(image)).sort((one, other) => rank(other) - rank(one));
    this.portraits = apart(wanted.map((image) => this.#box(image, picks.has(image) ? ofPick : side)), ofPick + 2);
  }

  /** @param {(image: number) => boolean} belongs @param {number} opacity @param {number} radius */
  #layer(belongs, opacity, radius) {
    const { pen, bench, picks } = this;
    const pictured = new Set(this.portraits.map((box) => box.image));
    const dots = this.inSight.filter((image) => belongs(image) && !pictured.has(image));
    Object.assign(pen, { globalAlpha: opacity, lineWidth: 2, strokeStyle: bench.colours[1] });
    for (const image of dots) {
      pen.fillStyle = bench.state.colours[image];
      this.#circle(image, picks.has(image) ? 4 : radius);
      pen.fill();
      if (picks.has(image)) pen.stroke();
    }
    for (const box of this.portraits.filter(({ image }) => belongs(image)).reverse()) {
      const isPick = picks.has(box.image);
      this.#portrait(box, isPick ? bench.colours[1] : bench.state.colours[box.image], isPick ? 2.5 : 1.5);
    }
    pen.globalAlpha = 1;
  }

  /** @param {number} image @param {number} radius Of the ring, if the image is a dot. */
  #outline(image, radius) {
    const { pen } = this;
    const box = this.portraits.find((one) => one.image === image);
    this.#circle(image, radius);
    if (box) {
      pen.beginPath();
      pen.rect(box.x - box.width / 2 - 3, box.y - box.height / 2 - 3, box.width + 6, box.height + 6);
    }
    pen.stroke();
  }

  /** The thicker a line, the more of the image's brightness it brings. @param {number} image */
  #lines(image) {
    const { pen, points, bench } = this;
    const { model } = bench.state;
    const parts = model.parts(1, image).filter((part) => part.share >= FAINT_SHARE);
    Object.assign(pen, { strokeStyle: bench.colours[1], lineCap: "round", globalAlpha: 0.8 });
    for (const { slot, share } of parts) {
      pen.lineWidth = 0.6 + 9 * share;
      pen.stroke(new Path2D(`M${points[image]}L${points[model.scene.picks[1][slot]]}`));
    }
    pen.globalAlpha = 1;
    return parts.map((part) => model.scene.picks[1][part.slot]);
  }

  /** All that stays while the crosshair or the pointer moves. */
  drawBase() {
    const { pen, selected } = this;
    const { model } = this.bench.state;
    const radius = Math.min(4, Math.max(1.5, this.spacing / 5));
    this.#placePortraits();
    this.#layer((image) => !selected.has(image), selected.size ? UNSELECTED : 1, radius);
    this.#layer((image) => selected.has(image), 1, radius + 0.7);
    Object.assign(pen, { strokeStyle: this.ink, lineWidth: 1 });
    pen.setLineDash([2, 2]);
    for (const image of model.set.scene.planted[1]) this.#outline(image, 7);
    pen.setLineDash([]);
  }

  /** @param {number | null} pointed */
  drawOver(pointed) {
    const { pen, bench } = this;
    const { place, colours } = bench.state;
    if (pointed !== null) {
      const sideOf = (/** @type {number} */ image) => {
        const box = this.portraits.find((one) => one.image === image);
        return box ? Math.max(box.width, box.height) : OF_A_PICK[1];
      };
      for (const pick of this.#lines(pointed)) this.#portrait(this.#box(pick, sideOf(pick)), bench.colours[1], 2);
      this.#portrait(this.#box(pointed, Math.max(40, sideOf(pointed))), colours[pointed], 2);
    }
    if (pointed === place.face) return;
    Object.assign(pen, { strokeStyle: bench.background, lineWidth: 4 });
    this.#outline(place.face, 6);
    Object.assign(pen, { strokeStyle: this.ink, lineWidth: 2 });
    this.#outline(place.face, 6);
  }
}
