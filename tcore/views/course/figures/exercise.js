// @ts-check
// Pick a few faces or rows, and see the rebuilds and the rank. The scene has every choice's weights.

import { panel, table } from "../../parts/blocks.js";
import { element } from "../../parts/dom.js";
import { Plate } from "../../parts/plate.js";

const BINS = 36;

/** @typedef {{score: number, weights: number[][]}} Choice */
/** @typedef {{name: string, noun: string, picks: number, images: number[][], grid: number[], choices: Record<string, Choice>, rivals: Record<string, number>}} Scene */

/** @param {Scene} scene @param {number[]} picks @param {Choice} choice @param {number} index */
function rebuilt({ noun, images, grid: [width] }, picks, { weights }, index) {
  return images[index].map((_, at) => {
    const [row, column] = [Math.floor(at / width), at % width];
    const terms = picks.map((pick, slot) => (noun === "row" ? weights[row][slot] * images[index][pick * width + column] : weights[index][slot] * images[pick][at]));
    return terms.reduce((sum, term) => sum + term);
  });
}

/** @param {number[]} scores @param {number | undefined} own */
function histogram(scores, own) {
  const [low, high] = [Math.min(...scores), Math.max(...scores)];
  const binOf = (/** @type {number} */ score) => Math.min(BINS - 1, Math.floor((BINS * (score - low)) / (high - low)));
  const counts = Array.from({ length: BINS }, (_, bin) => scores.filter((score) => binOf(score) === bin).length);
  const bars = counts.map((count, bin) =>
    element("i", { class: own !== undefined && bin === binOf(own) ? "marked-bar" : "", style: `height:${(100 * count) / Math.max(...counts)}%` }),
  );
  return [
    element("div", { class: "columns", role: "img", "aria-label": "How many choices reach each score" }, ...bars),
    element("p", { class: "ends" }, element("span", {}, `worst ${low.toFixed(2)}`), element("span", {}, `best ${high.toFixed(2)}`)),
  ];
}

export class Exercise {
  /** @type {number[]} In the order of the clicks, so that a further one replaces the oldest. */
  picks = [];
  /** @type {HTMLElement[]} */
  buttons = [];
  /** @type {Plate[]} */
  plates = [];

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.status = element("p", { role: "status" });
    this.standings = element("div");
  }

  /** @param {Scene} scene @param {import("./figures.js").Send} send */
  build(scene, send) {
    const { name, noun, images, grid } = scene;
    /** @param {number} index */
    const plateOf = (index) => {
      const plate = new Plate("small", "span");
      plate.grey(images[index], grid, [0, 255]);
      plate.caption("", String(index), `Face ${index}`);
      return plate;
    };
    this.plates = images.map((_, index) => plateOf(index));
    this.buttons = images.map((_, index) => {
      const button = element("button", { "aria-label": `Pick ${noun} ${index}` }, noun === "row" ? element("span", {}, index) : plateOf(index).node);
      button.onclick = () => {
        const others = this.picks.filter((pick) => pick !== index);
        send(name, this.picks.includes(index) ? others : [...others, index].slice(-scene.picks));
      };
      return button;
    });
    const picker = element("div", { class: `picker of-${noun}` }, noun === "row" ? plateOf(0).canvas : "", ...this.buttons);
    this.root.style.setProperty("--accent", `var(--${noun})`);
    this.root.append(
      panel(`Click ${scene.picks} ${noun}s`, picker),
      panel("Rebuilt", element("div", { class: "rebuilds" }, ...this.plates.map((plate) => plate.node))),
      panel("Among all choices", this.status, this.standings),
    );
  }

  /** @param {{scene: Scene, address: import("../address.js").Address}} data @param {import("./figures.js").Send} send */
  receive({ scene, address }, send) {
    if (!this.root.firstChild) this.build(scene, send);
    this.picks = [...new Set(address.numbers(scene.name, []))].filter((pick) => pick in scene.images).slice(0, scene.picks);
    const picks = this.picks.toSorted((one, other) => one - other);
    const choice = scene.choices[picks.join()];
    for (const [index, plate] of this.plates.entries()) {
      this.buttons[index].ariaPressed = String(picks.includes(index));
      plate.paint([choice ? rebuilt(scene, picks, choice, index) : scene.images[index]], scene.grid, [0, 255], () => Boolean(choice));
      plate.canvas.ariaLabel = `Face ${index}, rebuilt`;
    }
    this.rank(scene, picks, choice);
  }

  /** @param {Scene} scene @param {number[]} picks @param {Choice | undefined} choice */
  rank(scene, picks, choice) {
    const scores = Object.values(scene.choices).filter(({ weights }) => weights[0].length === scene.picks).map(({ score }) => score);
    const rankOf = (/** @type {number} */ score) => 1 + scores.filter((other) => other > score).length;
    const own = picks.length === scene.picks ? choice?.score : undefined;
    const soFar = choice ? `So far you score ${choice.score.toFixed(2)}. ` : "";
    this.status.replaceChildren(
      ...(own === undefined
        ? [`${soFar}Pick ${scene.picks - picks.length}${choice ? " more" : ""}, to see your rank.`]
        : [`With ${scene.noun}s ${picks.join(", ")} you rank `, element("b", {}, `${rankOf(own)} of ${scores.length}`), "."]),
    );
    /** @type {[string, number][]} */
    const entrants = Object.entries({ ...(own === undefined ? {} : { you: own }), ...scene.rivals });
    const standing = entrants.toSorted((one, other) => other[1] - one[1]);
    const ranking = table(["Picked by", "Score", "Rank"], standing.map(([name, score]) => [name, score.toFixed(2), rankOf(score)]));
    for (const line of ranking.rows) line.classList.toggle("own", line.cells[0].textContent === "you");
    this.standings.replaceChildren(...histogram(scores, own), ranking);
  }
}
