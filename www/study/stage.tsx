// The one canvas that all stimuli of a page are drawn on.

import { computed, effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Display } from "../canvas/display";
import { Gestures } from "../canvas/gestures";
import { startViewer } from "../embed/modules";
import { Problem } from "../problem";
import type { Space, Study } from "../types";
import { capitalised } from "../ui/format";
import { Stimulus, type Subject } from "./stimulus";

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

export class Stage extends Display {
  readonly gestures = new Gestures(this, {
    hovered: () => {},
    // For the keyboard, Enter points at the node nearest the middle, and Escape at none.
    picked: (node) => {
      if (node !== this.stimulus?.hovered) this.stimulus?.act({ type: "hover", node }, "hover");
      this.redraw();
    },
    moved: () => {},
    canOrbit: () => false,
    prefersOrbit: () => false,
    yieldsWheel: () => false,
  });
  /** Whether something lies over the stage, so that no clock should start. */
  readonly isCovered = signal(false);
  /** Why the page cannot go on. A failure of the GPU is not among these, since it may pass. */
  readonly problem = signal<Problem | null>(null);
  /** Whether the GPU has failed, and has not drawn since. */
  readonly isInterrupted = computed(() => ["recovering", "failed"].includes(this.drawing.value));
  /** The drawing's part of the page's `data-state`. */
  readonly state = computed(() => {
    if (this.problem.value || this.drawing.value === "failed") return "error";
    return this.isInterrupted.value || this.#isPending.value ? "working" : "ready";
  });
  stimulus: Stimulus | null = null;
  /** Whether a stimulus is on its way to the screen. */
  readonly #isPending = signal(false);
  #ahead: { subject: Subject; condition: Space; stimulus: Stimulus } | null = null;
  /** Counts the calls of `put`, so that work for an earlier stimulus can tell that it is out of date. */
  #turn = 0;
  #isAway = false;

