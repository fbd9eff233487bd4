import { expect } from "@playwright/test";
import { type App, distance, GEOMETRIES, test } from "./support/app";
import { colorAt, count, difference, isBlue, isOrange, isTeal } from "./support/pixels";

const MODELS = [
  ["euclidean", {}],
  ...["poincare", "klein", "half-plane"].map((hyperbolic) => ["hyperbolic", { hyperbolic }]),
  ...["orthographic", "stereographic", "equal-earth"].map((sphere) => ["spherical", { sphere }]),
  ...["tile", "tiling", "doughnut"].map((torus) => ["toroidal", { torus }]),
];

/** For large graphs, whose every pixel is drawn many times over. */
const SMALL = { width: 400, height: 300 };

function edgeList(edges: number, ends: (edge: number) => number[]) {
  return Array.from({ length: edges }, (_, edge) => ends(edge).join(" ")).join("\n");
}

/** A 12 by 12 periodic grid. */
const GRID = edgeList(288, (edge) => {
  const node = edge >> 1;
  return [node, edge % 2 ? (node + 12) % 144 : node - (node % 12) + ((node + 1) % 12)];
});

/** The nodes in view with their positions on the canvas, the nearest to its middle first. */
function nodesInView(app: App) {
  return app.page.evaluate(() => {
    const { width, height } = document.querySelector("canvas[data-view]").getBoundingClientRect();
    const away = ({ x, y }) => Math.hypot(x - width / 2, y - height / 2);
    const nodes = window.geodesica.result().nodes.map((id) => ({ id, ...window.geodesica.screenPosition(id) }));
    return nodes.filter((node) => "x" in node).toSorted((a, b) => away(a) - away(b));
  });
}

for (const renderer of ["webgl", "webgpu"]) {
  test(`${renderer} draws nodes where the API says that they are, in every model`, async ({ app }) => {
    await app.open(`?renderer=${renderer}&example=tree&view=euclidean`);
    await app.drop({ "grid.txt": GRID });
    for (const [view, style] of MODELS) {
      await app.call("setState", { view, style, camera: null });
      await app.call("recenter", "17");
      await expect(app.canvas).toHaveAttribute("data-view", view);
      const [picture, nodes] = [await app.pixels(), (await nodesInView(app)).slice(0, 40)];
      expect(nodes).toHaveLength(40);
      const missed = nodes.filter((at) => !isBlue(...colorAt(picture, at)));
      expect(missed.length, `${view} ${JSON.stringify(style)}`).toBeLessThanOrEqual(2);
    }
  });
}

/** Runs the steps in each geometry in turn. One page serves all, since loading it costs more than they do. */
async function inEachGeometry(app: App, steps: (view: string) => Promise<void>) {
  for (const view of GEOMETRIES) {
    await test.step(view, async () => {
      await app.call("setState", { view, camera: null, selection: [], embedding: { extent: null } });
      await expect(app.canvas).toHaveAttribute("data-view", view);
      await steps(view);
    });
  }
}

test("dragging holds the node, a loop turns nothing, and a double click recentres", async ({ app, page }) => {
  await app.open("?example=tree&view=euclidean");
  await inEachGeometry(app, async () => {
    const [{ id }, , , , { id: other }] = await nodesInView(app);
    const [start, otherStart] = [await app.at(id), await app.at(other)];
    await page.mouse.move(start.x, start.y);
    for (const [dx, dy] of [
      [90, 0],
      [90, -70],
      [-20, -70],
      [0, 0],
    ]) {
      const pointer = { x: start.x + dx, y: start.y + dy };
      await page.mouse.down();
      await page.mouse.move(pointer.x, pointer.y, { steps: 2 });
      expect(distance(await app.at(id), pointer)).toBeLessThan(2);
      await page.mouse.up();
    }
    expect(distance(await app.at(other), otherStart)).toBeLessThan(2);

    await page.mouse.wheel(0, -300);
    await expect.poll(async () => (await app.call("getState")).camera.zoom).toBeGreaterThan(1.5);
    expect(distance(await app.at(id), start)).toBeLessThan(2);

    await page.keyboard.press("0");
    await app.ready();
    await page.mouse.dblclick(otherStart.x, otherStart.y);
    await app.ready();
    expect(distance(await app.at(other), await app.middle())).toBeLessThan(0.5);
    await page.keyboard.press("ArrowLeft");
    expect((await app.at(other)).x - (await app.middle()).x).toBeCloseTo(48, 0);
  });
});

