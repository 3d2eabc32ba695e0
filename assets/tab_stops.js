// @ts-check
// The controls of a page, and those that Tab reaches.

const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex]";

/** @param {Element} node */
export function canHaveFocus(node) {
  return node.checkVisibility({ visibilityProperty: true }) && !node.matches(":disabled, [inert], [inert] *");
}

/**
 * Also those that only the arrow keys reach, such as a gallery's.
 * @param {ParentNode} root
 */
export function controls(root) {
  return /** @type {HTMLElement[]} */ ([...root.querySelectorAll(CONTROLS)]);
}

/**
 * In the order of Tab.
 * @param {ParentNode} root
 */
export function tabStops(root) {
  return controls(root).filter((control) => control.tabIndex >= 0 && canHaveFocus(control));
}
