// The state of a viewer, and the flow from a change of it through the worker to the screen.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Display } from "../canvas/display";
import { Problem } from "../problem";
import type { Action, Contents, Data, Report, State, Theme, View } from "../types";
import { Client, type Job } from "../worker/client";
import type { EngineCode } from "../worker/parts";
import type { Frame } from "../worker/protocol";
import { History, type Steps } from "./history";

type Status = "working" | "ready" | "error";

/** A state, with its saved result as JSON if there is one. */
export interface Snapshot {
  state: State;
  result: string | null;
}

/** A series with more characters of JSON is not saved, since reading it takes about as long as computing it. */
const MAX_SERIES_LENGTH = 8_000_000;

/** A job, with the history to put back if a later one is refused. */
type Step = Job & { steps: Steps };

/** The parts of a state that are objects of settings, whose fields can be changed one by one. */
export type SettingsPart = { [K in keyof State]: State[K] extends Record<string, unknown> ? K : never }[keyof State];

export class Session {
  readonly state;
  readonly theme;
  readonly history = new History();
  readonly worker: Client<Step>;
  /** Describes the data that the worker holds. */
  readonly contents = signal<Contents | null>(null);
  /** Describes the picture on screen. */
  readonly report = signal<Report | null>(null);
  /** The last final result, as JSON. */
  readonly result = signal<string | null>(null);
  /** The finished fraction of the work under way, or null when there is none. */
  readonly progress = signal<number | null>(null);
  readonly problem = signal<Problem | null>(null);
  /** The data that `problem` is about, so that the user can add a file to it or assign its columns. */
  readonly refused = signal<Data | null>(null);
  /** Rises with each job that finishes, so that panels know when to ask the worker again. */
  readonly finished = signal(0);
  readonly status;

  readonly #display: Display;
  /** Gives the changes that a state needs when its view changes. */
  readonly #resetForViewChange: (state: State) => Partial<State>;
  /** Files being read or fetched. Only the last to start counts. */
  readonly #loading = signal(0);
  #lastLoad = 0;
  #opening = Promise.resolve();
  #job = 0;
  /** The last job that the worker took. A refusal comes back to it. */
  #accepted: Step | null = null;
  /** Whether the state's camera is still to be given to the picture. */
  #ownsCamera = false;

