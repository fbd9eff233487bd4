// Starts a viewer, in the app's own page or in a host's, and ends it.

import { effect } from "@preact/signals";
import { render } from "preact";
import { Display } from "./canvas/display";
import type { Options, Viewer } from "./embed/api";
import { engineCode, prefetchParts } from "./embed/engine";
import { startViewer } from "./embed/modules";
import { Problem } from "./problem";
import type { Runtime } from "./runtime";
import { fromWorker } from "./session/export";
import { Session } from "./session/session";
import { checkedState } from "./session/stored";
import { chosenTheme } from "./session/theme";
import type { Theme } from "./types";
import { App } from "./ui/app";
import { viewerOf } from "./viewer";
import { resetForViewChange } from "./views";

/** The elements that a viewer is mounted in. */
export interface MountPoint {
  container: HTMLElement;
  /** The element of class `geodesica`, which carries the theme. */
  themed: HTMLElement;
  /** The element that carries `data-state` and `data-renderer`. */
  reporter: HTMLElement;
  isOwnPage: boolean;
  /** Takes away what was added to the page for the viewer. */
  remove(): void;
}

/** `begin` opens the first data, before anything is reported ready. */
export function startIn(
  { container, themed, reporter, isOwnPage, remove }: MountPoint,
  options: Options,
  begin: (runtime: Runtime) => void,
): { viewer: Viewer; started: Promise<Runtime> } {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const isWholePage = isOwnPage && window.parent === window;
  // A viewer in another's page follows that page.
  const theme = (): Theme => options.theme ?? (isWholePage ? chosenTheme() : null) ?? (dark.matches ? "dark" : "light");
  const ended = new AbortController();
  const onEnd = (end: () => void): void => ended.signal.addEventListener("abort", end, { once: true });
  reporter.dataset.state = "working";
  themed.dataset.theme = theme();

  function fail(thrown: unknown): void {
    if (ended.signal.aborted) return;
    const problem = Problem.from(thrown);
    render(
      <p role="alert" class="fatal">
        Geodesica cannot start. {problem.message}.
      </p>,
      container,
    );
    ended.abort(problem);
    reporter.dataset.state = "error";
  }

  async function start(): Promise<Runtime> {
    const engine = engineCode();
    // The worker reports this failure, unless the viewer's own comes first.
    engine.catch(() => {});
    await startViewer();
    ended.signal.throwIfAborted();
    const view = checkedState({ view: options.view ?? null }).view;
    const display = new Display();
    const session = new Session(checkedState({}), theme(), display, engine, resetForViewChange);
    const runtime = { session, display, pinned: { view }, isOwnPage };
    onEnd(() => {
      session.worker.destroy();
      display.destroy();
    });
    display.standIn.source = () => fromWorker(runtime, "svg");
    session.worker.failure.catch(fail);
    begin(runtime);
    render(<App runtime={runtime} ui={options.ui ?? "full"} />, container);
    dark.addEventListener("change", () => session.setTheme(theme()), ended);
    await display.open(options.renderer ?? null, isWholePage);
    ended.signal.throwIfAborted();
    onEnd(
      effect(() => {
        reporter.dataset.state = session.status.value;
        themed.dataset.theme = session.theme.value;
        const renderer = display.standIn.isShown.value ? "svg" : display.renderer.value;
        if (renderer) reporter.dataset.renderer = renderer;
        if (session.report.value) display.canvas.dataset.view = session.report.value.shown;
      }),
    );
    onEnd(
      effect(() => {
        if (session.status.value !== "working") prefetchParts();
      }),
    );
    return runtime;
  }

  const started = start();
  started.catch(fail);
  const viewer = viewerOf(started, ended.signal, () => {
    render(null, container);
    ended.abort();
    remove();
    delete themed.dataset.theme;
    for (const name of ["state", "renderer"]) delete reporter.dataset[name];
  });
  return { viewer, started };
}
