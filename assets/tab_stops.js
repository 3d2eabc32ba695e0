// @ts-check
// The controls that Tab reaches.

const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex]";

/** @param {Element} node */
export function canHaveFocus(node) {
  return node.checkVisibility({ visibilityProperty: true }) && !node.matches(":disabled, [inert], [inert] *");
}

/**
 * In the order of Tab.
 * @param {ParentNode} root
 * @returns {HTMLElement[]}
 */
export function tabStops(root) {
  const controls = /** @type {HTMLElement[]} */ ([...root.querySelectorAll(CONTROLS)]);
  return controls.filter((control) => control.tabIndex >= 0 && canHaveFocus(control));
}
