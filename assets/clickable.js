// Shows markup that the server has escaped, and reports which data-pick button was pressed.

import { ARROWS } from "#views/parts/dom.js";
import { post } from "./outbox.js";

const PICTURES = "button.tile, button.band, button.role";

function centre(node) {
  const { x, y, width, height } = node.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

// Left and right go by the order; up and down to the nearest button that way.
function neighbour(buttons, from, key) {
  if (key === "Home" || key === "End") return buttons.at(key === "Home" ? 0 : -1);
  const [right, down] = ARROWS[key];
  if (right) return buttons[buttons.indexOf(from) + right];
  const [x, y] = centre(from);
  const reach = from.getBoundingClientRect().height / 2;
  const ahead = buttons
    .map((button) => ({ button, place: centre(button) }))
    .filter(({ place }) => (place[1] - y) * down > reach);
  const distance = ({ place }) => Math.hypot(place[0] - x, 2 * (place[1] - y));
  return ahead.sort((one, other) => distance(one) - distance(other))[0]?.button;
}

// A gallery is one stop for Tab, however many pictures it has.
function makeTheStop(root, button) {
  const pictures = [...root.querySelectorAll(PICTURES)];
  const stop = pictures.includes(button) ? button : pictures[0];
  for (const one of pictures) one.tabIndex = one === stop ? 0 : -1;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".clickable");
  const key = root.closest('[class*="st-key-"]').className.match(/st-key-(\S+)/)[1];
  const focused = root.contains(document.activeElement) && document.activeElement.dataset.pick;
  const place = [...root.querySelectorAll("[data-pick]")].indexOf(document.activeElement);
  root.innerHTML = data;
  // A button that has gone, such as a stand-in that was swapped in, leaves the focus to the one in its place.
  const buttons = [...root.querySelectorAll("[data-pick]")];
  const again = focused && (root.querySelector(`[data-pick="${focused}"]`) ?? buttons[place] ?? buttons.at(-1));
  makeTheStop(root, again);
  if (again) again.focus({ preventScroll: true });
  for (const button of root.querySelectorAll(PICTURES)) button.onfocus = () => makeTheStop(root, button);
  root.onkeydown = (event) => {
    if (event.altKey || event.metaKey || !(event.key in ARROWS || ["Home", "End"].includes(event.key))) return;
    event.preventDefault();
    const next = neighbour([...root.querySelectorAll("[data-pick]")], event.target, event.key);
    next?.focus();
  };
  root.onclick = (event) => {
    const button = event.target.closest("[data-pick]");
    if (!button) return;
    post(key, Number(button.dataset.pick));
    setTriggerValue("pick", true); // calls the gallery's callback, which fetches the click
    // A page may name the place where a click is answered, which can be out of sight.
    if (button.closest("[data-answered-in-place]")) return;
    document.querySelector(".st-key-answer")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
}
