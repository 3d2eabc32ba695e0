// @ts-check
// While a rank is dragged, each term keeps its place, so that the eye can follow what changes.

/** @typedef {{source: number, shift: number}[] & {isRest?: boolean}} Group The terms of one plate. */

/** @type {((old: Group[0], term: Group[0]) => boolean)[]} */
const LIKENESSES = [
  (old, term) => old.source === term.source && old.shift === term.shift,
  (old, term) => old.source === term.source,
];

export class Places {
  /** @type {(Group[0] | undefined)[]} The term that stood in each place last, even if it has left. */
  last = [];

  /**
   * @param {Group[]} groups At most `room` of them.
   * @param {number} room
   * @returns {(Group | null)[]} One for each place.
   */
  arrange(groups, room) {
    /** @type {(Group | null)[]} */
    const places = Array(room).fill(null);
    places[room - 1] = groups.find((group) => group.isRest) ?? null;
    /** @type {(isSuitable: (old: Group[0] | undefined, term: Group[0]) => boolean) => void} */
    const assign = (isSuitable) => {
      for (const group of groups.filter((one) => !places.includes(one))) {
        const place = places.findIndex((taken, at) => !taken && isSuitable(this.last[at], group[0]));
        if (place >= 0) places[place] = group;
      }
    };
    for (const isLike of LIKENESSES) assign((old, term) => old !== undefined && isLike(old, term));
    assign(() => true);
    this.last = places.map((group, at) => (group && !group.isRest ? group[0] : this.last[at]));
    return places;
  }
}