  static async start(): Promise<Stage> {
    await startViewer();
    const stage = new Stage();
    Object.assign(stage.element, { tabIndex: 0, role: "application" });
    stage.element.ariaLabel = "The network. Arrow keys move it, plus and minus zoom, and Enter points at its middle.";
    stage.onPictureLost = () => (stage.picture = stage.stimulus = stage.stimulus?.copy() ?? null);
    const wanted = new URLSearchParams(location.search).get("renderer");
    await stage.open(wanted === "webgl" ? wanted : null, true);

    addEventListener("blur", () => stage.#attend(false));
    addEventListener("focus", () => stage.#attend(true));
    document.addEventListener("visibilitychange", () => stage.#attend(!document.hidden));
    effect(() => stage.#attend(!stage.isCovered.value));
    stage.isInterrupted.subscribe((isInterrupted) => stage.stimulus?.noteOutage(isInterrupted));
    effect(() => {
      if (stage.renderer.value) document.documentElement.dataset.renderer = stage.renderer.value;
    });
    return stage;
  }

  #attend(isBack: boolean): void {
    if (isBack === this.#isAway) this.stimulus?.act({ type: isBack ? "focus" : "blur" });
    this.#isAway = !isBack;
  }

  /** Makes a stimulus now, so that showing it takes only its drawing. */
  prepare(study: Study, subject: Subject, condition: Space): void {
    this.#ahead?.stimulus.free();
    this.#ahead = null;
    this.#ahead = { subject, condition, stimulus: new Stimulus(study, subject, condition) };
  }

  /** Puts a stimulus in the place of the last one, or nothing. */
  put(stimulus: Stimulus | null): void {
    this.stimulus?.free();
    this.picture = this.stimulus = stimulus;
    this.#turn++;
    this.#isPending.value = false;
    if (!stimulus) this.isSettled.value = true;
    this.element.style.cursor = "";
  }

  /** Resolves once the GPU has shown that it can draw a stimulus. Nobody sees that one. */
  async rehearse(study: Study, subject: Subject, condition: Space): Promise<void> {
    const isCurrent = this.#begin(new Stimulus(study, subject, condition));
    while (isCurrent() && !(await this.#drawConfirmed()));
    if (isCurrent()) this.put(null);
  }

  /**
   * Draws a stimulus out of sight. Once the GPU has finished it without an error, `setVisible` reveals it in one
   * frame. Its clock starts when that frame is on screen, which is when the next one begins. Resolves then, to
   * true, or to false if another stimulus has taken its place.
   */
  async show(study: Study, subject: Subject, condition: Space, setVisible: (is: boolean) => void): Promise<boolean> {
    const ahead = this.#ahead?.subject === subject && this.#ahead.condition === condition ? this.#ahead : null;
    if (ahead) this.#ahead = null;
    const isCurrent = this.#begin(ahead?.stimulus ?? new Stimulus(study, subject, condition));
    const isThere = (): boolean => !this.screen.noticeFault() && this.drawing.peek() === "live";
    const isInPlace = (): boolean => {
      const { width, height } = this.element.getBoundingClientRect();
      return !this.isCovered.peek() && width === this.width && height === this.height;
    };
    for (; isCurrent(); await nextFrame()) {
      if (!isInPlace()) continue;
      this.stimulus?.resize(this.width, this.height, !matchMedia("(prefers-reduced-motion: reduce)").matches);
      if (!(await this.#drawConfirmed())) continue;
      await nextFrame();
      if (!isCurrent() || !isInPlace() || !isThere()) continue;
      this.canvas.dataset.view = condition;
      setVisible(true);
      const onset = await nextFrame();
      if (!isCurrent()) break;
      if (!isThere()) {
        setVisible(false);
        continue;
      }
      this.stimulus?.start(onset);
      if (this.#isAway) this.stimulus?.act({ type: "blur" });
      this.#isPending.value = false;
      return true;
    }
    return false;
  }

  /** Puts a stimulus that is still to be drawn. The result says whether it is still the present one. */
  #begin(stimulus: Stimulus): () => boolean {
    this.put(stimulus);
    this.#isPending.value = true;
    const turn = this.#turn;
    return () => turn === this.#turn;
  }

  /** Draws, and says whether the GPU has finished that without an error. After a failure it waits for recovery. */
  async #drawConfirmed(): Promise<boolean> {
    if (this.draw() && (await this.confirmFrame())) return true;
    let stop = (): void => {};
    await new Promise<void>((resolve) => (stop = this.isInterrupted.subscribe((is) => is || resolve())));
    stop();
    return false;
  }

  /** Without labels, and scaled to the element, since a replay has the viewport of its log. */
  override draw(): boolean {
    const [width, height] = this.pixelSize();
    return !!this.stimulus && this.paint([0, 0, width, height, width / this.stimulus.viewport[0]]);
  }

  fail = (thrown: unknown): void => {
    this.problem.value = Problem.from(thrown);
  };
}

/** Where the stage is, for as long as this is mounted. */
export function Place({ stage }: { stage: Stage }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void holder.current?.append(stage.element), [stage]);
  return <div ref={holder} class="place" />;
}

/** Says why there is no picture, while the GPU gives none. */
export function Interruption({ stage }: { stage: Stage }): JSX.Element | null {
  const cause = stage.screen.failure.value;
  if (!stage.isInterrupted.value) return null;
  if (cause === null) {
    return (
      <div class="interruption" role="status">
        <strong>The picture is interrupted</strong>
        <p>The browser is restoring it. Please wait a moment.</p>
      </div>
    );
  }
  return (
    <div class="interruption" role="alert">
      <strong>The picture cannot be shown</strong>
      <p>{capitalised(cause)}.</p>
      <p>If trying again does not help, reload this page or use another browser.</p>
      <button type="button" class="large" data-once onClick={() => stage.screen.retry()}>
        Try again
      </button>
    </div>
  );
}
