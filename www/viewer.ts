// The browser API: what `mount()` returns, and `window.geodesica` is. embed/api.ts has its types.

import { effect, untracked } from "@preact/signals";

import type { Events, PartialState, Viewer } from "./embed/api";
import { Problem } from "./problem";
import type { Runtime } from "./runtime";
import { exported } from "./session/export";
import { fromFiles, withFiles } from "./session/sources";
import { checkedState, withFirstDefaults } from "./session/stored";
import type { State } from "./types";
import { resetForViewChange, VIEW_SETTINGS } from "./views";

/** The parts of a state whose fields can be set one by one. */
const PARTS = ["data", "style", ...VIEW_SETTINGS] as const;

export const EVENTS = ["ready", "result", "error", "select", "camera"] as const satisfies (keyof Events)[];

/** Refuses a string, which is iterable but is never the list that the caller meant. */
function listOf<T>(given: Iterable<T>, cause: string): T[] {
  if (typeof given !== "object" || given === null || !(Symbol.iterator in given)) throw new Problem({ cause });
  return [...given];
}

function sameFiles(a: State, b: State): boolean {
  const bare = (state: State): string =>
    JSON.stringify({ ...state.data, files: state.data.files.map((file) => file.name) });
  return bare(a) === bare(b) && a.data.files.every((file, index) => file.content === b.data.files[index]?.content);
}

/** The state with some parts, or fields of parts, replaced. */
export async function merged(present: State, given: PartialState, signal?: AbortSignal): Promise<State> {
  const dataChanged = ["files", "example", "urls"].some((source) => Object.hasOwn(given.data ?? {}, source));
  const needsReset = dataChanged || (given.view !== undefined && given.view !== present.view);
  const base = needsReset ? { ...present, ...resetForViewChange(present) } : present;
  const parts = PARTS.filter((part) => part !== "data" || !dataChanged).map((part) => [
    part,
    { ...base[part], ...given[part] },
  ]);
  // A setting that is asked for by itself applies to an opened result file, even if it is the default.
  const overrides = !given.data && (given.stream || given.anchored) && { overrides_result: true };
  // A camera of the flat world map means nothing on the globe.
  const camera = (given.style?.world ?? present.style.world) !== present.style.world && { camera: null };
  const checked = checkedState({ ...base, ...overrides, ...camera, ...given, ...Object.fromEntries(parts) });
  // A whole state without a backbone is one that the first release's `getState` gave, and keeps its picture.
  const { snapshot, first_defaults: firstDefaults } = given.manifold ?? {};
  const isOld = !given.backbone && snapshot !== undefined && firstDefaults === undefined && given.style?.torus;
  const state = await withFiles(isOld ? withFirstDefaults(checked) : checked, signal);
  // The same data need not be read again, and keeps its cached results.
  return sameFiles(state, present) ? { ...state, data: present.data } : state;
}

/**
 * `ready` resolves once the wasm has loaded; calls before that wait for it. `ended` aborts when the viewer is
 * destroyed or, with a problem for its reason, when it cannot work.
 */
