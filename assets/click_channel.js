// @ts-check
// The hidden component through which the outbox talks to the server.

import { connect } from "./outbox.js";

/** @param {import("./outbox.js").Channel & {parentElement: HTMLElement}} call */
export default function (call) {
  connect(call);
  // An empty component counts as one that is still loading.
  call.parentElement.querySelector(".click-channel")?.replaceChildren(document.createElement("span"));
}
