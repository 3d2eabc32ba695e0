// @ts-check
// A result's first screen, in a saved file or a notebook's frame.

import { announce, listen } from "#views/parts/bus.js";
import copy from "#views/parts/copy.js";
import equation from "#views/equation/main.js";
import { mount, savedData } from "#views/parts/host.js";
import rankCurves from "#views/rank_curves/main.js";

/** @param {{fit?: {rows: number[], cols: number[]}} | null} preview */
function fadeUnusedPicks(preview) {
  const used = { row: preview?.fit?.rows, image: preview?.fit?.cols };
  for (const [name, indices] of Object.entries(used)) {
    for (const pick of document.querySelectorAll(`.picked [data-${name}]`)) {
      pick.classList.toggle("unused", indices?.includes(Number(pick.getAttribute(`data-${name}`))) === false);
    }
  }
}

/** @param {{scene: {rows: number[], representatives: number[], images: object[]}, path: object, face: number, guest?: object}} saved */
function showFirstScreen({ scene, path, face, guest }) {
  const ranks = [scene.rows.length, scene.representatives.length];
  document.documentElement.classList.add("live");
  document.documentElement.classList.toggle("crowded", scene.images.length > 150);
  listen("preview", new AbortController().signal, fadeUnusedPicks);
  if (guest) announce("guest", guest);
  mount(equation, document.body, { id: "saved", scene, face, ranks, row: null, ofRow: false, rowErrors: [], onRank: "keep" });
  mount(rankCurves, document.body, { id: "saved", path });
}

const saved = savedData();
if (saved) showFirstScreen(saved);
for (const code of document.querySelectorAll(".code")) {
  const [help, text] = ["h3", "pre"].map((tag) => code.querySelector(tag)?.textContent);
  mount(copy, code, { label: "Copy", done: "Copied", help, text });
}
