// A page of the set as small pictures. Pointing shows one, and a click or Enter pins it.

import { element } from "../parts/dom.js";
import { PictureStrip } from "../parts/picture_strip.js";
import { slideByKeys } from "../parts/slider.js";
import { capital } from "../parts/words.js";

const EXAMPLES = {
  typical: "One that is rebuilt with about the median error",
  best: "The one that is rebuilt best, of those that are no representatives",
  worst: "The one that is rebuilt worst",
};

export class Strip {
  constructor({ point, pin }) {
    this.pictures = new PictureStrip({ class: "faces", role: "listbox", tabindex: 0 }, { point, pin, slides: true });
    this.list = this.pictures.node;
    this.title = element("span");
    this.place = element("span");
    this.previous = element("button", { "aria-label": "Previous page" }, "‹");
    this.next = element("button", { "aria-label": "Next page" }, "›");
    this.pager = element("span", { class: "pager" }, this.previous, this.place, this.next);
    this.examples = element("span", { class: "examples" });
    for (const [kind, about] of Object.entries(EXAMPLES)) {
      const button = element("button", { "data-kind": kind, title: about }, capital(kind));
      button.onclick = () => pin(this.exampleOf[kind]);
      this.examples.append(button);
    }
    this.node = element("div", { class: "set" }, element("p", {}, this.title, this.examples, this.pager), this.list);
    this.previous.onclick = () => pin(this.scene.previous);
    this.next.onclick = () => pin(this.scene.next);

    slideByKeys(this.list, {
      stops: () => [...this.pictures.cells.keys()],
      present: () => this.active,
      stopsDown: () => Number(this.list.style.getPropertyValue("--per-line")),
      point,
      choose: pin,
    });
    this.list.onkeydown = (event) => {
      if (this.pager.hidden || !["PageUp", "PageDown"].includes(event.key)) return;
      pin(event.key === "PageUp" ? this.scene.previous : this.scene.next);
      event.preventDefault();
    };
  }

  load({ scene, images }, examples) {
    this.scene = scene;
    this.exampleOf = examples;
    this.examples.hidden = !examples;
    this.pictures.fill([...images.keys()], (index) => {
      const { title, working, original } = images.get(index);
      const option = original ?? working;
      Object.assign(option, { id: `strip-${index}`, alt: title, title, draggable: false });
      option.setAttribute("role", "option");
      if (scene.representatives.includes(index)) option.dataset.image = index;
      return option;
    });
    this.list.setAttribute("aria-label", `Every ${scene.noun}`);
    const isTouch = matchMedia("(hover: none)").matches;
    this.title.replaceChildren(
      element("b", {}, isTouch ? `Touch any ${scene.noun}.` : `Point at any ${scene.noun}.`),
      this.list.querySelector("[data-image]") ? " Blue: representatives." : "",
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
    const count = this.pictures.cells.size;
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
    this.pictures.mark("representative", (index) => representatives.includes(index));
    for (const button of this.examples.children) button.ariaPressed = String(this.exampleOf?.[button.dataset.kind] === pinned);
    this.pictures.mark("active", (index) => index === active);
    for (const [index, option] of this.pictures.cells) {
      if (option.ariaSelected !== String(index === pinned)) option.setAttribute("aria-selected", index === pinned);
    }
  }
}
