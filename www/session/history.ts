// Undo and redo. States share their data, so keeping many costs little.

import { signal } from "@preact/signals";
import type { State } from "../types";

const DEPTH = 200;
/** The most characters of files that only undo keeps alive. The last step is kept whatever its size. */
const MAX_CHARACTERS = 2 ** 27;

/** A state to go to, and what the step to it does to the camera and the selection, which are no steps themselves. */
interface Entry {
  state: State;
  setsCamera: boolean;
  setsSelection: boolean;
  /** How often the user had moved the camera when this state was left. */
  cameraMoves: number;
}

export type Steps = Record<"past" | "future", Entry[]>;

/** The latest of some entries whose files fit the budget, not counting the files that are `open`. */
function withinBudget(entries: Entry[], open: State): Entry[] {
  const counted = new Set(open.data.files);
  let characters = 0;
  const first = entries.findLastIndex(({ state }) => {
    for (const file of state.data.files) {
      if (!counted.has(file)) characters += file.content.length;
      counted.add(file);
    }
    return characters > MAX_CHARACTERS;
  });
  return entries.slice(Math.min(first + 1, entries.length - 1)).slice(-DEPTH);
}

export class History {
  readonly past = signal<Entry[]>([]);
  readonly future = signal<Entry[]>([]);
  #gesture: string | null = null;
  #cameraMoves = 0;

  /** Remembers the state before a change. Changes that name the same `gesture` in a row are one step. */
  record(before: State, after: State, gesture: string | null): void {
    const differs = (part: "camera" | "selection"): boolean =>
      JSON.stringify(before[part]) !== JSON.stringify(after[part]);
    if (gesture === null || gesture !== this.#gesture) {
      const isOtherData = before.data !== after.data;
      const entry = {
        state: before,
        setsCamera: isOtherData || before.view !== after.view || differs("camera"),
        setsSelection: isOtherData || differs("selection"),
        cameraMoves: this.#cameraMoves,
      };
      this.past.value = withinBudget([...this.past.value, entry], after);
    }
    this.future.value = [];
    this.#gesture = gesture;
  }

  noteCameraMove(): void {
    this.#cameraMoves++;
  }

  /** Makes the next change a step of its own, as when a slider is let go. */
  endGesture(): void {
    this.#gesture = null;
  }

  steps(): Steps {
    return { past: this.past.peek(), future: this.future.peek() };
  }

  /** Forgets what was recorded since `steps` was taken. An `abandoned` state is left for redo. */
  restore({ past, future }: Steps, abandoned?: State): void {
    if (past !== this.past.peek()) this.endGesture();
    const redone = abandoned && [{ state: abandoned, setsCamera: true, setsSelection: true, cameraMoves: 0 }];
    [this.past.value, this.future.value] = [past, redone ?? future];
  }

  /** The state to go to, if there is one. It keeps a later pick or camera move, unless its own step set those. */
  travel(direction: "past" | "future", present: State): State | undefined {
    const [from, to] = direction === "past" ? [this.past, this.future] : [this.future, this.past];
    const entry = from.value.at(-1);
    this.endGesture();
    if (!entry) return undefined;
    const { state, setsCamera, setsSelection, cameraMoves } = entry;
    from.value = from.value.slice(0, -1);
    // An empty viewer, as after a first load was cancelled, is nothing to come back to.
    const left = present.data.files.length > 0 ? [{ ...entry, state: present, cameraMoves: this.#cameraMoves }] : [];
    to.value = [...to.value, ...left];
    return {
      ...state,
      camera: setsCamera || cameraMoves === this.#cameraMoves ? state.camera : present.camera,
      selection: setsSelection ? state.selection : present.selection,
    };
  }
}
