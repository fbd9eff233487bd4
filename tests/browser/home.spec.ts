import { expect } from "@playwright/test";
import { type App, GEOMETRIES, HALF_RESOLUTION, test } from "./support/app";

test.use(HALF_RESOLUTION);

/** Where the nodes are on the canvas, how many are out of sight or under a control, and how much of it they span. */
function survey(app: App) {
  return app.page.evaluate(() => {
    const canvas = document.querySelector("canvas[data-view]").getBoundingClientRect();
    const controls = [...document.querySelectorAll(".search, .switcher, .toolbar, .legends, .prompt, .timeline")]
      .map((control) => control.getBoundingClientRect())
      .filter(({ width }) => width > 0);
    const result = window.geodesica.result();
    const ids = result.nodes ?? (result.frames?.[0].manifold ?? result).places.map(({ id }) => id);
    const positions = ids.map((id) => window.geodesica.screenPosition(id)).filter(Boolean);
    const isCovered = ({ x, y }) =>
      controls.some(
        ({ left, top, right, bottom }) =>
          x + canvas.x > left - 4 && x + canvas.x < right + 4 && y + canvas.y > top - 4 && y + canvas.y < bottom + 4,
      );
    const span = (axis: string) =>
      Math.max(...positions.map((at) => at[axis])) - Math.min(...positions.map((at) => at[axis]));
    return {
      positions,
      unseen: ids.length - positions.length,
      covered: positions.filter(isCovered).length,
      filled: Math.max(span("x") / canvas.width, span("y") / canvas.height),
    };
  });
}

const SIZES = [
  { width: 1280, height: 780 },
  { width: 1100, height: 720 },
  { width: 390, height: 844 },
];

for (const example of ["azure-europe", "azure-world"]) {
  test(`at home the places of ${example} fill the canvas, and no control covers one`, async ({ app, page }) => {
    await app.open(`?example=${example}`);
    for (const size of SIZES) {
      await page.setViewportSize(size);
      await expect.poll(() => survey(app), { message: `${size.width}` }).toMatchObject({ unseen: 0, covered: 0 });
      await expect.poll(async () => (await survey(app)).filled).toBeGreaterThan(0.6);
    }
    await page.getByRole("button", { name: "Legend" }).click();
    await expect.poll(() => survey(app)).toMatchObject({ unseen: 0, covered: 0 });
    expect((await app.call("getState")).camera).toBeNull();
  });
}

test("a layout makes room for a legend that grows, and holds still for a selection", async ({ app, page }) => {
  await page.setViewportSize({ width: 1000, height: 640 });
  await app.open("?example=miserables&view=euclidean");
  for (const view of GEOMETRIES) {
    await app.call("setState", { view, selection: [], style: { node_color: "group", node_size: "degree" } });
    const before = await survey(app);
    expect(before.covered, view).toBe(0);
    await app.call("select", (await app.call("result")).nodes.slice(0, 2));
    expect((await survey(app)).positions, view).toEqual(before.positions);
  }
});

test("the map holds still while a series goes on", async ({ app }) => {
  await app.open("?example=outage");
  await app.call("setState", { style: { relief: 0 } });
  const { positions, covered } = await survey(app);
  expect(covered).toBe(0);
  await app.call("setState", { manifold: { snapshot: 1 } });
  expect((await survey(app)).positions).toEqual(positions);
});
