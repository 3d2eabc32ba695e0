// Shows markup that the server has escaped, and reports which data-pick button was pressed.
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".clickable");
  const focused = root.contains(document.activeElement) && document.activeElement.dataset.pick;
  root.innerHTML = data;
  if (focused) root.querySelector(`[data-pick="${focused}"]`)?.focus({ preventScroll: true });
  const pressed = root.querySelector('[aria-pressed="true"]');
  const row = pressed?.closest('[role="group"]');
  if (row) row.scrollLeft = pressed.offsetLeft - row.offsetLeft - 60;
  root.onclick = (event) => {
    const button = event.target.closest("[data-pick]");
    if (!button) return;
    setTriggerValue("pick", Number(button.dataset.pick));
    // A page may name the place where a click is answered, which can be out of sight.
    document.querySelector(".st-key-answer")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
}
