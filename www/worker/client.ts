// The page's side of the worker. Only the newest state waits its turn, so a slider never builds up a queue.
//
// Some work cannot be interrupted: reading a file, an analysis that is not sliced, or a request for a part. A job
// that has waited too long behind such work gets a new worker.

import { CANCELLED, Problem } from "../problem";
import type { Contents, Data, State, Theme } from "../types";
import type { EngineCode } from "./parts";
import type { Frame, JobReply, Questions } from "./protocol";
import { type Death, MissingPartProblem, Thread } from "./thread";

export interface Job {
  id: number;
  state: State;
  theme: Theme;
  /** A saved result for this state, as JSON. */
  result: string | null;
  /** The canvas's size in CSS pixels. */
  canvasSize: [number, number];
}

interface Listener<J> {
  /** The worker has read a job's files, and its next frame is a whole picture. */
  opened(job: J, contents: Contents): void;
  /** The worker has started on a job. */
  accepted(job: J): void;
  frame(frame: Frame): void;
  /** `isData` says that the job's files did not open, so that the worker still holds the previous ones. */
  failed(job: J, problem: Problem, isData: boolean): void;
  /** The worker is gone. The next job starts another. */
  died(problem: Problem, death: Death): void;
}

/** How long a job waits for the worker, if a new one would lose nothing that the job needs. */
const MIN_PATIENCE_MS = 500;

/** The parts of a state that decide what is computed. */
function taskOf({ data: _data, style: _style, camera: _camera, selection: _selection, ...task }: State): string {
  return JSON.stringify(task);
}

export class Client<J extends Job> {
  /** Never resolves, and rejects if the first worker cannot be started. */
  readonly failure: Promise<never>;
  #giveUp: ((problem: Problem) => void) | null = null;
  readonly #code: Promise<EngineCode>;
  readonly #listener: Listener<J>;
  #thread: Thread;
  #isDestroyed = false;
  /** How many exports the worker has yet to answer. No later job may cut those short. */
  #exports = 0;
  /** The engine's code, once it has come. */
  #engine: EngineCode | null = null;
  /** The questions that needed a missing part. A panel asks again after each restart, and would end each worker. */
  readonly #unanswerable = new Map<string, MissingPartProblem>();
  /** The data that the worker has open. */
  #held: Data | null = null;
  /** The job that the worker has not answered yet, and the one after it. */
  #sent: J | null = null;
  #next: J | null = null;
  /** The last job that the worker has begun to look at, and when it was last heard from while at work. */
  #taken: J | null = null;
  #busySince: number | null = null;
  /** How long the worker has worked on its data, which is about what a new one would need to catch up. */
  #investedMs = 0;
  #impatience: ReturnType<typeof setTimeout> | undefined;

