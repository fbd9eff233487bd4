// Measures first visits to the built site, each in a new Chromium, and prints JSON for benches/visit.py.

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/support/chromium";
import { gzippedBytes, serve } from "../tests/browser/support/site";

const VISITS = 7;

/** Seconds from the request until the page is ready, which is when the renderer has finished its frame. */
const WATCH = `globalThis.age = new Promise((resolve) =>
  new MutationObserver(() => document.documentElement.dataset.state === "ready" && resolve(performance.now() / 1000))
    .observe(document, { attributeFilter: ["data-state"], subtree: true }));`;

const site = await serve();
const figures: Record<string, number> = {};

async function visit(renderer: string): Promise<number> {
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage({ viewport: { width: 1200, height: 760 } });
  // The browser's own start-up must not count towards the page's time.
  await page.waitForTimeout(1000);
  await page.addInitScript(WATCH);
  await page.goto(`${site.url}?renderer=${renderer}`);
  const age = await page.evaluate<number>("age");
  // The rest of the engine is fetched later, when the page is idle.
  figures.megabytes ??= gzippedBytes(site.served) / 1e6;
  await browser.close();
  return age;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

for (const renderer of ["webgl", "webgpu"]) {
  const visits: number[] = [];
  while (visits.length < VISITS) visits.push(await visit(renderer));
  figures[renderer] = median(visits);
}
site.close();
console.log(JSON.stringify(figures));
