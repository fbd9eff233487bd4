// The canvas that a viewer shows, and the GPU behind it, which is taken again whenever it fails.
//
// The GPU is held only while the canvas is on screen. Otherwise a still copy takes its place, and when that is
// out of date the GPU is borrowed for the moment that it takes to draw another.

import { batch, signal } from "@preact/signals";
import type { Renderer } from "../embed/api";
import { type Gpu, type GpuFault, isCrowded } from "./gpu";
import { GpuSupply } from "./gpu-supply";

/** How long to wait to learn whether the canvas is visible, which a background tab is never told. */
const VISIBILITY_TIMEOUT_MS = 1000;

/** It is `live` once the GPU has confirmed a frame, and `failed` when no context is likely to come soon. */
export type Drawing = "starting" | "live" | "recovering" | "failed";

interface ScreenListener {
  /** The GPU is in hand, and its canvas is blank. Unless it `stays`, it must be released after one frame. */
  taken(stays: boolean): void;
  /** What was drawn is gone. */
  blanked(): void;
  visibilityChanged(): void;
}

export class Screen {
  /** The back end that was last taken. */
  readonly renderer = signal<Renderer | null>(null);
  readonly drawing = signal<Drawing>("starting");
  /** Why nothing can be drawn, while `drawing` is `failed`. */
  readonly failure = signal<string | null>(null);
  canvas = document.createElement("canvas");
  gpu: Gpu | null = null;
  isVisible = false;

  readonly #listener: ScreenListener;
  readonly #supply = new GpuSupply();
  #watcher: IntersectionObserver | null = null;
  #phase: "new" | "open" | "paused" | "destroyed" = "new";
  #taking: Promise<void> | null = null;
  #pauseTimer: ReturnType<typeof setTimeout> | undefined;
  /** How many contexts were lost since the user last turned to this viewer. */
  #losses = 0;

  constructor(listener: ScreenListener) {
    this.#listener = listener;
  }

  /** Whether the GPU may be asked for now. */
  get isOpen(): boolean {
    return this.#phase === "open";
  }

  /** Takes the GPU if `watched` is on screen. With no element to watch, it takes it at once and keeps it. */
  async open(wanted: Renderer | null, watched: Element | null): Promise<void> {
    [this.#supply.wanted, this.isVisible] = [wanted, !watched];
    if (watched) await this.#watch(watched);
    if (this.#phase === "destroyed") return this.#watcher?.disconnect();
    this.#phase = "open";
    if (this.isVisible) await this.resume(true);
  }

  #watch(element: Element): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, VISIBILITY_TIMEOUT_MS);
      this.#watcher = new IntersectionObserver((entries) => {
        this.isVisible = entries.at(-1)?.isIntersecting ?? false;
        if (this.isOpen) this.#listener.visibilityChanged();
        resolve();
      });
      this.#watcher.observe(element);
    });
  }

  /** Resolves when `gpu` is there, or has been refused. */
  take(): Promise<void> {
    if (this.gpu) return Promise.resolve();
    return (this.#taking ??= this.#supply.take().then((gpu) => {
      this.#taking = null;
      if (this.#phase === "destroyed") return gpu?.free();
      if (!gpu) return this.#pause();
      clearTimeout(this.#pauseTimer);
      [this.gpu, this.#phase] = [gpu, "open"];
      this.#show(gpu.canvas);
      gpu.canvas.addEventListener("webglcontextlost", () => this.noticeFault());
      this.renderer.value = gpu.renderer;
    }));
  }

  /** Takes the GPU and has it drawn on. It is kept afterwards if it `stays`, and the canvas is still on screen. */
  async resume(stays: boolean): Promise<void> {
    const isUnderWay = this.#taking !== null;
    if (this.gpu) this.#phase = "open";
    await this.take();
    if (this.gpu && !isUnderWay) this.#listener.taken(stays && this.isVisible);
  }

  /** Notes that the user has turned to this viewer, which may then keep a context again. */
  attend(): void {
    this.#losses = 0;
  }

  /** Tries every back end again, at once. */
  retry(): void {
    if (this.drawing.peek() !== "failed") return;
    this.#supply.reset();
    void this.resume(true);
  }

  /** Resolves when the GPU has finished the last frame, to whether it drew that without an error. */
  async confirm(): Promise<boolean> {
    const { gpu } = this;
    await gpu?.finish();
    if (!gpu || this.noticeFault() || gpu !== this.gpu) return false;
    this.report("live");
    return true;
  }

  /** Gives up the GPU, and leaves a still if a frame was drawn in this task. Resolves to whether all was well. */
  async release(hasFrame: boolean): Promise<boolean> {
    const { gpu } = this;
    if (!gpu) return false;
    this.gpu = null;
    this.#show(hasFrame ? gpu.still() : document.createElement("canvas"));
    await gpu.validate();
    const fault = gpu.fault();
    gpu.free();
    if (this.#phase === "destroyed") return false;
    if (fault) this.#recover(gpu.renderer, fault);
    else this.#supply.noteSuccess();
    if (!fault && hasFrame) this.report("live");
    return !fault;
  }

  /** Starts to recover if the GPU has been lost or has reported an error, and says whether it has. */
  noticeFault(): boolean {
    const { gpu } = this;
    const fault = gpu?.fault();
    if (!gpu || !fault) return false;
    this.blank();
    this.#recover(gpu.renderer, fault);
    return true;
  }

  /** Gives up the GPU, and shows nothing. */
  blank(): void {
    this.gpu?.free();
    this.gpu = null;
    this.#show(document.createElement("canvas"));
  }

  report(drawing: Drawing, failure: string | null = null): void {
    batch(() => ([this.drawing.value, this.failure.value] = [drawing, failure]));
  }

  #recover(renderer: Renderer, fault: GpuFault): void {
    this.#supply.noteFault(renderer, fault);
    if (fault.kind === "lost") this.#losses++;
    this.#pause();
  }

  /**
   * More viewers on screen than the browser has contexts would take them from each other for ever, so among many
   * this one keeps a still until it is needed. Those in other frames cannot be counted, and a second loss stands for
   * them.
   */
  #pause(): void {
    const [pause, failure] = [this.#supply.pauseMs(), this.#supply.failure() ?? this.failure.peek()];
    this.#phase = "paused";
    clearTimeout(this.#pauseTimer);
    if (pause !== null) {
      const resume = (): void => void this.resume(!this.#watcher || (this.#losses < 2 && !isCrowded()));
      this.#pauseTimer = setTimeout(resume, pause);
    }
    batch(() => {
      this.report(failure ? "failed" : "recovering", failure);
      this.#listener.blanked();
    });
  }

  #show(canvas: HTMLCanvasElement): void {
    Object.assign(canvas.dataset, this.canvas.dataset);
    this.canvas.replaceWith(canvas);
    this.canvas = canvas;
  }

  destroy(): void {
    this.#phase = "destroyed";
    clearTimeout(this.#pauseTimer);
    this.#watcher?.disconnect();
    this.blank();
  }
}
