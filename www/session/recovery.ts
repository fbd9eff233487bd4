// Keeps a tab's work across a reload. Nothing leaves the browser, and where storage is barred nothing is kept.
//
// The small part of the state goes to session storage, which is written at once. The files and the result go
// to IndexedDB under a key that the small part names.

import { createStore, delMany, get, keys, set } from "idb-keyval";
import type { Data, DataFile, State } from "../types";
import type { Snapshot } from "./session";
import { withFiles } from "./sources";
import { checkedState } from "./stored";

/** How many datasets and results to keep, over all tabs. The oldest go first. */
const MAX_STORED_VALUES = 24;
const store = createStore("geodesica", "recovery");

interface Note {
  state: State;
  /** The key of the stored files. It is null for an example, whose files are fetched again. */
  files: string | null;
  result: string | null;
}

/** Removes the oldest values, but never `spared`. */
async function prune(spared: string | null): Promise<void> {
  const stale = (await keys<string>(store)).toSorted().slice(0, -MAX_STORED_VALUES);
  await delMany(
    stale.filter((key) => key !== spared),
    store,
  );
}

export class Recovery {
  /** Whether this tab had work before it was reloaded, which the browser's storage has lost. */
  hasLostWork = false;
  readonly #page: string;
  readonly #stored: { files?: string; result?: string } = {};
  #data: { value: Data; key: string | null } | null = null;
  #result: { value: string; key: string } | null = null;

  /** `page` tells apart the pages that one address has had, so that one which is written anew shows its own data. */
  constructor(page: string) {
    this.#page = page;
  }

  /** Work belongs to the address at which it was done, so that going back to another opens that one's. */
  #noteKey(): string {
    return `geodesica:${location.href}${this.#page}`;
  }

  /** Stores a large value under a new key that sorts by age, in place of the last one that this page stored. */
  #put(kind: "files" | "result", value: unknown): string {
    const [outdated, key] = [this.#stored[kind], `${Date.now()}-${Math.random()}`];
    this.#stored[kind] = key;
    set(key, value, store)
      .then(() => delMany(outdated ? [outdated] : [], store))
      .catch(() => {});
    return key;
  }

  save({ state, result }: Snapshot): void {
    try {
      // Examples are quick to compute, and would crowd out the files of other tabs.
      const isOwn = state.data.example === null;
      if (this.#data?.value !== state.data) {
        this.#data = { value: state.data, key: isOwn ? this.#put("files", state.data.files) : null };
        if (isOwn) prune(this.#data.key).catch(() => {});
      }
      if (isOwn && result !== null && this.#result?.value !== result) {
        this.#result = { value: result, key: this.#put("result", result) };
      }
      const note: Note = {
        state: { ...state, data: { ...state.data, files: [] } },
        files: this.#data.key,
        result: this.#result?.value === result ? this.#result.key : null,
      };
      sessionStorage.setItem(this.#noteKey(), JSON.stringify(note));
    } catch {
      // A sandboxed frame has no storage.
    }
  }

  /** The work of this tab before it was reloaded, if there is any. */
  async recovered(): Promise<Snapshot | null> {
    try {
      const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
      const note: Note | null = JSON.parse(sessionStorage.getItem(this.#noteKey()) ?? "null");
      if (!note || visit?.type === "navigate") return null;
      this.hasLostWork = note.files !== null;
      const files = note.files === null ? [] : ((await get<DataFile[]>(note.files, store)) ?? []);
      const result = note.result === null ? null : ((await get<string>(note.result, store)) ?? null);
      const state = await withFiles(checkedState({ ...note.state, data: { ...note.state.data, files } }));
      // They are stored already, and storing them again would be lost to a second reload that came soon.
      this.#data = { value: state.data, key: note.files };
      this.#result = result !== null && note.result !== null ? { value: result, key: note.result } : null;
      this.hasLostWork = false;
      return { state, result };
    } catch {
      return null;
    }
  }
}
