// The host's side of a framed viewer. It imports no code, so that its build can be pasted into any page.

import type { Call, FramedViewer, FrameEvents, Notice, Verb } from "./api.js";

export type * from "./api.js";

interface Waiter {
  call: Call;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** Drives the viewer in a frame, which need not have loaded yet: calls wait until it listens. */
export function connect(frame: HTMLIFrameElement): FramedViewer {
  const ended = new AbortController();
  const events = new EventTarget();
  const waiters = new Map<unknown, Waiter>();
  /** Keeps the answers to two clients of one frame apart. */
  const prefix = Math.random().toString(36).slice(2);
  let count = 0;
  /** Of the viewer, once it has spoken. A sandboxed one has none, and can be addressed only as `*`. */
  let origin: string | null = null;

  function abandon(cause: string): void {
    for (const { reject } of waiters.values()) reject(new Error(cause));
    waiters.clear();
  }

  function send({ call, reject }: Waiter): void {
    try {
      if (origin === null) return;
      if (!frame.contentWindow) throw new Error("The viewer's frame is not in a page");
      frame.contentWindow.postMessage(call, origin);
    } catch (thrown) {
      waiters.delete(call.id);
      reject(thrown as Error);
    }
  }

  function ask(verb: Verb, given: unknown[]): Promise<never> {
    return new Promise((resolve, reject) => {
      if (ended.signal.aborted) throw new Error("The viewer has been destroyed");
      const call: Call = { geodesica: 1, id: `${prefix}-${++count}`, call: verb, arguments: given };
      const waiter = { call, resolve, reject } as Waiter;
      waiters.set(call.id, waiter);
      send(waiter);
    });
  }

  function receive({ source, origin: from, data }: MessageEvent<Notice | null>): void {
    if (source === null || source !== frame.contentWindow || data?.geodesica !== 1) return;
    if (origin === null) {
      origin = from === "null" || from === "file://" ? "*" : from;
      waiters.forEach(send);
      // A frame that started before this client did says so only by answering the ping.
      if (!("event" in data && data.event === "start")) events.dispatchEvent(new CustomEvent("start"));
    } else if (origin !== "*" && from !== origin) {
      return;
    } else if ("event" in data && data.event === "start") {
      abandon("The viewer's frame was loaded anew");
    }
    if ("event" in data) {
      const detail = data.event === "error" ? new Error(String(data.detail)) : data.detail;
      events.dispatchEvent(new CustomEvent(data.event, { detail: [detail] }));
      return;
    }
    const waiter = waiters.get(data.id);
    waiters.delete(data.id);
    if ("error" in data) waiter?.reject(new Error(data.error));
    else waiter?.resolve(data.value);
  }

  // A frame writes to the window that holds it, which need not be the one that runs this script.
  (frame.ownerDocument.defaultView ?? window).addEventListener("message", receive, ended);
  frame.contentWindow?.postMessage({ geodesica: 1, id: prefix, call: "ping" } satisfies Call, "*");

  const verb =
    (name: Verb) =>
    (...given: unknown[]): Promise<never> =>
      ask(name, given);
  return {
    // A `FileList` or an iterator cannot cross to the frame. What is no list at all is for the frame to judge.
    load: (files) => ask("load", [Symbol.iterator in Object(files) ? [...(files as Iterable<unknown>)] : files]),
    setView: verb("setView"),
    select: verb("select"),
    recenter: verb("recenter"),
    screenPosition: verb("screenPosition"),
    getState: verb("getState"),
    setState: verb("setState"),
    result: verb("result"),
    export: verb("export"),
    on<E extends keyof FrameEvents>(event: E, handler: (detail: FrameEvents[E]) => void) {
      const listener = (sent: Event): void => handler((sent as CustomEvent).detail?.[0]);
      events.addEventListener(event, listener, ended);
      return () => events.removeEventListener(event, listener);
    },
    // It waits for no answer, since the host may remove the frame next.
    async destroy() {
      frame.contentWindow?.postMessage({ geodesica: 1, call: "destroy" } satisfies Call, origin ?? "*");
      ended.abort();
      abandon("The viewer has been destroyed");
    },
  };
}
