// Play: the terms one by one, or the images one after another.

import { element } from "../parts/dom.js";

const PHASE_MS = 1000;
const TERM_MS = 650;
const SLOW_TERMS = 5; // the faint rest share one more second
const IMAGE_MS = 280;

function* build(count, withRows) {
  if (withRows) {
    yield [{ phase: "stored", added: 0 }, PHASE_MS];
    yield [{ phase: "filled", added: 0 }, PHASE_MS];
  }
  const stride = Math.max(1, Math.ceil((count - SLOW_TERMS) / 20));
  for (let added = 1; added <= count; added += added < SLOW_TERMS ? 1 : stride) {
    const wait = added <= SLOW_TERMS ? TERM_MS : Math.min(300, (1000 * stride) / (count - SLOW_TERMS));
    yield [{ phase: "adding", added }, wait];
  }
}

export class Player {
  // `step` takes a moment of the sum, or null for the whole. `advance` says whether more follow.
  constructor({ step, advance, rest }) {
    this.handlers = { step, advance, rest };
    this.play = element("button", { class: "play primary", title: "Add the terms one by one" });
    this.tour = element("button", { class: "play", title: "Run through the whole set" });
    this.slider = element("input", { type: "range", min: 0, "aria-label": "Terms added", title: "Terms added" });
    this.node = element("div", { class: "player" }, this.play, this.slider, this.tour);
    this.play.onclick = () => this.toggle(this.play, () => this.addTerms(build(this.count, this.withRows)));
    this.tour.onclick = () => this.toggle(this.tour, () => this.runThrough());
    this.slider.oninput = () => {
      const added = this.slider.valueAsNumber;
      this.stop();
      step(added < this.count ? { phase: "adding", added } : null);
    };
    this.label();
  }

  label() {
    for (const [button, name] of [[this.play, "Play"], [this.tour, "Play all"]]) {
      button.textContent = this.running === button ? "Stop" : name;
      button.classList.toggle("running", this.running === button);
    }
  }

  toggle(button, start) {
    const wasRunning = this.running === button;
    this.stop();
    if (wasRunning) return;
    this.running = button;
    this.label();
    start();
  }

  addTerms(moments) {
    const { value, done } = moments.next();
    if (done) return this.stop();
    this.handlers.step(value[0]);
    this.timer = setTimeout(() => this.addTerms(moments), value[1]);
  }

  runThrough() {
    if (!this.handlers.advance()) return this.stop();
    this.timer = setTimeout(() => this.runThrough(), IMAGE_MS);
  }

  get isTouring() {
    return this.running === this.tour;
  }

  stop() {
    clearTimeout(this.timer);
    this.running = null;
    this.label();
    this.handlers.rest();
  }

  show(count, added, withRows) {
    Object.assign(this, { count, withRows });
    Object.assign(this.slider, { max: count, value: added });
  }
}
