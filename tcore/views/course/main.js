// @ts-check
// The course: its contents, the present part, and the keys. The host keeps the address, and gives
// the parts, all at once or each when the address names it.

import { listen } from "../parts/bus.js";
import { element, mounted } from "../parts/dom.js";
import { Pin } from "../parts/pin.js";
import { Address } from "./address.js";
import { Figure } from "./figures/figures.js";
import { Presenting } from "./presenting.js";

/** @typedef {import("./address.js").Entry} Entry */
/** @typedef {{html: string, figure: import("./figures/figures.js").Drawing}} Part */

/** @type {Record<string, number>} */
const TURNS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 };
const KEYS = "Page Down and → go on. F is full screen, P plays, Q shows the task, and A its answer.";

/**
 * Whether the control with the focus needs this key. None in the course takes a letter or a page key,
 * so that a clicker works after any of them was used.
 * @param {KeyboardEvent} event @param {boolean} isPresenting
 */
function isTaken({ key, target, defaultPrevented, altKey, ctrlKey, metaKey }, isPresenting) {
  const focus = /** @type {Element} */ (target);
  if (defaultPrevented || altKey || ctrlKey || metaKey) return true;
  if (!focus.closest(".course")) return Boolean(focus.closest("input, select, textarea, [role=menu], [role=dialog]"));
  if (key === " ") return focus.matches("button, summary, select");
  if (focus.matches("[type=range]")) return key.startsWith("Arrow");
  // Up and down are enough for a box, and some clickers send left and right.
  if (focus.matches("input, select")) return (isPresenting ? /Arrow(Up|Down)/ : /Arrow/).test(key);
  return false;
}

class Course {
  /** @type {Entry[]} */
  outline = [];
  /** @type {Map<string, {node: HTMLElement, figure: Figure, part: Part}>} */
  articles = new Map();
  /** @type {Record<string, Part>} */
  parts = {};
  /** @type {import("./figures/figures.js").Send} */
  send = () => {};

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.root = root;
    this.pin = new Pin("address", signal, () => this.update());
    this.list = element("ol");
    this.contents = element("details", { class: "contents" }, element("summary", {}, "Contents"), element("nav", { "aria-label": "Lessons" }, this.list));
    this.notice = element("p", { class: "notice", role: "status" });
    this.stage = element("div", { class: "parts" });
    this.presenting = new Presenting(root, this.stage, signal);
    this.turners = [-1, 1].map((by) => Object.assign(element("button", { class: by > 0 ? "next" : "back" }), { onclick: () => this.turn(by) }));
    this.counter = element("span", { class: "count" });
    this.presenting.button.title = KEYS;
    const bar = element("div", { class: "turning" }, this.turners[0], this.counter, element("small", {}, KEYS), this.presenting.button, this.turners[1]);
    root.append(this.contents, element("div", { class: "reading" }, this.notice, this.stage), bar);

