// The page's side of the worker. Only the newest state waits its turn, so a slider never builds up a queue.

import { Problem } from "../problem";
import type { Contents, Data, State, Theme } from "../types";
import type { EngineCode } from "./parts";
import type { Frame, Questions, Reply, Request } from "./protocol";
// oxlint-disable-next-line import/default -- Vite makes the default export.
import EngineWorker from "./worker?worker&inline";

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
  opened(contents: Contents): void;
  /** The worker has started on a job. */
  accepted(job: J): void;
  frame(frame: Frame): void;
  /** `isData` says that the job's files did not open, so that the worker still holds the previous ones. */
  failed(job: J, problem: Problem, isData: boolean): void;
  /** The worker has died and been replaced by one that holds nothing. */
  crashed(problem: Problem): void;
}

interface Waiter {
  resolve(value: unknown): void;
  reject(problem: Problem): void;
}

const BLOCKED =
  "the page's content security policy blocks workers: it needs worker-src blob: for the one that computes";

export class Client<J extends Job> {
  /** Never resolves, and rejects if no worker can be started. */
  readonly failure: Promise<never>;
  #giveUp: (thrown: unknown) => void = () => {};
  readonly #code: Promise<EngineCode>;
  readonly #listener: Listener<J>;
  /** The worker, once it has been sent its module. */
  #worker!: Promise<Worker>;
  #terminate = (): void => {};
  /** The data that the worker has open. */
  #held: Data | null = null;
  /** The job that the worker has not answered yet, and the one after it. */
  #sent: J | null = null;
  #next: J | null = null;
  readonly #waiters = new Map<number, Waiter>();
  #lastQuestion = 0;

  constructor(code: Promise<EngineCode>, listener: Listener<J>) {
    this.#code = code;
    this.#listener = listener;
    this.failure = new Promise((_, reject) => (this.#giveUp = reject));
    this.failure.catch(() => {});
    this.#start();
  }

  show(job: J): void {
    this.#next = job;
    this.#sendNext();
  }

  ask<Q extends keyof Questions>(
    question: Q,
    ...parameters: Parameters<Questions[Q]>
  ): Promise<ReturnType<Questions[Q]>> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastQuestion;
      this.#waiters.set(id, { resolve, reject });
      this.#post({ kind: "ask", id, question, parameters });
    });
  }

  destroy(): void {
    this.#terminate();
  }

  #start(): void {
    this.#worker = this.#spawn();
    this.#worker.catch(this.#giveUp);
  }

  async #spawn(): Promise<Worker> {
    let worker: Worker;
    try {
      worker = new EngineWorker();
    } catch {
      throw new Problem({ cause: BLOCKED });
    }
    this.#terminate = () => worker.terminate();
    worker.addEventListener("message", (event: MessageEvent<Reply>) => this.#receive(event.data));
    worker.addEventListener("error", (event) => {
      // A worker that was not allowed to start reports an event with no message.
      if (event.message) return this.#fail(event.message);
      this.#worker = Promise.reject(new Problem({ cause: BLOCKED }));
      this.#worker.catch(this.#giveUp);
      this.#fail(BLOCKED);
    });
    worker.postMessage({ kind: "start", code: await this.#code } satisfies Request, []);
    return worker;
  }

  #post(request: Request): void {
    this.#worker.then(
      (worker) => worker.postMessage(request, []),
      (thrown: unknown) => this.#fail(Problem.from(thrown).message),
    );
  }

  #sendNext(): void {
    if (this.#sent || !this.#next) return;
    const { id, state, theme, result, canvasSize } = this.#next;
    [this.#sent, this.#next] = [this.#next, null];
    const files = state.data === this.#held && result === null ? null : state.data.files;
    const bare = { ...state, data: { ...state.data, files: [] } };
    this.#post({ kind: "show", job: id, state: bare, theme, files, result, canvasSize });
  }

  #receive(reply: Reply): void {
    const sent = "job" in reply && reply.job === this.#sent?.id ? this.#sent : null;
    switch (reply.kind) {
      case "opened":
        if (sent) {
          this.#held = sent.state.data;
          this.#listener.opened(reply.contents);
        }
        return;
      case "frame":
        if (sent) this.#listener.accepted(sent);
        this.#listener.frame(reply);
        break;
      case "failed":
        if (sent) this.#listener.failed(sent, new Problem(reply.problem), sent.state.data !== this.#held);
        break;
      case "answer":
        this.#waiters.get(reply.id)?.resolve(reply.value);
        this.#waiters.delete(reply.id);
        return;
      case "refused":
        this.#waiters.get(reply.id)?.reject(new Problem(reply.problem));
        this.#waiters.delete(reply.id);
        return;
      case "crashed":
        this.destroy();
        this.#start();
        this.#fail(reply.cause);
        return;
    }
    if (sent) this.#sent = null;
    this.#sendNext();
  }

  #fail(cause: string): void {
    const problem = new Problem({ cause: `the computation stopped: ${cause}` });
    this.#held = this.#sent = this.#next = null;
    for (const waiter of this.#waiters.values()) waiter.reject(problem);
    this.#waiters.clear();
    this.#listener.crashed(problem);
  }
}
