// @ts-check
// Asks for a run when Streamlit gives a download up, so that the page can say why. See file_button.py.

import { mounted } from "#views/parts/dom.js";

class DownloadWatch {
  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    root.append(document.createElement("span")); // an empty component counts as not yet drawn
    const reported = new WeakSet();
    const changes = new MutationObserver(() => {
      for (const error of document.querySelectorAll("[data-testid=stDownloadButtonError]")) {
        if (!reported.has(error)) this.send?.("given_up", true);
        reported.add(error);
      }
    });
    changes.observe(document.body, { childList: true, subtree: true });
    signal.addEventListener("abort", () => changes.disconnect());
  }

  /** @param {null} _data @param {(name: string, value: boolean) => void} send */
  receive(_data, send) {
    this.send = send;
  }
}

export default mounted(".download-watch", DownloadWatch);