    const isWide = matchMedia("(min-width: 1100px)");
    this.resetContents = () => this.contents.toggleAttribute("open", isWide.matches);
    this.resetContents();
    isWide.addEventListener("change", this.resetContents, { signal });
    // On the window, so that every control has seen the key first.
    addEventListener("keydown", (event) => isTaken(event, this.presenting.isOn) || (this.press(event) && event.preventDefault()), { signal });
    listen("link", signal, (/** @type {URLSearchParams} */ query) => this.writeInto(query));
    signal.addEventListener("abort", () => this.keep([]));
  }

  get address() {
    return new Address(this.pin.value);
  }

  get entry() {
    return this.address.partIn(this.outline) ?? this.outline[0];
  }

  /** `base` stands before an address in a link. @param {{outline: Entry[], parts: Record<string, Part>, address: string, base: string}} data @param {import("./figures/figures.js").Send} send */
  receive({ outline, parts, address, base }, send) {
    Object.assign(this, { outline, parts, send });
    this.base = base;
    this.pin.receive(address);
    this.update();
  }

  update() {
    const { parts } = this;
    // Until the part that was asked for has come, the last one stays.
    if (this.entry.key in parts) {
      this.keep(Object.keys(parts));
      for (const [key, part] of Object.entries(parts)) this.articles.has(key) || this.add(key, part);
    }
    this.draw();
  }

  /** @param {string[]} keys */
  keep(keys) {
    for (const [key, { node, figure }] of this.articles) {
      if (keys.includes(key)) continue;
      node.remove();
      figure.end();
      this.articles.delete(key);
    }
  }

  /** Every part is drawn at once, since printing does not wait for a figure. @param {string} key @param {Part} part */
  add(key, part) {
    const node = element("article", { class: "part", "data-part": key });
    node.innerHTML = part.html;
    this.stage.append(node);
    this.articles.set(key, { node, part, figure: new Figure(node.querySelector(".figure")) });
    this.drawFigure(key, new Address(""));
  }

  /** @param {string} key @param {Address} address */
  drawFigure(key, address) {
    const article = this.articles.get(key);
    article?.figure.show(article.part.figure, address, (name, value) => key === this.entry.key && this.change(name, value));
  }

  /** What a figure changes in one go is one step for Back. @param {string} name @param {unknown} value */
  change(name, value) {
    this.changed = (this.changed ?? this.address.with({ lesson: this.entry.lesson })).with({ [name]: value });
    queueMicrotask(() => this.changed && this.go(this.changed));
  }

  /** @param {Address} address */
  go(address) {
    /** @type {Address | undefined} */
    this.changed = undefined;
    this.pin.set(String(address), this.send);
    // A host that confirms at once has had it drawn already.
    if (!this.pin.isConfirmed) this.draw();
  }

  /** A copied link has what is on screen, though a figure is playing or the host lags. @param {URLSearchParams} query */
  writeInto(query) {
    /** @type {HTMLElement | null | undefined} */ (this.shown?.querySelector(".play.running"))?.click();
    for (const name of new Address(this.pin.received).values.keys()) query.delete(name);
    for (const [name, value] of (this.changed ?? this.address).values) query.set(name, value);
  }

  /** @param {number} by */
  turn(by) {
    const entry = this.outline[this.outline.indexOf(this.entry) + by];
    if (entry) this.go(this.address.at(entry));
  }

  /** Returns whether the key was used. Outside full screen, up, down and Space are left for scrolling. @param {KeyboardEvent} event */
  press({ key, shiftKey }) {
    const { isOn } = this.presenting;
    const letter = key.toLowerCase();
    if (key in TURNS && (isOn || !/Arrow(Up|Down)/.test(key))) this.turn(TURNS[key]);
    else if (isOn && key === " ") this.turn(shiftKey ? -1 : 1);
    else if (letter === "f" || (isOn && key === "Escape")) this.presenting.set(!isOn);
    else if (letter === "p") this.shown?.querySelector(".figure")?.querySelector("button.play")?.dispatchEvent(new Event("click"));
    else if (letter === "q" || letter === "a") this.reveal(letter === "a");
    else return false;
    return true;
  }

  /** A handout has no answers, so both keys show its task. @param {boolean} withAnswer */
  reveal(withAnswer) {
    const details = this.shown?.querySelector("details");
    if (withAnswer && details) this.shown?.classList.toggle("asking", details.toggleAttribute("open"));
    else this.shown?.classList.toggle("asking");
    if (!this.presenting.isOn) this.shown?.querySelector(".task")?.scrollIntoView({ block: "nearest" });
    this.presenting.fit();
  }

  draw() {
    const { entry, address, outline } = this;
    const place = outline.indexOf(entry);
    const article = this.articles.get(entry.key);
    this.root.ariaBusy = String(!article);
    this.notice.textContent = address.partIn(outline) ? "" : "This copy of the course does not have that lesson. Here is its first.";
    this.counter.textContent = `Part ${place + 1} of ${outline.length}`;
    for (const [at, word] of ["Back", "Next"].entries()) {
      const other = outline[place + 2 * at - 1];
      const name = other?.lesson === entry.lesson ? other.label : other?.title;
      this.turners[at].replaceChildren(word, element("span", {}, name ? `: ${name}` : ""));
      this.turners[at].disabled = !other;
    }
    this.drawContents();
    if (!article) return;
    for (const { node } of this.articles.values()) node.inert = node !== article.node;
    this.drawFigure(entry.key, address);
    if (article.node !== this.shown) this.arrive(article.node);
  }

  /** The part opens at its top, with its answer closed. @param {HTMLElement} node */
  arrive(node) {
    node.classList.remove("asking");
    node.querySelector("details")?.removeAttribute("open");
    if (this.shown) {
      node.querySelector("h1")?.focus({ preventScroll: true });
      for (let outer = node.parentElement; outer; outer = outer.parentElement) outer.scrollTop = 0;
    }
    this.shown = node;
    this.presenting.fit();
  }

  drawContents() {
    const { entry, address, outline } = this;
    // New links would take the focus from a keyboard's user whenever the host answers.
    const listed = this.base + String(address.at(entry));
    if (listed === this.list.dataset.listed) return;
    this.list.dataset.listed = listed;
    /** @param {Entry} one @param {string} text */
    const link = (one, text) => {
      const node = element("a", { href: this.base + String(address.at(one)) }, text);
      node.onclick = (/** @type {MouseEvent} */ event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return; // for a new tab
        event.preventDefault();
        this.resetContents();
        this.go(address.at(one));
      };
      return node;
    };
    const firsts = outline.filter((one, at) => one.lesson !== outline[at - 1]?.lesson);
    const items = firsts.map((first) => {
      const own = outline.filter((one) => one.lesson === first.lesson && one.lesson === entry.lesson);
      const links = own.map((one) => Object.assign(link(one, one.label), { ariaCurrent: one === entry ? "page" : null }));
      return element("li", { value: first.lesson }, link(first, first.title), ...links);
    });
    this.list.replaceChildren(...items);
  }
}

export default mounted(".course", Course);
