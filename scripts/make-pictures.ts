// Takes the manual's screenshots from the built site.

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/support/chromium";
import { serve } from "../tests/browser/support/site";
import type { PartialState } from "../www/embed/api";

const PICTURES: [name: string, settings: string, width: number, height: number, state: PartialState][] = [
  ["manifold", "", 1400, 860, {}],
  ["plan", "?example=next-sites&ui=minimal", 1200, 700, {}],
  ["routes", "?example=reroute", 1400, 900, {}],
  ["events", "?example=reroute&view=events", 1400, 760, { selection: ["event-1"] }],
  ["stream", "?example=unemployment&ui=minimal", 1100, 520, {}],
  ["anchored", "?example=flights-anchored&ui=minimal", 1100, 760, {}],
  ["hyperbolic", "?ui=none&example=flare&view=hyperbolic", 560, 560, {}],
  ["spherical", "?ui=none&example=random-sphere&view=spherical", 560, 560, {}],
  ["toroidal", "?ui=none&example=periodic-grid&view=toroidal", 560, 560, { style: { torus: "doughnut" } }],
];

const site = await serve();
const browser = await chromium.launch(launchOptions);
for (const [name, settings, width, height, state] of PICTURES) {
  const page = await browser.newPage({ viewport: { width, height }, reducedMotion: "reduce" });
  await page.goto(site.url + settings);
  await page.waitForSelector('[data-state="ready"]');
  await page.evaluate((given) => window.geodesica.setState(given), state);
  await page.screenshot({ path: new URL(`../docs/images/${name}.png`, import.meta.url).pathname });
  await page.close();
}
const builder = await browser.newPage({ viewport: { width: 1360, height: 800 }, reducedMotion: "reduce" });
await builder.goto(`${site.url}study/index.html`);
await builder.waitForSelector('[data-state="ready"]', { timeout: 300_000 });
await builder.getByLabel("Graph", { exact: true }).selectOption({ label: "Hyperbolic 50" });
await builder.getByRole("main").getByRole("button", { name: "Hyperbolic" }).click();
await builder.waitForSelector("[data-shown=live] canvas[data-view=hyperbolic]");
await builder.screenshot({ path: new URL("../docs/images/study.png", import.meta.url).pathname });
await browser.close();
site.close();
