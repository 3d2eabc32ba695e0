// A page of the set as small pictures. Pointing shows one, and a click or Enter pins it.

import { ARROWS, clamp, element } from "../parts/dom.js";

export class Strip {
  constructor({ point, pin }) {
    this.list = element("div", { class: "faces", role: "listbox", tabindex: 0 });
    this.title = element("span");
    this.place = element("span");
    this.previous = element("button", { "aria-label": "Previous page" }, "‹");
    this.next = element("button", { "aria-label": "Next page" }, "›");
    this.pager = element("span", { class: "pager" }, this.previous, this.place, this.next);
    this.node = element("div", { class: "set" }, element("p", {}, this.title, this.pager), this.list);
    this.previous.onclick = () => pin(this.scene.previous);
    this.next.onclick = () => pin(this.scene.next);

    // A finger's events stay with the picture that it first touched, so look under it.
    const whenOverOne = (act) => (event) => {
      const option = document.elementFromPoint(event.clientX, event.clientY);
      if (option?.parentNode === this.list) act(Number(option.dataset.index));
    };
    this.list.onpointermove = this.list.onpointerdown = whenOverOne(point);
    this.list.onpointerup = (event) => {
      if (event.button === 0) whenOverOne(pin)(event);
    };
    this.list.onpointerleave = this.list.onpointercancel = this.list.onblur = () => point(null);
    this.list.onkeydown = (event) => {
      const reached = this.reachedBy(event.key);
      if (reached !== undefined) point(reached);
      else if (event.key === "Enter" || event.key === " ") pin(this.active);
      else if (event.key === "PageUp" && !this.pager.hidden) pin(this.scene.previous);
      else if (event.key === "PageDown" && !this.pager.hidden) pin(this.scene.next);
      else return;
      event.preventDefault();
    };
  }

  reachedBy(key) {
    const indices = [...this.options.keys()];
    if (key === "Home") return indices[0];
    if (key === "End") return indices.at(-1);
    if (!(key in ARROWS)) return undefined;
    const [right, down] = ARROWS[key];
    const perLine = getComputedStyle(this.list).gridTemplateColumns.split(" ").length;
    return indices[clamp(indices.indexOf(this.active) + right + down * perLine, 0, indices.length - 1)];
  }

  load({ scene, images }) {
    this.scene = scene;
    this.options = new Map();
    for (const { index, title, working, original } of images.values()) {
      const option = original ?? working;
      Object.assign(option, { id: `strip-${index}`, alt: title, title, draggable: false });
      option.setAttribute("role", "option");
      option.dataset.index = index;
      if (scene.representatives.includes(index)) option.dataset.image = index;
      this.options.set(index, option);
    }
    this.list.replaceChildren(...this.options.values());
    this.list.setAttribute("aria-label", `Every ${scene.noun}`);
    const isTouch = matchMedia("(hover: none)").matches;
    this.title.replaceChildren(
      element("b", {}, isTouch ? `Touch any ${scene.noun}.` : `Point at any ${scene.noun}.`),
      isTouch ? "" : " A click chooses it.",
      this.list.querySelector("[data-image]") ? " Blue ones are representatives." : "",
    );
    this.pager.hidden = images.size === scene.count;
    const last = scene.first + images.size - 1;
    this.place.textContent = `${scene.first}–${last} of ${scene.count.toLocaleString("en")}`;
    this.arrange();
  }

  // The largest pictures of which the page fits the strip's fixed height.
  arrange() {
    const { clientWidth: width, clientHeight: height } = this.list;
    const { aspect } = this.scene;
    const count = this.options.size;
    let perLine = 1;
    while (Math.ceil(count / perLine) * (width / perLine / aspect) > height && perLine < 200) perLine++;
    // Slightly smaller ones are better than a last line that is nearly empty.
    const onFewerLines = Math.ceil(count / (Math.ceil(count / perLine) - 1));
    if (onFewerLines <= 1.1 * perLine) perLine = onFewerLines;
    this.list.style.setProperty("--per-line", perLine);
  }

  show(active, pinned, representatives) {
    this.active = active ?? pinned;
    this.list.setAttribute("aria-activedescendant", `strip-${this.active}`);
    for (const [index, option] of this.options) {
      option.classList.toggle("representative", representatives.includes(index));
      option.classList.toggle("active", index === active);
      if (option.ariaSelected !== String(index === pinned)) option.setAttribute("aria-selected", index === pinned);
    }
  }
}
