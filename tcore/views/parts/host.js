// @ts-check
// What a saved file or a notebook's frame gives a component. It has no solver, so a click goes nowhere.

/**
 * @typedef {(call: object) => void} Component
 * @typedef {Record<string, Component>} Views By the names of their folders.
 */

/**
 * @param {Component} component
 * @param {Element | null} parentElement
 * @param {object} data
 */
export function mount(component, parentElement, data) {
  component({ parentElement, data, setTriggerValue: () => {} });
}

/** Each view that page.py has embedded, by its name, with the element around it and its data. */
export function embeddedViews() {
  const scripts = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("script[data-view]")]);
  return scripts.map((script) => ({
    name: script.dataset.view ?? "",
    parent: script.parentElement,
    data: JSON.parse(script.textContent ?? "null"),
  }));
}

/** @param {Views} views */
export default function mountAll(views, embedded = embeddedViews()) {
  for (const { name, parent, data } of embedded) mount(views[name], parent, data);
}

/** @param {HTMLElement} frame */
function suitTheNotebook(frame) {
  // Notebooks have their own switch for the theme, which only the colour of their text betrays.
  const [, green] = getComputedStyle(frame).color.match(/[\d.]+/g) ?? [];
  document.documentElement.style.colorScheme = Number(green) > 128 ? "dark" : "light";
  new ResizeObserver(() => {
    const { height } = document.documentElement.getBoundingClientRect();
    if (height) frame.style.height = `${Math.ceil(height)}px`;
  }).observe(document.documentElement);
}

if (location.href === "about:srcdoc" && frameElement) suitTheNotebook(/** @type {HTMLElement} */ (frameElement));
