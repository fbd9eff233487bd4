// Makes the GPU and the workers of a page fail, as real ones do.

import type { Page } from "@playwright/test";
import type { Renderer } from "../../../www/embed/api";

export interface Faults {
  /** The back ends whose driver rejects each shader from now on. */
  badShaders: Renderer[];
  /** The back ends that lose their context in each frame. */
  lostAtSubmit: Renderer[];
  /** The back ends on which the next frame throws. */
  throwOnce: Renderer[];
  /** How many of the next requests for a context are refused. */
  refusals: number;
}

declare global {
  var faults: Faults & {
    /** The times of the requests for a new context, and how many workers were started. */
    requests: number[];
    workerCount: number;
    loseContexts(): void;
    killWorkers(): void;
  };
}

function install(initial: Partial<Faults>) {
  const [losers, workers, canvases] = [new Set<() => void>(), new Set<Worker>(), new WeakSet()];
  const all = <T>(items: Set<T>, end: (item: T) => void) => {
    items.forEach(end);
    items.clear();
  };
  window.faults = {
    badShaders: [],
    lostAtSubmit: [],
    throwOnce: [],
    refusals: 0,
    ...initial,
    requests: [],
    workerCount: 0,
    loseContexts: () => all(losers, (lose) => lose()),
    killWorkers: () => all(workers, (worker) => worker.terminate()),
  };
  /** Replaces a method by one that is given the original, bound. */
  const wrap = (type, name: string, wrapper) => {
    const original = type?.prototype[name];
    if (!original) return;
    type.prototype[name] = function (...given) {
      return wrapper.call(this, original.bind(this), ...given);
    };
  };
  const spoiled = (renderer: Renderer, code: string) => code + (faults.badShaders.includes(renderer) ? "\n}{ bad" : "");
  const submit =
    (renderer: Renderer) =>
    (original, ...given) => {
      if (faults.throwOnce.includes(renderer)) {
        faults.throwOnce = faults.throwOnce.filter((other) => other !== renderer);
        throw new TypeError("the driver has thrown");
      }
      original(...given);
      if (faults.lostAtSubmit.includes(renderer)) faults.loseContexts();
    };

  wrap(HTMLCanvasElement, "getContext", function (original, kind, ...rest) {
    if (kind === "2d" || canvases.has(this)) return original(kind, ...rest);
    faults.requests.push(performance.now());
    if (faults.refusals > 0) return (faults.refusals--, null);
    canvases.add(this);
    const context = original(kind, ...rest);
    if (kind === "webgl2") losers.add(() => context?.getExtension("WEBGL_lose_context")?.loseContext());
    return context;
  });
  wrap(window.GPUAdapter, "requestDevice", async (original, ...given) => {
    const device = await original(...given);
    losers.add(() => device.destroy());
    return device;
  });
  wrap(window.GPUDevice, "createShaderModule", (original, given) =>
    original({ ...given, code: spoiled("webgpu", given.code) }),
  );
  wrap(WebGL2RenderingContext, "shaderSource", (original, shader, code) => original(shader, spoiled("webgl", code)));
  wrap(window.GPUQueue, "submit", submit("webgpu"));
  wrap(WebGL2RenderingContext, "clearBufferfv", submit("webgl"));
  window.Worker = class extends Worker {
    constructor(...given: ConstructorParameters<typeof Worker>) {
      super(...given);
      workers.add(this);
      faults.workerCount++;
    }
  };
}

/** Gives each page that is opened from now on `window.faults`, with these from its start. */
export async function injectFaults(page: Page, initial: Partial<Faults> = {}) {
  await page.addInitScript(install, initial);
}

export async function setFaults(page: Page, changed: Partial<Faults>) {
  await page.evaluate((given) => void Object.assign(faults, given), changed);
}
