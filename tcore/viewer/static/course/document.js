// @ts-check
// The course in a saved file, whose address has the place after the #.

import { savedData } from "../host.js";
import course from "./main.js";

const saved = savedData();

function show() {
  /** @type {import("./figures.js").Send} */
  const setTriggerValue = (_, address) => location.assign(`#${address}`);
  course({ parentElement: document.body, data: { ...saved, address: location.hash.slice(1), base: "#" }, setTriggerValue });
}

addEventListener("hashchange", show);
show();
