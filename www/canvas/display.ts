// The canvases and the loop that draws on them. A frame is drawn only when something has changed.
//
// The GPU is held only while the canvas is on screen. Otherwise a still copy stands in for it, and when that is
// out of date the GPU is borrowed for the moment that it takes to draw another.

import { signal } from "@preact/signals";
import type { Renderer } from "../embed/api";
import { Problem } from "../problem";
import type { Theme } from "../types";
import { SceneViewer, type GpuCanvas, DiagramViewer } from "../wasm/viewer";
import { freeGpu, isCrowded, isLost, stillOf, takeGpu } from "./gpu";
import { drawLabels } from "./labels";

/** How long things must stay as they are before a still is drawn, or a viewer that scrolls by takes the GPU. */
const IDLE_MS = 150;
/** How long to wait after a lost context, so that the browser has the GPU back. */
const PAUSE_MS = 500;
/** How long to wait to learn whether the canvas is visible, which a background tab is never told. */
const VISIBILITY_TIMEOUT_MS = 1000;
/** How often to poll for a lost WebGPU device. */
const CHECK_MS = 1000;
/** Advancing by this much finishes any animation. */
const FOREVER_MS = 1e7;

/** A scene in a geometry, or a diagram. */
export type Shown = SceneViewer | DiagramViewer;

export class Display {
  /** Holds the canvases, and takes the pointer and the keyboard. */
  readonly element = document.createElement("div");
  /** The back end in use, once there is one. */
  readonly renderer = signal<Renderer | null>(null);
  /** Whether what is on screen is the picture at rest. */
  readonly isSettled = signal(true);
  canvas = document.createElement("canvas");
  picture: Shown | null = null;
  screen: GpuCanvas | null = null;
  theme: Theme = "light";
  /** The canvas's size in CSS pixels. */
  width = 1;
  height = 1;
  /** Whether more updates are on their way, so that a still would soon be out of date. */
  isChanging = (): boolean => false;
  /** Called when the GPU cannot be had, once `open` has returned. */
  onFailure: (problem: Problem) => void = () => {};
  /** Has a diagram drawn for another camera, size or pointer. It resolves once that has been applied. */
  look: (viewport: Uint8Array) => Promise<unknown> = async () => {};

  readonly #labels = document.createElement("canvas");
  readonly #observer = new ResizeObserver(() => this.#resize());
  readonly #reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  readonly #check = setInterval(() => this.#noticeLoss(), CHECK_MS);
  #watcher: IntersectionObserver | null = null;
  #wanted: Renderer | null = null;
  /** The GPU is taken only while this is `open`. */
  #phase: "new" | "open" | "paused" | "destroyed" = "new";
  #isVisible = false;
  #taking: Promise<void> | null = null;
  /** How many callers of `withGpu` are at work. */
  #borrowers = 0;
  /** How many contexts were lost since the user last pointed at this viewer or focused it. */
  #losses = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #frame = 0;
  #lastFrame: number | null = null;
  #hasEntered = false;
  #hasLabels = false;
  /** The last viewport that was asked for since the last update, and whether its diagram is still to come. */
  #requestedViewport = "";
  #isLooking = false;
  /** The boxes of the controls that float over the canvas: left, top, right and bottom of each. */
  #reserved: number[] = [];

