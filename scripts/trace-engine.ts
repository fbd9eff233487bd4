// Does the first screen's work with an engine that tools/split has traced, and prints the functions that it calls.
//
//   trace-engine.ts TRACED.wasm

import { readFileSync } from "node:fs";
import examples from "../www/examples/index.json";
import { Engine, initSync as startEngine } from "../www/wasm/engine.js";
import { completeState, initSync as startViewer } from "../www/wasm/viewer.js";

const own = (path: string): Buffer<ArrayBuffer> => readFileSync(new URL(`../www/${path}`, import.meta.url));
const called = new Set<number>();
Object.assign(globalThis, { linkPart: (number: number) => called.add(number) });
startEngine({ module: readFileSync(process.argv[2] ?? "") });
startViewer({ module: own("wasm/viewer_bg.wasm") });

const { id, files = [], view, settings } = examples[0] ?? {};
const state = completeState({ data: { example: id }, view, manifold: settings });
const read = files.map((name) => [name, own(`examples/${name}`)]);

/** Runs a job as the worker does, but with a preview after every slice. */
function finish(engine: Engine): void {
  engine.resize(800, 600);
  for (let isWorking = true; isWorking;) {
    isWorking = engine.step() !== undefined;
    if (engine.update()) engine.report();
  }
  engine.takeResult();
}

const engine = new Engine(read, null, state, "light");
engine.contents();
finish(engine);
engine.query({ kind: "scatter" });
// What a visitor does at once should not wait for the network either.
for (const items of ["nodes", "edges"]) engine.details(items, 0);
engine.query({ kind: "predict", x: 0, y: 0 });
engine.configure({ ...state, manifold: { ...state.manifold, threshold_ms: 12 } }, "dark");
finish(engine);
console.log([...called].join("\n"));
