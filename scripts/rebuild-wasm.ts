// Has the dev server rebuild the wasm modules when their source changes, and then reload the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { relative, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Plugin, ViteDevServer } from "vite";

/** Most edits are to a view, which the engine runs, so that is built and shown first. */
const MODULES = ["engine", "viewer"];
const SOURCE = /^(src\/|shaders\/|Cargo\.toml$|assets\/(?!viewer\.))/;
/** Long enough for an editor to save several files. */
const LULL_MS = 100;

/** Builds a module, which takes no time if its source is unchanged. Gives the output if that fails. */
async function build(module: string): Promise<string | null> {
  const child = spawn("scripts/build-wasm", ["--quick", module], { stdio: ["ignore", "inherit", "pipe"] });
  let output = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    process.stderr.write(text);
  });
  const [status] = await once(child, "close");
  return status === 0 ? null : stripVTControlCharacters(output);
}

/** A file that comes out the same is not written again. */
function writtenAt(module: string): string {
  const files = [`${module}.js`, `${module}_bg.wasm`];
  return files.map((name) => statSync(`www/wasm/${name}`, { throwIfNoEntry: false })?.mtimeMs).join();
}

function watch(server: ViteDevServer): void {
  const { hot, moduleGraph } = server.environments.client;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let queue = Promise.resolve();
  /** Counts the edits, so that a rebuild gives way to a later one. */
  let edits = 0;
  let showsError = false;

  async function rebuild(edit: number): Promise<void> {
    for (const module of MODULES) {
      if (edit !== edits) return;
      const before = writtenAt(module);
      const message = await build(module).catch(String);
      if (message !== null) {
        showsError = true;
        return hot.send({ type: "error", err: { message, stack: "" } });
      }
      if (showsError || writtenAt(module) !== before) {
        showsError = false;
        moduleGraph.invalidateAll();
        hot.send({ type: "full-reload" });
      }
    }
  }

  server.watcher.on("all", (_, path) => {
    if (!SOURCE.test(relative(server.config.root, path).replaceAll(sep, "/"))) return;
    const edit = ++edits;
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(() => rebuild(edit))), LULL_MS);
  });
}

export function rebuiltWasm(): Plugin {
  return {
    name: "rebuilt-wasm",
    apply: "serve",
    // Vite would reload as each file is written, and so with half of a module.
    config: () => ({ server: { watch: { ignored: ["**/www/wasm/**"] } } }),
    configureServer: watch,
  };
}
