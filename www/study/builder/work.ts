// The page's side of the builder's worker. Every call ends with a value or a problem, unless it is stopped.

import { engineCode } from "../../embed/engine";
import { Problem } from "../../problem";
import type { Reply, Request, Verbs } from "./worker";
// oxlint-disable-next-line import/default -- Vite makes the default export.
import StudyWorker from "./worker?worker&inline";

/** A worker that is busy reports several times a second, so one that is silent this long has stalled or died. */
const MAX_SILENT_SECONDS = 60;

const BLOCKED = "the browser or the page's content security policy blocks workers: it needs worker-src blob:";
const STALLED = "the computation has stopped answering: reload the page, which keeps your draft";

function spawn(): Worker {
  try {
    return new StudyWorker();
  } catch {
    throw new Problem({ cause: BLOCKED });
  }
}

/** Runs a verb in a worker of its own. If `stop` is aborted first, it never settles. */
export async function work<V extends keyof Verbs>(
  verb: V,
  parameters: Parameters<Verbs[V]>,
  stop?: AbortSignal,
  onProgress?: (progress: number) => void,
): Promise<ReturnType<Verbs[V]>> {
  const code = await engineCode();
  return new Promise((resolve, reject) => {
    if (stop?.aborted) return;
    const worker = spawn();
    let [silentSeconds, isOver] = [0, false];
    // Counting ticks leaves out any time for which the computer sleeps.
    const watch = setInterval(() => ++silentSeconds > MAX_SILENT_SECONDS && fail(STALLED), 1000);
    function end(settle?: () => void): void {
      clearInterval(watch);
      worker.terminate();
      if (!isOver) settle?.();
      isOver = true;
    }
    function fail(thrown: unknown): void {
      end(() => reject(Problem.from(thrown)));
    }
    stop?.addEventListener("abort", () => end());
    // A worker that was not allowed to start reports an event with no message.
    worker.addEventListener("error", ({ message }) => fail(message ? `the computation stopped: ${message}` : BLOCKED));
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      silentSeconds = 0;
      if ("problem" in data) fail(new Problem(data.problem));
      else if ("value" in data) end(() => resolve(data.value as ReturnType<Verbs[V]>));
      else if (!isOver) onProgress?.(data.progress);
    });
    worker.postMessage({ code, verb, parameters } satisfies Request, []);
  });
}
