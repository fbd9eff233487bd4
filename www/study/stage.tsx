// The one canvas that all stimuli of a page are drawn on.

import { effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Display } from "../canvas/display";
import { Gestures } from "../canvas/gestures";
import { startViewer } from "../embed/modules";
import { Problem } from "../problem";
import type { Space, Study } from "../types";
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
  /** Why nothing can be shown. */
  readonly problem = signal<Problem | null>(null);
  stimulus: Stimulus | null = null;
  #ahead: { subject: Subject; condition: Space; stimulus: Stimulus } | null = null;
  #hasDrawn = false;
  #isAway = false;

  static async start(): Promise<Stage> {
    await startViewer();
    const stage = new Stage();
    Object.assign(stage.element, { tabIndex: 0, role: "application" });
    stage.element.ariaLabel = "The network. Arrow keys move it, plus and minus zoom, and Enter points at its middle.";
    stage.onPictureLost = stage.fail;
    stage.screen.failure.subscribe((cause) => cause && stage.fail(new Problem({ cause })));
    const wanted = new URLSearchParams(location.search).get("renderer");
    await stage.open(wanted === "webgl" ? wanted : null, true);

    addEventListener("blur", () => stage.#attend(false));
    addEventListener("focus", () => stage.#attend(true));
    document.addEventListener("visibilitychange", () => stage.#attend(!document.hidden));
    effect(() => stage.#attend(!stage.isCovered.value));
    effect(() => {
      if (stage.renderer.value) document.documentElement.dataset.renderer = stage.renderer.value;
    });
    return stage;
  }

  #attend(isBack: boolean): void {
    if (isBack === this.#isAway) this.stimulus?.act({ type: isBack ? "focus" : "blur" });
    this.#isAway = !isBack;
  }

  /** Makes a stimulus now, so that showing it takes only a frame. */
  prepare(study: Study, subject: Subject, condition: Space): void {
    this.#ahead?.stimulus.free();
    this.#ahead = null;
    this.#ahead = { subject, condition, stimulus: new Stimulus(study, subject, condition) };
  }

  /** Puts a stimulus in the place of the last one, or nothing. */
  put(stimulus: Stimulus | null): void {
    this.stimulus?.free();
    this.picture = this.stimulus = stimulus;
    this.#hasDrawn = false;
    this.element.style.cursor = "";
  }

  /**
   * Draws a stimulus, and calls `reveal` within the same frame. Its clock starts when that frame is on screen,
   * which is when the next one begins. Gives null if another has taken its place by then.
   */
  async show(study: Study, subject: Subject, condition: Space, reveal: () => void): Promise<Stimulus | null> {
    const ahead = this.#ahead?.subject === subject && this.#ahead.condition === condition ? this.#ahead : null;
    if (ahead) this.#ahead = null;
    const stimulus = ahead?.stimulus ?? new Stimulus(study, subject, condition);
    this.put(stimulus);
    for (let isDrawn = false; !isDrawn; isDrawn = this.#hasDrawn) {
      await nextFrame();
      if (this.stimulus !== stimulus) return null;
      this.#hasDrawn = false;
      const { width, height } = this.element.getBoundingClientRect();
      if (this.isCovered.peek() || width !== this.width || height !== this.height) continue;
      stimulus.resize(width, height, !matchMedia("(prefers-reduced-motion: reduce)").matches);
      this.draw();
    }
    this.canvas.dataset.view = condition;
    reveal();
    const onset = await nextFrame();
    if (this.stimulus !== stimulus) return null;
    stimulus.start(onset);
    if (this.#isAway) stimulus.act({ type: "blur" });
    return stimulus;
  }

  /** Without labels, and scaled to the element, since a replay has the viewport of its log. */
  override draw(): boolean {
    const [width, height] = this.pixelSize();
    this.#hasDrawn = !!this.stimulus && this.paint([0, 0, width, height, width / this.stimulus.viewport[0]]);
    return this.#hasDrawn;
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
