import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { HALF_RESOLUTION, shared, test } from "./support/app";

test.use(HALF_RESOLUTION);

test("a state of the first release keeps its defaults, and a part of a present one does not get them", async ({
  app,
}) => {
  const { state } = JSON.parse(
    readFileSync(new URL("../stored/v1-11208f8-manifold-session.json", import.meta.url), "utf8"),
  );
  await app.open("?example=three-clusters&ui=none");
  const { manifold, style } = await app.call("getState");
  await app.call("setState", { manifold: { ...manifold, grid: 12 }, style });
  expect(await app.call("getState")).toMatchObject({ manifold: { first_defaults: false }, backbone: { shown: null } });
  await app.call("setState", state);
  expect(await app.call("getState")).toMatchObject({
    manifold: { first_defaults: true },
    backbone: { shown: false },
    style: { true_scale: true, thinned: false, world: "globe" },
  });
});

test("a trunk of ESnet is cut on the map, and the cut is undone, shared and exported", async ({ app, page }) => {
  await app.openAny();
  await app.choose(shared("data/latency/esnet/probes.csv", "data/latency/esnet/links/1742792400000.csv"));
  await expect(page.getByRole("region", { name: "Legend" })).toContainText("Inferred backbone");
  const { links, places } = JSON.parse(String(await app.exported("backbone-json")));
  const ends = ["Denver", "Salt Lake City"].map((name) => places.find(({ label }) => label.startsWith(name)).id);
  expect(links.some(({ source, target }) => ends.includes(source) && ends.includes(target))).toBe(true);

  const [a, b] = await Promise.all(ends.map((id) => app.at(id)));
  await page.mouse.click((a.x + b.x) / 2, (a.y + b.y) / 2);
  await page.getByRole("button", { name: "Cut this link" }).click();
  await app.ready();
  const outage = page.locator(".outage");
  await expect(outage).toContainText(/Without .*Denver.* pairs would be slower/);
  const slowed = Number(/([\d,]+) pairs would be slower/.exec(await outage.textContent())[1].replace(",", ""));
  expect(
    String(await app.exported("affected-csv"))
      .trim()
      .split("\n"),
  ).toHaveLength(1 + slowed);
  expect((await app.call("result")).format).toBe("geodesica/manifold");
  const [link, written] = [String(await app.exported("link")), await app.exported("backbone-json")];

  await page.getByRole("button", { name: "Undo" }).click();
  await expect(outage).toHaveCount(0);
  await page.getByRole("button", { name: "Residual graph" }).click();
  await expect(page.getByRole("region", { name: "Legend" })).not.toContainText("Inferred backbone");

  await page.goto(link);
  await expect(outage).toContainText(`${slowed} pairs would be slower`);
  await app.openAny();
  await app.drop({ "backbone.json": written });
  await expect(outage).toContainText(`${slowed} pairs would be slower`);
  await page.getByRole("button", { name: "Restore everything" }).click();
  await expect(outage).toHaveCount(0);
});
