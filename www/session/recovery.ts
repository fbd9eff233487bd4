// Keeps a tab's work across a reload. Nothing leaves the browser, and where storage is barred nothing is kept.
//
// The small part of the state goes to session storage, which is written at once. The files and the result go
// to IndexedDB under a key that the small part names.

import { effect } from "@preact/signals";
import { createStore, delMany, get, keys, set } from "idb-keyval";
import type { Data, DataFile, State } from "../types";
import type { Session, Snapshot } from "./session";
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

/** Work belongs to the address at which it was done, so that going back to another opens that one's. */
function noteKey(): string {
  return `geodesica:${location.href}`;
}

/** Stores a large value under a new key that sorts by age. */
function put(value: unknown): string {
  const key = `${Date.now()}-${Math.random()}`;
  set(key, value, store).catch(() => {});
  return key;
}

/** Removes the oldest values, but never `spared`. */
async function prune(spared: string | null): Promise<void> {
  const stale = (await keys<string>(store)).toSorted().slice(0, -MAX_STORED_VALUES);
  await delMany(
    stale.filter((key) => key !== spared),
    store,
  );
}

/** Saves the session whenever it comes to rest. */
export function keepRecoverable(session: Session): void {
  let data: { value: Data; key: string | null } | null = null;
  let result: { value: string; key: string } | null = null;
  const save = (): void => {
    const snapshot = session.snapshot();
    const { state } = snapshot;
    try {
      // Examples are quick to compute, and would crowd out the files of other tabs.
      const isOwn = state.data.example === null;
      if (data?.value !== state.data) data = { value: state.data, key: isOwn ? put(state.data.files) : null };
      if (isOwn && snapshot.result !== null && result?.value !== snapshot.result) {
        const outdated = result?.key;
        result = { value: snapshot.result, key: put(snapshot.result) };
        delMany(outdated ? [outdated] : [], store).catch(() => {});
        prune(data.key).catch(() => {});
      }
      const bare = { ...state, data: { ...state.data, files: [] } };
      const note: Note = {
        state: bare,
        files: data.key,
        result: result?.value === snapshot.result ? result.key : null,
      };
      sessionStorage.setItem(noteKey(), JSON.stringify(note));
    } catch {
      // A sandboxed frame has no storage.
    }
  };
  effect(() => {
    const isAtRest = session.progress.value === null && session.state.value.data.files.length > 0;
    if (isAtRest && session.finished.value > 0 && session.problem.value === null) save();
  });
}

/** The work of this tab before it was reloaded, if there is any. */
export async function recovered(): Promise<Snapshot | null> {
  try {
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const note: Note | null = JSON.parse(sessionStorage.getItem(noteKey()) ?? "null");
    if (!note || visit?.type === "navigate") return null;
    const files = note.files === null ? [] : ((await get<DataFile[]>(note.files, store)) ?? []);
    const result = note.result === null ? null : ((await get<string>(note.result, store)) ?? null);
    return { state: await withFiles(checkedState({ ...note.state, data: { ...note.state.data, files } })), result };
  } catch {
    return null;
  }
}
