// What a user or a program can do to a viewer's state, with its history. `Runner` takes each state to the screen.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Display } from "../canvas/display";
import { CANCELLED, Problem } from "../problem";
import type { Action, State, Theme, View } from "../types";
import type { EngineCode } from "../worker/parts";
import { History } from "./history";
import { type Notice, type Opening, Runner, type Snapshot } from "./runner";
import { TaskQueue } from "./task-queue";

export type { Opening, Snapshot };

type Status = "working" | "ready" | "error";

/** The parts of a state that are objects of settings, whose fields can be changed one by one. */
export type SettingsPart = { [K in keyof State]: State[K] extends Record<string, unknown> ? K : never }[keyof State];

/** Reads or fetches what is to be opened. With null, nothing is. */
type Prepare = (signal: AbortSignal) => Opening | null | Promise<Opening | null>;

export class Session {
  readonly history = new History();
  readonly runner: Runner;
  readonly worker;
  readonly state;
  readonly theme;
  readonly contents;
  readonly report;
  readonly result;
  readonly progress;
  readonly problem;
  readonly finished;
  readonly status;
  /** What the user is waiting for. All but `Restoring` can be cancelled. */
  readonly activity;

  /** Gives the changes that a state needs when its view changes. */
  readonly #resetForViewChange: (state: State) => Partial<State>;
  /** Files being read or fetched, and what is to follow them. */
  readonly #openings = new TaskQueue();
  readonly #isBusy;
  readonly #cancellations = signal(0);

  constructor(
    state: State,
    theme: Theme,
    display: Display,
    engine: Promise<EngineCode>,
    resetForViewChange: (state: State) => Partial<State>,
  ) {
    this.runner = new Runner(state, theme, display, engine, this.history);
    this.worker = this.runner.worker;
    this.state = this.runner.state;
    this.theme = this.runner.theme;
    this.contents = this.runner.contents;
    this.report = this.runner.report;
    this.result = this.runner.result;
    this.progress = this.runner.progress;
    this.problem = this.runner.problem;
    this.finished = this.runner.finished;
    this.#resetForViewChange = resetForViewChange;
    this.#isBusy = computed(
      () => this.#openings.length.value > 0 || this.progress.value !== null || !display.isSettled.value,
    );
    this.status = computed((): Status => {
      if (this.problem.value) return "error";
      if (this.#isBusy.value) return "working";
      return display.drawing.value === "failed" ? "error" : "ready";
    });
    this.activity = computed(() => {
      if (this.#openings.length.value > 0) return "Loading";
      if (this.progress.value !== null) return this.runner.isRestoring.value ? "Restoring" : "Computing";
      return this.runner.exports.value > 0 ? "Exporting" : null;
    });
  }

  /** The state, with the camera as it is now. */
  current(): State {
    return this.runner.current();
  }

  /** Changes settings or style as one step of the history, or as part of the step that `gesture` names. */
  change(patch: Partial<State>, gesture: string | null = null): void {
    const before = this.current();
    const state = { ...before, ...patch };
    this.history.record(before, state, gesture);
    this.runner.show({ state, result: null }, "camera" in patch);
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
    if (selection.length + this.state.peek().selection.length === 0) return;
    this.runner.show({ state: { ...this.current(), selection }, result: null }, false);
  }

  /** As `select`, but it forgets the ids that the view turns out not to know. */
  selectKnown(selection: string[]): void {
    this.runner.uncheckedSelection = selection;
    this.select(selection);
  }

  setTheme(theme: Theme): void {
    this.theme.value = theme;
    if (this.runner.hasAccepted) this.runner.show({ state: this.current(), result: null }, false);
  }

  /** Notes where a gesture has left the camera. */
  cameraMoved(): void {
    const before = JSON.stringify(this.state.peek().camera);
    this.runner.followCamera();
    if (JSON.stringify(this.state.peek().camera) !== before) this.history.noteCameraMove();
  }

  travel(direction: "past" | "future"): void {
    const state = this.history.travel(direction, this.current());
    if (state) this.runner.show({ state, result: null }, true);
  }

  /** Goes to a whole other state, once `prepare` has read or fetched it. A failure leaves the present one. */
  open(prepare: Prepare): void {
    batch(() => {
      this.#openings.abandon();
      this.openNext(prepare);
    });
  }

  /** As `open`, but it follows the files that are being read, rather than taking their place. */
  openNext(prepare: Prepare): void {
    batch(() => {
      this.dismiss();
      this.#openings.add(async (abandoned) => {
        try {
          const opening = await prepare(abandoned);
          if (!opening || abandoned.aborted) return;
          if (this.runner.hasAccepted) this.history.record(this.current(), opening.state, null);
          this.runner.show(opening, true);
        } catch (thrown) {
          if (!abandoned.aborted) this.problem.value = Problem.from(thrown);
        }
      });
    });
  }

  /** Does something now or, if files are being read, once they are. */
  afterOpening(action: () => void): void {
    if (this.#openings.length.peek() === 0) action();
    else this.#openings.add(action);
  }

  /** Waits for the worker's answer as for a job, which shows in `activity` and can be cancelled. */
  async exporting<T>(answer: Promise<T>): Promise<T> {
    this.runner.exports.value++;
    return answer.finally(() => this.runner.exports.value--);
  }

  /** Gives up what `activity` names, and goes back to the last finished work. */
  cancel(): void {
    batch(() => {
      this.#cancellations.value++;
      this.#openings.abandon();
      if (this.activity.peek() === "Computing" || this.activity.peek() === "Exporting") this.runner.cancel();
    });
  }

  /** Shows why something that the user asked for has failed, unless they cancelled it. */
  showFailure(thrown: unknown): void {
    if (thrown !== CANCELLED) this.problem.value = Problem.from(thrown);
  }

  /** Tells the user something that is no error, until the next change. */
  notify(notice: Notice | null): void {
    this.runner.notice.value = notice;
  }

  /** Clears the problem. If that has cost the picture, the work is tried again. */
  dismiss(): void {
    batch(() => {
      this.runner.dismiss();
      if (!this.report.peek()) this.runner.revive();
    });
  }

  /** Resolves once the final result is shown, and rejects if there is a problem instead, or it is cancelled. */
  settled(): Promise<void> {
    return this.#until(() => {
      if (this.problem.value) throw this.problem.value;
      return !this.#isBusy.value;
    });
  }

  /** Resolves once nothing is under way, whether or not a problem is on screen. */
  idle(): Promise<void> {
    return this.#until(() => !this.#isBusy.value);
  }

  /** Resolves once the worker has no job, though the picture may still be moving. */
  computed(): Promise<void> {
    return this.#until(() => this.progress.value === null).catch(() => {});
  }

  /** Rejects with what `isDone` throws, or if the user cancels. */
  #until(isDone: () => boolean): Promise<void> {
    const cancellations = this.#cancellations.peek();
    let stop: () => void;
    return new Promise<void>((resolve, reject) => {
      stop = effect(() => {
        try {
          if (this.#cancellations.value !== cancellations) throw CANCELLED;
          if (isDone()) resolve();
        } catch (thrown) {
          reject(thrown);
        }
      });
    }).finally(() => stop());
  }
}
