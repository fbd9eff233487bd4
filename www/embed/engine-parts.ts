// The engine as the site has it. A packed build takes engine-whole.ts in place of this file.

const URLS = import.meta.glob<string>("../wasm/parts/*-*.wasm", { query: "?url", import: "default", eager: true });

const numberOf = (path: string): number => Number.parseInt(path.slice(path.lastIndexOf("/") + 1));

/** The core, and then each part by its number. The addresses are absolute, since a worker from a blob has no base. */
export const ENGINE_FILES = Object.entries(URLS)
  .toSorted(([a], [b]) => numberOf(a) - numberOf(b))
  .map(([, url]) => new URL(url, document.baseURI).href);
