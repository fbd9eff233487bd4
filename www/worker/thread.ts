// One worker, from its start to its end, which may come in any of several ways.

import { Problem } from "../problem";
import type { EngineCode } from "./parts";
import type { JobReply, Questions, Reply, Request } from "./protocol";
// oxlint-disable-next-line import/default -- Vite makes the default export.
import EngineWorker from "./worker?worker&inline";

/** No job is at fault if the worker was `killed` from outside, or if a question needed a `missing-part`. */
export type Death = "unstarted" | "crashed" | "missing-part" | "killed";

/** What a question rejects with if it needed a part that cannot be had. */
export class MissingPartProblem extends Problem {
  readonly url: string;

  constructor({ url, cause }: { url: string; cause: string }) {
    super({ cause });
    this.url = url;
  }
}

interface ThreadListener {
  reply(reply: JobReply): void;
  died(problem: Problem, death: Death): void;
}

interface Waiter {
  resolve(value: unknown): void;
  reject(problem: Problem): void;
}

const BLOCKED =
  "the page's content security policy blocks workers: it needs worker-src blob: for the one that computes";

export class Thread {
  /** Whether the engine has started. */
  isRunning = false;
  readonly #listener: ThreadListener | undefined;
  /** Resolves once the worker has been sent its code. It never does if that fails. */
  readonly #ready: Promise<{ worker: Worker; code: EngineCode }>;
  readonly #ended = new AbortController();
  /** The addresses of the parts that the worker has. */
  readonly #parts = new Set<string>();
  readonly #waiters = new Map<number, Waiter>();
  #lastQuestion = 0;

  constructor(code: Promise<EngineCode>, listener?: ThreadListener) {
    this.#listener = listener;
    this.#ready = new Promise((resolve) => {
      this.#spawn(code).then(resolve, (thrown: unknown) => this.#die(Problem.from(thrown), "unstarted"));
    });
  }

  get hasEnded(): boolean {
    return this.#ended.signal.aborted;
  }

  post(request: Request): void {
    this.#ready
      .then(({ worker, code }) => {
        for (const [url, bytes] of code.fetched) {
          if (!this.#parts.has(url)) worker.postMessage({ kind: "part", url, bytes } satisfies Request, []);
          this.#parts.add(url);
        }
        worker.postMessage(request, []);
      })
      .catch((thrown: unknown) => this.#crash(Problem.from(thrown).detail.cause));
  }

  ask<Q extends keyof Questions>(
    question: Q,
    ...parameters: Parameters<Questions[Q]>
  ): Promise<ReturnType<Questions[Q]>> {
    return new Promise((resolve, reject) => {
      this.#ended.signal.throwIfAborted();
      const id = ++this.#lastQuestion;
      this.#waiters.set(id, { resolve, reject });
      this.post({ kind: "ask", id, question, parameters });
    });
  }

  /** Ends the worker, whatever it is doing. The questions that it has not answered reject with `reason`. */
  terminate(reason: Problem): void {
    this.#ended.abort(reason);
    for (const waiter of this.#waiters.values()) waiter.reject(reason);
    this.#waiters.clear();
  }

  async #spawn(coming: Promise<EngineCode>): Promise<{ worker: Worker; code: EngineCode }> {
    let worker: Worker;
    try {
      worker = new EngineWorker();
    } catch {
      throw new Problem({ cause: BLOCKED });
    }
    const ended = this.#ended;
    ended.signal.addEventListener("abort", () => worker.terminate());
    // A worker that was not allowed to start reports an event with no message.
    const failed = ({ message }: ErrorEvent): void =>
      message ? this.#crash(message) : this.#die(new Problem({ cause: BLOCKED }), "unstarted");
    worker.addEventListener("error", failed, ended);
    worker.addEventListener("messageerror", () => this.#crash("its answer could not be received"), ended);
    const code = await coming;
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => this.#receive(data, code), ended);
    worker.postMessage({ kind: "start", code: { ...code, fetched: new Map() } } satisfies Request, []);
    return { worker, code };
  }

  #receive(reply: Reply, code: EngineCode): void {
    switch (reply.kind) {
      case "started":
        return void (this.isRunning = true);
      case "locked":
        return void this.#watchLock(reply.name).catch(() => {});
      case "part":
        this.#parts.add(reply.url);
        return void code.fetched.set(reply.url, reply.bytes);
      case "answer":
        this.#waiters.get(reply.id)?.resolve(reply.value);
        return void this.#waiters.delete(reply.id);
      case "refused":
        this.#waiters.get(reply.id)?.reject(new Problem(reply.problem));
        return void this.#waiters.delete(reply.id);
      case "crashed":
        return this.#crash(reply.cause);
      case "missing-part":
        this.#waiters.get(reply.id)?.reject(new MissingPartProblem(reply));
        return this.#die(new Problem({ cause: reply.cause }), "missing-part");
    }
    try {
      this.#listener?.reply(reply);
    } catch (thrown) {
      // Each frame builds on the one before, so the worker's later ones are of no use either.
      const cause = `the result cannot be shown: ${Problem.from(thrown).detail.cause}`;
      this.#die(new Problem({ cause }), "crashed");
    }
  }

  async #watchLock(name: string): Promise<void> {
    // A lock that the page cannot see would be granted at once.
    const { held } = await navigator.locks.query();
    if (!held?.some((lock) => lock.name === name)) return;
    await navigator.locks.request(name, this.#ended, () => {});
    this.#die(new Problem({ cause: "the computation stopped: the browser has ended its worker" }), "killed");
  }

  #crash(cause: string): void {
    if (this.isRunning) this.#die(new Problem({ cause: `the computation stopped: ${cause}` }), "crashed");
    else this.#die(new Problem({ cause: `the worker that computes cannot start: ${cause}` }), "unstarted");
  }

  #die(problem: Problem, death: Death): void {
    if (this.hasEnded) return;
    this.terminate(problem);
    this.#listener?.died(problem, death);
  }
}
