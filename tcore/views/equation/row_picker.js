// Lets the pointer, a finger or the arrow keys choose a row, or a pixel, of a plate.

import { clamp } from "../parts/dom.js";
import { slideByKeys } from "../parts/slider.js";

export class RowPicker {
  constructor(plate, { point, choose }) {
    const frame = (this.frame = plate.frame);
    frame.tabIndex = 0;
    frame.setAttribute("role", "slider");
    frame.setAttribute("aria-orientation", "vertical");
    frame.onpointermove = (event) => point(this.under(event));
    frame.onpointerleave = () => point(null);
    frame.onclick = (event) => choose(this.under(event));
    slideByKeys(frame, {
      stops: () => [...Array(this.height * this.across).keys()],
      present: () => this.row ?? Math.floor(this.height / 2) * this.across + Math.floor(this.across / 2),
      stopsDown: () => this.across,
      point,
      choose,
    });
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
