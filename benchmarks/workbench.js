// @ts-check
// Stopwatches for workbench.py, which run in the page.

(() => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

  const entry = () => String([...document.querySelectorAll(".readout input")].map((input) => Reflect.get(input, "value")));

  /** @type {number[]} From each event that changes something to the frame after the one that shows it, in milliseconds. */
  const frames = [];
  for (const name of ["pointermove", "wheel"]) {
    const time = async () => {
      const [start, before] = [performance.now(), entry()];
      await painted();
      if (name === "wheel" || entry() !== before) frames.push(performance.now() - start);
    };
    addEventListener(name, time, { capture: true, passive: true });
  }

  /** The seconds from the next such event until the workbench is whole. @param {string} name */
  async function untilDrawn(name) {
    /** @type {Event} */
    const event = await new Promise((done) => addEventListener(name, done, { once: true, capture: true }));
    do await painted();
    while (!document.querySelector(".inspector[aria-busy=false]") || document.querySelector(".inspector .awaited"));
    return (performance.now() - event.timeStamp) / 1000;
  }

  Object.assign(window, { stopwatch: { frames, painted, untilDrawn } });
})();
