import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { App, distance, HALF_RESOLUTION, test } from "./support/app";
import { frameOf, host } from "./support/host";
import { difference } from "./support/pixels";

test.use(HALF_RESOLUTION);

const EDGES = "source,target\nann,bo\nbo,cy\ncy,ann\ncy,di\ndi,ed\ned,flo\nflo,di\nflo,gus\n";
const NODES = "id,team,age\nann,red,31\nbo,red,9\ncy,blue,52\ndi,blue,100\ned,green,45\nflo,green,28\ngus,red,70\n";

function stored(name: string) {
  return readFileSync(new URL(`../stored/${name}`, import.meta.url), "utf8");
}

test("drop, style, undo, save, reload and reopen give the same picture", async ({ app, page }) => {
  await app.open("?view=hyperbolic");
  await app.drop({ "edges.csv": EDGES, "nodes.csv": NODES });
  await app.ready();
  await page.getByText("Style", { exact: true }).click();
  await page.getByLabel("Node colour").selectOption("team");
  await app.call("recenter", "ed");
  await app.call("select", ["ann", "gus"]);
  const [picture, state, result] = [await app.pixels(), await app.call("getState"), await app.call("result")];
  const isBack = async () => {
    await app.ready();
    expect([await app.call("getState"), await app.call("result")]).toEqual([state, result]);
    expect(difference(await app.pixels(), picture)).toBe(0);
  };

  await page.getByLabel("Node size").selectOption("age");
  await app.ready();
  const sized = await app.pixels();
  expect(difference(sized, picture)).toBeGreaterThan(0.0005);
  await page.getByRole("button", { name: "Undo" }).click();
  await isBack();
  await page.getByRole("button", { name: "Redo" }).click();
  await app.ready();
  expect(difference(await app.pixels(), sized)).toBe(0);
  await page.keyboard.press("Control+z");

  await page.getByText("Save and export").click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save session").click()]);
  await page.reload();
  await isBack();

  await app.open("?example=uunet");
  await app.choose([await download.path()]);
  await isBack();
  await page.getByText("Examples").click();
  await page.getByRole("button", { name: "Uunet" }).click();
  await app.ready();
  await page.getByRole("button", { name: "Undo" }).click();
  await isBack();
});

test("a session shows its stored result, and does not compute it again", async ({ app }) => {
  await app.open("?example=three-clusters");
  const session = JSON.parse(String(await app.exported("session")));
  session.result.places[0].label = "Only in the file";
  await app.drop({ "work.json": JSON.stringify(session) });
  await app.ready();
  expect(await app.call("result")).toEqual(session.result);
});

for (const [name, load] of Object.entries({
  "an example": (app: App) => app.call("setState", { manifold: { threshold_ms: 9 }, style: { surface: "height" } }),
  "the user's own files": (app: App) => app.call("load", [{ name: "e.csv", content: EDGES }]),
})) {
  test(`a share link restores ${name} in another browser`, async ({ app, browser }) => {
    await app.open();
    await load(app);
    await app.page.getByRole("button", { name: "Zoom in" }).click();
    await app.ready();
    const link = String(await app.exported("link"));
    expect(link.startsWith(`${app.url}#state=`)).toBe(true);
    // It spells out the settings of every view, and must still pass through mail and chat.
    expect(link.length).toBeLessThan(2000);

    const other = new App(await browser.newPage({ viewport: app.page.viewportSize(), reducedMotion: "reduce" }), link);
    await other.open();
    expect(await other.call("getState")).toEqual(await app.call("getState"));
    expect(difference(await other.pixels(), await app.pixels())).toBe(0);
    await other.page.close();

    await app.page.goto(link.slice(0, -20));
    await expect(app.page.getByRole("alert")).toContainText("cut short");
  });
}

test("the embed code shows the view in another page, without the panel", async ({ app, page }) => {
  await app.openAny("webgl");
  await app.call("load", [{ name: "e.csv", content: EDGES }]);
  await page.getByRole("button", { name: "Go to the exports" }).click();
  await page.getByRole("button", { name: "Copy embed code" }).click();
  const result = await app.call("result");
  await host(app, await page.getByRole("textbox", { name: "Embed code" }).inputValue());
  const frame = await frameOf(page.locator("iframe"));
  await frame.waitForSelector("html[data-state=ready] .ui-minimal");
  expect(await frame.evaluate(() => window.geodesica.result())).toEqual(result);
});

test("what version 1 stored still opens whole", async ({ app }) => {
  await app.openAny();
  for (const name of ["manifold", "embedding"]) {
    const [session, result] = ["session", "result"].map((kind) => stored(`v1-${name}-${kind}.json`));
    await app.drop({ "session.json": session });
    await app.ready();
    expect(await app.call("getState")).toMatchObject(JSON.parse(session).state);
    expect(await app.call("result")).toMatchObject(JSON.parse(session).result);
    await app.drop({ "result.json": result });
    await app.ready();
    expect(await app.call("result")).toMatchObject(JSON.parse(result));

    await app.page.goto("about:blank");
    await app.open(stored(`v1-${name}-link.txt`).trim());
    expect(await app.call("getState")).toMatchObject(JSON.parse(session).state);
  }
});

test("search recentres, and the table sorts, filters and picks", async ({ app, page }) => {
  await app.open("?example=tree&view=euclidean");
  await app.drop({ "edges.csv": EDGES, "nodes.csv": NODES });
  await app.ready();
  await page.getByRole("combobox", { name: "Search" }).fill("GU");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Selection", { exact: true })).toContainText("gusteamredage70degree1");
  await app.ready();
  expect(distance(await app.at("gus"), await app.middle())).toBeLessThan(0.5);

  await page.getByRole("button", { name: "Table", exact: true }).click();
  await page.getByRole("button", { name: "age", exact: true }).click();
  const names = page.locator("tbody td:first-child");
  await expect(names).toHaveText(["bo", "flo", "ann", "ed", "cy", "gus", "di"]);
  await page.getByText("Filters", { exact: true }).click();
  await page.getByLabel("Add a filter").selectOption("Node age");
  await page.getByLabel("Least node age").fill("50");
  await page.keyboard.press("Enter");
  await expect(names).toHaveText(["cy", "gus", "di"]);
  expect(await app.call("screenPosition", "flo")).toBeNull();
  await names.first().click();
  expect((await app.call("getState")).selection).toEqual(["cy"]);
});

test("the user assigns the columns of a table that cannot be guessed", async ({ app, page }) => {
  await app.openAny();
  await app.drop({ "odd.csv": "when,who,note,whom\nmon,ann,x y,bo\ntue,bo,z,cy\nwed,cy,w,ann\nthu,cy,v,di\n" });
  await page.waitForSelector("html:not([data-state=working])");
  await page.getByRole("button", { name: "Assign columns…" }).last().click();
  await page.getByLabel("First row").selectOption("Column names");
  for (const [column, role] of ["Attribute", "Source", "Skip", "Target"].entries()) {
    await page.getByLabel(`Column ${column + 1}`).selectOption(role);
  }
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await app.ready();
  expect((await app.call("result")).nodes).toEqual(["ann", "bo", "cy", "di"]);
});

test("pasted text opens as a file would", async ({ app }) => {
  await app.openAny();
  await app.paste(EDGES.replaceAll(",", "\t"));
  await app.ready();
  expect((await app.call("result")).nodes).toHaveLength(7);
});
