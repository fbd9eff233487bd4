// A picture, and the loop that draws it. A frame is drawn only when something has changed.

import { signal } from "@preact/signals";
import type { Renderer } from "../embed/api";
import { Problem } from "../problem";
import type { Theme } from "../types";
import { DiagramViewer, SceneViewer } from "../wasm/viewer";
import type { Region, Shown } from "./gpu";
import { type Box, LabelCanvas } from "./labels";
import { Screen } from "./screen";
import { StandIn } from "./stand-in";

export type { Shown };

/** How long things must stay as they are before a still is drawn, or a viewer that scrolls by takes the GPU. */
const IDLE_MS = 150;
/** How often to poll for a lost WebGPU device, a late error or a new pixel ratio. */
const CHECK_MS = 1000;
/** Advancing by this much finishes any animation. */
const FOREVER_MS = 1e7;

export class Display {
  /** Holds the canvases, and takes the pointer and the keyboard. */
  readonly element = document.createElement("div");
  readonly screen = new Screen({
    taken: (stays) => this.#taken(stays),
    blanked: () => this.#blanked(),
    visibilityChanged: () => this.#visibilityChanged(),
  });
  readonly standIn = new StandIn();
  readonly renderer = this.screen.renderer;
  readonly drawing = this.screen.drawing;
  /** Whether the picture at rest has been drawn: by the GPU or, if `drawing` has failed, as well as it can be. */
  readonly isSettled = signal(true);
  picture: Shown | null = null;
  theme: Theme = "light";
  /** The canvas's size in CSS pixels. */
  width = 1;
  height = 1;
  /** Whether more updates are on their way, so that a still would soon be out of date. */
  isChanging = (): boolean => false;
  /** Has a diagram drawn for another camera, size or pointer. It resolves once that has been applied. */
  look: (viewport: Uint8Array) => Promise<unknown> = async () => {};
  /** Called when an exception in drawing has cost `picture`, which must then be made anew. */
  onPictureLost: (problem: Problem) => void = () => {};

  readonly #labels = new LabelCanvas();
  readonly #observer = new ResizeObserver(() => this.#resize());
  readonly #reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  readonly #checker = setInterval(() => this.#check(), CHECK_MS);
  #pixelRatio = devicePixelRatio;
  /** The boxes that must not cover a scene's data at home. */
  #controls: Box[] = [];
  /** How many callers of `withGpu` are at work. */
  #borrowers = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #frame = 0;
  #lastFrame: number | null = null;
  /** Counts the changes that must be drawn before the picture is settled. */
  #changes = 0;
  /** Whether a software renderer is busy with a preview, and if so whether another is due after it. */
  #backlog: "none" | "busy" | "due" = "none";
  #hasEntered = false;
  /** The last viewport that was asked for since the last update, and whether its diagram is still to come. */
  #requestedViewport = "";
  #isLooking = false;

