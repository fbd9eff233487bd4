// Starts the engine in a worker, and links each part that tools/split has cut out of it when that is first called.

import init from "../wasm/engine";

export interface EngineCode {
  core: ArrayBuffer;
  /** The addresses of the parts, from part 1 on. */
  parts: string[];
}

/** A part that could not be had. The engine was in the middle of a call, so it must be started anew. */
export class MissingPart extends Error {}

/** The engine waits in the middle of a call, so the request is synchronous, as it may be in a worker. */
function fetchModule(url: string): WebAssembly.Module {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    // A "not found" page fails to compile, so the status needs no check.
    return new WebAssembly.Module(request.response);
  } catch {
    throw new MissingPart(`the code for this cannot be fetched from ${url}; check the connection, or reload the page`);
  }
}

export async function startEngine({ core, parts }: EngineCode): Promise<void> {
  const imports = { core: (await init({ module_or_path: core })) as object as WebAssembly.ModuleImports };
  const linkPart = (number: number): unknown => new WebAssembly.Instance(fetchModule(parts[number - 1] ?? ""), imports);
  Object.assign(globalThis, { linkPart });
}
