// What the lessons that draw in SVG share.

import { putPixels } from "../../parts/canvas.js";

// Grey values in 0..1, as the address of a picture.
export function pictureOf(width, height, valueAt) {
  const canvas = putPixels(document.createElement("canvas"), width, height, (data) => {
    for (let at = 0; at < width * height; at++) {
      const level = 255 * valueAt(Math.floor(at / width), at % width);
      data.set([level, level, level, 255], 4 * at);
    }
  });
  return canvas.toDataURL();
}

// Where a pointer is, in the coordinates of an SVG element.
export function within(node, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(node.getScreenCTM().inverse());
}
