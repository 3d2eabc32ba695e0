// @ts-check
// The course in a saved file, whose address has the place after the #.

import { embeddedViews } from "../parts/host.js";

/** @param {import("../parts/host.js").Views} views */
export default function mountCourse({ course }) {
  const [{ parent, data }] = embeddedViews();
  /** @type {string | undefined} */
  let shown;

  function show(address = location.hash.slice(1)) {
    if (address === shown) return;
    shown = address;
    course({ parentElement: parent, data: { ...data.scene, address, base: "#" }, setTriggerValue });
  }

  /** The address is confirmed first, since going to it fires the same event as Back. @type {import("./figures/figures.js").Send} */
  function setTriggerValue(_, address) {
    show(String(address));
    location.assign(`#${address}`);
  }

  addEventListener("hashchange", () => show());
  show();
}
