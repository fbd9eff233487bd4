// Takes a GPU context, and gives it back. A page has few: Chromium takes the oldest away at the seventeenth.

import type { Renderer } from "../embed/api";
import { Problem } from "../problem";
import { GpuCanvas } from "../wasm/viewer";

/** A canvas with its context. */
interface Gpu {
  screen: GpuCanvas;
  canvas: HTMLCanvasElement;
}

/** No browser is known to allow a page fewer contexts than this. */
const SAFE_COUNT = 8;

/** How many contexts the viewers of this document hold. */
let held = 0;

/** Whether another context may be one too many. */
export function isCrowded(): boolean {
  return held >= SAFE_COUNT;
}

/** A canvas keeps its first kind of context for good, so each try has a new one. */
async function attempt(allowsWebGpu: boolean): Promise<Gpu> {
  const canvas = document.createElement("canvas");
  const screen = await GpuCanvas.open(canvas, allowsWebGpu);
  held++;
  return { screen, canvas };
}

/** WebGL2 stands in where WebGPU does not work, even if that was asked for. */
export async function takeGpu(wanted: Renderer | null): Promise<Gpu> {
  try {
    return await attempt(wanted !== "webgl").catch(() => attempt(false));
  } catch {
    throw new Problem({ cause: "this browser offers neither WebGPU nor WebGL2, so nothing can be drawn" });
  }
}

function webGlOf({ screen, canvas }: Gpu): WebGL2RenderingContext | null {
  return screen.backend() === "webgl" ? canvas.getContext("webgl2") : null;
}

/** Detects a lost context before its event arrives, since wgpu panics if it draws on a lost WebGL context. */
export function isLost(gpu: Gpu): boolean {
  return gpu.screen.isLost() || (webGlOf(gpu)?.isContextLost() ?? false);
}

/** Frees the context now, and not when the canvas is collected. */
export function freeGpu(gpu: Gpu): void {
  const context = webGlOf(gpu);
  gpu.screen.free();
  held--;
  context?.getExtension("WEBGL_lose_context")?.loseContext();
}

/** A plain copy of a canvas that has been drawn on in this task. */
export function stillOf(canvas: HTMLCanvasElement): HTMLCanvasElement {
  const still = canvas.cloneNode() as HTMLCanvasElement;
  still.getContext("2d")?.drawImage(canvas, 0, 0);
  return still;
}
