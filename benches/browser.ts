// Measures the built site in Chromium, and prints JSON for benches/wasm.py.
//
//   browser.ts LARGE_GRAPH DENSE_GRAPH

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/support/chromium";
import { megabytes, WATCH_MEMORY } from "../tests/browser/support/memory";
import { serve } from "../tests/browser/support/site";

declare global {
  var scriptMs: number;
}

/** Watches memory, and times the page's animation frames and pointer handlers. */
const WATCH = `${WATCH_MEMORY}
  globalThis.scriptMs = 0;
  const timed = (run) => function (...given) {
    const started = performance.now();
    run.apply(this, given);
    scriptMs += performance.now() - started;
  };
  const frame = requestAnimationFrame, listen = EventTarget.prototype.addEventListener;
  globalThis.requestAnimationFrame = (run) => frame(timed(run));
  EventTarget.prototype.addEventListener = function (type, run, options) {
    listen.call(this, type, type === "pointermove" ? timed(run) : run, options);
  };`;

/** The software renderer preempts the script in about one frame in four, so the median needs many frames. */
const FRAMES = 36;
const [large = "", dense = ""] = process.argv.slice(2);
const figures: Record<string, number> = {};
const site = await serve();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1200, height: 760 }, reducedMotion: "reduce" });
page.setDefaultTimeout(600_000);
await page.addInitScript(WATCH);

async function open(file: string, view: string): Promise<number> {
  await page.goto(`${site.url}?example=flare&view=${view}`);
  await page.waitForSelector('[data-state="ready"]');
  const started = performance.now();
  await page.setInputFiles("input[type=file]", file);
  await page.waitForSelector('[data-state="ready"]');
  return (performance.now() - started) / 1000;
}

figures.large_seconds = await open(large, "auto");
// The thumbnails come last, and take memory too.
await page.waitForSelector(".candidates button:last-child img");
const [worker] = page.workers();
if (!worker) throw new Error("the page has no worker");
figures.large_megabytes = (await page.evaluate(megabytes)) + (await worker.evaluate(megabytes));

for (const view of ["euclidean", "hyperbolic", "spherical", "toroidal"]) {
  await open(dense, view);
  await page.mouse.move(760, 380);
  await page.mouse.down();
  const frames: number[] = [];
  for (let step = 1; step <= FRAMES; step++) {
    await page.evaluate("scriptMs = 0");
    await page.mouse.move(760 + 6 * step, 380 + 3 * step);
    // Waits out the software renderer, whose time is not the script's.
    await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 } });
    frames.push(await page.evaluate(() => scriptMs));
  }
  await page.mouse.up();
  figures[`${view}_frame_ms`] = frames.toSorted((a, b) => a - b)[FRAMES / 2] ?? NaN;
}
await browser.close();
site.close();
console.log(JSON.stringify(figures));
