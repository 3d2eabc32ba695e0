// Where the lamps stand, which are picked, and one more lamp that can be dragged.

import { announce, latest, listen } from "#views/parts/bus.js";
import { ARROWS, element, mounted, shape } from "#views/parts/dom.js";

const KEY_DEGREES = 4;
const PATIENCE_MS = 1500; // an answer is lost if another setting interrupts its run

class LampMap {
  constructor(root, signal) {
    this.beams = shape("g");
    this.dots = shape("g");
    this.rim = shape("circle", { class: "rim" });
    const rays = shape("path", { d: "M0-8V8M-8 0H8M-5.7-5.7 5.7 5.7M-5.7 5.7 5.7-5.7" });
    this.handle = shape(
      "g",
      { class: "handle", tabindex: 0, role: "button", "aria-label": "Your lamp. The arrow keys move it." },
      shape("circle", { class: "grip", r: 11 }), rays, shape("circle", { r: 4.4 }),
    );
    this.map = shape("svg", { role: "group", "aria-label": "The lamps" }, this.rim, this.beams, this.dots, this.handle);
    this.note = element("p");
    this.echo = element("canvas", { role: "img", "aria-label": "The rebuild" });
    root.append(this.map, this.note, this.echo);

    this.handle.onpointerdown = (event) => {
      this.handle.setPointerCapture(event.pointerId);
      this.isHeld = true;
      this.move(this.place);
    };
    this.handle.onlostpointercapture = () => {
      this.isHeld = false;
      if (!this.asked) this.askAgain();
    };
    this.handle.onpointermove = (event) => {
      if (!this.handle.hasPointerCapture(event.pointerId)) return;
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.map.getScreenCTM().inverse());
      this.move([x, -y]);
    };
    this.handle.onkeydown = (event) => {
      const [right, down] = ARROWS[event.key] ?? [0, 0];
      if (!(event.key in ARROWS) && event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      this.move([this.place[0] + KEY_DEGREES * right, this.place[1] - KEY_DEGREES * down]);
    };
    listen("shown", signal, () => this.draw());
    listen("guest", signal, (scene) => {
      if (!scene) this.isOn = false;
    });
    listen("link", signal, (query) => (this.isOn ? query.set("lamp", this.place) : query.delete("lamp")));
    signal.onabort = () => {
      clearTimeout(this.timer);
      announce("guest", null);
    };
  }

  receive(data, send) {
    Object.assign(this, { data, send });
    this.place ??= data.start;
    // A place that this map did not report comes from the link, or from Back.
    const isFromLink = data.linked && ![this.linked, this.reported].map(String).includes(String(data.linked));
    const hasLeftLink = this.linked && !data.linked && String(this.place) === String(this.linked);
    this.linked = data.linked;
    if (hasLeftLink && !this.isHeld) {
      Object.assign(this, { place: data.start, reported: null });
      announce("guest", null);
    }
    if (isFromLink) Object.assign(this, { place: data.linked, isOn: true, reported: null });
    const side = data.reach + 9;
    this.map.setAttribute("viewBox", `${-side} ${-side} ${2 * side} ${2 * side}`);
    this.rim.setAttribute("r", data.reach);
    this.note.replaceChildren(element("b", {}, "The lamps."), element("span", {}, ` ${data.note}`), " ", element("b", {}, "Drag the sun."));
    if (this.lamps !== JSON.stringify(data.lamps)) {
      this.lamps = JSON.stringify(data.lamps);
      this.dots.replaceChildren(...data.lamps.map((lamp, index) => this.dot(lamp, index)));
    }
    if (this.isOn && data.guest) announce("guest", data.guest.scene);
    if (isFromLink || String(data.guest?.place) === String(this.asked)) this.askAgain();
    this.draw();
  }

  dot({ place: [right, up], picked, name }, index) {
    const dot = shape(
      "g",
      { class: picked ? "lamp picked" : "lamp", transform: `translate(${right} ${-up})` },
      shape("title", {}, `${index}: ${name}`),
      shape("circle", { class: "grip", r: 5.5 }),
      shape("circle", { r: picked ? 4 : 1.9 }),
    );
    dot.onpointerenter = () => announce("point", index);
    dot.onpointerleave = () => announce("point", null);
    dot.onclick = () => announce("pin", index);
    return dot;
  }

  move([right, up]) {
    const scale = Math.min(1, this.data.reach / Math.hypot(right, up));
    this.place = [right, up].map((degrees) => Math.trunc(10 * scale * degrees) / 10 + 0);
    if (!this.isOn && this.data.guest) announce("guest", this.data.guest.scene);
    this.isOn = true;
    if (!this.asked) this.askAgain();
    this.draw();
  }

  // One question at a time, since each new one would stop the server's work on the last.
  // So a slow server gets twice as long at each repeat.
  askAgain(patience = PATIENCE_MS) {
    clearTimeout(this.timer);
    this.asked = null;
    if (!this.isOn) return;
    if (String(this.place) === String(this.data.guest?.place)) {
      if (this.isHeld || String(this.place) === String(this.linked)) return;
      this.reported = this.place;
      this.send("rest", this.place);
      return;
    }
    this.asked = this.place;
    this.send("lamp", this.place);
    this.timer = setTimeout(() => this.askAgain(2 * patience), patience);
  }

  draw() {
    if (!this.data) return;
    const { lamps } = this.data;
    const { index, shares, lit, picks, picture } = latest.shown ?? { shares: new Map(), lit: [] };
    const [right, up] = lamps[index]?.place ?? this.place;
    if (picture) {
      Object.assign(this.echo, { width: picture.width, height: picture.height });
      this.echo.getContext("2d").drawImage(picture, 0, 0);
    }
    const beams = [...shares].filter(([source]) => lamps[source]).map(([source, share]) => {
      const [x, y] = lamps[source].place;
      return shape("line", { x1: x, y1: -y, x2: right, y2: -up, "stroke-width": 0.2 + 7 * share });
    });
    this.beams.replaceChildren(...beams);
    [...this.dots.children].forEach((dot, at) => {
      if (picks?.length) {
        dot.classList.toggle("picked", picks.includes(at));
        dot.lastChild.setAttribute("r", picks.includes(at) ? 4 : 1.9);
      }
      dot.classList.toggle("shown", at === index);
      dot.classList.toggle("lit", lit.includes(at));
    });
    this.handle.setAttribute("transform", `translate(${this.place[0]} ${-this.place[1]})`);
  }
}

export default mounted(".lamp-map", LampMap);