  constructor() {
    this.element.className = "display";
    this.#labels.ariaHidden = "true";
    this.element.append(this.canvas, this.#labels);
    this.#observer.observe(this.element);
    for (const type of ["pointerenter", "focus"]) {
      this.element.addEventListener(type, () => {
        this.#losses = 0;
        if (!this.screen) this.redraw();
      });
    }
  }

  /** Takes the GPU, if the element is on screen. One that `isAlwaysVisible` takes it at once, and keeps it. */
  async open(wanted: Renderer | null, isAlwaysVisible = false): Promise<void> {
    [this.#wanted, this.#isVisible] = [wanted, isAlwaysVisible];
    if (!isAlwaysVisible) await this.#watch();
    if (this.#phase === "destroyed") return this.#watcher?.disconnect();
    this.#phase = "open";
    if (this.#isVisible) await this.#take();
    if (this.screen && !this.#isVisible) this.#release();
    else this.redraw();
  }

  /** Does something that needs `screen`, whether or not the element is on screen. */
  async withGpu<T>(action: () => T | Promise<T>): Promise<T> {
    this.#borrowers++;
    try {
      this.#noticeLoss();
      await this.#take();
      this.draw();
      return await action();
    } finally {
      this.#borrowers--;
      if (!this.#isVisible) this.#release();
      else this.redraw();
    }
  }

  /** Resolves when it is known whether the element is on screen. */
  #watch(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, VISIBILITY_TIMEOUT_MS);
      this.#watcher = new IntersectionObserver((entries) => {
        this.#visibilityChanged(entries.at(-1)?.isIntersecting ?? false);
        resolve();
      });
      this.#watcher.observe(this.element);
    });
  }

  #visibilityChanged(isVisible: boolean): void {
    this.#isVisible = isVisible;
    if (this.#phase !== "open") return;
    if (isVisible && this.isSettled.peek()) this.#after(IDLE_MS, () => this.redraw());
    else if (isVisible || (!this.screen && !this.isSettled.peek())) this.redraw();
    else {
      clearTimeout(this.#timer);
      this.#release();
    }
  }

  #after(delay: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, delay);
  }

  #show(canvas: HTMLCanvasElement): void {
    Object.assign(canvas.dataset, this.canvas.dataset);
    this.canvas.replaceWith(canvas);
    this.canvas = canvas;
  }

