// @ts-check
// The colours that scripts draw with, as in tcore/pictures/colours.py.

export const GREY = "#8a8f98";
export const UNSEEN = "#80808026";

/** Saved pictures are dark on white, whatever the page shows. */
export const INK = "#1f2528";

/** Red, green and blue of a colour such as "#8a8f98". @param {string} colour */
export function channelsOf(colour) {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** Red, green and blue at 256 even places along these colours. @param {string[]} stops */
export function palette(stops) {
  const channels = stops.map(channelsOf);
  return Array.from({ length: 256 }, (_, level) => {
    const place = (level / 255) * (stops.length - 1);
    const [low, high] = [channels[Math.floor(place)], channels[Math.ceil(place)]];
    return low.map((value, channel) => value + (high[channel] - value) * (place % 1));
  });
}
