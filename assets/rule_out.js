// @ts-check
// The key rows on their picture. A click questions one, and a drag rules out the rows that it crosses.

import { clamp, element } from "#views/parts/dom.js";
import clickable from "./clickable.js";

const LEAST_DRAG = 6; // pixels

/**
 * @param {PointerEvent} start
 * @param {HTMLElement} picture
 * @param {number} count Of rows.
 * @param {(rows: number[]) => void} send Takes the first and the last row.
 */
function follow(start, picture, count, send) {
  const band = element("span", { class: "band excluded" });
  const dragging = new AbortController();
  const { signal } = dragging;
  /** @type {number[] | null} */
  let rows = null;
  /** @param {PointerEvent} event */
  const rowUnder = (event) => {
    const { top, height } = picture.getBoundingClientRect();
    return clamp(Math.floor(((event.clientY - top) / height) * count), 0, count - 1);
  };
  const first = rowUnder(start);
  const cancel = () => {
    dragging.abort();
    band.remove();
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    if (!rows && Math.abs(event.clientY - start.clientY) < LEAST_DRAG) return;
    rows = [first, rowUnder(event)].sort((one, other) => one - other);
    // With the pointer captured, the release is no click on a key row.
    picture.setPointerCapture(event.pointerId);
    band.style.cssText = `top:${(100 * rows[0]) / count}%;height:${(100 * (rows[1] - rows[0] + 1)) / count}%;width:100%`;
    picture.append(band);
  };
  const end = () => {
    dragging.abort();
    if (rows) send(rows);
  };
  document.addEventListener("pointermove", move, { signal });
  document.addEventListener("pointerup", end, { signal });
  document.addEventListener("pointercancel", cancel, { signal });
  document.addEventListener("keydown", (event) => event.key === "Escape" && cancel(), { signal });
}

/**
 * @param {object} call
 * @param {{html: string, rows: number}} call.data
 * @param {HTMLElement} call.parentElement
 * @param {(event: string, value: unknown) => void} call.setTriggerValue
 */
export default function ({ data, parentElement, setTriggerValue }) {
  const checkbox = () => /** @type {HTMLInputElement | null} */ (parentElement.querySelector(".alone input"));
  const before = checkbox();
  const hadFocus = before === document.activeElement;
  clickable({ data: data.html, parentElement, setTriggerValue });
  // The server knows nothing of the checkbox, so its state is carried over to the new markup.
  const after = checkbox();
  if (before && after) after.checked = before.checked;
  if (hadFocus) after?.focus({ preventScroll: true });
  const picture = /** @type {HTMLElement} */ (parentElement.querySelector(".marked"));
  picture.ondragstart = () => false;
  picture.onpointerdown = (event) => {
    // A finger's drag scrolls the page.
    if (event.button !== 0 || event.pointerType === "touch") return;
    follow(event, picture, data.rows, (rows) => setTriggerValue("rule_out", rows));
  };
}