  #take(): Promise<void> {
    if (this.screen) return Promise.resolve();
    return (this.#taking ??= takeGpu(this.#wanted)
      .then((gpu) => {
        if (this.#phase === "destroyed") return freeGpu(gpu);
        this.screen = gpu.screen;
        this.#show(gpu.canvas);
        gpu.canvas.addEventListener("webglcontextlost", () => this.#noticeLoss());
        this.renderer.value = gpu.screen.backend() as Renderer;
      })
      .finally(() => (this.#taking = null)));
  }

  /** Gives up the GPU, and puts another canvas in the place of its own. */
  #drop(substitute: HTMLCanvasElement): void {
    const { screen, canvas } = this;
    cancelAnimationFrame(this.#frame);
    [this.screen, this.#frame, this.#lastFrame] = [null, 0, null];
    this.#show(substitute);
    if (screen) freeGpu({ screen, canvas });
  }

  /** Leaves a still of the picture at rest. */
  #release(): void {
    this.#noticeLoss();
    if (!this.screen || this.#borrowers > 0) return;
    this.picture?.advance(FOREVER_MS);
    this.draw();
    this.#drop(this.picture ? stillOf(this.canvas) : document.createElement("canvas"));
    this.isSettled.value = !this.#isLooking;
  }

  /** Draws without a GPU in hand. It is kept afterwards if `stays`, and the element is still on screen. */
  #resume(stays: boolean): void {
    this.#take().then(
      () => {
        if (!stays || !this.#isVisible) return this.#release();
        // It draws at once, since the still has gone.
        this.draw();
        if (!this.isSettled.peek()) this.redraw();
      },
      (thrown: unknown) => {
        if (this.#phase === "destroyed") return;
        this.onFailure(Problem.from(thrown));
        this.isSettled.value = true;
      },
    );
  }

  /**
   * Recovers if the browser has taken the GPU away. More viewers on screen than it has contexts would take them
   * from each other for ever, so among many this one keeps a still until it is needed. Those in other frames cannot
   * be counted, and a second loss stands for them.
   */
  #noticeLoss(): void {
    if (!this.screen || !isLost({ screen: this.screen, canvas: this.canvas })) return;
    this.#drop(document.createElement("canvas"));
    this.#phase = "paused";
    this.isSettled.value = !this.picture;
    this.#after(PAUSE_MS, () => {
      this.#phase = "open";
      this.#resume(++this.#losses < 2 && !isCrowded());
    });
  }

  /** Takes in an update from the worker. */
  apply(update: Uint8Array, isDiagram = false): void {
    const Kind = isDiagram ? DiagramViewer : SceneViewer;
    if (this.picture instanceof Kind) this.picture.apply(update);
    else {
      this.#resize();
      this.picture?.free();
      this.picture = new Kind(update, this.width, this.height, !this.#reducedMotion.matches);
    }
    this.#requestedViewport = "";
    this.animate();
  }

  /** The picture, unless it is a diagram. */
  get scene(): SceneViewer | null {
    return this.picture instanceof SceneViewer ? this.picture : null;
  }

  /** Asks for a diagram that fits the viewport, with one request out at a time so that none pile up. */
  #followViewport(): void {
    const viewport = this.picture instanceof DiagramViewer && !this.#isLooking && this.picture.wantedViewport();
    if (!viewport || viewport.join() === this.#requestedViewport) return;
    [this.#requestedViewport, this.#isLooking] = [viewport.join(), true];
    const resume = (): void => {
      this.#isLooking = false;
      this.redraw();
    };
    this.look(viewport).then(resume, resume);
  }

  /** Draws on the canvas the part of the picture that starts at a position. */
  paint(left: number, top: number, width: number, height: number, ratio: number): void {
    if (this.picture instanceof DiagramViewer) this.screen?.drawDiagram(this.picture, left, top, width, height, ratio);
    else if (this.picture) this.screen?.draw(this.picture, left, top, width, height, ratio);
  }

  /** Keeps labels out from under some elements. */
  reserve(elements: Element[]): void {
    const origin = this.element.getBoundingClientRect();
    const reserved = elements.flatMap((element) => {
      const box = element.getBoundingClientRect();
      return [box.left - origin.left, box.top - origin.top, box.right - origin.left, box.bottom - origin.top];
    });
    if (reserved.join() === this.#reserved.join()) return;
    this.#reserved = reserved;
    this.redraw();
  }

  /** Draws until the picture is at rest, and says so meanwhile. */
  animate(): void {
    this.isSettled.value = false;
    this.redraw();
  }

  /** Draws at the next chance. */
  redraw(): void {
    this.#followViewport();
    if (this.screen) this.#frame ||= requestAnimationFrame((now) => this.#tick(now));
    else if (this.#phase !== "open") return;
    else if (this.#isVisible) this.#resume(true);
    else if (this.picture) {
      this.isSettled.value = false;
      this.#after(IDLE_MS, () => (this.isChanging() || this.#isVisible ? this.redraw() : this.#resume(false)));
    }
  }

  /** The canvas's pixels for a CSS pixel. */
  get ratio(): number {
    const largest = this.screen?.largestSide() ?? Infinity;
    return Math.min(devicePixelRatio, largest / Math.max(this.width, this.height));
  }

  /** Draws the current frame at once. */
  draw(): void {
    this.#noticeLoss();
    const { picture, screen, ratio } = this;
    if (!picture || !screen) return;
    const [width, height] = [Math.max(1, Math.round(this.width * ratio)), Math.max(1, Math.round(this.height * ratio))];
    this.paint(0, 0, width, height, ratio);
    const context = this.#labels.getContext("2d");
    if (!context) return;
    if (this.#labels.width !== width || this.#labels.height !== height) {
      Object.assign(this.#labels, { width, height });
    } else if (this.#hasLabels) {
      context.clearRect(0, 0, width, height);
    }
    this.#hasLabels = drawLabels(context, picture, this.#reserved, this.theme, ratio);
  }

  #tick(now: number): void {
    this.#frame = 0;
    this.#noticeLoss();
    if (!this.picture || !this.screen) return;
    // Without a real GPU, the frames of its entrance would hold up the first picture by a second.
    const skips = !this.#hasEntered && this.screen.isSoftware();
    this.#hasEntered = true;
    const isMoving = this.picture.advance(skips ? FOREVER_MS : now - (this.#lastFrame ?? now - 16));
    this.#lastFrame = isMoving ? now : null;
    this.draw();
    if (isMoving) this.animate();
    else if (!this.#isLooking) this.isSettled.value = true;
  }

  #resize(): void {
    const { width, height } = this.element.getBoundingClientRect();
    if (width < 1 || height < 1 || (width === this.width && height === this.height)) return;
    [this.width, this.height] = [width, height];
    this.picture?.resize(width, height, !this.#reducedMotion.matches);
    if (this.picture instanceof DiagramViewer) this.animate();
    // It draws now and not at the next frame, or the old picture would show stretched.
    if (this.screen) this.draw();
    else this.redraw();
  }

  destroy(): void {
    this.#phase = "destroyed";
    clearTimeout(this.#timer);
    clearInterval(this.#check);
    this.#observer.disconnect();
    this.#watcher?.disconnect();
    this.#drop(document.createElement("canvas"));
    this.picture?.free();
    this.picture = null;
    // A host that keeps the viewer would keep these pixels too.
    this.#labels.width = 0;
    this.element.remove();
  }
}
