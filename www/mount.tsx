// Starts a viewer, in the app's own page or in a host's, and ends it.

import { effect } from "@preact/signals";
import { render } from "preact";
import { Display } from "./canvas/display";
import type { Options, Viewer } from "./embed/api";
import { engineCode } from "./embed/engine";
import { startViewer } from "./embed/modules";
import { Problem } from "./problem";
import type { Runtime } from "./runtime";
import { Session } from "./session/session";
import { checkedState } from "./session/stored";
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
  const theme = (): Theme => ((options.theme ? options.theme === "dark" : dark.matches) ? "dark" : "light");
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
    display.isChanging = () => session.progress.peek() !== null;
    session.worker.failure.catch(fail);
    begin(runtime);
    render(<App runtime={runtime} ui={options.ui ?? "full"} />, container);
    dark.addEventListener("change", () => session.setTheme(theme()), ended);
    await display.open(options.renderer ?? null, isOwnPage && window.parent === window);
    ended.signal.throwIfAborted();
    onEnd(
      effect(() => {
        reporter.dataset.state = session.status.value;
        themed.dataset.theme = session.theme.value;
        if (display.renderer.value) reporter.dataset.renderer = display.renderer.value;
        if (session.report.value) display.canvas.dataset.view = session.report.value.shown;
      }),
    );
    // A GPU that has worked before may work again, so the user's work stays open.
    display.onFailure = (problem) => (display.renderer.peek() ? (session.problem.value = problem) : fail(problem));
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
