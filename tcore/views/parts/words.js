// @ts-check
// Numbers and nouns as the views print them.

/** @param {number} share */
export function percent(share) {
  if (share >= 1e-3 || share === 0) return `${(100 * share).toFixed(1)}%`;
  return share < 1e-6 ? "under 0.0001%" : `${(100 * share).toPrecision(2)}%`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

/** @param {number} value */
export function weight(value) {
  return value >= 0.01 && value < 1000 ? value.toFixed(2) : value.toPrecision(1);
}

/** @param {number} share */
export function wholePercent(share) {
  return `${Math.round(100 * share)}%`;
}
