// The npm package's entry: a viewer in an element of any page.

import { startIn } from "../mount";
import { fromExample, fromUrls } from "../session/sources";
import type { Options, Viewer } from "./api.js";
import { isolate } from "./isolate";

export type * from "../types.js";
export type * from "./api.js";

/** Puts a viewer into an element, which it fills, and which gets `data-state` and `data-renderer`. */
export function mount(element: HTMLElement, options: Options = {}): Viewer {
  if (element?.nodeType !== Node.ELEMENT_NODE) throw new TypeError("mount() needs an element");
  const { root, remove } = isolate(element);
  const urls = [options.data ?? []].flat();
  const { example } = options;
  return startIn({ container: root, themed: root, reporter: element, isOwnPage: false, remove }, options, (parts) => {
    const { session, pinned } = parts;
    if (urls.length > 0) session.open((signal) => fromUrls(urls, pinned.view, signal));
    else if (example !== undefined) session.open(() => fromExample(example, pinned.view));
  }).viewer;
}
