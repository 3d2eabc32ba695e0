// @ts-check
// A run can replace, remove or disable the control that has the focus, which would send a keyboard's
// user back to the top. The focus then goes to the control of the same name, or to the one in its place.
// So no page does that itself. The same control may be drawn after the old one has gone, and then takes over.

import { MENU, menuButton } from "./menu_keys.js";
import { canHaveFocus, controls, tabStops } from "./tab_stops.js";

const AT_REST = "[data-test-script-state=notRunning]";

/** A button's count or time, which changes with every run, is no part of its name. @param {Element} control */
function nameOf(control) {
  const labels = /** @type {HTMLInputElement} */ (control).labels;
  const words = control.ariaLabel ?? labels?.[0]?.textContent ?? control.textContent ?? "";
  return `${control.tagName} ${control.role} ${words.replace(/\(.*\)/, "")}`;
}

/** @param {HTMLElement} control @param {HTMLElement[]} stops */
function before(control, stops) {
  return stops.filter((stop) => control.compareDocumentPosition(stop) & Node.DOCUMENT_POSITION_PRECEDING);
}

/** Where a control stood while it had the focus. */
class Place {
  /** @param {HTMLElement} control */
  constructor(control) {
    this.control = control;
    this.name = nameOf(control);
    this.path = location.pathname;
    this.menu = control.closest(MENU);
    /** @type {Element[]} From the nearest outwards. */
    this.ancestors = [];
    for (let outer = control.parentElement; outer; outer = outer.parentElement) this.ancestors.push(outer);
    const stops = tabStops(document);
    this.earlier = before(control, stops);
    this.later = stops.slice(this.earlier.length).filter((stop) => stop !== control);
    // These are other controls, even if they have the same name.
    this.others = new Set(this.namesakes().filter((other) => other !== control));
    const button = this.menu ? menuButton() : undefined;
    /** @type {Place | undefined} */
    this.ofMenuButton = button && new Place(button);
  }

  namesakes() {
    return controls(document).filter((control) => nameOf(control) === this.name && canHaveFocus(control));
  }

  /** @returns {HTMLElement | undefined} */
  successor() {
    if (canHaveFocus(this.control)) return this.control;
    if (this.ofMenuButton && !this.menu?.isConnected) return this.ofMenuButton.successor();
    const stops = tabStops(document);
    const namesakes = this.namesakes().filter((control) => !this.others.has(control));
    const distance = (/** @type {HTMLElement} */ control) => Math.abs(before(control, stops).length - this.earlier.length);
    if (namesakes.length) return namesakes.toSorted((one, other) => distance(one) - distance(other))[0];
    if (location.pathname !== this.path) return pageTitle();
    // A slider or a field may yet come back, and until then its keys must not change another.
    if (!this.control.matches("button, a") && !document.querySelector(AT_REST)) return undefined;
    return this.neighbour(stops);
  }

  /** A new control where this one stood; or else the one after it or before it. @param {HTMLElement[]} stops */
  neighbour(stops) {
    const start = stops.findLastIndex((stop) => this.earlier.includes(stop)) + 1;
    const end = stops.findIndex((stop, at) => at >= start && this.later.includes(stop));
    const newcomers = stops.slice(start, end < 0 ? undefined : end);
    const candidates = newcomers.length ? newcomers : [stops[start], stops[start - 1]].filter(Boolean);
    const nearestBox = this.ancestors.find((outer) => candidates.some((stop) => outer.contains(stop)));
    return candidates.find((stop) => nearestBox?.contains(stop));
  }
}

function pageTitle() {
  const title = document.querySelector("h1") ?? undefined;
  title?.setAttribute("tabindex", "-1");
  return title;
}

/** @type {Place | undefined} None while the pointer is in use. */
let place;
/** @type {HTMLElement | undefined} It has the focus until the user goes on, or a better one is drawn. */
let standIn;
let isByKeyboard = false;

function notePlace() {
  const focus = /** @type {HTMLElement} */ (document.activeElement);
  if (!isByKeyboard || focus === document.body || focus === standIn) return;
  place = new Place(focus);
  standIn = undefined;
}

function onKey() {
  isByKeyboard = true;
  standIn = undefined;
  notePlace();
}

function onPointer() {
  isByKeyboard = false;
  place = standIn = undefined;
}

function restoreFocus() {
  const focus = document.activeElement ?? document.body;
  const isLost = focus === document.body || !canHaveFocus(focus);
  // A control that is still there, and that nothing stands in for, was left on purpose.
  if (!place || !(isLost || focus === standIn) || (!standIn && canHaveFocus(place.control))) return;
  const successor = place.successor();
  if (!successor) return;
  standIn = successor;
  successor.focus({ preventScroll: true });
}

const changes = new MutationObserver(restoreFocus);

export function keepFocus() {
  addEventListener("keydown", onKey, true);
  addEventListener("pointerdown", onPointer, true);
  addEventListener("focusin", notePlace, true);
  changes.observe(document.body, { childList: true, subtree: true, attributeFilter: ["disabled", "data-test-script-state"] });
}
