import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { HALF_RESOLUTION, test } from "./support/app";
import { colorAt, difference } from "./support/pixels";

test.use(HALF_RESOLUTION);

test("the address gives the data, the view and the controls, in its query or its hash", async ({ app, page }) => {
  for (const name of ["places", "latencies"]) {
    const body = readFileSync(new URL(`../../www/examples/three-clusters-${name}.csv`, import.meta.url));
    await page.route(`${app.url}${name}.csv`, (route) => route.fulfill({ body }));
  }
  await app.open("?data=places.csv&data=latencies.csv&ui=none");
  await expect(app.canvas).toHaveAttribute("data-view", "manifold");
  await expect(page.getByRole("button")).toHaveCount(0);
  expect(await app.canvas.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });

  await app.open("?ui=minimal#example=flare&view=spherical");
  await expect(app.canvas).toHaveAttribute("data-view", "spherical");
  await expect(page.getByRole("button", { name: "Zoom in" })).toBeVisible();
  await expect(page.getByText("Examples")).toHaveCount(0);

  for (const [settings, message] of [
    ["example=nope", 'no example "nope"'],
    ["data=gone.csv", "404"],
    ["view=cube", "cube"],
  ]) {
    await page.goto(`${app.url}?${settings}`);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page.locator("html")).toHaveAttribute("data-state", "error");
  }
});

test("the viewer sends events, takes back its own state, and cleans up after itself", async ({ app, page }) => {
  await app.open("?example=flare&view=euclidean");
  const [state, picture] = [await app.call("getState"), await app.pixels()];
  const events = await page.evaluate(async () => {
    const viewer = window.geodesica;
    const seen = [];
    const stops = ["select", "error", "ready"].map((event) =>
      viewer.on(event, (detail) => seen.push([event, String(detail)])),
    );
    const loading = viewer.load([new File(["a b\nb c\nc d\n"], "path.txt")]);
    seen.push(["state", document.documentElement.dataset.state]);
    await loading;
    await viewer.select(["b"]);
    await viewer.setView("manifold").catch(() => {});
    for (const stop of stops) stop();
    return seen;
  });
  expect(events.map(([event]) => event)).toEqual(["state", "ready", "select", "ready", "error"]);
  expect([events[0][1], events[2][1]]).toEqual(["working", "b"]);
  expect(await app.call("screenPosition", "nobody")).toBeNull();
  await expect(app.call("setState", { style: { labels: "perhaps" } })).rejects.toThrow(/not valid/);

  await app.call("setState", state);
  expect(difference(await app.pixels(), picture)).toBe(0);
  await app.call("destroy");
  await expect(page.locator("canvas")).toHaveCount(0);
  await expect.poll(() => page.workers().length).toBe(0);
});

test("rapid changes end on the last one", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => {
    for (const view of ["toroidal", "manifold", "hyperbolic", "auto"]) void window.geodesica.setView(view);
    void window.geodesica.load([{ name: "first.txt", content: "a b\nb c\n" }]);
    void window.geodesica.load([{ name: "second.txt", content: "x y\ny z\nz x\n" }]);
    void window.geodesica.setView("spherical");
    return window.geodesica.setState({ selection: ["y"] });
  });
  expect(await app.call("result")).toMatchObject({ geometry: "spherical", nodes: ["x", "y", "z"] });
  expect((await app.call("getState")).selection).toEqual(["y"]);
});

test("the picture comes back after its context is lost", async ({ app, page }) => {
  await app.open("?renderer=webgl&example=flare");
  const picture = await app.pixels();
  await page.evaluate(() => {
    window.lost = document.querySelector("canvas");
    window.lost.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  });
  await page.waitForFunction(() => !window.lost.isConnected);
  await expect.poll(async () => difference(await app.pixels(), picture)).toBe(0);
});

test("a browser with no GPU context is told so", async ({ app, page }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(app.url);
  await expect(page.getByRole("alert")).toContainText("neither WebGPU nor WebGL2");
  await expect(page.locator("html")).toHaveAttribute("data-state", "error");
});

test("each theme reaches the canvas, and has no serious accessibility fault", async ({ app, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await app.open("?example=miserables");
  await page.getByRole("button", { name: "Table", exact: true }).click();
  await page.evaluate(() => document.querySelectorAll("details").forEach((section) => (section.open = true)));
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await app.ready();
    expect(colorAt(await app.pixels(), { x: 3, y: 150 })[1] > 128).toBe(colorScheme === "light");
    const { violations } = await new AxeBuilder({ page }).analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.map(({ id, nodes }) => [colorScheme, id, nodes[0].html])).toEqual([]);
  }
});

test("a view that does not suit the data gives way, and a refusal does not outlast the next call", async ({ app }) => {
  await app.open("?view=manifold&example=three-clusters");
  await app.call("load", [{ name: "path.txt", content: "a b\nb c\nc d\n" }]);
  await app.call("select", ["a"]);
  await expect(app.call("setView", "manifold")).rejects.toThrow(/where|position/);
  await app.call("recenter", "d");
  await app.call("setState", { view: "spherical", data: { reading: { tables: {} } } });
  expect(await app.call("getState")).toMatchObject({ view: "spherical", camera: null, selection: ["a"] });
});

test("a reload keeps the work of its own address only", async ({ app, page }) => {
  await app.open("?example=flare");
  await app.call("select", [(await app.call("result")).nodes[0]]);
  await app.open("?example=tree");
  await page.goBack();
  await page.reload();
  await app.ready();
  expect(await app.call("getState")).toMatchObject({ data: { example: "flare" }, selection: [expect.any(String)] });
});
