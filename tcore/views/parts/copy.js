// A button that copies a text, or the address of what is on screen.

import { announce } from "./bus.js";
import { element, mounted } from "./dom.js";

// Browsers keep the clipboard API from pages served over plain HTTP, as a classroom's is.
function copyBySelection(text) {
  const field = element("textarea", { style: "position:fixed;opacity:0" }, text);
  document.body.append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  return copied;
}

class Copy {
  constructor(root) {
    this.button = element("button", { "aria-live": "polite" });
    this.button.onclick = () => this.copy();
    root.append(this.button);
  }

  receive({ label, query, text, help, done }) {
    Object.assign(this, { label, query, text, done });
    if (this.button.textContent !== done) this.button.textContent = label;
    this.button.title = help;
  }

  // The other components add what they show, and the server has not heard of yet.
  address() {
    const query = new URLSearchParams(this.query);
    announce("link", query);
    return `${location.origin}${location.pathname}?${query}`;
  }

  async copy() {
    const text = this.text ?? this.address();
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      if (!copyBySelection(text)) return prompt("The browser would not copy. Here it is:", text);
      this.button.focus();
    }
    this.button.textContent = this.done;
    setTimeout(() => (this.button.textContent = this.label), 1800);
  }
}

export default mounted(".copy", Copy);
