import { expect } from "@playwright/test";
import { GEOMETRIES, test } from "./support/app";
import { count, difference, isOrange, isRed } from "./support/pixels";

test.use({ viewport: { width: 900, height: 560 } });

test("a packet arrives or gets stuck, a wave spreads, and every other use reports", async ({ app, page }) => {
  await app.open("?example=miserables&view=euclidean");
  const press = async (name: string | RegExp) => {
    await page.getByRole("button", { name }).click();
    await app.ready();
  };
  const use = async (label: string) => {
    await page.getByLabel("Application", { exact: true }).selectOption({ label });
    await app.ready();
  };
  await page.getByText("Applications", { exact: true }).click();

  await use("Greedy routing");
  for (const id of ["Napoleon", "Myriel"]) {
    const { x, y } = await app.at(id);
    await page.mouse.click(x, y);
    await app.ready();
  }
  await expect(page.getByText("Delivered in 1 hop. The shortest path has 1.")).toBeVisible();
  const delivered = await app.pixels();
  expect(count(delivered, isOrange)).toBeGreaterThan(50);
  await press("Send one that fails");
  await expect(page.getByText(/^Stuck at/)).toBeVisible();
  expect(count(await app.pixels(), isRed)).toBeGreaterThan(count(delivered, isRed) + 30);

  await use("Spreading");
  await app.call("select", ["Valjean"]);
  await expect(page.getByRole("img", { name: /^Arrival time against distance from the source/ })).toBeVisible();
  const outbreak = await app.pixels();
  await press("Another outbreak");
  expect(difference(await app.pixels(), outbreak)).toBeGreaterThan(0.002);

  await use("Centrality");
  await expect(page.getByRole("button", { name: /^Closeness\s*−0\.[89]/ })).toBeVisible();
  await press(/^Betweenness/);
  await press("Size nodes by it");
  await expect(page.getByLabel("Legend")).toContainText("Node size: betweenness");

  await use("Aggregation");
  await expect(page.getByRole("row", { name: /^Spanning trees ×1\.\d+ ×[\d.]+ 0\.0%/ })).toBeVisible();
  await use("Nearest mirror");
  await press("Show the choices");
  await expect(page.getByLabel("Legend")).toContainText("Regions: chosen_mirror");
  expect((await app.call("getState")).selection).toHaveLength(10);
});

for (const [renderer, views] of [
  ["webgl", GEOMETRIES.slice(0, 2)],
  ["webgpu", GEOMETRIES.slice(2)],
]) {
  test(`${renderer} fills countries`, async ({ app, page }) => {
    await app.open(`?renderer=${renderer}&example=miserables&view=${views[0]}`);
    for (const view of views) {
      await app.call("setState", { view, style: { regions: { shape: "none" } } });
      const plain = await app.pixels();
      await app.call("setState", { style: { regions: { shape: "countries" } } });
      expect(difference(await app.pixels(), plain), view).toBeGreaterThan(0.08);
      await expect(page.getByLabel("Legend")).toContainText("Regions: group");
    }
  });
}