test("the leaves of a deep tree recentre without jitter", async ({ app, page }) => {
  await page.setViewportSize(SMALL);
  await app.open("?example=tree&view=euclidean&ui=none");
  await app.drop({ "tree.txt": edgeList(2046, (edge) => [edge >> 1, edge + 1]) });
  await app.ready();
  await inEachGeometry(app, async (view) => {
    // As far out as a layout may go, where f32 coordinates would have no digits left.
    if (view === "hyperbolic") await app.call("setState", { embedding: { extent: 30 } });
    // In the plane the leaves overlap until the camera comes close.
    if (view === "euclidean") await app.call("setState", { camera: { zoom: 200 } });
    const box = await app.canvas.boundingBox();
    for (const leaf of ["1023", "2046"]) {
      await app.call("recenter", leaf);
      const middle = await app.middle();
      expect(distance(await app.at(leaf), middle)).toBeLessThan(0.01);
      await page.mouse.move(middle.x, middle.y);
      await page.mouse.down();
      for (const step of [10, 11, 12]) {
        await page.mouse.move(middle.x + step, middle.y);
        const [picture, at] = [await app.pixels(), { x: box.width / 2 + step, y: box.height / 2 }];
        expect(distance(await app.call("screenPosition", leaf), at)).toBeLessThan(0.01);
        expect(isBlue(...colorAt(picture, at))).toBe(true);
        if (view !== "hyperbolic") continue;
        // Alone in the disk's middle, the dot's own pixels say where the GPU has put it.
        const row = Array.from({ length: 21 }, (_, x) => 253 - colorAt(picture, { x: at.x - 10 + x, y: at.y })[0]);
        const ink = row.map((value) => (value > 150 ? value : 0));
        const centre =
          ink.reduce((sum, value, x) => sum + value * (x - 9.5), 0) / ink.reduce((sum, value) => sum + value);
        expect(Math.abs(centre)).toBeLessThan(0.75);
      }
      await page.mouse.up();
    }
  });
});

test("two fingers pinch about their middle", async ({ app, page }) => {
  await app.open("?example=tree&view=hyperbolic");
  await app.call("setState", { camera: { zoom: 1 } });
  const [{ id }] = await nodesInView(app);
  const { x, y } = await app.at(id);
  const touch = await page.context().newCDPSession(page);
  const fingers = (spread: number) => [-1, 1].map((side) => ({ x: x + side * spread, y, id: side + 1 }));
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(80) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(async () => (await app.call("getState")).camera?.zoom).toBeCloseTo(2, 1);
  expect(distance(await app.at(id), { x, y })).toBeLessThan(2);
});

test("the best fit of a periodic grid is the torus, shown beside the other three", async ({ app, page }) => {
  await app.openAny();
  await app.drop({ "grid.txt": GRID });
  await app.ready();
  await expect(app.canvas).toHaveAttribute("data-view", "toroidal");
  await expect(page.locator(".candidates img")).toHaveCount(4);
  const { candidates } = await app.call("result");
  const percents = candidates.map(({ quality }) => `${(100 * quality.distortion).toFixed(1)}%`);
  await expect(page.locator(".candidates .value")).toHaveText(percents);
  await expect(page.getByRole("button", { name: "Manifold" })).toHaveCount(0);

  await app.call("select", ["0", "27"]);
  await expect(page.getByLabel("Selection", { exact: true })).toContainText("Shortest path5 steps");
  const picture = await app.pixels();
  expect(Math.min(count(picture, isOrange), count(picture, isTeal))).toBeGreaterThan(300);
});

test.describe(() => {
  test.use({ reducedMotion: "no-preference" });

  test("changing geometry passes through pictures that are neither the old one nor the new", async ({ app, page }) => {
    await page.clock.install();
    await app.open("?example=tree&view=euclidean");
    const before = await app.pixels();
    await page.clock.pauseAt(Date.now() + 3_600_000);
    await page.evaluate(() => void window.geodesica.setView("spherical"));
    await expect(page.getByRole("progressbar")).toHaveCount(0);
    await page.clock.runFor(16);
    await page.clock.fastForward(250);
    const during = await app.pixels();
    await page.clock.resume();
    await app.ready();
    expect(Math.min(difference(during, before), difference(during, await app.pixels()))).toBeGreaterThan(0.01);
  });
});

test("panning 100,000 edges uploads nothing but uniforms to WebGPU", async ({ app, page }) => {
  await page.addInitScript(() => {
    window.uploaded = 0;
    for (const name of ["writeBuffer", "writeTexture"]) {
      const write = GPUQueue.prototype[name];
      GPUQueue.prototype[name] = function (...given) {
        window.uploaded += given.find((value) => value?.byteLength !== undefined).byteLength;
        return write.apply(this, given);
      };
    }
  });
  await page.setViewportSize(SMALL);
  await app.open("?renderer=webgpu&example=tree&view=euclidean&ui=none");
  await app.drop({
    "band.txt": edgeList(100_000, (edge) => [edge % 4000, (edge + 1 + Math.floor(edge / 4000)) % 4000]),
  });
  for (const view of GEOMETRIES) {
    await app.call("setState", { view, camera: null });
    expect(await page.evaluate("uploaded"), "the edges themselves were seen going up").toBeGreaterThan(1_600_000);
    const [{ id }] = await nodesInView(app);
    const [start, middle] = [await app.at(id), await app.middle()];
    await page.mouse.move(middle.x, middle.y);
    await page.mouse.down();
    await page.mouse.move(middle.x + 10, middle.y);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.evaluate("uploaded = 0");
    await page.mouse.move(middle.x + 60, middle.y + 30, { steps: 2 });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    expect(await page.evaluate("uploaded")).toBeGreaterThan(0);
    expect(await page.evaluate("uploaded")).toBeLessThan(2500);
    expect(distance((await app.at(id)) ?? { x: 0, y: 0 }, start)).toBeGreaterThan(1);
    await page.mouse.up();
    // The plane has been drawn in full. Curved edges would take a software renderer seconds a frame.
    await page.evaluate(() => void (GPURenderPassEncoder.prototype.draw = () => {}));
  }
});
