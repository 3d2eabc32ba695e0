// Captions, and the sentence under the sum.

import { capital, counted, percent, weight } from "../parts/words.js";
import { shareOf } from "./model.js";

export { capital, counted, percent, weight };

export const FAINT = 0.01; // of the brightness

export function rowNoun(scene) {
  return scene.pixels ? "pixel" : "row";
}

export function source(term, noun) {
  return term.source < 0 ? "all others" : `${noun} ${term.source}`;
}

export function arrow({ offset }) {
  return offset ? ` ${offset > 0 ? "→" : "←"}${Math.abs(offset)} px` : "";
}

export function underTile({ terms, part }, noun) {
  if (part === null) return `${counted(terms.length, "more term")} ›`;
  return source(terms[0], noun) + (terms.length > 1 ? `, ${terms.length} terms` : arrow(terms[0]));
}

export function aboutTile({ terms, part, isOpened }, noun) {
  const about = aboutTerms(terms, noun);
  if (part === null) return `${about} Press to see more.`;
  if (isOpened) return `${about} Press to join its terms again.`;
  return terms.length > 1 ? `${about} Press to see each term.` : about;
}

export function aboutTerms(terms, noun) {
  const share = `${percent(shareOf(terms))} of the rebuild's brightness`;
  const [term] = terms;
  if (terms.some((other) => other.source !== term.source)) return `These ${terms.length} terms together supply ${share}.`;
  if (terms.length > 1) return `${capital(source(term, noun))}, at the ${terms.length} shifts that its bars show, supplies ${share}.`;
  const way = term.offset > 0 ? "right" : "left";
  const moved = term.offset ? `shifted ${counted(Math.abs(term.offset), "pixel")} to the ${way}` : "not shifted";
  return `${weight(term.weight)} × ${source(term, noun)}, ${moved}, supplies ${share}.`;
}

export function aboutRow(sum, row, scene) {
  const noun = rowNoun(scene);
  const name = `${capital(noun)} ${row}`;
  const [first] = sum.terms;
  if (!first) {
    if (scene.filled) return `${name}: at this size, its weights are left out here. The dashboard's Inspect page has them.`;
    return `${name} is rebuilt as zero: no key ${noun} helps with it.`;
  }
  if (sum.terms.length === 1 && first.source === row) return `${name} is a key ${noun}, and stands for itself.`;
  const shares = [...sum.bySource()];
  const named = shares.slice(0, 3).map(([key, share]) => `${key} (${Math.round(100 * share)}%)`);
  if (shares.length > 3) named.push(`${shares.length - 3} more`);
  const keys = `key ${noun}${shares.length > 1 ? "s" : ""} ${new Intl.ListFormat("en-GB").format(named)}`;
  return `${name} gets its brightness from ${keys}.`;
}

export function aboutImage(sum, name, scene) {
  const noun = rowNoun(scene);
  if (!sum.terms.length) return `${capital(name)} is rebuilt as black: no representative helps with it.`;
  const isWhole = !scene.pixels && scene.rows.length === scene.height;
  let kept = isWhole ? "Every row is kept." : `Only the ${scene.pixels ? "key pixels" : "marked rows"} are stored; the rest is filled in.`;
  if (scene.channels.length) kept += " Colour uses the weights of the grey images.";
  if (sum.terms.length === 1 && name === source(sum.terms[0], scene.pickNoun)) {
    return `${capital(name)} is a representative, and stands for itself. ${kept}`;
  }
  const isShifted = sum.terms.some((term) => term.offset && term.share >= FAINT);
  return `${capital(name)} is a weighted sum of ${isShifted ? "shifted " : ""}representatives. ${kept}`;
}

export function aboutPreview({ rank, name, things, fit, hasRisen, onRank, isChosen }) {
  const best = rank === 1 ? `most useful ${things.slice(0, -1)}` : `${rank} most useful ${things}`;
  let picks = fit ? `The sum from the ${best}.` : "At this size, pointing shows only the score.";
  if (hasRisen) picks += " The error rises here, since a pinned pick may not be mixed from others.";
  if (onRank === "keep") return `${picks} A new search at ${name} = ${rank} may do better. ${isChosen ? "Click the ring to go back." : "A click keeps this rank."}`;
  if (onRank === "fit") return `${picks} ${isChosen ? "Fitting them…" : "A click makes them your picks."}`;
  if (isChosen) return `${picks} Searching afresh at ${name} = ${rank}…`;
  return `${picks} A click searches afresh at ${name} = ${rank}, which may do better.`;
}

export function aboutPlay({ phase, added }, sum, scene) {
  const noun = rowNoun(scene);
  if (phase === "stored") return `This is all that is stored of each representative: its key ${noun}s.`;
  if (phase === "filled") return `Every other ${noun} is filled in, as a mix of the key ${noun}s.`;
  const share = percent(shareOf(sum.terms.slice(0, added)));
  return `${added} of ${counted(sum.terms.length, "term")} added: ${share} of the brightness.`;
}
