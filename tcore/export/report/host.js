// @ts-check
// What the report adds to its views: it fades the still picks with them, and copies its code.

import { announce, listen } from "#views/parts/bus.js";
import copy from "#views/parts/copy.js";
import mountAll, { embeddedViews, mount } from "#views/parts/host.js";

const CROWD = 150; // images

/** @param {{fit?: {rows: number[], cols: number[]}} | null} preview */
function fadeUnusedPicks(preview) {
  const used = { row: preview?.fit?.rows, image: preview?.fit?.cols };
  for (const [name, indices] of Object.entries(used)) {
    for (const pick of document.querySelectorAll(`.picked [data-${name}]`)) {
      pick.classList.toggle("unused", indices?.includes(Number(pick.getAttribute(`data-${name}`))) === false);
    }
  }
}

/** @param {{scene: {images: object[]}, guest: object | null}} sum */
function goLive({ scene, guest }) {
  document.documentElement.classList.add("live");
  document.documentElement.classList.toggle("crowded", scene.images.length > CROWD);
  listen("preview", new AbortController().signal, fadeUnusedPicks);
  if (guest) announce("guest", guest);
}

/** @param {import("#views/parts/host.js").Views} views */
export default function mountReport(views) {
  const embedded = embeddedViews();
  const sum = embedded.find(({ name }) => name === "equation");
  if (sum) goLive(sum.data);
  mountAll(views, embedded);
  for (const code of document.querySelectorAll(".code")) {
    const [help, text] = ["h3", "pre"].map((tag) => code.querySelector(tag)?.textContent);
    mount(copy, code, { label: "Copy", done: "Copied", help, text });
  }
}
