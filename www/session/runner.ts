// Takes a state through the worker to the screen. If that fails in any way, it goes back to the work that was open.

import { batch, signal } from "@preact/signals";
import type { Display } from "../canvas/display";
import { CANCELLED, type Problem } from "../problem";
import type { Contents, Data, Report, State, Theme, View } from "../types";
import { Client, type Job } from "../worker/client";
import type { EngineCode } from "../worker/parts";
import type { Frame } from "../worker/protocol";
import type { Death } from "../worker/thread";
import type { History, Steps } from "./history";

/** A state, with its saved result as JSON if there is one. */
export interface Snapshot {
  state: State;
  result: string | null;
}

/** Something that the user should know, or may choose, and that is no error. */
export interface Notice {
  text: string;
  action?: { label: string; perform(): void };
  /** The label of the button that declines the action, if the notice is a question. */
  decline?: string;
}

export interface Opening extends Snapshot {
  /** Set if the state carries the settings of other data: this one is tried if those do not suit the new. */
  fallback?: State;
  notice?: Notice;
}

/** A job, with the history to put back if a later one fails. One that `isRestoring` goes back to earlier work. */
type Step = Job & { steps: Steps; isRestoring: boolean; fallback?: State };

/** The last finished work, which is all that is needed to go on after the worker has gone. */
interface Checkpoint {
  step: Step;
  result: string | null;
}

/** A series with more characters of JSON is not saved, since reading it takes about as long as computing it. */
const MAX_SERIES_LENGTH = 8_000_000;
/** How many workers may die in a row before the next waits for the user. Restoring can itself be what kills them. */
const MAX_RESTARTS = 2;

export class Runner {
  readonly state;
  readonly theme;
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
  readonly notice = signal<Notice | null>(null);
  /** The data that `problem` is about, so that the user can add a file to it or assign its columns. */
  readonly refused = signal<Data | null>(null);
  /** Rises with each job that finishes, so that panels know when to ask the worker again. */
  readonly finished = signal(0);
  /** Whether the last job goes back to earlier work, so that there is nothing to cancel it for. */
  readonly isRestoring = signal(false);
  /** How many exports the worker is making. */
  readonly exports = signal(0);
  /** Whether the worker has accepted `state`. */
  readonly isAccepted = signal(false);
  /** The last data that was refused, until other data opens. It may only lack a file that is still to come. */
  incomplete: Data | null = null;
  /** A selection whose unknown ids are dropped when its job ends. */
  uncheckedSelection: string[] | null = null;

  readonly #display: Display;
  readonly #history: History;
  readonly #empty: State;
  #job = 0;
  /** The last job that the worker took. A refusal comes back to it. */
  #accepted: Step | null = null;
  #checkpoint: Checkpoint | null = null;
  #restarts = 0;
  /** Whether the state's camera is still to be given to the picture and, if it suits only one view, which. */
  #ownsCamera = false;
  #cameraView: View | null = null;
  /** Whether the picture is gone, so that only a whole one is of use. */
  #awaitsWholePicture = false;

