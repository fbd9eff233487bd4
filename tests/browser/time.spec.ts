// The timeline, the findings and the threshold sweep.

import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "@playwright/test";
import { type App, distance, shared, test } from "./support/app";

const OUTAGE = ["places", "latencies"].map((name) =>
  fileURLToPath(new URL(`../../www/examples/outage-${name}.csv`, import.meta.url)),
);

test.use({ viewport: { width: 1060, height: 620 } });

async function moment(app: App) {
  return (await app.call("getState")).manifold.snapshot;
}

test("the timeline plays and scrubs, leads to a cut link, and keeps its moment", async ({ app, page }) => {
  await app.open("?example=three-clusters&renderer=webgl");
  const timeline = page.getByRole("region", { name: "Timeline" });
  await expect(timeline).toHaveCount(0);
  await app.choose(OUTAGE);
  expect((await app.call("result")).frames).toHaveLength(12);

  const slider = timeline.getByRole("slider");
  await slider.press("End");
  await slider.press("ArrowLeft");
  await slider.press("ArrowLeft");
  await expect(slider).toHaveAttribute("aria-valuetext", "1 Jan 2024, 09:00 UTC");
  await slider.press("Space");
  await expect(timeline).toContainText("12 of 12");
  await expect(timeline.getByRole("button", { name: "Play" })).toBeVisible();
  await page.getByRole("button", { name: "Undo" }).click();
  expect(await moment(app), "a whole play is one step").toBe(9);

  const { width, height } = await slider.boundingBox();
  await slider.click({ position: { x: (width * 6) / 11, y: height / 2 } });
  await timeline.getByRole("combobox", { name: "Difference" }).selectOption("in delay");
  await app.ready();
  await expect(page.getByText("Delay, against the baseline")).toBeVisible();
  const [cut, box] = [await app.pixels(), await app.canvas.boundingBox()];
  const [from, to] = [await app.call("screenPosition", "ATL"), await app.call("screenPosition", "WAS")];
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const reds = { near: 0, far: 0 };
  for (let pixel = 0; pixel < cut.width * cut.height; pixel++) {
    const [red, green, blue] = cut.data.subarray(4 * pixel);
    const at = { x: ((pixel % cut.width) * box.width) / cut.width, y: pixel / cut.width };
    if (red > green + 60 && red > blue + 60) reds[distance(at, middle) < distance(from, to) ? "near" : "far"]++;
  }
  expect(reds.near).toBeGreaterThan(Math.max(300, reds.far));

  await page.getByRole("button", { name: /^Atlanta – Washington \+1/ }).click();
  await app.ready();
  await expect(timeline.getByRole("img", { name: /delay of Atlanta to Washington/ })).toBeVisible();
  await expect(timeline).toContainText(/Measured 2\d(\.\d)? ms/);

  const [session, result, link] = [
    await app.exported("session"),
    await app.exported("json"),
    await app.exported("link"),
  ];
  await app.drop({ "series.json": result });
  await expect(timeline).toContainText("1 of 12");
  await timeline.getByRole("button", { name: "Later" }).click();
  await app.ready();
  expect(await app.exported("json")).toEqual(result);
  await app.drop({ "saved.json": session });
  await expect(timeline).toContainText("7 of 12");
  await page.goto("about:blank");
  await page.goto(link.toString());
  await app.ready();
  expect(await moment(app)).toBe(6);
  await expect(page.getByText("Delay, against the baseline")).toBeVisible();
});

test("findings lead to their places and are exported, and the sweep plays", async ({ app, page }) => {
  await app.openAny("webgl");
  const rows = readFileSync(OUTAGE[1], "utf8").split("\n").slice(0, 277).join("\n");
  const delays = rows
    .replace(/SEA,MIA,.*/, "SEA,MIA,2")
    .replace(/DEN,STL,.*/, "DEN,STL,90")
    .replace(/(.*BOS.*,)([\d.]+)$/gm, (_, ends, ms) => ends + (Number(ms) + 25));
  await app.drop({ "places.csv": readFileSync(OUTAGE[0]), "delays.csv": delays });
  await page.getByRole("button", { name: "Triangle violations" }).click();
  await page.getByRole("button", { name: /^Denver – St. Louis.*via Kansas City/ }).click();
  await app.ready();
  expect((await app.call("getState")).selection).toEqual(["DEN", "MCI", "STL"]);
  expect(distance(await app.at("MCI"), await app.middle())).toBeLessThan(120);

  await page.getByRole("button", { name: "Detours" }).click();
  await page.getByRole("button", { name: "By ratio" }).click();
  const boston = page.getByRole("button", { name: /^Boston up to [\d.]+× in \d+ slow pairs/ });
  await boston.press("Enter");
  await expect(boston).toHaveAttribute("aria-expanded", "true");
  await expect(page.getByRole("button", { name: /^New York – Boston [\d.]+×.*the distance needs/ })).toBeVisible();

  await page.getByRole("button", { name: "Mislocated" }).click();
  await expect(page.getByRole("button", { name: /^Seattle kept As much a suspect as Miami/ })).toBeVisible();
  await page.getByRole("button", { name: /^Miami dropped/ }).click();
  await app.ready();
  expect(distance(await app.at("MIA"), await app.middle())).toBeLessThan(120);

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Findings CSV" }).click();
  const table = readFileSync(await (await download).path(), "utf8");
  expect(table).toContain("violation,DEN,Denver,STL,St. Louis,MCI,Kansas City,90,");
  expect(table).toContain("suspect,SEA,Seattle,MIA,Miami");
  const before = (await app.call("result")).fit.great_circle_r2;
  await page.getByLabel("Leave out triangle violations").check();
  await app.ready();
  expect((await app.call("result")).fit.great_circle_r2).toBeGreaterThan(before + 0.02);
  await page.getByLabel("Leave out triangle violations").uncheck();

  await page.getByText("Threshold sweep").click();
  await page.getByRole("button", { name: "Side by side" }).click();
  const tiles = page.getByRole("group", { name: "Thresholds" }).getByRole("button");
  await expect(tiles.locator("img")).toHaveCount(9);
  await tiles.nth(6).click();
  await app.ready();
  await expect(tiles.nth(6)).toContainText(`${(await app.call("result")).edges.length} edges`);
  await page.getByRole("button", { name: "Play the sweep" }).click();
  await expect(tiles.nth(8)).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByRole("button", { name: "Play the sweep" })).toBeVisible();
});

test("the 169 ESnet snapshots are computed once, and then only drawn", async ({ app, page }) => {
  const [probes, links] = shared("data/latency/esnet/probes.csv", "data/latency/esnet/links/");
  await app.openAny("webgl");
  await app.choose([probes, ...readdirSync(links).map((name) => links + name)]);
  await app.call("setState", { manifold: { snapshot: 158 } });
  const shown = await page.evaluate(async () => {
    const timeline = document.querySelector(".timeline");
    const [moments, shares] = [new Set<string>(), new Set<string>()];
    timeline.querySelector("[aria-label=Play]").click();
    while (!moments.has("168")) {
      await new Promise(requestAnimationFrame);
      moments.add(timeline.querySelector("input").value);
      shares.add(document.querySelector("[role=progressbar]")?.ariaValueNow ?? "0");
    }
    moments.delete("158");
    return { moments: moments.size, shares: [...shares] };
  });
  expect(shown).toEqual({ moments: 10, shares: ["0"] });
});
