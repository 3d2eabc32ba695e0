// @ts-check
// A hidden component that hands its data to another one. Streamlit sends a component's data whole
// whenever any of it changes, so what is large and changes seldom travels in a parcel of its own.

import { announce, latest } from "#views/parts/bus.js";

/** @param {{data: {name: string, content: unknown}, parentElement: HTMLElement}} call */
export default function ({ data, parentElement }) {
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".parcel"));
  // An empty component counts as one that is still loading.
  root.replaceChildren(document.createElement("span"));
  announce(data.name, data.content);
  const kept = /** @type {Record<string, unknown>} */ (latest);
  return () =>
    queueMicrotask(() => {
      if (!root.isConnected && kept[data.name] === data.content) delete kept[data.name];
    });
}