  constructor(state: State, theme: Theme, display: Display, engine: Promise<EngineCode>, history: History) {
    this.state = signal(state);
    this.theme = signal(theme);
    [this.#empty, this.#display, this.#history] = [state, display, history];
    this.worker = new Client<Step>(engine, {
      opened: (job, contents) => batch(() => this.#opened(job, contents)),
      accepted: (job) => batch(() => this.#accept(job)),
      frame: (frame) => batch(() => this.#frame(frame)),
      failed: (job, problem, isData) => batch(() => this.#failed(job, problem, isData)),
      died: (problem, death) => batch(() => this.#died(problem, death)),
    });
    display.look = (viewport) => this.worker.ask("look", viewport);
    display.isChanging = () => this.progress.peek() !== null;
    display.onPictureLost = () => this.#resend();
  }

  /** Whether there is work to come back to. */
  get hasAccepted(): boolean {
    return this.#accepted !== null;
  }

  /** The state, with the camera as it is now. */
  current(): State {
    const { picture } = this.#display;
    return this.#ownsCamera || !picture ? this.state.peek() : { ...this.state.peek(), camera: picture.camera() };
  }

  /** The state with its result, if that is finished and worth keeping. */
  snapshot(): Snapshot {
    const result = this.progress.peek() === null ? this.result.peek() : null;
    return { state: this.current(), result: this.#worthKeeping(result) };
  }

  /** Starts on a state. Unless it `setsCamera`, the picture keeps its own. */
  show({ state, result, fallback, notice }: Opening, setsCamera: boolean): void {
    batch(() => {
      this.#restarts = 0;
      this.#ownsCamera ||= setsCamera;
      if (setsCamera) this.#cameraView = (fallback && this.report.peek()?.shown) ?? null;
      this.notice.value = notice ?? null;
      if (state.data.files.length > 0) this.dismiss();
      this.#send({ state, result }, { isRestoring: false, fallback });
    });
  }

  /** Makes the picture's camera the state's. */
  followCamera(): void {
    this.#ownsCamera = false;
    this.state.value = this.current();
    if (this.#accepted?.id === this.#job) this.#accepted.state = this.state.peek();
  }

  /** Gives the worker the open work again, if it has died and was not restarted, and lets it fetch what it lacked. */
  revive(): void {
    this.worker.forgetMissingParts();
    this.#restarts = 0;
    if (this.#checkpoint && this.progress.peek() === null && !this.worker.holds(this.state.peek().data)) {
      batch(() => this.#restoreCheckpoint());
    }
  }

  /** Goes back to the last finished work. The state that was given up is left for redo. */
  cancel(): void {
    const abandoned = this.progress.peek() === null ? undefined : this.state.peek();
    this.worker.stop(CANCELLED);
    this.notice.value = null;
    if (this.#checkpoint) return this.#restoreCheckpoint(abandoned);
    this.#history.restore({ past: [], future: [] }, abandoned);
    this.#accepted = this.progress.value = null;
    this.state.value = this.#empty;
    this.#clearPicture();
  }

  dismiss(): void {
    this.problem.value = this.refused.value = null;
  }

  #worthKeeping(result: string | null): string | null {
    const isSeries = (this.contents.peek()?.moments.length ?? 0) > 1;
    return isSeries && result && result.length > MAX_SERIES_LENGTH ? null : result;
  }

  #send({ state, result }: Snapshot, purpose: Pick<Step, "isRestoring" | "fallback">): void {
    [this.state.value, this.isAccepted.value] = [state, false];
    if (state.data.files.length === 0) return;
    [this.progress.value, this.isRestoring.value] = [0, purpose.isRestoring];
    const canvasSize: [number, number] = [this.#display.width, this.#display.height];
    const [id, theme, steps] = [++this.#job, this.theme.peek(), this.#history.steps()];
    this.worker.show({ id, state, theme, result, canvasSize, steps, ...purpose });
  }

  #opened(job: Step, contents: Contents): void {
    if (!job.isRestoring) this.result.value = null;
    this.contents.value = contents;
    // A new engine's first picture is at the default camera.
    this.state.value = this.current();
    [this.#ownsCamera, this.#awaitsWholePicture] = [true, false];
  }

  #accept(job: Step): void {
    // A view that was asked for before the data came may not suit it, and then the worker has chosen another.
    const isNew = job.state.data !== this.#accepted?.state.data;
    const suited = (state: State): State =>
      isNew && state.data === job.state.data && state.view && !this.contents.peek()?.views.includes(state.view)
        ? { ...state, view: null }
        : state;
    this.#accepted = { ...job, state: suited(job.state) };
    if (isNew && !job.isRestoring) this.incomplete = null;
    if (job.id === this.#job) [this.state.value, this.isAccepted.value] = [suited(this.state.peek()), true];
  }

  #frame({ job, update, report, isViewportOnly, progress, result }: Frame): void {
    const display = this.#display;
    const isPicture = update !== null && !this.#awaitsWholePicture;
    if (isPicture) {
      display.theme = this.theme.peek();
      display.apply(update, report?.is_diagram ?? false);
    }
    // Another view has other shaders, and may be drawn where the last could not.
    const before = this.report.peek();
    if (report && before && report.shown !== before.shown) display.screen.retry();
    if (report) this.report.value = report;
    if (result) this.result.value = result;
    if (progress === null && this.#accepted?.id === job) {
      this.#checkpoint = { step: this.#accepted, result: this.result.peek() };
    }
    if (job !== this.#job) return;
    // The camera is set on every update, since a preview in another geometry resets it.
    if (this.#ownsCamera && isPicture) {
      const applies = this.#cameraView === null || this.#cameraView === report?.shown;
      display.picture?.setCamera(applies ? this.state.peek().camera : null, false);
    }
    if (progress === null && !this.#awaitsWholePicture) {
      this.#cameraView = null;
      if (this.state.peek().selection === this.uncheckedSelection) this.#checkSelection();
      if (this.#ownsCamera || !isViewportOnly) this.followCamera();
    }
    if (isViewportOnly) return;
    this.progress.value = progress;
    if (progress === null) this.finished.value++;
  }

  #checkSelection(): void {
    const [state, report] = [this.state.peek(), this.report.peek()];
    // A dropped place is in no report's selection and may have no mark, but it has a card.
    const [reported, hasCard] = [new Set(report?.selection), state.selection.length === 1 && Boolean(report?.details)];
    const selection = state.selection.filter((id) => hasCard || reported.has(id) || this.#display.scene?.has(id));
    this.state.value = { ...state, selection };
  }

  #failed(job: Step, problem: Problem, isData: boolean): void {
    if (job.id !== this.#job) return;
    if (job.fallback) {
      const notice = { text: `The view's settings were reset, since they do not suit this data. ${problem.message}.` };
      return this.show({ state: job.fallback, result: null, notice }, true);
    }
    const back = job.isRestoring ? null : this.#accepted;
    this.progress.value = this.notice.value = null;
    if (back && back === this.#checkpoint?.step && !this.worker.holds(back.state.data)) this.#restoreCheckpoint();
    else if (back) this.#restore(back, null);
    // If the last accepted state is refused too, there is none to roll back to.
    else this.#accepted = null;
    this.problem.value = problem;
    this.refused.value = isData ? job.state.data : null;
    if (isData) this.incomplete = job.state.data;
  }

  #died(problem: Problem, death: Death): void {
    const mayRestart = ++this.#restarts <= MAX_RESTARTS;
    const isAtWork = this.progress.peek() !== null;
    const isHarmless = mayRestart && (death === "killed" || death === "missing-part");
    // An export reports its own failure, and a panel has no way to.
    if (death === "missing-part" && this.exports.peek() === 0) this.notice.value = { text: `${problem.message}.` };
    if (isHarmless && isAtWork) {
      return this.#send({ state: this.current(), result: null }, { isRestoring: this.isRestoring.peek() });
    }
    this.progress.value = null;
    const checkpoint = this.#checkpoint;
    // Unfinished work that the worker had accepted is left for redo.
    const abandoned = this.#accepted?.state.data === checkpoint?.step.state.data ? undefined : this.#accepted?.state;
    if (checkpoint && mayRestart) this.#restoreCheckpoint(abandoned);
    else {
      // What is left of an unfinished picture would pass for the result.
      if (!checkpoint || isAtWork) this.#clearPicture();
      if (checkpoint) this.#history.restore(checkpoint.step.steps, abandoned);
      this.#accepted = checkpoint?.step ?? null;
      this.state.value = checkpoint?.step.state ?? this.state.peek();
      this.result.value = checkpoint?.result ?? null;
    }
    if (!isHarmless) this.problem.value = problem;
  }

  #restoreCheckpoint(abandoned?: State): void {
    const { step, result } = this.#checkpoint as Checkpoint;
    // Reading a result takes a part of the engine, and a missing part may be the very reason for going back.
    const isReadable = step.result !== null || this.worker.hasAllParts;
    this.result.value = result;
    this.#restore(step, isReadable ? this.#worthKeeping(result) : null, abandoned);
  }

  #restore(step: Step, result: string | null, abandoned?: State): void {
    this.#history.restore(step.steps, abandoned);
    [this.#accepted, this.#ownsCamera, this.#cameraView] = [step, true, null];
    this.#send({ state: step.state, result }, { isRestoring: true });
  }

  #clearPicture(): void {
    this.#display.clear();
    this.contents.value = this.report.value = this.result.value = null;
    this.isAccepted.value = false;
  }

  /** Has the worker send a whole picture in place of one that is lost. */
  #resend(): void {
    this.#ownsCamera = this.#awaitsWholePicture = true;
    this.worker.ask("resend").then(
      () => (this.#awaitsWholePicture = false),
      // A job that is under way starts a new engine, whose first picture is whole.
      () => this.progress.peek() === null && this.#display.clear(),
    );
  }
}
