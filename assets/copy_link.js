// A button that copies the address of what is on screen.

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

class CopyLink {
  constructor(root) {
    this.button = element("button", { "aria-live": "polite" }, "Copy link");
    this.button.onclick = () => this.copy();
    root.append(this.button);
  }

  receive({ query, help, done }) {
    Object.assign(this, { query, done });
    this.button.title = help;
  }

  async copy() {
    const link = `${location.origin}${location.pathname}?${this.query}`;
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      if (!copyBySelection(link)) return prompt("The browser would not copy. Here is the link:", link);
      this.button.focus();
    }
    this.button.textContent = this.done;
    setTimeout(() => (this.button.textContent = "Copy link"), 1800);
  }
}

export default mounted(".copy-link", CopyLink);
