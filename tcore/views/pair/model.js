// @ts-check
// Two results as tcore/views/pair/scene.py packs them, and the pictures of one image under both.

import { putPixels } from "../parts/canvas.js";
import { palette } from "../parts/colours.js";
import { inflated, picture } from "../parts/scenes.js";

/**
 * @typedef {{name: string, colour: string, figures: string, pixels: boolean, rows: number[], cols: number[], imageErrors: number[], rowErrors: number[]}} Side
 * @typedef {{noun: string, verdict: string, note: string, size: number[], shown: number[], aspect: number, span: number,
 *   largest: number, reach: number, tie: number, colours: string[], face: number, titles: string[], sides: Side[]}} Facts
 */

export const LETTERS = ["A", "B"];

/** @param {number} share */
export function percent(share) {
  return share > 1e-7 && share < 1e-3 ? `${(100 * share).toPrecision(2)}%` : `${(100 * share).toFixed(1)}%`;
}

export class Pair {
  /** @param {{facts: string, pixels: string, mean: string}} packed */
  static async of({ facts, pixels, mean }) {
    return new Pair(...(await Promise.all([inflated(facts).json(), inflated(pixels).arrayBuffer(), picture(mean)])));
  }

  /** @param {Facts} facts @param {ArrayBuffer} pixels @param {HTMLImageElement} mean */
  constructor(facts, pixels, mean) {
    this.facts = facts;
    this.mean = mean;
    this.count = facts.titles.length;
    this.area = facts.shown[0] * facts.shown[1];
    this.levels = new Uint8Array(pixels, 0, this.count * this.area);
    this.roots = new Int8Array(pixels, this.levels.length);
    this.palettes = {
      grey: palette(["#000000", "#ffffff"]),
      signed: palette(facts.colours),
      sides: palette([facts.sides[0].colour, facts.colours[2], facts.sides[1].colour]),
    };
  }

  /** @param {number} face */
  original(face) {
    return Float32Array.from(this.levels.subarray(face * this.area, (face + 1) * this.area), (level) => level / 255);
  }

  /** In the data's own units. @param {number} side @param {number} face */
  residual(side, face) {
    const start = (side * this.count + face) * this.area;
    return Float32Array.from(this.roots.subarray(start, start + this.area), (root) => ((root * Math.abs(root)) / 127 ** 2) * this.facts.largest);
  }

  /** The side with the lower error, or -1 for a tie. @param {"imageErrors" | "rowErrors"} errors @param {number} index */
  winner(errors, index) {
    const [a, b] = this.facts.sides.map((side) => side[errors][index]);
    return Math.abs(a - b) <= this.facts.tie ? -1 : Number(b < a);
  }

  /** @param {HTMLCanvasElement} canvas @param {Float32Array} shares From 0 to 1. @param {keyof Pair["palettes"]} colours */
  paint(canvas, shares, colours) {
    const [height, width] = this.facts.shown;
    const table = this.palettes[colours];
    return putPixels(canvas, width, height, (rgba) => {
      rgba.fill(255);
      for (let at = 0; at < shares.length; at++) rgba.set(table[Math.round(255 * Math.min(Math.max(shares[at], 0), 1))], 4 * at);
    });
  }
}
