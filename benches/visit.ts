// Measures first visits to the built site, each in a new Chromium, and prints JSON for benches/visit.py.

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/support/chromium";
import { gzippedBytes, serve } from "../tests/browser/support/site";

const VISITS = 7;

/** Seconds from the request until the page has submitted its frame, and until the renderer has finished it. */
type Ages = [ready: number, rendered: number];

const WATCH = `globalThis.ages = new Promise((resolve) =>
  new MutationObserver(() => document.documentElement.dataset.state === "ready" && resolve(performance.now()))
    .observe(document, { attributeFilter: ["data-state"], subtree: true }))
  .then(async (ready) => {
    const canvas = document.querySelector("canvas[data-view]");
    const gl = canvas.getContext("webgl2");
    if (gl) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    else await canvas.getContext("webgpu").getConfiguration().device.queue.onSubmittedWorkDone();
    return [ready / 1000, performance.now() / 1000];
  });`;

const site = await serve();

async function visit(renderer: string): Promise<Ages> {
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage({ viewport: { width: 1200, height: 760 } });
  // The browser's own start-up must not count towards the page's time.
  await page.waitForTimeout(1000);
  await page.addInitScript(WATCH);
  await page.goto(`${site.url}?renderer=${renderer}`);
  const ages = await page.evaluate<Ages>("ages");
  await page.waitForLoadState("networkidle");
  await browser.close();
  return ages;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

const figures: Record<string, number> = {};
for (const renderer of ["webgl", "webgpu"]) {
  const visits: Ages[] = [];
  while (visits.length < VISITS) visits.push(await visit(renderer));
  figures[`${renderer} ready`] = median(visits.map(([ready]) => ready));
  figures[`${renderer} rendered`] = median(visits.map(([, rendered]) => rendered));
}
figures.megabytes = gzippedBytes(site.served) / 1e6;
site.close();
console.log(JSON.stringify(figures));
