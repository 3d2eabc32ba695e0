// @ts-check
// Keeps the key to this tab's uploads, and hands it to the new session after a reload.

const NAME = "tcore-uploads";

/**
 * @param {string | null} key The session's own, once it has uploads.
 * @returns {string | null} The key of an earlier session.
 */
function exchange(key) {
  try {
    if (!key) return sessionStorage.getItem(NAME);
    sessionStorage.setItem(NAME, key);
  } catch {
    // The browser allows no storage, so a reload starts afresh.
  }
  return null;
}

/**
 * @param {object} call
 * @param {{key: string | null, isAsking: boolean, mustAnswer: boolean}} call.data
 * @param {HTMLElement} call.parentElement
 * @param {(name: string, value: unknown) => void} call.setStateValue Unlike a trigger, it outlasts an interrupted run.
 */
export default function ({ data, parentElement, setStateValue }) {
  const earlier = exchange(data.key);
  if (data.mustAnswer || (data.isAsking && earlier)) setStateValue("old_key", earlier ?? "");
  // An empty component counts as one that is still loading.
  parentElement.querySelector(".tab-key")?.replaceChildren(document.createElement("span"));
}
