// Small helpers for building elements. Text always goes in as text, never as markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export const FINE_SIDE = 64; // as in tcore/pictures/markup.py

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// Streamlit calls a component again whenever its data changes. One object serves all the calls.
export function mounted(selector, Component) {
  return (call) => {
    const root = call.parentElement.querySelector(selector);
    if (!root.component || root.leaving.signal.aborted) {
      root.leaving = new AbortController();
      root.replaceChildren();
      root.component = new Component(root, root.leaving.signal);
    }
    root.component.receive(call.data, call.setTriggerValue);
    // It also cleans up after a call that another has overtaken, while the element stays.
    return () => queueMicrotask(() => root.isConnected || root.leaving.abort());
  };
}
