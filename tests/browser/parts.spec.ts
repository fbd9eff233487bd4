// The engine comes in parts, each when it is first needed.

import { readdirSync, readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { App, test } from "./support/app";
import { injectFaults } from "./support/faults";
import { inked } from "./support/host";
import { gzippedBytes, serve, type Site } from "./support/site";

test.use({ viewport: { width: 500, height: 400 } });

const SERIES = [{ name: "series.csv", content: "date,a,b\n2020-01-01,1,2\n2020-01-02,3,1\n2020-01-03,2,2\n" }];
const CITIES = [
  { name: "cities.csv", content: "source,target,rtt\nOslo,Madrid,48\nOslo,Athens,55\nMadrid,Athens,50\n" },
];
const partOf = (path: string) => /(?:^|\/)\d+-([a-z]+)-.*\.wasm$/.exec(path)?.[1];
const parts = (site: Site) => [...site.served.keys()].flatMap((path) => partOf(path) ?? []);

const prefetched = () => Object.keys(SIZES).filter((part) => part !== "core");

/** Leaves the worker to fetch each part when it needs it, and lists those that the idle page has asked for in vain. */
async function withoutPrefetch(page: Page) {
  const asked: string[] = [];
  await page.route(/\/[1-9]\d*-[a-z]+-.*\.wasm$/, (route) => {
    if (route.request().resourceType() !== "fetch") return route.fallback();
    asked.push(partOf(route.request().url()));
    return route.abort();
  });
  return asked;
}

test("a first visit takes the core alone, a graph no other view's code, and only names the gazetteer", async ({
  page,
}) => {
  const site = await serve();
  const app = new App(page, site.url);
  const asked = await withoutPrefetch(page);
  await app.open();
  await expect.poll(() => asked).toEqual(expect.arrayContaining(prefetched()));
  await page.waitForLoadState("networkidle");
  expect(parts(site)).toEqual(["core"]);
  console.log(`A first visit fetches ${gzippedBytes(site.served)} bytes.`);
  expect(gzippedBytes(site.served)).toBeLessThan(1.95e6);

  await app.call("load", [{ name: "ring.csv", content: "source,target\na,b\nb,c\nc,a\n" }]);
  expect((await app.call("result")).nodes).toEqual(["a", "b", "c"]);
  expect(parts(site)).toContain("layouts");
  expect(parts(site).filter((part) => ["traceroutes", "flat", "study", "gazetteer"].includes(part))).toEqual([]);

  await app.call("load", CITIES);
  expect((await app.call("result")).format).toBe("geodesica/manifold");
  expect(parts(site)).toContain("gazetteer");
  expect(new Set(asked)).toEqual(new Set(prefetched()));
  site.close();
});

test("the other parts come after the first picture, and then the app goes on offline", async ({ page, context }) => {
  const site = await serve();
  const app = new App(page, site.url);
  await page.addInitScript(() =>
    addEventListener("DOMContentLoaded", () =>
      window.geodesica.on("ready", () => (window.readyAt ??= performance.now())),
    ),
  );
  await app.open("?example=tree&view=hyperbolic&ui=minimal");
  const fetched = () => page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.toJSON()));
  const later = async () => (await fetched()).filter(({ name }) => /^(flat|export|surfaces)$/.test(partOf(name)));
  await expect.poll(() => new Set(parts(site)).size).toBe(1 + prefetched().length);
  await page.waitForLoadState("networkidle");
  await expect.poll(async () => (await later()).length).toBe(3);
  const readyAt = await page.evaluate(() => window.readyAt);
  for (const { startTime } of await later()) expect(startTime).toBeGreaterThan(readyAt);

  await context.setOffline(true);
  site.close();
  expect(PNG.sync.read(await app.exported("png", { width: 200 })).width).toBe(200);
  await app.call("load", SERIES);
  expect((await app.call("result")).layers).toHaveLength(2);
  await app.call("load", CITIES);
  await app.call("setView", "manifold");
  expect((await app.call("result")).places.map(({ id }) => id)).toEqual(["Madrid", "Oslo", "Athens"]);
});

test("a part that cannot be fetched fails that call alone, and can be tried again", async ({ app, page, context }) => {
  await context.route(/-(flat|export|results)-.*\.wasm$/, (route) => route.fulfill({ status: 404, body: "not found" }));
  await app.open("?example=tree&view=hyperbolic&ui=minimal");
  await app.call("recenter", (await app.call("result")).nodes[5]);
  const [state, result] = [await app.call("getState"), await app.call("result")];

  await expect(app.exported("png")).rejects.toThrow("cannot be fetched");
  expect(await app.call("result")).toEqual(result);
  await app.ready();
  expect(JSON.parse(String(await app.exported("session")))).toMatchObject({ state, result });

  await expect(app.call("load", SERIES)).rejects.toThrow("cannot be fetched");
  await expect(page.getByRole("alert")).toContainText("check the connection");
  await context.unrouteAll();
  await app.call("setView", "hyperbolic");
  expect(await app.call("getState")).toEqual(state);
  await app.call("load", SERIES);
  expect((await app.call("result")).layers).toHaveLength(2);
});

test("a panel that lacks a part says so once, and the picture stays", async ({ app, page, context }) => {
  await injectFaults(page);
  await context.route(/-export-.*\.wasm$/, (route) => route.abort());
  await app.open("?example=dodecahedron&view=euclidean");
  await expect(page.getByRole("status").filter({ hasText: "cannot be fetched" })).toBeVisible();
  await app.call("setView", "spherical");
  await app.ready();
  expect(await inked(app.canvas)).toBeGreaterThan(0.01);
  expect(await page.evaluate(() => faults.workerCount)).toBe(2);
});

/** The least and the most kB of each part, gzipped. A renamed module moves its code to "common" or to another part. */
const SIZES = {
  core: [500, 880],
  common: [250, 660],
  study: [80, 170],
  export: [60, 145],
  results: [20, 70],
  traceroutes: [95, 230],
  flat: [110, 230],
  gazetteer: [220, 320],
  parquet: [30, 80],
  codecs: [30, 75],
  archives: [40, 100],
  workbooks: [130, 260],
  gzip: [25, 65],
  encodings: [120, 200],
  unicode: [40, 90],
  readers: [100, 250],
  layouts: [190, 390],
  surfaces: [5, 45],
  prediction: [100, 230],
};

test("each part of the engine keeps about its size", () => {
  const folder = new URL("../../dist/assets/", import.meta.url);
  const files = readdirSync(folder).filter((file) => partOf(file));
  expect(files.map(partOf).toSorted()).toEqual(Object.keys(SIZES).toSorted());
  for (const file of files) {
    const [least, most] = SIZES[partOf(file)];
    const kilobytes = gzippedBytes(new Map([[file, readFileSync(new URL(file, folder))]])) / 1000;
    expect.soft(kilobytes, `${file}: see tools/split/engine-parts.txt`).toBeGreaterThanOrEqual(least);
    expect.soft(kilobytes, `${file}: see tools/split/engine-parts.txt`).toBeLessThanOrEqual(most);
  }
});
