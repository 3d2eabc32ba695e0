// @ts-check
// Runs before a page's own scripts, and tells `settle` in driver.py when the page is at rest.
// The page does not show that it has asked for a run, so this reads the messages on its socket.

(() => {
  // Field numbers in Streamlit's BackMsg and ForwardMsg, and one value of ScriptFinishedStatus.
  const RERUN_SCRIPT = 11;
  const NEW_SESSION = 4;
  const SCRIPT_FINISHED = 6;
  const FINISHED_EARLY_FOR_RERUN = 2;
  const COMPONENT_ROOT = "[data-testid=stBidiComponentRegular] > div > div > div";

  // A test may stop the page's clock later.
  const { setTimeout, requestAnimationFrame } = window;
  const { now } = Date;

  /** @type {"requested" | "running" | "finished"} */
  let run = "requested";
  let requests = 0;
  /** @type {WebSocket | undefined} */
  let socket;

  /**
   * The top-level fields of a protocol buffer: a number's value, or else the field's length.
   * @param {Uint8Array} bytes
   */
  function fields(bytes) {
    /** @type {Map<number, number>} */
    const found = new Map();
    let at = 0;
    const varint = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes[at++];
        value += (byte & 127) * scale;
        if (!(byte & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const [tag, value] = [varint(), varint()];
      found.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return found;
  }

  /** @param {MessageEvent<ArrayBuffer>} event */
  function receive(event) {
    const message = fields(new Uint8Array(event.data));
    const status = message.get(SCRIPT_FINISHED) ?? FINISHED_EARLY_FOR_RERUN;
    if (message.has(NEW_SESSION)) run = "running";
    else if (run === "running" && status !== FINISHED_EARLY_FOR_RERUN) run = "finished";
  }

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    socket = this;
    this.addEventListener("message", receive);
    if (fields(new Uint8Array(/** @type {ArrayBuffer} */ (data))).has(RERUN_SCRIPT)) {
      run = "requested";
      requests++;
    }
    send.call(this, data);
  };

  /** @param {string} selector */
  const all = (selector) => [...document.querySelectorAll(selector)];

  /** @param {Element} root */
  function isMounted(root) {
    return root.matches(".arrive") || root.hasChildNodes();
  }

  /** @param {Animation} animation */
  function willEnd({ playState, effect }) {
    return playState === "running" && effect?.getComputedTiming().endTime !== Infinity;
  }

  /** What the page is still busy with, if anything. */
  function unfinished() {
    if (run !== "finished") return `a run that is ${run}`;
    if (!all("[data-test-script-state=notRunning]").length) return "drawing the run";
    if (all(".st-key-drawn").length) return "restarting the first run";
    if (all("[data-stale=true], [data-testid=stSkeleton]").length) return "loading an element";
    const roots = all(".stBidiComponent").map((one) => one.querySelector(COMPONENT_ROOT));
    if (!roots.every((root) => root && isMounted(root))) return "mounting a component";
    if (all(".stPlotlyChart:not(:has(.main-svg))").length) return "drawing a chart";
    if (all(".workbench:not(:has(.inspector[aria-busy=false]))").length) return "drawing the workbench";
    if (document.fonts.status !== "loaded") return "loading a font";
    if (document.getAnimations().some(willEnd)) return "an animation";
    return null;
  }

  // After these, observers have reported, queued requests have left, and React has no work left.
  async function finishQueuedWork() {
    await new Promise((done) => requestAnimationFrame(done));
    // Unlike an idle callback, which Chromium can put off for good, this always gets its turn.
    await window.scheduler.postTask(() => {}, { priority: "background" });
    await new Promise((done) => setTimeout(done));
  }

  /** @param {number} seconds */
  async function settle(seconds) {
    const deadline = now() + 1000 * seconds;
    while (socket?.readyState !== WebSocket.CLOSED) {
      const [before, requestsBefore] = [unfinished(), requests];
      await finishQueuedWork();
      const reason = before ?? unfinished();
      if (!reason && requests === requestsBefore) return;
      if (now() > deadline) throw new Error(`The page is still busy with ${reason}.`);
      // Looking at every frame would take processor time from the server.
      if (run !== "finished") await new Promise((done) => setTimeout(done, 50));
    }
  }

  Object.assign(window, { settle });
})();