  constructor(
    state: State,
    theme: Theme,
    display: Display,
    engine: Promise<EngineCode>,
    resetForViewChange: (state: State) => Partial<State>,
  ) {
    this.state = signal(state);
    this.theme = signal(theme);
    this.#display = display;
    this.#resetForViewChange = resetForViewChange;
    this.status = computed((): Status => {
      if (this.problem.value) return "error";
      const isBusy = this.#loading.value > 0 || this.progress.value !== null || !display.isSettled.value;
      return isBusy ? "working" : "ready";
    });
    this.worker = new Client<Step>(engine, {
      opened: (contents) => {
        this.result.value = null;
        this.contents.value = contents;
      },
      accepted: (job) => this.#accept(job),
      frame: (frame) => batch(() => this.#frame(frame)),
      failed: (job, problem, isData) => batch(() => this.#failed(job, problem, isData)),
      crashed: (problem) => batch(() => this.#crashed(problem)),
    });
    display.look = (viewport) => this.worker.ask("look", viewport);
  }

  /** The state, with the camera as it is now. */
  current(): State {
    const { picture } = this.#display;
    return this.#ownsCamera || !picture ? this.state.peek() : { ...this.state.peek(), camera: picture.camera() };
  }

  /** The state with its result, if that is finished and worth keeping. */
  snapshot(): Snapshot {
    const result = this.progress.peek() === null ? this.result.peek() : null;
    const isSeries = (this.contents.peek()?.moments.length ?? 0) > 1;
    return { state: this.current(), result: isSeries && result && result.length > MAX_SERIES_LENGTH ? null : result };
  }

  /** Changes settings or style as one step of the history, or as part of the step that `gesture` names. */
  change(patch: Partial<State>, gesture: string | null = null): void {
    this.history.record(this.current(), gesture);
    const state = { ...this.current(), ...patch };
    this.#ownsCamera ||= "camera" in patch;
    this.#show(state);
  }

  /** Changes some fields of one part of the state. */
  adjust<K extends SettingsPart>(part: K, patch: Partial<State[K]>, gesture: string | null = null): void {
    this.change({ [part]: { ...this.state.peek()[part], ...patch } }, gesture);
  }

  setView(view: View): void {
    const changed = view !== this.report.peek()?.shown;
    this.change({ view, ...(changed && this.#resetForViewChange(this.state.peek())) });
  }

  /** Goes to the state that an action of a view leads to. */
  perform({ state }: Action): void {
    const { data, camera, view } = this.current();
    this.change({ ...state, data, camera: state.view === view ? camera : null });
  }

  /** Picking is not a step of the history. */
  select(selection: string[]): void {
    if (selection.length + this.state.peek().selection.length > 0) this.#show({ ...this.current(), selection });
  }

  setTheme(theme: Theme): void {
    this.theme.value = theme;
    if (this.#accepted) this.#show(this.current());
  }

  /** Notes where a gesture has left the camera. */
  cameraMoved(): void {
    this.#ownsCamera = false;
    this.state.value = this.current();
  }

  travel(direction: "past" | "future"): void {
    const present = this.current();
    const state = this.history.travel(direction, present);
    if (!state) return;
    const isSamePicture = state.data === present.data && state.view === present.view;
    this.#ownsCamera ||= !isSamePicture;
    this.#show(isSamePicture ? { ...state, camera: present.camera } : state);
  }

  /** Goes to a whole other state, once `prepare` has read or fetched it. A failure leaves the present one. */
  open(prepare: () => Snapshot | Promise<Snapshot>): void {
    this.#opening = this.#open(++this.#lastLoad, prepare);
  }

  /** Does something now or, if files are being read, once they are. */
  afterOpening(action: () => void): void {
    if (this.#loading.peek() === 0) return action();
    this.#loading.value++;
    this.#opening = this.#opening.then(() =>
      batch(() => {
        this.#loading.value--;
        action();
      }),
    );
  }

  /** As `open`, but it follows the files that are being read, rather than taking their place. */
  amend(prepare: (present: State) => Promise<State>): void {
    const earlier = this.#opening;
    this.#opening = this.#open(this.#lastLoad, async () => {
      await earlier;
      return { state: await prepare(this.current()), result: null };
    });
  }

  async #open(load: number, prepare: () => Snapshot | Promise<Snapshot>): Promise<void> {
    batch(() => {
      this.#loading.value++;
      this.dismiss();
    });
    try {
      const { state, result } = await prepare();
      if (load !== this.#lastLoad) return;
      if (this.#accepted) this.history.record(this.current(), null);
      this.#ownsCamera = true;
      this.#show(state, result);
    } catch (thrown) {
      if (load === this.#lastLoad) this.problem.value = Problem.from(thrown);
    } finally {
      this.#loading.value--;
    }
  }

  dismiss(): void {
    this.problem.value = this.refused.value = null;
  }

  /** Resolves once the final result is drawn, and rejects if there is a problem instead. */
  settled(): Promise<void> {
    return new Promise((resolve, reject) => {
      const stop = effect(() => {
        if (this.status.value === "working") return;
        const problem = this.problem.peek();
        queueMicrotask(() => stop());
        if (problem) reject(problem);
        else resolve();
      });
    });
  }

  #show(state: State, result: string | null = null): void {
    batch(() => {
      this.state.value = state;
      if (state.data.files.length === 0) return;
      this.dismiss();
      this.progress.value = 0;
      const canvasSize: [number, number] = [this.#display.width, this.#display.height];
      const steps = this.history.steps();
      this.worker.show({ id: ++this.#job, state, theme: this.theme.peek(), result, canvasSize, steps });
    });
  }

  #accept(job: Step): void {
    // A view that was asked for before the data came may not suit it, and then the worker has chosen another.
    const isNew = job.state.data !== this.#accepted?.state.data;
    const suited = (state: State): State =>
      isNew && state.data === job.state.data && state.view && !this.contents.peek()?.views.includes(state.view)
        ? { ...state, view: null }
        : state;
    this.#accepted = { ...job, state: suited(job.state) };
    if (job.id === this.#job) this.state.value = suited(this.state.peek());
  }

  #frame({ job, update, report, isViewportOnly, progress, result }: Frame): void {
    if (update) {
      this.#display.theme = this.theme.peek();
      this.#display.apply(update, report?.is_diagram ?? false);
    }
    if (report) this.report.value = report;
    if (result) this.result.value = result;
    if (job !== this.#job || isViewportOnly) return;
    this.progress.value = progress;
    // The camera is set on every update, since a preview in another geometry resets it.
    if (this.#ownsCamera && update) this.#display.picture?.setCamera(this.state.peek().camera, false);
    if (progress !== null) return;
    this.cameraMoved();
    this.finished.value++;
  }

  #failed(job: Job, problem: Problem, isData: boolean): void {
    if (job.id !== this.#job) return;
    // If the last accepted state is refused too, there is none to roll back to.
    if (job.state === this.#accepted?.state) this.#accepted = null;
    this.#rollBack(problem);
    this.refused.value = isData ? job.state.data : null;
  }

  #crashed(problem: Problem): void {
    // Going back to the very state that crashed the worker would crash it again.
    if (this.#accepted?.state.data === this.state.peek().data) this.#accepted = null;
    this.result.value = null;
    this.#rollBack(problem);
  }

  /** Shows a problem, and goes back to the work that was open, which may not have finished. */
  #rollBack(problem: Problem): void {
    this.progress.value = null;
    if (this.#accepted) {
      this.history.restore(this.#accepted.steps);
      this.#ownsCamera = false;
      this.#show(this.#accepted.state);
    }
    this.problem.value = problem;
  }
}
