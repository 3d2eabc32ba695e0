// @ts-check
// The axes of a chart, be it an SVG or a canvas.

/** Takes values to pixels, evenly. */
export class Scale {
  /** @param {number[]} values The lowest and the highest. @param {number[]} pixels Where those two lie. */
  constructor([low, high], [start, end]) {
    this.low = low;
    this.high = high;
    this.start = start;
    this.end = end;
    this.middle = (start + end) / 2;
  }

  /** @param {number} value */
  at(value) {
    return this.start + ((value - this.low) / (this.high - this.low)) * (this.end - this.start);
  }

  /** Round values, between which the scale has fewer than `steps` steps. @param {number} steps */
  ticks(steps, leastStep = 0) {
    const span = this.high - this.low;
    const decade = 10 ** Math.floor(Math.log10(span / steps));
    const sizes = [1, 2, 5, 10].map((factor) => Math.max(factor * decade, leastStep));
    const step = sizes.find((size) => span / size < steps) ?? 10 * decade;
    const first = Math.ceil(this.low / step);
    const count = Math.floor(this.high / step) - first + 1;
    return Array.from({ length: count }, (_, at) => Number(((first + at) * step).toPrecision(12)));
  }
}

/**
 * The two scales of a plot, inside its margins.
 * @param {{width: number, height: number}} size
 * @param {{left: number, right: number, top: number, bottom: number}} margin
 * @param {number[]} xRange
 * @param {number[]} yRange
 */
export function axes({ width, height }, margin, xRange, yRange) {
  return {
    x: new Scale(xRange, [margin.left, width - margin.right]),
    y: new Scale(yRange, [height - margin.bottom, margin.top]),
  };
}

/** A tick's label, in per cent. @param {number} share */
export function percentLabel(share) {
  const percent = Number((100 * share).toPrecision(3));
  return `${percent && percent < 0.01 ? percent.toExponential() : percent}%`;
}
