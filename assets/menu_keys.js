// @ts-check
// Streamlit puts an open menu at the end of the document, and leaves the focus on its button. Here
// the menu takes the focus, and Tab leaves it as if it stood right after that button.

import { tabStops } from "./tab_stops.js";

export const MENU = "[data-testid=stPopoverBody]";
const OPEN_BUTTON = "[data-testid=stPopoverButton][aria-expanded=true]";

/** The button of the menu that is open. */
export function menuButton() {
  return tabStops(document).find((control) => control.matches(OPEN_BUTTON));
}

/** The menu itself takes the focus, since its controls may come later. */
function enterNewMenu() {
  const menu = /** @type {HTMLElement | null} */ (document.querySelector(`${MENU}:not([tabindex])`));
  if (!menu) return;
  menu.tabIndex = -1;
  menu.focus({ preventScroll: true });
}

/** @param {KeyboardEvent} event */
function moveInMenu(event) {
  const focus = /** @type {HTMLElement} */ (event.target);
  const menu = focus.closest(MENU);
  if (!menu) return;
  const stops = tabStops(menu);
  if (event.key === "ArrowDown" && focus === menu) {
    event.preventDefault();
    stops[0]?.focus();
  }
  if (event.key !== "Tab") return;
  const side = event.shiftKey ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
  if (stops.some((stop) => focus.compareDocumentPosition(stop) & side)) return;
  const button = menuButton();
  button?.focus();
  button?.click();
  // Forwards, the browser goes on from the button.
  if (event.shiftKey) event.preventDefault();
}

const changes = new MutationObserver(enterNewMenu);

export function watchMenus() {
  addEventListener("keydown", moveInMenu, true);
  changes.observe(document.body, { childList: true, subtree: true });
}
