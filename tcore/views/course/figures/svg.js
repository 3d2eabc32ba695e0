// What the lessons that draw in SVG share.

// Grey values in 0..1, as the address of a picture.
export function pictureOf(width, height, valueAt) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const picture = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    const level = 255 * valueAt(Math.floor(at / width), at % width);
    picture.data.set([level, level, level, 255], 4 * at);
  }
  canvas.getContext("2d").putImageData(picture, 0, 0);
  return canvas.toDataURL();
}

// Where a pointer is, in the coordinates of an SVG element.
export function within(node, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(node.getScreenCTM().inverse());
}
