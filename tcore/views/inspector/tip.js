// @ts-check
// The words beside the pointer.

import { clamp, element } from "../parts/dom.js";

const OFFSET = 14;

export class Tip {
  /** @param {HTMLElement} root It keeps the tip inside it. */
  constructor(root) {
    this.root = root;
    /** @type {HTMLElement} */
    this.node = element("div", { class: "tip", hidden: "", "aria-hidden": true });
  }

  /** @param {HTMLElement} over @param {number[]} point In that element. @param {(string | Node)[]} lines */
  show(over, point, lines) {
    this.node.replaceChildren(...lines.filter(Boolean).map((line) => element("div", {}, line)));
    this.node.hidden = false;
    const [inner, outer] = [over.getBoundingClientRect(), this.root.getBoundingClientRect()];
    const left = clamp(inner.left - outer.left + point[0] + OFFSET, 0, outer.width - this.node.offsetWidth);
    this.node.style.translate = `${left}px ${inner.top - outer.top + point[1] + OFFSET}px`;
  }

  hide() {
    this.node.hidden = true;
  }
}
