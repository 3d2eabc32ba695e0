// @ts-check
// Tells the page whether the window is so narrow that the sidebar is out of sight.

/**
 * @param {object} call
 * @param {boolean} call.data What the page takes the answer to be.
 * @param {HTMLElement} call.parentElement
 * @param {(name: string, value: unknown) => void} call.setStateValue
 */
export default function ({ data, parentElement, setStateValue }) {
  const narrow = matchMedia("(max-width: 768px)");
  narrow.onchange = () => setStateValue("narrow", narrow.matches);
  if (narrow.matches !== data) setStateValue("narrow", narrow.matches);
  // An empty component counts as one that is still loading.
  parentElement.querySelector(".narrow")?.replaceChildren(document.createElement("span"));
  return () => {
    narrow.onchange = null;
  };
}
