// One captioned picture, with layers over it: a lit share, marked rows, and a cursor.

import { putPixels } from "./canvas.js";
import { channelsOf } from "./colours.js";
import { element, FINE_SIDE } from "./dom.js";

const TILE_LINES = 120;

function tint(canvas, width, height, colour, opacityAt) {
  const [red, green, blue] = channelsOf(colour);
  putPixels(canvas, width, height, (data) => {
    for (let at = 0; at < data.length; at += 4) {
      data[at] = red;
      data[at + 1] = green;
      data[at + 2] = blue;
      data[at + 3] = 255 * opacityAt(at / 4);
    }
  });
}

export class Plate {
  constructor(kind, tag = "figure") {
    this.canvas = element("canvas", { class: "base", role: "img" });
    const layer = (name) => element("canvas", { class: name, "aria-hidden": true, hidden: "" });
    this.share = layer("share");
    this.marks = layer("marks");
    this.cursor = element("span", { class: "cursor", hidden: "" });
    this.frame = element("span", { class: "frame" }, this.canvas, this.share, this.marks, this.cursor);
    this.above = element("span", { class: "above" });
    this.below = element("span", { class: "below" });
    this.node = element(tag, { class: `plate ${kind}` }, this.above, this.frame, this.below);
  }

  caption(above, below, description) {
    this.above.textContent = above;
    this.below.textContent = below;
    this.canvas.setAttribute("aria-label", description);
  }

  photograph(picture) {
    Object.assign(this.canvas, { width: picture.naturalWidth, height: picture.naturalHeight });
    this.canvas.getContext("2d").drawImage(picture, 0, 0);
    this.canvas.classList.toggle("crisp", Math.min(this.canvas.width, this.canvas.height) <= FINE_SIDE);
  }

  grey(values, ...how) {
    this.paint([values], ...how);
  }

  // `channels` are red, green and blue, or grey alone, and `grid` is their [width, height].
  // Where `isShown` says no, the picture is left open.
  paint(channels, grid, [black, white], isShown = () => true) {
    putPixels(this.canvas, ...grid, (data) => {
      const [red, green = red, blue = red] = channels;
      const scale = 255 / (white - black);
      for (let at = 0; at < red.length; at++) {
        data[4 * at] = scale * (red[at] - black);
        data[4 * at + 1] = scale * (green[at] - black);
        data[4 * at + 2] = scale * (blue[at] - black);
        data[4 * at + 3] = isShown(at) ? 255 : 0;
      }
    });
  }

  // Colours each pixel by how much of it comes from `part`.
  light(part, total, grid, colour) {
    this.share.hidden = !part;
    if (part) tint(this.share, ...grid, colour, (at) => Math.sqrt(part[at] / (total[at] || 1)));
  }

  // `strengths` maps rows, or pixels, to opacities.
  mark(strengths, scene, isShown) {
    const grid = [scene.pixels ? scene.width : 1, scene.height];
    // On a fine picture one pixel would be too small to see, so its neighbours are marked too.
    const around = Math.max(...grid) > FINE_SIDE ? [0, -1, 1, -grid[0], grid[0]] : [0];
    // A tile has fewer lines than a tall image has rows, and would skip a tick that is one row high.
    const below = Array.from({ length: Math.ceil(scene.height / TILE_LINES) }, (_, step) => step);
    const spread = scene.pixels ? around : below;
    const marked = new Map([...strengths].flatMap(([row, strength]) => spread.map((step) => [row + step, strength])));
    const opacityAt = (row) => marked.get(row) ?? 0;
    this.marks.classList.toggle("of-pixels", scene.pixels);
    this.marks.hidden = true;
    if (isShown) tint(this.marks, ...grid, scene.rowColour, opacityAt);
  }

  pointAt(row, { pixels, width, height }) {
    this.cursor.hidden = row === null;
    if (row === null) return;
    const across = pixels ? width : 1;
    Object.assign(this.cursor.style, {
      top: `${(100 * Math.floor(row / across)) / height}%`,
      left: `${(100 * (row % across)) / across}%`,
      height: `${100 / height}%`,
      width: `${100 / across}%`,
    });
  }
}
