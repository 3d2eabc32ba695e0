// The equation: what is being pointed at, held and pinned. Only a pin goes to the host.

import { announce, latest, listen } from "../parts/bus.js";
import { element, mounted } from "../parts/dom.js";
import { Pin } from "../parts/pin.js";
import { Model } from "./model.js";
import { Player } from "./player.js";
import { Strip } from "./strip.js";
import { NO_LIMIT, TermLimit } from "./term_limit.js";
import { View } from "./view.js";

export class Equation {
  constructor(root, signal) {
    this.root = root;
    this.face = new Pin("face", signal, () => this.draw());
    this.row = new Pin("row", signal, () => this.draw());
    this.pointed = { face: null, row: null, term: null, source: null };
    this.held = { row: null, term: null };
    Object.assign(this, { turns: 0, moment: null, toured: null, guest: null, preview: null });

    this.view = new View({
      rows: { point: (row) => this.point({ row }), choose: (row) => this.chooseRow(row) },
      terms: {
        point: (term) => this.point({ term }),
        hold: (tile) => this.holdTile(tile),
        turn: () => this.change({ turns: this.turns + 1 }),
      },
    });
    this.strip = new Strip({ point: (face) => this.pointAtFace(face), pin: (face) => this.pinFace(face) });
    this.player = new Player({
      step: (moment) => this.change({ moment }),
      advance: () => this.advance(),
      rest: () => this.rest(),
    });
    this.limit = new TermLimit(signal, { redraw: () => this.draw(), choose: (most) => this.limitTerms(most) });
    this.rowsAlone = element("input", { type: "checkbox" });
    this.rowsAlone.onchange = () => this.draw();
    this.rowsLabel = element("label", { class: "rows-alone", title: "Show only what is stored of each representative" }, this.rowsAlone, element("span"));
    const bar = element("div", { class: "bar-of-sum" }, this.view.status, this.rowsLabel, this.player.node);
    this.score = element("p", { class: "score" });
    this.parts = [this.view.node, this.score, this.limit.node, bar, this.strip.node];

    listen("point", signal, (face) => this.pointAtFace(face));
    listen("pin", signal, (face) => this.pinFace(face));
    listen("guest", signal, (scene) => this.welcome(scene));
    listen("preview", signal, (preview) => this.showPreview(preview));
    listen("chosen rank", signal, (place) => this.chooseRank(place));
    listen("link", signal, (query) => this.writeInto(query));
    // Whoever reaches for a menu or a button means the face that they see.
    const endTour = ({ target }) => this.player.isTouring && target.closest?.("button, a") && !root.contains(target) && this.player.stop();
    for (const name of ["pointerdown", "focusin"]) document.addEventListener(name, endTour, { signal });
    const overGallery = (event) => {
      const tile = event.target.closest?.(".representatives [data-image]");
      this.point({ source: tile ? Number(tile.dataset.image) : null });
    };
    document.addEventListener("pointerover", overGallery, { signal });
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.release(), { signal });
    const resizing = new ResizeObserver(() => {
      if (this.model) this.strip.arrange();
      this.draw();
    });
    resizing.observe(this.strip.list);
    signal.onabort = () => {
      resizing.disconnect();
      this.player.halt();
    };
    this.welcome(latest.guest ?? null);
  }

  async receive(data, send) {
    this.send = send;
    this.arrived = data;
    const isNew = data.id !== this.data?.id;
    const model = isNew ? await Model.of(data.scene) : this.model;
    if (this.arrived !== data) return;
    Object.assign(this, { data, model });
    this.face.receive(data.face);
    this.row.receive(data.row);
    this.limit.receive(data.limits);
    if (isNew) {
      if (!this.root.firstChild) this.root.append(...this.parts);
      this.root.style.setProperty("--aspect", data.scene.aspect);
      this.root.classList.toggle("of-row", data.ofRow);
      this.root.classList.toggle("with-curves", Boolean(data.onRank));
      this.view.load(data, data.scene);
      this.strip.load(model, data.examples);
      this.rowsLabel.lastChild.textContent = `Key ${data.scene.pixels ? "pixels" : "rows"} alone`;
      this.held = { row: null, term: null };
      this.pointed.row = null;
      if (this.preview) this.preview = { ...this.preview, isChosen: false, model: model.at(this.preview) };
      announce("scene", data.id);
      if (!this.player.isTouring) this.player.stop();
    }
    this.draw();
  }

  async welcome(scene) {
    const guest = scene && (await Model.of(scene));
    if (scene !== (latest.guest ?? null)) return;
    if (guest) {
      this.held = { row: null, term: null };
      this.player.stop();
    }
    this.change({ guest });
  }

  showPreview(preview) {
    if (preview && !this.preview) {
      this.dismissGuest();
      this.held = { row: null, term: null };
      if (!this.player.isTouring) this.player.stop();
    }
    this.change({ preview: preview && { ...preview, model: this.model?.at(preview) }, turns: 0 });
  }

  // At the present rank the server has nothing new to send, so the curves must not wait for it.
  chooseRank({ axis, rank }) {
    if (rank === this.data.ranks[axis]) announce("release");
    else this.change({ preview: { ...this.preview, isChosen: true } });
  }

  change(values) {
    Object.assign(this, values);
    this.draw();
  }

  point(values) {
    if (Object.entries(values).every(([name, value]) => this.pointed[name] === value)) return;
    Object.assign(this.pointed, values);
    this.draw();
  }

  pointAtFace(face) {
    if (face !== this.pointed.face && !this.player.running) Object.assign(this, { turns: 0, moment: null });
    this.point({ face });
  }

  // A finger cannot hover, so a tap holds what a pointer would rest on.
  hold(name, value) {
    this.held = { row: null, term: null, [name]: this.held[name] === value ? null : value };
    this.draw();
  }

  // Holding a part opens it into its terms.
  holdTile({ terms, part, isOpened }) {
    if (isOpened || terms.length > 1) this.turns = 0;
    this.hold("term", part);
  }

  limitTerms(most) {
    this.held = { row: null, term: null };
    this.limit.chosen.set(most, this.send);
    announce("release");
    this.change({ turns: 0 });
  }

  // The same images under another limit on the terms, if its weights have come.
  modelUnder(limit) {
    if (limit !== this.limited?.limit || this.model !== this.limited?.of) {
      this.limited = { limit, of: this.model, model: limit && this.model.at(limit) };
    }
    return this.limited.model;
  }

  release() {
    this.held = { row: null, term: null };
    Object.assign(this.pointed, { face: null, row: null, term: null });
    this.dismissGuest();
    announce("release");
    this.player.stop();
  }

  // The host must hear that the face is back, or its link and its files would keep the guest.
  dismissGuest() {
    if (latest.guest) this.face.set(this.face.value, this.send);
    announce("guest", null);
  }

  // The face at which a tour stops is pinned, as if by a click.
  rest() {
    if (this.toured && this.toured.face !== this.face.value) this.face.set(this.toured.face, this.send);
    this.change({ moment: null, toured: null });
  }

  writeInto(query) {
    if (this.player.isTouring) this.player.stop();
    if (this.root.closest(".course")) return;
    if (!this.face.isConfirmed) query.set("face", this.face.value);
    const { isConfirmed, value: most } = this.limit.chosen;
    if (!isConfirmed && most === NO_LIMIT) query.delete("max_terms");
    else if (!isConfirmed) query.set("max_terms", most);
  }

  chooseRow(row) {
    const isNearHeld = this.held.row !== null && Math.abs(row - this.held.row) <= this.model.rowCount / 30;
    if (!this.data.ofRow) return this.hold("row", isNearHeld ? this.held.row : row);
    this.row.set(row, this.send);
    this.change({ turns: 0 });
  }

  pinFace(face) {
    announce("guest", null);
    this.toured = null;
    this.face.set(face, this.send);
    this.player.stop();
    this.change({ held: { row: null, term: null }, turns: 0 });
  }

  // Only at the end of a page does this ask the server, for the next one.
  advance() {
    const { images, scene } = this.model;
    const indices = [...images.keys()];
    if (!this.toured) {
      this.dismissGuest();
      this.toured = { face: this.face.value, left: scene.count };
    }
    const { face, left } = this.toured;
    if (!images.has(face)) return true;
    if (!left) return false;
    const next = indices[indices.indexOf(face) + 1] ?? scene.next;
    if (!images.has(next)) this.face.set(next, this.send);
    this.change({ toured: { face: next, left: left - 1 } });
    return true;
  }

  // How many plates of terms fit. The style sheet decides, since it knows the layout.
  get room() {
    return Number(getComputedStyle(this.view.node).getPropertyValue("--room")) || 4;
  }

  draw() {
    if (!this.model) return;
    const preview = this.limit.pointed === null ? this.preview : null;
    const limit = preview ? undefined : this.limit.other;
    const model = preview?.model ?? this.modelUnder(limit) ?? this.model;
    const isLimitShown = !limit || model !== this.model || Math.abs(limit.score - this.data.scene.score) < 1e-6;
    const { images, scene } = model;
    const hovered = this.player.running ? null : this.pointed.face;
    const wanted = [this.toured?.face, hovered, this.guest ? "guest" : null, this.face.value, this.shown, this.data.face];
    this.shown = wanted.find((face) => (face === "guest" ? this.guest : images.has(face)));
    const isGuest = this.shown === "guest";
    const row = this.pointed.row ?? this.held.row ?? this.row.value;
    const hasOtherRows = !this.data.ofRow && scene.rows.length < this.model.rowCount;
    const { count, added } = this.view.draw({
      model: isGuest ? this.guest : model,
      image: isGuest ? { ...this.guest.images.get(0), index: null } : images.get(this.shown),
      name: isGuest ? this.guest.scene.name : `${scene.noun} ${this.shown}`,
      row,
      place: this.pointed.term,
      held: this.held.term,
      source: this.pointed.source,
      turns: this.turns,
      moment: this.moment,
      room: this.room,
      preview: preview && { ...preview, fit: preview.model, onRank: this.data.onRank },
      remark: this.limit.remark(scene.noun, isLimitShown),
      areRowsAlone: hasOtherRows && this.rowsAlone.checked,
    });
    this.showScore(scene, preview ?? (isLimitShown ? limit : null) ?? this.data.scene);
    this.limit.draw(scene.noun);
    this.rowsLabel.classList.toggle("needless", !hasOtherRows);
    this.strip.show(isGuest ? null : this.shown, images.has(this.face.value) ? this.face.value : this.data.face, scene.representatives);
    this.player.show(count, added, hasOtherRows);
    this.root.classList.toggle("fetching", !images.has(this.face.value));
    this.root.classList.toggle("previewing", Boolean(this.preview || this.limited.model));
  }

  showScore({ noun, channels }, scored) {
    const score = scored.score.toFixed(2);
    const whose = this.data.onRank === "fit" ? "Your score " : "Score ";
    const meaning = element("span", {}, `is 100 − % error over all ${noun}s${channels.length ? ", in grey" : ""}. `, element("i", {}, "Drag along a curve."));
    this.score.replaceChildren(whose, element("b", {}, score), meaning);
  }
}

export default mounted(".equation", Equation);
