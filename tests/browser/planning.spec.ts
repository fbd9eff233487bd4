import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { HALF_RESOLUTION, shared, test } from "./support/app";

test.use(HALF_RESOLUTION);

function exampleRows(name: string) {
  const text = readFileSync(new URL(`../../www/examples/azure-world-${name}.csv`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
}

/** Azure's RTTs as a spreadsheet puts them on the clipboard, with the regions' names and no coordinates. */
const NAMES = new Map(exampleRows("places").map(([id, name]) => [id, name]));
const RTTS = new Map(exampleRows("latencies").map(([a, b, ms]) => [`${NAMES.get(a)}>${NAMES.get(b)}`, Number(ms)]));
/** Those between which no RTT is missing, so that a direct count is the answer. */
const REGIONS = [...NAMES.values()]
  .toSorted((a, b) => pairCount(b) - pairCount(a))
  .reduce((kept, a) => (kept.every((b) => rtt(a, b) < Infinity) ? [...kept, a] : kept), []);
const MATRIX = [["Source", ...REGIONS], ...REGIONS.map((a) => [a, ...REGIONS.map((b) => RTTS.get(`${a}>${b}`) ?? "")])]
  .map((row) => row.join("\t"))
  .join("\n");

function rtt(a: string, b: string) {
  return a === b ? 0 : Math.min(RTTS.get(`${a}>${b}`) ?? Infinity, RTTS.get(`${b}>${a}`) ?? Infinity);
}

function pairCount(a: string) {
  return [...NAMES.values()].filter((b) => rtt(a, b) < Infinity).length;
}

function covered(sites: string[], within: number) {
  return REGIONS.filter((region) => sites.some((site) => rtt(site, region) <= within)).length / REGIONS.length;
}

test("a planner goes from a pasted matrix of names to a figure of the next two sites", async ({ app, page }) => {
  await app.openAny();
  await app.paste(MATRIX);
  await page.getByRole("button", { name: "Next sites" }).last().click();
  const today = ["East US", "West Europe", "Japan East"];
  const sites = page.getByRole("list", { name: "Sites" });
  for (const name of today) {
    await page.getByRole("combobox", { name: "Add one of today's sites" }).fill(name);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("button", { name: `Lose ${name}`, exact: true })).toBeVisible();
  }
  await page.getByRole("spinbutton", { name: "Budget" }).fill("50");
  // A report that arrives meanwhile leaves what has been typed.
  await app.call("select", [today[0]]);
  await app.ready();
  await page.keyboard.press("Enter");
  const best = Math.max(...REGIONS.flatMap((a) => REGIONS.map((b) => covered([...today, a, b], 50))));
  const [after, before] = [best, covered(today, 50)].map((share) => `${Math.round(100 * share)}%`);
  const answer = page.locator(".answer");
  await expect(answer).toContainText(`${after} of the places within 50 ms, against ${before} today`);
  const written = await app.exported("plan-json");
  const { added } = JSON.parse(String(written));
  expect(covered([...today, ...added], 50)).toBe(best);

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Figure" }).click();
  const figure = readFileSync(await (await download).path(), "utf8");
  for (const text of [`${after} of places within 50 ms, from ${before}`, ...added.map((name) => `>+ ${name}<`)])
    expect(figure).toContain(text);
  const link = String(await app.exported("link"));

  const [from, to] = await Promise.all([added[0], "South Africa North"].map((id) => app.at(id)));
  const camera = (await app.call("getState")).camera;
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x + 40, to.y - 60, { steps: 3 });
  await expect(sites, "it follows before the button is released").toContainText("your choice · predicted");
  await page.mouse.move(to.x + 2, to.y);
  await page.mouse.up();
  await expect(sites).toContainText("+ South Africa North");
  expect(await app.call("getState")).toMatchObject({ camera, plan: { add: 2, pinned: ["South Africa North"] } });
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(answer).toContainText(`${after} of the places`);

  await app.ready();
  const lost = await app.at("Japan East");
  await page.mouse.click(lost.x, lost.y);
  await expect(answer).toContainText(`against ${Math.round(100 * covered(today.slice(0, 2), 50))}% today`);
  await page.getByRole("spinbutton", { name: "Budget" }).fill("0.2");
  await page.keyboard.press("Enter");
  await expect(answer).toContainText("Nobody meets the budget of 0.2 ms");

  await page.goto(link);
  await expect(answer).toContainText(`${after} of the places within 50 ms`);
  await app.openAny();
  await app.drop({ "plan.json": written });
  await expect(answer).toContainText(`${after} of the places within 50 ms`);
  await page.getByRole("button", { name: "Stop planning" }).click();
  await expect(page.getByRole("region", { name: "Legend" })).toContainText("Height");
});

test("a typed city colours the map, and the list, the pointer and the table agree", async ({ app, page }) => {
  await app.open("?example=next-sites");
  await page.getByRole("button", { name: "Delay from" }).click();
  await page.getByRole("combobox", { name: "From a city" }).fill("Lagos");
  await page.getByRole("option", { name: /^Lagos, Nigeria/ }).click();
  await expect(page.locator(".answer")).toContainText("A site in Lagos would be");
  await expect(page.getByRole("heading", { name: "Delay from Lagos" })).toBeVisible();
  await app.ready();

  const { pairs } = JSON.parse(String(await app.exported("prediction-json")));
  const pair = pairs.find(({ source, target }) => source === "brazilsouth" && target === "Lagos, Nigeria");
  const at = await app.at("brazilsouth");
  await page.mouse.move(at.x, at.y);
  const [middle, low, high] = [pair.predicted_ms, pair.low_ms, pair.high_ms].map(Math.round);
  await expect(page.getByRole("tooltip")).toContainText(`Predicted${middle} ms90% interval${low} to ${high} ms`);
  await page.getByRole("button", { name: "All places" }).click();
  await expect(page.getByRole("row", { name: /Brazil South/ })).toContainText(
    `${Number(pair.predicted_ms.toFixed(1))}predicted`,
  );

  await page.getByText("How good are the predictions?").click();
  const methods = page.getByRole("table", { name: /Pairs hidden/ }).getByRole("rowheader");
  await expect(methods).toHaveText(["This predictor", "Distance alone", "Vivaldi with heights", "The surface"]);
});

test("the US set's Plano is shown to be in Dallas", async ({ app, page }) => {
  await app.openAny();
  await app.choose(shared("data/latency/us/probes.csv", "data/latency/us/latencies.csv"));
  await app.call("select", ["6782"]);
  await expect(page.getByRole("region", { name: "Selection" })).toContainText("Likeliest inDallas");
  await expect(page.getByRole("region", { name: "Legend" })).toContainText("Where its delays allow it to be");
});
