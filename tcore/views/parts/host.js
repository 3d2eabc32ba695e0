// @ts-check
// What a saved file or a notebook's frame gives a component. It has no solver, so a click goes nowhere.

/**
 * @param {(call: object) => void} component
 * @param {Element} parentElement
 * @param {object} data
 */
export function mount(component, parentElement, data) {
  component({ parentElement, data, setTriggerValue: () => {} });
}

export function savedData() {
  return JSON.parse(document.getElementById("result")?.textContent ?? "null");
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
