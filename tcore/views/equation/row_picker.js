// Lets the pointer, a finger or the arrow keys choose a row, or a pixel, of a plate.

import { ARROWS, clamp } from "../parts/dom.js";

export class RowPicker {
  constructor(plate, { point, choose }) {
    const frame = (this.frame = plate.frame);
    frame.tabIndex = 0;
    frame.setAttribute("role", "slider");
    frame.setAttribute("aria-orientation", "vertical");
    frame.onpointermove = (event) => point(this.under(event));
    frame.onpointerleave = frame.onblur = () => point(null);
    frame.onclick = (event) => choose(this.under(event));
    frame.onkeydown = (event) => {
      const { height, across } = this;
      const row = this.row ?? Math.floor(height / 2) * across + Math.floor(across / 2);
      if (event.key in ARROWS) {
        const [right, down] = ARROWS[event.key];
        point(clamp(row + down * across + right, 0, height * across - 1));
      } else if (event.key === "Enter" || event.key === " ") {
        choose(row);
      } else {
        return;
      }
      event.preventDefault();
    };
  }

  under(event) {
    const box = this.frame.getBoundingClientRect();
    const cell = (offset, extent, count) => clamp(Math.floor((offset / extent) * count), 0, count - 1);
    const row = cell(event.clientY - box.top, box.height, this.height);
    return row * this.across + cell(event.clientX - box.left, box.width, this.across);
  }

  show(scene, row, name) {
    Object.assign(this, { row, height: scene.height, across: scene.pixels ? scene.width : 1 });
    this.frame.setAttribute("aria-label", `${scene.pixels ? "Pixel" : "Pixel row"} of ${name}`);
    this.frame.setAttribute("aria-valuemax", this.height * this.across - 1);
    this.frame.setAttribute("aria-valuenow", row ?? 0);
  }
}
