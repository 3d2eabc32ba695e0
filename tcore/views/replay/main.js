// @ts-check
// The player of a replay. It knows no method: it draws each step's bars, picks and sentence.

import { element } from "../parts/dom.js";
import { withScenes } from "../parts/scenes.js";
import { Images } from "./images.js";
import { figure, Replay } from "./model.js";
import { Reason } from "./reason.js";
import { Rows } from "./rows.js";
import { Transport } from "../parts/transport.js";

/** @typedef {import("../parts/canvas.js").Slice} Slice */

export class Player {
  /** @param {HTMLElement} root @param {Replay} replay @param {(step: number) => void} rest @param {AbortSignal} signal */
  constructor(root, replay, rest, signal) {
    const { steps, axes, outline, note, markedAs } = replay.facts;
    this.replay = replay;
    /** @type {{pointed: Slice | null, pinned: Slice | null}} */
    this.slices = { pointed: null, pinned: null };
    /** @type {import("../parts/canvas.js").Pointing} */
    const pointing = { point: (pointed) => this.choose({ pointed }), pin: (pinned) => this.choose({ pinned, pointed: null }) };
    this.transport = new Transport(steps.length, () => this.draw(), (place) => rest(place + 1));
    this.transport.listenForKeys(root, signal);
    this.views = /** @type {const} */ ([new Rows(replay, pointing), new Images(replay, pointing)]);
    this.reason = new Reason(replay, pointing.pin, (place) => this.transport.goTo(place));
    this.stage = element("span", { class: "stage" });
    this.text = element("b");
    this.scales = axes.map(() => element("small"));
    this.panels = axes.map(({ noun }, axis) => {
      const heading = element("p", {}, element("b", {}, `${noun[0].toUpperCase()}${noun.slice(1)}s`), this.scales[axis]);
      return element("div", { "data-axis": axis }, heading, this.views[axis].node);
    });
    this.panels[0].hidden = axes[0].isWhole;
    this.lines = outline.map((line) => element("li", { class: line.startsWith(" ") ? "inner" : "" }, line.trim()));
    const marks = axes.some(({ marked }) => marked.length) ? [element("span", { class: "is-marked" }, `${markedAs}. `)] : [];
    root.style.setProperty("--aspect", String(replay.facts.aspect));
    root.tabIndex = -1;
    root.replaceChildren(
      this.transport.node,
      element("p", { class: "happened", "aria-live": "polite" }, this.stage, this.text),
      element("div", { class: "axes" }, ...this.panels),
      this.reason.node,
      outline.length ? element("ol", { class: "outline", "aria-label": "The algorithm's outline" }, ...this.lines) : "",
      element("p", { class: "note" }, ...marks, `Point at any ${axes[1].noun}${axes[0].isWhole ? "" : ` or ${axes[0].noun}`} for its reason; a click holds it. ${note}`),
    );
    this.views[1].arrange();
    const resizing = new ResizeObserver(() => {
      this.views[1].arrange();
      this.draw();
    });
    resizing.observe(this.panels[1]);
    signal.addEventListener("abort", () => resizing.disconnect());
  }

  rest() {
    if (this.transport.isMoving) this.transport.rest();
  }

  /** Counted from 1. @param {number | null} step */
  receive(step) {
    if (!this.transport.isMoving) this.transport.show((step ?? Infinity) - 1);
  }

  /** @param {{pointed?: Slice | null, pinned?: Slice | null}} slices */
  choose(slices) {
    Object.assign(this.slices, slices);
    this.reason.node.classList.toggle("is-asked", Boolean(this.slices.pinned));
    this.draw();
  }

  draw() {
    const { replay, transport: { place } } = this;
    const step = replay.facts.steps[place];
    const index = replay.newPicks(place).at(-1) ?? step.picks[0] ?? 0;
    const slice = this.slices.pointed ?? this.slices.pinned ?? { axis: step.axis, index };
    this.stage.textContent = [replay.facts.method, `${replay.facts.axes[step.axis].noun}s`, step.stage].filter(Boolean).join(" · ");
    if (this.text.textContent !== step.text) this.text.textContent = step.text;
    for (const [axis, view] of this.views.entries()) {
      const latest = replay.latest(axis, place);
      const drawn = !axis && replay.facts.pixels ? "Green" : "Bars";
      this.scales[axis].textContent = latest?.measure ? `${drawn}: ${latest.measure}, ${figure(latest.low)} to ${figure(latest.high)}` : "";
      this.panels[axis].classList.toggle("is-active", axis === step.axis);
      view.show(latest, slice.axis === axis ? slice.index : undefined);
    }
    for (const [at, line] of this.lines.entries()) line.ariaCurrent = at === step.line ? "step" : null;
    this.reason.show(slice, place);
  }
}

export default withScenes(".replay", Replay.of, Player);