  constructor() {
    this.element.className = "display";
    this.element.append(this.canvas, this.#labels.element, this.standIn.element);
    this.#observer.observe(this.element);
    for (const type of ["pointerenter", "focus"]) {
      this.element.addEventListener(type, () => {
        this.screen.attend();
        if (!this.screen.gpu && this.screen.isOpen) this.redraw();
      });
    }
  }

  get canvas(): HTMLCanvasElement {
    return this.screen.canvas;
  }

  /** The picture, unless it is a diagram. */
  get scene(): SceneViewer | null {
    return this.picture instanceof SceneViewer ? this.picture : null;
  }

  /** The canvas's pixels for a CSS pixel. */
  get ratio(): number {
    return Math.min(devicePixelRatio, (this.screen.gpu?.largestSide ?? Infinity) / Math.max(this.width, this.height));
  }

  /** Takes the GPU, if the element is on screen. One that `isAlwaysVisible` takes it at once, and keeps it. */
  async open(wanted: Renderer | null, isAlwaysVisible = false): Promise<void> {
    await this.screen.open(wanted, isAlwaysVisible ? null : this.element);
    if (!this.screen.gpu) this.redraw();
  }

  /** Lets `action` paint, whether or not the element is on screen. It rejects unless all of that was drawn. */
  async withGpu(action: () => void): Promise<void> {
    const { screen } = this;
    this.#borrowers++;
    try {
      screen.noticeFault();
      await screen.take();
      const { gpu } = screen;
      this.#backlog = "none";
      action();
      // The canvas is left with the picture, and not with the last thing painted.
      const isTaken = this.draw();
      await gpu?.validate();
      if (isTaken && !gpu?.fault()) return;
      throw new Problem({ cause: "the GPU failed while it drew the picture: try again, or export SVG" });
    } finally {
      this.#borrowers--;
      if (!screen.isVisible) this.#release();
      else if (!this.isSettled.peek()) this.redraw();
    }
  }

  /** Resolves when the GPU has finished the last frame, to whether it drew that without an error. */
  async confirmFrame(): Promise<boolean> {
    const isDrawn = await this.screen.confirm();
    if (isDrawn) this.standIn.clear();
    return isDrawn;
  }

  /** Takes in an update from the worker. */
  apply(update: Uint8Array, isDiagram = false): void {
    const Kind = isDiagram ? DiagramViewer : SceneViewer;
    const { picture } = this;
    // If this throws, the picture is left unusable, and must not be touched again.
    this.picture = null;
    if (picture instanceof Kind) {
      picture.apply(update);
      this.picture = picture;
    } else {
      this.#resize();
      picture?.free();
      this.picture = new Kind(update, this.width, this.height, !this.#reducedMotion.matches);
      this.#fitBetween(this.#controls, false);
    }
    this.#requestedViewport = "";
    this.animate();
  }

  /** Shows no picture. */
  clear(): void {
    this.picture?.free();
    this.picture = null;
    this.screen.blank();
    this.#labels.clear();
    this.standIn.clear();
    this.isSettled.value = true;
  }

  /** Where an element lies over the canvas. */
  boxOf(element: Element): Box {
    const [origin, box] = [this.element.getBoundingClientRect(), element.getBoundingClientRect()];
    return [box.left - origin.left, box.top - origin.top, box.right - origin.left, box.bottom - origin.top];
  }

  /** Keeps a scene's data out of some boxes at the home view. The camera `glides` aside, or else jumps. */
  keepClear(controls: Box[], glides: boolean): void {
    if (controls.join() === this.#controls.join()) return;
    this.#controls = controls;
    if (this.#fitBetween(controls, glides)) this.animate();
  }

  /** Runs `action` with the home view moved, if it must be, so that one more box covers no data. */
  withRoomFor(box: Box, action: () => void): void {
    const mustMove = this.scene?.isCoveredBy(new Float64Array(box));
    if (mustMove) this.#fitBetween([...this.#controls, box], false);
    action();
    if (mustMove) this.#fitBetween(this.#controls, false);
  }

  /** Says whether that has moved the home camera. */
  #fitBetween(controls: Box[], glides: boolean): boolean {
    return this.scene?.keepClear(new Float64Array(controls.flat()), glides) ?? false;
  }

  /** Keeps labels out of some boxes. */
  reserve(boxes: Box[]): void {
    const isShown = this.picture && this.drawing.peek() === "live";
    if (this.#labels.reserve(boxes) && isShown && !this.#frame) this.#drawLabels();
  }

  /** Draws until the picture is at rest, and says so meanwhile. */
  animate(): void {
    this.#changes++;
    if (this.picture) this.isSettled.value = false;
    this.redraw();
  }

  /** Draws at the next chance. */
  redraw(): void {
    const { screen } = this;
    this.#followViewport();
    if (screen.gpu) this.#frame ||= requestAnimationFrame((now) => this.#tick(now));
    else if (this.drawing.peek() === "failed") this.#whenIdle(() => void this.#drawStandIn());
    else if (!screen.isOpen) return;
    else if (screen.isVisible) void screen.resume(true);
    else if (this.picture) {
      this.isSettled.value = false;
      this.#whenIdle(() => (screen.isVisible ? this.redraw() : void screen.resume(false)));
    }
  }

  /** Submits the current frame at once, and says whether the canvas took it. */
  draw(): boolean {
    const isTaken = this.paint([0, 0, ...this.pixelSize(), this.ratio]);
    if (isTaken) this.#drawLabels();
    return isTaken;
  }

  /** Submits a frame of a part of the picture, and says whether the canvas took it. */
  paint(region: Region): boolean {
    const { picture } = this;
    const { gpu } = this.screen;
    if (!picture || !gpu) return false;
    try {
      gpu.paint(picture, region);
    } catch (thrown) {
      [this.picture, this.isSettled.value] = [null, false];
      this.onPictureLost(Problem.from(thrown));
    }
    return !this.screen.noticeFault();
  }

  /** The canvas's size in its own pixels. */
  protected pixelSize(): [number, number] {
    const pixels = (side: number): number => Math.max(1, Math.round(side * this.ratio));
    return [pixels(this.width), pixels(this.height)];
  }

  #drawLabels(): void {
    if (this.picture) this.#labels.draw(this.picture, this.theme, this.pixelSize(), this.ratio);
  }

  #tick(now: number): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const { gpu } = this.screen;
    if (!this.picture || !gpu) return;
    // A software renderer would queue up previews of a second each, and the result would be late by all of them.
    const isPaced = gpu.isSoftware && this.isChanging();
    if (isPaced && this.#backlog !== "none") return void (this.#backlog = "due");
    // Without a real GPU, the frames of its entrance would hold up the first picture by a second.
    const skips = !this.#hasEntered && gpu.isSoftware;
    this.#hasEntered = true;
    const isMoving = this.picture.advance(skips ? FOREVER_MS : now - (this.#lastFrame ?? now - 16));
    this.#lastFrame = isMoving ? now : null;
    if (!this.draw()) return;
    const changes = this.#changes;
    if (isMoving) this.animate();
    const mustConfirm = this.drawing.peek() !== "live" || (!isMoving && !this.isSettled.peek());
    if (!mustConfirm && !isPaced) return;
    if (isPaced) this.#backlog = "busy";
    void this.confirmFrame().then((isDrawn) => {
      if (isDrawn) this.#settle(changes);
      if (!isPaced || gpu !== this.screen.gpu) return;
      if (this.#backlog === "due") this.redraw();
      this.#backlog = "none";
    });
  }

  /** Notes that the picture is drawn as it was after a number of changes. */
  #settle(changes: number): void {
    if (changes === this.#changes && !this.#isLooking) this.isSettled.value = true;
  }

  async #drawStandIn(): Promise<void> {
    if (!this.picture || this.drawing.peek() !== "failed") return;
    // Only a finished result has a figure.
    if (this.isChanging()) return this.redraw();
    const changes = this.#changes;
    this.picture.advance(FOREVER_MS);
    await this.standIn.refresh();
    this.#settle(changes);
  }

  #taken(stays: boolean): void {
    [this.#lastFrame, this.#backlog] = [null, "none"];
    if (!this.picture && this.isSettled.peek()) this.screen.report("starting");
    // It draws at once, since the still has gone.
    if (stays) this.#tick(performance.now());
    else this.#release();
  }

  #blanked(): void {
    this.#labels.clear();
    this.animate();
  }

  /** Leaves a still of the picture at rest. */
  #release(): void {
    if (!this.screen.gpu || this.#borrowers > 0) return;
    const changes = this.#changes;
    this.picture?.advance(FOREVER_MS);
    void this.screen.release(this.draw()).then((isDrawn) => {
      if (!isDrawn) return;
      this.standIn.clear();
      this.#settle(changes);
    });
  }

  #visibilityChanged(): void {
    const { isVisible, gpu } = this.screen;
    if (isVisible && this.isSettled.peek()) this.#whenIdle(() => this.redraw());
    else if (isVisible || (!gpu && !this.isSettled.peek())) this.redraw();
    else {
      clearTimeout(this.#timer);
      this.#release();
    }
  }

  #whenIdle(action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.isChanging() && !this.screen.isVisible ? this.redraw() : action()), IDLE_MS);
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

  /** Moving a window to another monitor changes the pixel ratio and not the size. */
  #check(): void {
    this.screen.noticeFault();
    if (devicePixelRatio !== this.#pixelRatio) this.animate();
    this.#pixelRatio = devicePixelRatio;
  }

  #resize(): void {
    const { width, height } = this.element.getBoundingClientRect();
    if (width < 1 || height < 1 || (width === this.width && height === this.height)) return;
    [this.width, this.height] = [width, height];
    this.picture?.resize(width, height, !this.#reducedMotion.matches);
    if (this.picture instanceof DiagramViewer) this.animate();
    // It draws now and not at the next frame, or the old picture would show stretched.
    if (this.screen.gpu) this.#tick(performance.now());
    else this.redraw();
  }

  destroy(): void {
    clearInterval(this.#checker);
    clearTimeout(this.#timer);
    cancelAnimationFrame(this.#frame);
    this.#observer.disconnect();
    this.screen.destroy();
    this.clear();
    this.element.remove();
  }
}
