// After Next or Back: to the top of the lesson, with the focus on its title.
export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".arrive");
  const title = document.querySelector(".st-key-title h1");
  if (!data || root.dataset.last === data || !title) return;
  root.dataset.last = data;
  title.tabIndex = -1;
  title.focus({ preventScroll: true });
  for (let node = title; node; node = node.parentElement) node.scrollTop = 0;
}