export function viewerOf(ready: Promise<Runtime>, ended: AbortSignal, destroy: () => void): Viewer {
  let runtime: Runtime | null = null;
  let isDestroyed = false;
  let starting: Promise<Runtime> | null = ready;
  ready.then(
    (loaded) => (runtime = ended.aborted ? null : loaded),
    () => {},
  );
  ended.addEventListener("abort", () => (runtime = starting = null));

  function whyEnded(): Problem {
    return ended.reason instanceof Problem ? ended.reason : new Problem({ cause: "the viewer has been destroyed" });
  }

  /** Runs `work` once the viewer has started, or at once if it has. The promise rejects if the viewer ends first. */
  function withRuntime<T>(work: (runtime: Runtime) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const abandon = (): void => reject(whyEnded());
      if (!starting) return abandon();
      ended.addEventListener("abort", abandon);
      (runtime ? work(runtime) : starting.then(work))
        .then(resolve, reject)
        .finally(() => ended.removeEventListener("abort", abandon));
    });
  }

  /** `data-state` is `working` when the call returns. */
  function act(action: (runtime: Runtime) => void): Promise<void> {
    const done = withRuntime(async (loaded) => {
      loaded.session.dismiss();
      action(loaded);
      await loaded.session.settled();
    });
    // The problem is on screen, so a caller that does not wait for it has not missed it.
    done.catch(() => {});
    return done;
  }

  function watch({ session, display }: Runtime, event: keyof Events, handler: (detail: never) => void): () => void {
    let open = session.state.peek().data;
    /** Reports nothing while new data loads, since the data may yet be refused. */
    const part = (name: "selection" | "camera"): unknown[] => {
      const state = session.state.value;
      if (state.data !== open && session.progress.value !== null) return [];
      if (name === "selection" && state.selection === session.runner.uncheckedSelection) return [];
      open = state.data;
      return [JSON.stringify(state[name]), state[name]];
    };
    const read: () => unknown[] = {
      ready: () => [session.status.value === "ready" && session.finished.value, undefined],
      result: () => [session.result.value, undefined],
      error: () => {
        const [problem, cause] = [session.problem.value, display.screen.failure.value];
        return [problem ?? cause, problem ?? (cause && new Problem({ cause }))];
      },
      select: () => part("selection"),
      camera: () => part("camera"),
    }[event];
    // A GPU that is missing from the start may have been found so before anyone could listen.
    let last = event === "error" ? session.problem.peek() : untracked(read)[0];
    return effect(() => {
      const [mark, detail] = read();
      if (!mark || mark === last) return;
      last = mark;
      queueMicrotask(() => handler((detail instanceof Error ? detail : structuredClone(detail)) as never));
    });
  }

  return {
    load: (files) => {
      const isOneFile = typeof files === "object" && files !== null && "name" in files;
      const inputs = isOneFile ? [files] : listOf(files, "load() takes a file, or a list of files");
      return act(({ session, pinned }) => session.open(() => fromFiles(inputs, pinned)));
    },
    setView: (name) =>
      act(({ session, pinned }) => {
        const before = pinned.view;
        pinned.view = checkedState({ view: name }).view;
        session.afterOpening(() => session.setView(name));
        session.settled().catch(() => pinned.view === name && (pinned.view = before));
      }),
    select: (ids) => {
      const selection = listOf(ids, "select() takes a list of ids").map(String);
      return act(({ session }) => session.afterOpening(() => session.selectKnown(selection)));
    },
    recenter: (id) =>
      act(({ session, display }) => {
        if (!display.picture?.recentre(String(id))) throw new Problem({ cause: `there is no node "${id}"` });
        display.animate();
        session.cameraMoved();
      }),
    screenPosition(id) {
      // The figure that stands in has a projection of its own.
      if (runtime?.display.drawing.peek() === "failed") return null;
      const [x, y] = runtime?.display.picture?.screenPosition(String(id)) ?? [];
      return x === undefined || y === undefined ? null : { x, y };
    },
    getState() {
      if (!runtime) throw ended.aborted ? whyEnded() : new Problem({ cause: "the viewer has not started yet" });
      return structuredClone(runtime.session.current());
    },
    setState: (state) =>
      act(({ session }) =>
        session.openNext(async (signal) => {
          // The camera is read after the calls that follow this one at once, so that it does not undo a `recenter`.
          await Promise.resolve();
          return { state: await merged(session.current(), state, signal), result: null };
        }),
      ),
    result: () => JSON.parse(runtime?.session.result.peek() ?? "null"),
    export: (kind, options) => withRuntime((loaded) => exported(loaded, kind, options ?? {})),
    on(event, handler) {
      if (!EVENTS.includes(event)) throw new Problem({ cause: `there is no event "${event}"` });
      const stopped = new AbortController();
      const onEnd = (): void => {
        if (event === "error" && ended.reason instanceof Problem) queueMicrotask(() => handler(ended.reason));
        stopped.abort();
      };
      if (ended.aborted) onEnd();
      ended.addEventListener("abort", onEnd, stopped);
      withRuntime(async (loaded) => {
        if (stopped.signal.aborted) return;
        stopped.signal.addEventListener("abort", watch(loaded, event, handler), { once: true });
      }).catch(() => {});
      return () => stopped.abort();
    },
    destroy() {
      // A second call must not touch an element that has been given to another viewer since.
      if (!isDestroyed) destroy();
      isDestroyed = true;
    },
  };
}
