// @ts-check
// A canvas keeps the ink of the last theme. No event tells of a new one, but a transition's end does.

/** @param {HTMLElement} root @param {AbortSignal} signal @param {() => void} redraw */
export function onNewTheme(root, signal, redraw) {
  root.style.transition = "color 1ms";
  root.addEventListener("transitionend", ({ target }) => target === root && redraw(), { signal });
}
