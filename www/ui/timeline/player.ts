// Steps through a sequence, no faster than its pictures come.

import { useSignal } from "@preact/signals";
import { useEffect, useId, useRef } from "preact/hooks";
import { useShell } from "../context";

export interface Sequence {
  count: number;
  /** The step that the state is at. */
  index: number;
  /** Changes of one `gesture` are one step of the history. */
  go(index: number, gesture: string): void;
}

export interface Player {
  isPlaying: boolean;
  /** At the last step, playing starts from the first. */
  toggle(): void;
}

/** Playing stops at the last step, at a problem, and when anything else changes the step. */
export function usePlayer({ count, index, go }: Sequence, stepMs: number): Player {
  const { session } = useShell();
  const gesture = useId();
  const isPlaying = useSignal(false);
  const last = useRef({ index, at: 0, go });
  last.current.go = go;
  const isBusy = session.progress.value !== null;
  const hasProblem = session.problem.value !== null;

  function step(next: number): void {
    Object.assign(last.current, { index: next, at: performance.now() });
    if (next !== index) last.current.go(next, gesture);
  }

  useEffect(() => {
    if (!isPlaying.value) return undefined;
    if (hasProblem || index !== last.current.index || index >= count - 1) {
      isPlaying.value = false;
      return undefined;
    }
    if (isBusy) return undefined;
    // Each step waits for an animation frame, so that none goes undrawn and a hidden tab stays idle.
    let frame = 0;
    const due = last.current.at + stepMs - performance.now();
    const timer = setTimeout(() => (frame = requestAnimationFrame(() => step(index + 1))), due);
    return () => {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
    };
  }, [isPlaying.value, index, count, isBusy, hasProblem]);

  return {
    isPlaying: isPlaying.value,
    toggle() {
      session.history.endGesture();
      if (!isPlaying.value) step(index < 0 || index >= count - 1 ? 0 : index);
      isPlaying.value = !isPlaying.value;
    },
  };
}
