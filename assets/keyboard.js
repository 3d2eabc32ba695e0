// @ts-check
// Starts what every page needs for a keyboard. That outlasts a change of pages, as the focus must.

import { keepFocus } from "./focus.js";
import { watchMenus } from "./menu_keys.js";

/** @param {{parentElement: HTMLElement}} call */
export default function ({ parentElement }) {
  // Imported modules are loaded once, so starting them again adds no listener.
  watchMenus();
  keepFocus();
  // An empty component counts as one that is still loading.
  parentElement.querySelector(".keyboard")?.replaceChildren(document.createElement("span"));
}
