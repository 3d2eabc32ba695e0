// Tells the server, once, that the page has been scrolled nearly this far.

import { mounted } from "./dom.js";

class Sentinel {
  constructor(root, signal) {
    this.root = root;
    this.observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        this.observer.disconnect();
        this.send("seen", true);
      },
      { scrollMargin: "500px" },
    );
    signal.onabort = () => this.observer.disconnect();
  }

  receive(isWaiting, send) {
    this.send = send;
    if (isWaiting) this.observer.observe(this.root);
  }
}

export default mounted(".sentinel", Sentinel);
