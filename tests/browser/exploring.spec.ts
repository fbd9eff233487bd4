// Finding, naming, colouring and filtering nodes, and keeping one's place among them.

import { deflateSync } from "node:zlib";
import { expect } from "@playwright/test";
import { distance, test } from "./support/app";
import { count } from "./support/pixels";

const NUMBERS = Array.from({ length: 40 }, (_, node) => node);
const EDGES = `source,target\n${NUMBERS.slice(1)
  .map((node) => `${(node - 1) >> 1},${node}\n`)
  .join("")}`;
const ROWS = NUMBERS.toReversed().map((node) => `${node},${node === 39 ? "Glasgow" : `Town ${node}`},${node + 1}\n`);
const FILES = [
  { name: "edges.csv", content: EDGES },
  { name: "nodes.csv", content: `id,town,online_fans\n${ROWS.join("")}` },
];

/** The address of a state, as the first release wrote it. */
function linkTo(state: object) {
  const json = JSON.stringify({ format: "geodesica/link", version: 1, state });
  return `?renderer=webgl#state=${deflateSync(json).toString("base64url")}`;
}

test.use({ viewport: { width: 900, height: 560 } });

test("a town is found by an attribute, though a filter hides it, and can name its node", async ({ app, page }) => {
  await app.open(linkTo({ view: "euclidean", data: { files: FILES } }));
  const inspector = page.getByRole("region", { name: "Selection" });
  await page.getByText("Filters", { exact: true }).click();
  await page.getByLabel("Add a filter").selectOption("Node town");
  await expect(page.getByRole("list", { name: "Values of node town" }).getByRole("checkbox")).toHaveCount(40);
  await page.getByRole("button", { name: "Only Town 9", exact: true }).click();
  await app.ready();
  expect(await app.at("39")).toBeNull();

  await page.getByRole("combobox", { name: "Search" }).fill("glasgow");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText(/town: Glasgow.*Hidden by a filter/);
  await page.keyboard.press("Enter");
  await expect(inspector).toContainText("Glasgow");
  await app.ready();
  expect(distance(await app.at("39"), await app.middle())).toBeLessThan(0.5);
  expect(await app.at("8")).toBeNull();

  await page.getByRole("button", { name: "Table", exact: true }).click();
  await page.getByLabel("Find in the table").fill("town 3");
  await page.getByRole("button", { name: "List hidden rows too" }).click();
  await expect(page.locator("tbody mark").first()).toHaveText("Town 3");
  await expect(page.getByRole("region", { name: "Table" })).toContainText("Found in town. Filters hide 10 matching");

  await page.getByText("Style", { exact: true }).click();
  await page.getByLabel("Node label").selectOption("town");
  await expect(inspector.getByRole("heading")).toHaveText("Glasgow");
  await page.getByLabel("Node colour").selectOption("online_fans");
  await expect(page.locator(".legends .ramp")).toHaveCount(1);
  await page.getByLabel("Node scale").selectOption("Categories");
  await expect(page.locator(".legends .ramp")).toHaveCount(0);
});

test("the centred node outlives a change of model or method, and keys act on the doughnut's front", async ({
  app,
  page,
}) => {
  await app.open(linkTo({ view: "toroidal", data: { files: FILES.slice(0, 1) }, style: { graticule: false } }));
  await app.call("recenter", "30");
  await page.getByText("Method", { exact: true }).first().click();
  await page.getByRole("combobox", { name: "Method" }).selectOption("Tangent plane");
  await app.ready();
  expect(distance(await app.at("30"), await app.middle())).toBeLessThan(0.5);

  await page.getByRole("button", { name: "Doughnut" }).click();
  await app.ready();
  const front = await app.at("30");
  await page.getByRole("application").focus();
  await page.keyboard.press("Enter");
  const ring = await page.locator(".crosshair").boundingBox();
  expect(distance({ x: ring.x + ring.width / 2, y: ring.y + ring.height / 2 }, front)).toBeLessThan(1);
  expect((await app.call("getState")).selection).toEqual(["30"]);
  await page.keyboard.press("ArrowLeft");
  expect(distance(await app.at("30"), { x: front.x + 48, y: front.y })).toBeLessThan(1);
});

test("select forgets unknown ids, and a link from before keeps the order of its node table", async ({ app, page }) => {
  await app.open(linkTo({ view: "euclidean", data: { files: FILES } }));
  expect((await app.call("result")).nodes).toEqual(NUMBERS.toReversed().map(String));
  await page.evaluate(() => {
    window.heard = [];
    window.geodesica.on("select", (ids) => window.heard.push(ids));
  });
  await app.call("select", ["3", "nobody"]);
  expect([(await app.call("getState")).selection, await page.evaluate("heard")]).toEqual([["3"], [["3"]]]);

  await app.call("load", FILES);
  expect((await app.call("result")).nodes).toEqual(NUMBERS.map(String));
});

test("no draw reaches the ten millionth vertex, past which Firefox on macOS draws nothing", async ({ app, page }) => {
  await page.addInitScript(() => {
    window.draws = [];
    for (const name of ["drawArrays", "drawArraysInstanced"]) {
      const draw = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (mode, first, vertices, ...rest) {
        window.draws.push([first, vertices]);
        if (!window.skipsDraws) draw.call(this, mode, first, vertices, ...rest);
      };
    }
  });
  // A clique on one point, and last of all a bundle of long edges, in the corner that is drawn last.
  const nodes = Array.from({ length: 470 }, (_, node) => node);
  const result = {
    format: "geodesica/embedding",
    version: 1,
    geometry: "toroidal",
    nodes: nodes.map(String),
    coordinates: nodes.map((node) => (node === 469 ? [0.4, 0.1] : [0.1, 0.1])),
    edges: nodes.flatMap((b) => nodes.slice(0, b).map((a) => [a, b])),
    scale: 1,
    periods: [
      [1, 0],
      [0, 1],
    ],
    quality: { stress: 0, distortion: 0 },
  };
  const files = [{ name: "result.json", content: JSON.stringify(result) }];
  await app.open("?renderer=webgl&ui=none&example=unemployment");
  await app.call("setState", { data: { files }, view: null, camera: { centre: [0, 0] }, style: { graticule: false } });
  const width = distance(await app.at("0"), await app.at("469"));
  expect(count(await app.pixels(), (red) => red < 170)).toBeGreaterThan(width);

  await page.evaluate("skipsDraws = true; draws = []");
  await app.call("setState", { style: { torus: "tiling" } });
  const draws = await page.evaluate(() => window.draws);
  expect(draws.reduce((sum, [, vertices]) => sum + vertices, 0)).toBeGreaterThan(10_000_000);
  expect(Math.max(...draws.map(([first, vertices]) => first + vertices))).toBeLessThanOrEqual(10_000_000);
});
