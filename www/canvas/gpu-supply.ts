// Which back end to ask for, how soon to ask again after a failure, and when to say that there is none.

import type { Renderer } from "../embed/api";
import { Gpu, type GpuFault } from "./gpu";

/** The pause after a first failure, in which the browser can get the GPU back. It doubles with each in a row. */
const FIRST_PAUSE_MS = 500;
/** After this many failures in a row the user is told, and after `MAX_FAILURES` the tries stop. */
const PATIENCE = 4;
const MAX_FAILURES = 7;
/** A context that lasts this long ends a row of failures. */
const STABLE_MS = 10_000;
/** After this many losses in a row, WebGL2 is asked for before WebGPU. */
const MAX_WEBGPU_LOSSES = 2;
/** A browser that has not answered by then is taken to have refused. */
const TAKE_TIMEOUT_MS = 10_000;

function takeInTime(renderer: Renderer): Promise<Gpu | null> {
  const taken = Gpu.take(renderer).catch(() => null);
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      resolve(null);
      void taken.then((late) => late?.free());
    }, TAKE_TIMEOUT_MS);
    void taken.then(resolve).finally(() => clearTimeout(timer));
  });
}

export class GpuSupply {
  /** Null is WebGPU, or WebGL2 where that does not work. */
  wanted: Renderer | null = null;
  /** The back ends that have reported an error. */
  readonly #broken = new Set<Renderer>();
  #failures = 0;
  #webGpuLosses = 0;
  /** When the last context was given, if any ever was. */
  #givenAt: number | null = null;
  #wasRefused = false;

  #candidates(): Renderer[] {
    const both: Renderer[] = this.#webGpuLosses < MAX_WEBGPU_LOSSES ? ["webgpu", "webgl"] : ["webgl", "webgpu"];
    return both.filter((renderer) => !this.#broken.has(renderer) && (renderer === "webgl" || this.wanted !== "webgl"));
  }

  async take(): Promise<Gpu | null> {
    for (const renderer of this.#candidates()) {
      const gpu = await takeInTime(renderer);
      if (!gpu) continue;
      [this.#givenAt, this.#wasRefused] = [performance.now(), false];
      return gpu;
    }
    this.#wasRefused = true;
    this.#failures++;
    return null;
  }

  noteFault(renderer: Renderer, fault: GpuFault): void {
    if (fault.kind === "error") {
      console.error(`Geodesica cannot draw with ${renderer}: ${fault.detail}`);
      return void this.#broken.add(renderer);
    }
    if (performance.now() - (this.#givenAt ?? 0) > STABLE_MS) this.noteSuccess();
    this.#failures++;
    if (renderer === "webgpu") this.#webGpuLosses++;
  }

  /** Notes that a context has done all that it was taken for. */
  noteSuccess(): void {
    this.#failures = this.#webGpuLosses = 0;
  }

  /** Forgets the errors too, which another picture need not cause. */
  reset(): void {
    this.noteSuccess();
    this.#broken.clear();
  }

  /** How long to wait before the next `take`, or null if that is not worth trying. */
  pauseMs(): number | null {
    if (this.#candidates().length === 0 || this.#failures >= MAX_FAILURES) return null;
    return this.#failures === 0 ? 0 : FIRST_PAUSE_MS * 2 ** (this.#failures - 1);
  }

  /** Why nothing can be drawn, unless a context may yet come soon. */
  failure(): string | null {
    if (this.#givenAt === null) return "this browser offers neither WebGPU nor WebGL2";
    if (this.#broken.size > 0 && (this.#wasRefused || this.#candidates().length === 0)) {
      return "the graphics driver cannot draw this picture, and the browser's console has its report";
    }
    if (this.#failures < PATIENCE) return null;
    return this.#wasRefused
      ? "the browser has taken the GPU away, and has not given it back"
      : "the GPU is lost again each time that it draws";
  }
}
