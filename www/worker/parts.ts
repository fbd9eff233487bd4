// Starts the engine in a worker, and links each part that tools/split has cut out of it when that is first called.

import init from "../wasm/engine";

export interface EngineCode {
  core: ArrayBuffer;
  /** The addresses of the parts, from part 1 on. */
  parts: string[];
  /** The parts that have been fetched already, by address. */
  fetched: Map<string, ArrayBuffer>;
}

/**
 * A synchronous request tells of no progress, so this limits its whole length. The largest part has at most 600 kB
 * gzipped, which this lets through at 120 kbit/s.
 */
const PART_TIMEOUT_MS = 40_000;

/** A part that could not be had. The engine was in the middle of a call, so it must be started anew. */
export class MissingPart extends Error {
  readonly url: string;

  constructor(url: string) {
    super(`the code for this cannot be fetched from ${url}; check the connection, or reload the page`);
    this.url = url;
  }
}

/** The engine waits in the middle of a call, so the request is synchronous, as it may be in a worker. */
function fetchPart(url: string): ArrayBuffer {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  Object.assign(request, { responseType: "arraybuffer", timeout: PART_TIMEOUT_MS });
  request.send();
  return request.response;
}

/** `code.fetched` may be added to later. `onFetched` is given each part that the worker had to fetch itself. */
export async function startEngine(
  code: EngineCode,
  onFetched: (url: string, bytes: ArrayBuffer) => void = () => {},
): Promise<void> {
  const imports = { core: (await init({ module_or_path: code.core })) as object as WebAssembly.ModuleImports };
  function compile(url: string): WebAssembly.Module {
    try {
      const bytes = code.fetched.get(url) ?? fetchPart(url);
      // A "not found" page fails to compile, so the status needs no check.
      const module = new WebAssembly.Module(bytes);
      if (!code.fetched.delete(url)) onFetched(url, bytes);
      return module;
    } catch {
      throw new MissingPart(url);
    }
  }
  const linkPart = (number: number): unknown =>
    new WebAssembly.Instance(compile(code.parts[number - 1] ?? ""), imports);
  Object.assign(globalThis, { linkPart });
}
