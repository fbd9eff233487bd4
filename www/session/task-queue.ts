// Asynchronous tasks that run in order, and can all be abandoned at once.

import { signal } from "@preact/signals";

export class TaskQueue {
  /** How many tasks are running or waiting. */
  readonly length = signal(0);
  #abandoned = new AbortController();
  #last = Promise.resolve();

  /** Starts a task now or, if others are under way, after them. It must not reject. */
  add(task: (signal: AbortSignal) => void | Promise<void>): void {
    const { signal: abandoned } = this.#abandoned;
    const earlier = this.length.peek() > 0 ? this.#last : null;
    this.length.value++;
    this.#last = (async () => {
      if (earlier) await earlier;
      if (!abandoned.aborted) await task(abandoned);
      if (!abandoned.aborted) this.length.value--;
    })();
  }

  /** Aborts the signal of the running task, and waits for none. */
  abandon(): void {
    this.#abandoned.abort();
    this.#abandoned = new AbortController();
    this.length.value = 0;
  }
}
