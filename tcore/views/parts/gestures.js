// @ts-check
// The wheel, the fingers, the keys and the buttons that zoom and pan a viewport; and the clicks and drags that are left.

import { element } from "./dom.js";

/** @typedef {import("./viewport.js").Viewport} Viewport */

/**
 * @typedef {object} Handlers Points are in the node's own pixels.
 * @property {() => void} redraw
 * @property {(event: PointerEvent) => boolean} pans Whether a drag that starts so moves the picture.
 * @property {(point: number[] | null) => void} hover
 * @property {(point: number[]) => void} click
 * @property {(point: number[], start: number[]) => void} drag
 * @property {(event: PointerEvent) => void} drop
 */

const STILL = { mouse: 3, other: 8 }; // pixels, within which a press is a click
const WHEEL_SPEED = 0.003;
const PIXELS_A_LINE = 30;
const STEP = 2;

/** @param {HTMLElement} node @param {MouseEvent} event */
function pointIn(node, event) {
  const box = node.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** @param {number[]} one @param {number[]} other */
export function distance(one, other) {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}

/** @param {HTMLElement} node @param {Viewport} viewport @param {Handlers} handlers */
export function watchGestures(node, viewport, { redraw, pans, hover, click, drag, drop }) {
  /** @type {Map<number, number[]>} */
  const pressed = new Map();
  /** @type {"press" | "drag" | "pan" | "pinch"} */
  let gesture = "press";
  let [start, isPan] = [[0, 0], false];

  /** @param {number[]} from @param {number[]} to @param {number[]} other The finger that has not moved. */
  const pinch = (from, to, other) => {
    viewport.zoomBy(distance(to, other) / (distance(from, other) || 1), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    viewport.panBy([(to[0] - from[0]) / 2, (to[1] - from[1]) / 2]);
    redraw();
  };

  node.onpointerdown = (event) => {
    node.setPointerCapture(event.pointerId);
    start = pointIn(node, event);
    pressed.set(event.pointerId, start);
    if (pressed.size > 1 && gesture === "drag") drop(event);
    gesture = pressed.size > 1 ? "pinch" : "press";
    isPan = event.button !== 0 || pans(event);
  };
  node.onpointermove = (event) => {
    const [from, to] = [pressed.get(event.pointerId), pointIn(node, event)];
    if (!from) return hover(to);
    if (gesture === "press") {
      if (distance(start, to) < (event.pointerType === "mouse" ? STILL.mouse : STILL.other)) return;
      // The browser is about to take this swipe, to scroll the page.
      const isSteep = Math.abs(to[1] - start[1]) > Math.abs(to[0] - start[0]);
      if (event.pointerType === "touch" && isSteep && getComputedStyle(node).touchAction === "pan-y") return;
      gesture = isPan ? "pan" : "drag";
      hover(null);
    }
    pressed.set(event.pointerId, to);
    const other = [...pressed].find(([id]) => id !== event.pointerId);
    if (other) pinch(from, to, other[1]);
    else if (gesture === "drag") drag(to, start);
    else {
      viewport.panBy([to[0] - from[0], to[1] - from[1]]);
      redraw();
    }
  };
  node.onpointerup = node.onpointercancel = (event) => {
    if (!pressed.delete(event.pointerId)) return;
    if (gesture === "drag") drop(event);
    else if (gesture === "press" && event.type === "pointerup" && event.button === 0) click(start);
    if (!pressed.size) gesture = "press";
  };
  node.onpointerleave = () => hover(null);
  node.addEventListener("contextmenu", (event) => viewport.zoom > 1 && event.preventDefault());

  /** @param {WheelEvent} event */
  const turn = (event) => {
    if (viewport.zoom === 1 && event.deltaY >= 0 && !event.ctrlKey) return; // the page may scroll
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_A_LINE : 1);
    viewport.zoomBy(Math.exp(-WHEEL_SPEED * pixels), pointIn(node, event));
    hover(null);
    redraw();
  };
  node.addEventListener("wheel", turn, { passive: false });
}

/**
 * Buttons that zoom about a spot, and the keys +, - and 0 on `node` that do the same.
 * @param {HTMLElement} node @param {Viewport} viewport
 * @param {() => number[]} spot As shares of the picture.
 * @param {() => void} redraw
 * @returns {HTMLElement}
 */
export function zoomButtons(node, viewport, spot, redraw) {
  /** @param {number} factor */
  const zoom = (factor) => {
    const shares = viewport.shows(spot()) ? spot() : viewport.centre;
    viewport.zoomBy(factor, shares.map((share, axis) => viewport.toScreen(axis, share)));
    redraw();
  };
  /** @type {Record<string, number>} */
  const factors = { "+": STEP, "=": STEP, "-": 1 / STEP, 0: 0 };
  node.addEventListener("keydown", (event) => {
    if (event.key in factors && !event.ctrlKey && !event.metaKey) zoom(factors[event.key]);
  });
  const buttons = [["−", "Zoom out", "-"], ["+", "Zoom in", "+"]].map(([sign, title, key]) => {
    const button = element("button", { title, "aria-label": title, tabindex: -1 }, sign);
    button.onclick = () => zoom(factors[key]);
    return button;
  });
  return element("span", { class: "zoom" }, ...buttons);
}
