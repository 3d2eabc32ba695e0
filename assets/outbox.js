// @ts-check
// Keeps the clicks of all galleries until the server says that it has them. See session/clicks.py.

/**
 * @typedef {object} Channel
 * @property {{session: string, received: number}} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @typedef {{number: number, gallery: string, pick: number}} Click */

const CONNECTION = "data-test-connection-state";

/** @type {Click[]} */
let waiting = [];
let posted = 0;
/** @type {Channel | undefined} */
let channel;
/** @type {HTMLAnchorElement | null} */
let heldLink = null;

// Unlike a trigger, a state goes with every later request too.
function send() {
  channel?.setStateValue("outbox", { session: channel.data.session, clicks: waiting });
}

/**
 * @param {string} gallery The key of its component.
 * @param {number} pick
 */
export function post(gallery, pick) {
  posted += 1;
  waiting.push({ number: posted, gallery, pick });
  send();
}

// Streamlit drops a request that is made without a connection, and asks for no run on getting one.
const reconnection = new MutationObserver(() => {
  if (waiting.length && document.querySelector(`[${CONNECTION}=CONNECTED]`)) send();
});
reconnection.observe(document.body, { subtree: true, attributeFilter: [CONNECTION] });

/**
 * On another page no gallery could take the clicks, so a link waits for them. Not if it is clicked again.
 * @param {MouseEvent} event
 */
function holdLink(event) {
  const link = /** @type {Element} */ (event.target).closest("a");
  const isForNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
  if (link?.dataset.testid !== "stPageLink-NavLink" || isForNewTab) return;
  heldLink = waiting.length && link !== heldLink ? link : null;
  if (!heldLink) return;
  event.preventDefault();
  event.stopPropagation();
}
document.addEventListener("click", holdLink, { capture: true });

/** @param {Channel} latest */
export function connect(latest) {
  const isNewSession = latest.data.session !== channel?.data.session;
  channel = latest;
  waiting = waiting.filter((click) => click.number > latest.data.received);
  if (isNewSession && waiting.length) send();
  if (!waiting.length) heldLink?.click();
}
