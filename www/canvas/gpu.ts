// One GPU context, with every way in which it can fail. A page has few: Chromium takes the oldest away at the
// seventeenth.

import type { Renderer } from "../embed/api";
import { Problem } from "../problem";
import { DiagramViewer, GpuCanvas, type SceneViewer } from "../wasm/viewer";

/** A scene in a geometry, or a diagram. */
export type Shown = SceneViewer | DiagramViewer;

/** The part of a picture to draw: its top left in CSS pixels, its size in the canvas's, and the ratio of the two. */
export type Region = [left: number, top: number, width: number, height: number, ratio: number];

/** Another context may do better after a loss. After an `error` it would only repeat it. */
export type GpuFault = { kind: "lost" } | { kind: "error"; detail: string };

const LOST: GpuFault = { kind: "lost" };
/** No browser is known to allow a page fewer contexts than this. */
const SAFE_COUNT = 8;
/** How often to ask whether WebGL2 has finished a frame, for which it has no event. */
const FENCE_POLL_MS = 8;

/** How many contexts the viewers of this document hold. */
let held = 0;

/** Whether another context may be one too many. */
export function isCrowded(): boolean {
  return held >= SAFE_COUNT;
}

export class Gpu {
  readonly renderer: Renderer;
  readonly canvas: HTMLCanvasElement;
  readonly isSoftware: boolean;
  /** The most pixels along a side of the canvas. */
  readonly largestSide: number;
  /** Null once it is freed, or an exception has left it unusable. */
  #screen: GpuCanvas | null;
  readonly #gl: WebGL2RenderingContext | null;
  #fault: GpuFault | null = null;

  /** Rejects if the browser does not give this back end. */
  static async take(renderer: Renderer): Promise<Gpu> {
    // A canvas keeps its first kind of context for good, so each try has a new one.
    const canvas = document.createElement("canvas");
    return new Gpu(renderer, canvas, await GpuCanvas.open(canvas, renderer === "webgpu"));
  }

  private constructor(renderer: Renderer, canvas: HTMLCanvasElement, screen: GpuCanvas) {
    [this.renderer, this.canvas, this.#screen] = [renderer, canvas, screen];
    [this.isSoftware, this.largestSide] = [screen.isSoftware(), screen.largestSide()];
    this.#gl = renderer === "webgl" ? canvas.getContext("webgl2") : null;
    // wgpu probes for limits that a browser may lack, which is no error of a frame.
    while (this.#gl?.getError() && !this.#gl.isContextLost());
    held++;
  }

  /** What is known so far to have gone wrong. A loss shows here before its event, and explains any error. */
  fault(): GpuFault | null {
    if (this.#fault) return this.#fault;
    if (!this.#screen || this.#screen.isLost() || this.#gl?.isContextLost()) return (this.#fault = LOST);
    const detail = this.#screen.error();
    return (this.#fault = detail === undefined ? null : { kind: "error", detail });
  }

  /** Submits a frame. If it throws, the exception has passed through wasm, and `picture` cannot be used again. */
  paint(picture: Shown, region: Region): void {
    const screen = this.#screen;
    // wgpu panics if it draws on a lost WebGL context.
    if (!screen || this.fault()) return;
    try {
      const isTaken =
        picture instanceof DiagramViewer ? screen.drawDiagram(picture, ...region) : screen.draw(picture, ...region);
      if (!isTaken) this.#fault = this.fault() ?? LOST;
    } catch (thrown) {
      this.#screen = null;
      this.#fault = this.#gl?.isContextLost() ? LOST : { kind: "error", detail: Problem.from(thrown).detail.cause };
      throw thrown;
    }
  }

  /** Resolves once `fault` covers every frame so far. */
  async validate(): Promise<void> {
    const code = this.fault() ? 0 : this.#gl?.getError();
    if (code) this.#fault = this.fault() ?? { kind: "error", detail: `WebGL error 0x${code.toString(16)}` };
    await this.#screen?.validated();
  }

  /** As `validate`, but it also waits until the GPU has finished those frames. */
  async finish(): Promise<void> {
    const gl = this.#gl;
    if (gl) {
      const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
      gl.flush();
      const isPending = (): boolean => fence !== null && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED;
      while (!this.fault() && isPending()) await new Promise((resolve) => setTimeout(resolve, FENCE_POLL_MS));
      gl.deleteSync(fence);
    } else {
      await this.#screen?.finished();
    }
    await this.validate();
  }

  /** A plain copy of the canvas, which must have been drawn on in this task. */
  still(): HTMLCanvasElement {
    const still = this.canvas.cloneNode() as HTMLCanvasElement;
    still.getContext("2d")?.drawImage(this.canvas, 0, 0);
    return still;
  }

  /** Frees the context now, and not when the canvas is collected. */
  free(): void {
    this.#screen?.free();
    this.#screen = null;
    held--;
    this.#gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
