// The worker: it steps the engine in slices, so that a newer state can always cut in.

import type { Message } from "../types";
import { Engine } from "../wasm/engine";
import { bytesOf } from "./bytes";
import { type EngineCode, MissingPart, startEngine } from "./parts";
import type { Reply, Request, Show } from "./protocol";
import { answer } from "./questions";

/** The minimum time between two previews. */
const PREVIEW_MS = 30;
/** New data that is solved within this time is drawn once, without a preview to morph from. */
const FIRST_PREVIEW_MS = 200;

/** Set once the engine has started. */
let code: EngineCode | null = null;
let engine: Engine | null = null;
let job = 0;
let isWorking = false;
let nextPreview = 0;

/** Buffers are moved, not copied. */
function send(reply: Reply, moved?: Uint8Array | null): void {
  postMessage(reply, { transfer: moved ? [moved.buffer] : [] });
}

/** The engine throws a plain message for bad input. An `Error` is a trap, after which it cannot be trusted. */
function problemOf(thrown: unknown): Message {
  if (thrown instanceof Error) throw thrown;
  return thrown as Message;
}

function show({ job: next, state, theme, files, result, canvasSize }: Show): void {
  send({ kind: "taken", job: next });
  try {
    if (files) {
      // The old engine stays until the new one is known to work.
      const opened = new Engine(files.map(bytesOf), result, state, theme);
      engine?.free();
      engine = opened;
      send({ kind: "opened", job: next, contents: opened.contents() });
    } else {
      engine?.configure(state, theme);
    }
  } catch (thrown) {
    send({ kind: "failed", job: next, problem: problemOf(thrown) });
    return;
  }
  job = next;
  engine?.resize(...canvasSize);
  nextPreview = 0;
  work(files ? performance.now() + FIRST_PREVIEW_MS : 0);
}

/** Steps until the job is done or `deadline` has passed, then sends a frame if one is due. */
function work(deadline: number, wasAtRest = false): void {
  if (!engine) return;
  let progress: number | undefined;
  do progress = engine.step();
  while (progress !== undefined && performance.now() < deadline);

  const started = performance.now();
  if (progress === undefined || deadline === 0 || started >= nextPreview) {
    const update = (engine.update() ?? null) as Uint8Array<ArrayBuffer> | null;
    const report = update ? engine.report() : null;
    const result = progress === undefined ? (engine.takeResult() ?? null) : null;
    const isViewportOnly = wasAtRest && progress === undefined && result === null;
    send({ kind: "frame", job, update, report, isViewportOnly, progress: progress ?? null, result }, update);
    // Previews of a large graph are costly, and may take a fifth of the time at most.
    const now = performance.now();
    nextPreview = now + (update ? Math.max(PREVIEW_MS, 4 * (now - started)) : PREVIEW_MS / 3);
  }
  if (progress !== undefined && !isWorking) pause.port2.postMessage(null);
  isWorking = progress !== undefined;
}

/** A browser fires no event when it ends a worker, but it does release the worker's locks. */
function holdLock(): void {
  const name = `geodesica-worker-${Math.random()}`;
  const hold = (): Promise<never> => new Promise(() => send({ kind: "locked", name }));
  // There are no locks on an insecure page or in a sandbox.
  navigator.locks?.request(name, hold).catch(() => {});
}

async function handle(request: Request): Promise<void> {
  if (request.kind === "start") {
    holdLock();
    await startEngine(request.code, (url, bytes) => send({ kind: "part", url, bytes }));
    code = request.code;
    send({ kind: "started" });
  } else if (request.kind === "part") {
    code?.fetched.set(request.url, request.bytes);
  } else if (request.kind === "show") {
    show(request);
  } else {
    try {
      const value = answer(engine, request.question, request.parameters);
      if (request.question === "look" && value) work(0, !isWorking);
      send({ kind: "answer", id: request.id, value }, value instanceof Uint8Array ? value : null);
      if (request.question === "resend") work(0, !isWorking);
    } catch (thrown) {
      if (thrown instanceof MissingPart)
        send({ kind: "missing-part", id: request.id, url: thrown.url, cause: thrown.message });
      else send({ kind: "refused", id: request.id, problem: problemOf(thrown) });
    }
  }
}

let queue = Promise.resolve();

function crash(thrown: unknown): void {
  const advice = code ? "; the data may be too large for a browser" : "";
  send({ kind: "crashed", cause: thrown instanceof MissingPart ? thrown.message : `${thrown}${advice}` });
}

function enqueue(task: () => void | Promise<void>): void {
  queue = queue.then(task).catch(crash);
}

// A message to itself lets the page's messages in without the 4 ms that a timer would wait.
const pause = new MessageChannel();
pause.port1.addEventListener("message", () =>
  enqueue(() => {
    if (!isWorking) return;
    isWorking = false;
    work(performance.now() + 8);
  }),
);
pause.port1.start();
addEventListener("message", (event: MessageEvent<Request>) => enqueue(() => handle(event.data)));
