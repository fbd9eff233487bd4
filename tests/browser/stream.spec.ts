import { expect } from "@playwright/test";
import { stack, stackOffsetWiggle } from "d3-shape";
import { HALF_RESOLUTION, test } from "./support/app";
import { difference } from "./support/pixels";

test.use(HALF_RESOLUTION);

test("a stream is hovered, zoomed, isolated and reordered, and its 2-norm baseline is d3's", async ({ app, page }) => {
  await app.open("?example=unemployment");
  await expect(app.canvas).toHaveAttribute("data-view", "stream");
  const calmest = await app.call("result");
  const at = await app.at("Construction");
  await page.mouse.move(at.x, at.y);
  const { values } = calmest.layers.find(({ name }) => name === "Construction");
  await expect(page.getByRole("tooltip")).toContainText(
    new RegExp(`Construction1 \\w+ 20\\d\\d${Math.max(...values)}`),
  );

  await page.mouse.wheel(0, -600);
  await expect.poll(async () => (await app.call("getState")).camera?.zoom).toBeGreaterThan(3);
  await page.getByRole("button", { name: "Reset the view" }).click();
  await app.ready();
  const all = await app.pixels();
  await page.mouse.dblclick(at.x, at.y);
  await expect.poll(() => app.call("screenPosition", "Government")).toBeNull();
  await page.getByRole("complementary").getByRole("button", { name: "Show all layers" }).click();
  await app.call("select", []);
  expect(difference(all, await app.pixels())).toBe(0);

  await page.getByLabel("Order", { exact: true }).selectOption("As in the file");
  await page.getByLabel("Baseline", { exact: true }).selectOption("Minimum wiggle (2-norm)");
  await app.ready();
  const { layers, times, baseline, wiggle } = await app.call("result");
  expect(wiggle).toBeGreaterThan(calmest.wiggle);
  const [lowest] = stack()
    .keys(layers.keys())
    .value((time, layer) => layers[layer].values[time])
    .offset(stackOffsetWiggle)([...times.keys()]);
  lowest.forEach(([height], time) => expect(baseline[time]).toBeCloseTo(height, 6));

  await app.drop({ "sales.csv": "date,tape,vinyl\n01/02/2024,3,4\n01/03/2024,-2,5\n" });
  await expect(page.getByRole("alert")).toContainText(/sales\.csv, line 3: .*negative/);
  await app.drop({ "sales.csv": "date,tape,vinyl\n01/02/2024,3,4\n01/03/2024,2,5\n" });
  await expect(page.getByRole("complementary")).toContainText("though it may be");
});

test("a result that was made with other settings can be set to the defaults, and undone", async ({ app, page }) => {
  await page.setViewportSize({ width: 900, height: 500 });
  await app.openAny();
  await app.call("setState", { stream: { baseline: "flat" } });
  await app.call("load", [{ name: "result.json", content: JSON.stringify(await app.call("result")) }]);
  const baseline = page.getByLabel("Baseline", { exact: true });
  await baseline.selectOption("Minimum wiggle (1-norm)");
  await app.ready();
  expect((await app.call("result")).settings.baseline).toBe("one-norm");
  await page.getByRole("button", { name: "Undo" }).click();
  await app.ready();
  expect((await app.call("result")).settings.baseline).toBe("flat");
});
