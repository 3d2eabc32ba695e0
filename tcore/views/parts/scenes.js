// @ts-check
// What the components with packed scenes share: unpacking, and taking one scene after another.

import { unpack as bytesOf } from "./arrays.js";
import { listen } from "./bus.js";
import { mounted } from "./dom.js";
import { Pin } from "./pin.js";
import { onNewTheme } from "./theme.js";

/** @param {string} text */
export function inflated(text) {
  const bytes = bytesOf(text, Uint8Array);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

/** @param {string} src @returns {Promise<HTMLImageElement>} */
export function picture(src) {
  return new Promise((loaded) => {
    const image = Object.assign(new Image(), { src, onload: () => loaded(image) });
  });
}

/**
 * A component whose host gives a scene and a number `at`, such as a step, and is told of a new one.
 * The host's link may hold it under the name `setting`. The view's `receive` draws: it is called with
 * every new number, whoever chose it, and again when the theme changes.
 * @template Scene, Model
 * @param {string} selector
 * @param {(scene: Scene) => Promise<Model>} unpack
 * @param {new (root: HTMLElement, model: Model, tell: (at: number) => void, signal: AbortSignal) => {receive: (at: number | null) => void, rest?: () => void}} View
 */
export function withScenes(selector, unpack, View) {
  class Host {
    id = "";
    leaving = new AbortController();

    /** @param {HTMLElement} root @param {AbortSignal} signal */
    constructor(root, signal) {
      this.root = root;
      this.at = new Pin("at", signal, () => this.draw());
      onNewTheme(root, signal, () => this.draw());
      signal.addEventListener("abort", () => this.leaving.abort());
      listen("link", signal, (/** @type {URLSearchParams} */ query) => {
        this.view?.rest?.();
        if (this.setting && !this.at.isConfirmed) query.set(this.setting, String(this.at.value));
      });
    }

    /** @param {{id: string, scene: Scene, at: number | null, setting?: string}} data @param {(name: string, at: number) => void} send */
    async receive({ id, scene, at, setting }, send) {
      this.send = send;
      this.setting = setting;
      this.at.receive(at);
      if (id !== this.id) {
        this.id = id;
        this.leaving.abort();
        this.view = undefined;
        this.leaving = new AbortController();
        const { signal } = this.leaving;
        const model = await unpack(scene);
        if (signal.aborted) return;
        this.view = new View(this.root, model, (chosen) => this.choose(chosen), signal);
      }
      this.draw();
    }

    /** @param {number} at */
    choose(at) {
      this.at.set(at, this.send);
      this.draw();
    }

    draw() {
      this.view?.receive(this.at.value);
    }
  }
  return mounted(selector, Host);
}
