import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { type App, distance, HALF_RESOLUTION, test } from "./support/app";

test.use({ ...HALF_RESOLUTION, viewport: { width: 860, height: 560 } });

async function choose(app: App, label: string) {
  await app.page.getByRole("combobox", { name: "Method" }).selectOption({ label });
}

test("each method has its own controls, and one that does not suit says so", async ({ app, page }) => {
  await app.open("?example=miserables&view=euclidean");
  await page.locator("summary", { hasText: "Method" }).click();
  const after = async (action: Promise<unknown>) => {
    await action;
    await app.ready();
    return app.call("result");
  };

  await after(choose(app, "Local to global"));
  const slider = page.getByRole("slider", { name: "Local to global" });
  const [local, global] = [await after(slider.press("Home")), await after(slider.press("End"))];
  expect(local.quality.stress).toBeGreaterThan(1.5 * global.quality.stress);
  await expect(page.getByText("Neighbourhood error")).toContainText(
    String(global.measures.neighbourhood_error).slice(0, 4),
  );

  const flat = await after(choose(app, "SMACOF"));
  const solid = await after(page.getByRole("slider", { name: "Dimensions" }).press("ArrowRight"));
  expect(solid.coordinates[0]).toHaveLength(3);
  expect(solid.quality.stress).toBeLessThan(flat.quality.stress);
  await expect(page.getByText("Variance that the picture shows")).toBeVisible();

  await page.getByRole("group", { name: "View" }).getByRole("button", { name: "Sphere" }).click();
  await expect(page.getByRole("alert")).toContainText("choose Euclidean space and the method smacof");
  await expect(app.canvas).toHaveAttribute("data-view", "euclidean");

  await after(choose(app, "Projection"));
  await app.call("setView", "hyperbolic");
  const wide = await after(page.getByRole("slider", { name: "Coverage" }).fill("0.9"));
  expect(Math.max(...wide.coordinates.map(([radius]) => Math.tanh(radius / 2) ** 2))).toBeCloseTo(0.9, 6);
  const span = async () => distance(await app.at(wide.nodes[11]), await app.at(wide.nodes[27]));
  const before = await span();
  expect(
    await after(
      page
        .getByRole("slider", { name: "Zoom" })
        .fill(await page.getByRole("slider", { name: "Zoom" }).getAttribute("min")),
    ),
  ).toEqual(wide);
  expect((await span()) / before).toBeCloseTo(0.5, 1);
});

test("the bang is seen to start from one point, and plays to the result", async ({ app, page }) => {
  await app.open("?example=miserables&view=euclidean");
  await app.call("setState", { embedding: { method: "big-bang" } });
  const end = await app.call("result");
  const span = async () => distance(await app.at(end.nodes[1]), await app.at(end.nodes[70]));
  const [apart, time] = [await span(), page.getByRole("slider", { name: "Time" })];
  await time.press("Home");
  await app.ready();
  await expect(time).toHaveAttribute("aria-valuetext", "phase 1, step 1");
  expect(await span()).toBeLessThan(0.05 * apart);

  await time.fill("0.95");
  await page.getByRole("button", { name: "Watch the bang" }).click();
  await expect(time).toHaveValue("1");
  await expect(page.getByRole("button", { name: "Watch the bang" })).toBeVisible();
  await app.ready();
  expect(await app.call("result")).toEqual(end);
  expect(await span()).toBeCloseTo(apart, 0);
});

test("a result in four dimensions opens, and its graph's methods and dimensions are compared", async ({
  app,
  page,
}) => {
  const stored = readFileSync(new URL("../stored/v1-embedding-dimensions-result.json", import.meta.url), "utf8");
  await app.open("?example=miserables&view=euclidean");
  await app.drop({ "result.json": stored });
  await app.ready();
  expect(await app.call("result")).toEqual(JSON.parse(stored));

  await app.call("setView", "spherical");
  await page.locator("summary", { hasText: "Compare" }).click();
  await page.getByRole("button", { name: "Compare the methods" }).click();
  const row = (name: string) => page.locator(".comparison tbody tr", { has: page.getByText(name, { exact: true }) });
  await row("Projection").getByRole("button").click();
  await app.ready();
  const { method, quality } = await app.call("result");
  expect(method).toBe("projection");
  await expect(row("Projection").getByRole("cell").nth(1)).toHaveText(quality.stress.toFixed(3));
  await expect(row("SMACOF")).toContainText("does not draw on the sphere");

  await page.getByRole("button", { name: "Find the dimension" }).click();
  const show = page.getByRole("button", { name: /^Show in \d+ dimension/ });
  const optimal = Number(/\d+/.exec(await show.getAttribute("aria-label"))[0]);
  await expect(page.locator(".dimensions circle")).toHaveCount(12);
  await show.click();
  await app.ready();
  const shown = await app.call("result");
  expect([shown.geometry, shown.coordinates[0].length]).toEqual(["euclidean", optimal]);
});
