// Every view on a phone: by keyboard, by touch, under axe, and after a burst of changes.

import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { type App, GEOMETRIES, HALF_RESOLUTION, test } from "./support/app";
import { difference } from "./support/pixels";

test.use({ ...HALF_RESOLUTION, viewport: { width: 380, height: 600 }, hasTouch: true });

const seeds = [1, 2].map((seed) => ({ embedding: { seed } }));
/** Each view, with an example to open first, and changes that give other results. */
const VIEWS: [view: string, example: string | null, changes: object[]][] = [
  ["manifold", "three-clusters", [{ manifold: { grid: 20 } }, { manifold: { threshold_ms: 40 } }]],
  ...GEOMETRIES.map((view) => [view, null, seeds]),
  ["routes", "reroute", [{ routes: { probes: ["1", "2"] } }, { routes: { probes: ["3"] } }]],
  ["events", null, [{ events: { min_impact: 8 } }, { events: { min_impact: 4 } }]],
  ["stream", null, [{ stream: { baseline: "flat" } }, { stream: { baseline: "centred" } }]],
  ["anchored", "flights-anchored", [{ anchored: { readability: 1 } }, { anchored: { readability: 0 } }]],
];

async function expectNothingStale(app: App, changes: object[]) {
  const [result, picture] = [await app.call("result"), await app.pixels()];
  await app.page.evaluate(async (patches) => {
    const { data: _, ...first } = window.geodesica.getState();
    for (const patch of patches) {
      void window.geodesica.setState(patch);
      // Long enough for the worker to start on it.
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    await window.geodesica.setState(first);
  }, changes);
  expect(await app.call("result")).toEqual(result);
  expect(difference(await app.pixels(), picture)).toBe(0);
}

async function seriousFaults(page: Page) {
  await page.evaluate(() => document.querySelectorAll("details").forEach((section) => (section.open = true)));
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => [id, nodes[0].html]);
}

test("each view takes keys and fingers, passes axe, and ends a burst of changes on the last", async ({ app, page }) => {
  const [display, tooltip] = [page.getByRole("application"), page.getByRole("tooltip")];
  const state = () => app.call("getState");
  const zoom = async () => (await state()).camera?.zoom ?? 0;
  const screen = await page.context().newCDPSession(page);
  const touch = (type: string, ...points: object[]) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: points.map((point, id) => ({ ...point, id })) });

  for (const [index, [view, example, changes]] of VIEWS.entries()) {
    await test.step(view, async () => {
      await page.emulateMedia({ colorScheme: index % 2 ? "dark" : "light" });
      await (example ? app.open(`?renderer=webgl&example=${example}&view=${view}`) : app.call("setView", view));
      await expect(page.getByRole("group", { name: "View" }).getByRole("button", { pressed: true })).toBeInViewport();
      await expectNothingStale(app, changes);

      await display.press("Enter");
      await expect(page.getByRole("region", { name: "Selection" })).toBeInViewport();
      const [id] = (await state()).selection;
      expect(await seriousFaults(page)).toEqual([]);
      await display.press("Escape");
      expect((await state()).selection).toEqual([]);

      const { x, y } = await app.at(id);
      await touch("touchStart", { x, y });
      await expect(tooltip).toBeVisible();
      await touch("touchEnd");
      await expect(tooltip).toBeHidden();
      expect((await state()).selection, "a hold is no tap").toEqual([]);
      await page.touchscreen.tap(x, y);
      expect((await state()).selection).toEqual([id]);

      await display.press("+");
      const before = await zoom();
      expect(before).toBeGreaterThan(0);
      await touch("touchStart", { x: 160, y: 150 }, { x: 200, y: 150 });
      await touch("touchMove", { x: 150, y: 150 }, { x: 210, y: 150 });
      await touch("touchEnd");
      await expect.poll(zoom).toBeCloseTo(1.5 * before, 1);
      await app.call("select", []);
    });
  }
});

test("keys alone pick a pair and read a value, and a finger unfolds the legend and the help", async ({ app, page }) => {
  await app.open("?renderer=webgl&example=miserables&view=euclidean");
  const selection = page.getByRole("region", { name: "Selection" });
  await page.getByRole("combobox", { name: "Search" }).fill("Valjean");
  await page.keyboard.press("Enter");
  await selection.getByRole("combobox").fill("Javert");
  await page.keyboard.press("Enter");
  await expect(selection).toContainText("Valjean to Javert");
  await page.keyboard.press("Space");
  await expect(page.getByRole("tooltip")).toContainText("Valjean");

  await page.getByRole("button", { name: "Legend" }).tap();
  await expect(page.getByRole("heading", { name: "Node group" })).toBeVisible();
  await page.getByRole("button", { name: "Help" }).tap();
  await expect(page.getByRole("region", { name: "Help" })).toContainText("Pinch");
  expect(await seriousFaults(page)).toEqual([]);
});
