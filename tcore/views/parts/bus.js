// How the components of one page talk to each other, without the server.

const bus = new EventTarget();
export const latest = {};

export function announce(name, detail) {
  latest[name] = detail;
  bus.dispatchEvent(new CustomEvent(name, { detail }));
}

export function listen(name, signal, handler) {
  bus.addEventListener(name, (event) => handler(event.detail), { signal });
}
