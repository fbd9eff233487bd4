// Starts the built engine under Node, for the benchmarks and tests.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import type { InitOutput, initSync } from "../www/wasm/engine.js";

const FOLDER = new URL("../www/wasm/parts/", import.meta.url);
const compiled = new Map<string, WebAssembly.Module>();

function pathOf(number: number): string {
  return readdirSync(FOLDER).find((path) => path.startsWith(`${number}-`)) ?? `${number}-`;
}

function moduleOf(path: string): WebAssembly.Module {
  const module = compiled.get(path) ?? new WebAssembly.Module(readFileSync(new URL(path, FOLDER)));
  compiled.set(path, module);
  return module;
}

/** Starts the engine in one piece, as a page of one file does. `start` is the glue's. */
export function startWhole(start: typeof initSync): InitOutput {
  return start({ module: moduleOf("whole.wasm") });
}

/**
 * Starts the core, and links each part when it is first called, as the site does. `linked` is given their names. One
 * such engine can run at a time.
 */
export function startInParts(start: typeof initSync, linked: string[] = []): InitOutput {
  const core = start({ module: moduleOf(pathOf(0)) });
  const imports = { core: core as object as WebAssembly.ModuleImports };
  function linkPart(number: number): unknown {
    const path = pathOf(number);
    linked.push(basename(path, ".wasm").slice(`${number}-`.length));
    return new WebAssembly.Instance(moduleOf(path), imports);
  }
  Object.assign(globalThis, { linkPart });
  return core;
}