  constructor(code: Promise<EngineCode>, listener: Listener<J>) {
    this.#code = code;
    this.#listener = listener;
    code.then(
      (engine) => (this.#engine = engine),
      () => {},
    );
    this.failure = new Promise((_, reject) => (this.#giveUp = reject));
    this.failure.catch(() => {});
    this.#thread = this.#spawn();
  }

  /** Whether a new worker could do without the network. */
  get hasAllParts(): boolean {
    return this.#engine?.parts.every((url) => this.#engine?.fetched.has(url)) ?? false;
  }

  holds(data: Data): boolean {
    return data === this.#held;
  }

  show(job: J): void {
    this.#next = job;
    this.#sendNext();
    this.#waitFor(job);
  }

  ask<Q extends keyof Questions>(
    question: Q,
    ...parameters: Parameters<Questions[Q]>
  ): Promise<ReturnType<Questions[Q]>> {
    // The first parameter tells the queries and the exports apart.
    const key = JSON.stringify([
      question,
      question.startsWith("query") || question === "export" ? parameters[0] : null,
    ]);
    const known = this.#unanswerable.get(key);
    if (known && !this.#engine?.fetched.has(known.url)) return Promise.reject(known);
    const exports = Number(question === "export");
    this.#exports += exports;
    return this.#running()
      .ask(question, ...parameters)
      .catch((thrown: unknown) => {
        if (thrown instanceof MissingPartProblem) this.#unanswerable.set(key, thrown);
        throw thrown;
      })
      .finally(() => (this.#exports -= exports));
  }

  /** Lets every question try the network again. */
  forgetMissingParts(): void {
    this.#unanswerable.clear();
  }

  /** Asks a worker of its own, so that the question waits for no job, and cannot harm one. It has no data open. */
  async askApart<Q extends keyof Questions>(
    signal: AbortSignal,
    question: Q,
    ...parameters: Parameters<Questions[Q]>
  ): Promise<ReturnType<Questions[Q]>> {
    const thread = new Thread(this.#code);
    const end = (): void => thread.terminate(CANCELLED);
    signal.addEventListener("abort", end);
    try {
      return await thread.ask(question, ...parameters);
    } finally {
      signal.removeEventListener("abort", end);
      end();
    }
  }

  /** Ends the worker and forgets its jobs. Its open questions reject with `reason`. */
  stop(reason: Problem): void {
    clearTimeout(this.#impatience);
    this.#thread.terminate(reason);
    if (this.#thread.isRunning) this.#giveUp = null;
    this.#held = this.#sent = this.#next = this.#taken = this.#busySince = null;
  }

  /** As `stop`, but for good: a late question must not start another worker. */
  destroy(): void {
    this.#isDestroyed = true;
    this.stop(new Problem({ cause: "the viewer has been destroyed" }));
  }

  /** The worker, which is a new one if the last has ended. */
  #running(): Thread {
    if (this.#thread.hasEnded && !this.#isDestroyed) this.#thread = this.#spawn();
    return this.#thread;
  }

  #spawn(): Thread {
    return new Thread(this.#code, {
      reply: (reply) => this.#receive(reply),
      died: (problem, death) => {
        this.stop(problem);
        if (death === "unstarted" && this.#giveUp) this.#giveUp(problem);
        else this.#listener.died(problem, death);
      },
    });
  }

  /** Replaces the worker unless it takes up `job` in time. */
  #waitFor(job: J): void {
    const running = this.#taken;
    const isSameData = running?.state.data === job.state.data;
    clearTimeout(this.#impatience);
    // A change of style or selection needs the very work that is under way.
    if (!running || (isSameData && job.result === null && taskOf(running.state) === taskOf(job.state))) return;
    const patience = MIN_PATIENCE_MS + (isSameData && job.result === null ? MIN_PATIENCE_MS + this.#investedMs : 0);
    this.#impatience = setTimeout(() => {
      if (this.#exports > 0) return this.#waitFor(job);
      this.stop(new Problem({ cause: "a later change has taken its place" }));
      this.show(job);
    }, patience);
  }

  #sendNext(): void {
    if (this.#sent || !this.#next) return;
    const { id, state, theme, result, canvasSize } = this.#next;
    [this.#sent, this.#next] = [this.#next, null];
    const files = state.data === this.#held && result === null ? null : state.data.files;
    const bare = { ...state, data: { ...state.data, files: [] } };
    this.#running().post({ kind: "show", job: id, state: bare, theme, files, result, canvasSize });
  }

  #receive(reply: JobReply): void {
    const sent = reply.job === this.#sent?.id ? this.#sent : null;
    const now = performance.now();
    this.#investedMs += now - (this.#busySince ?? now);
    this.#busySince = reply.kind === "failed" || (reply.kind === "frame" && reply.progress === null) ? null : now;
    switch (reply.kind) {
      case "taken":
        this.#taken = sent;
        if (sent?.state.data !== this.#held) this.#investedMs = 0;
        if (this.#next) this.#waitFor(this.#next);
        else clearTimeout(this.#impatience);
        return;
      case "opened":
        if (sent) {
          this.#held = sent.state.data;
          this.#listener.opened(sent, reply.contents);
        }
        return;
      case "frame":
        if (sent) this.#listener.accepted(sent);
        this.#listener.frame(reply);
        break;
      case "failed":
        if (sent) this.#listener.failed(sent, new Problem(reply.problem), sent.state.data !== this.#held);
        break;
    }
    if (sent === this.#sent) this.#sent = null;
    this.#sendNext();
  }
}
