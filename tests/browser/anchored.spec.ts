import { expect } from "@playwright/test";
import { distance, shared, test } from "./support/app";
import { count, isBlue, isRed } from "./support/pixels";

test("an anchored layout follows the slider and the map", async ({ app, page }) => {
  await app.open("?example=flights-anchored");
  const slider = page.getByLabel("Readability", { exact: true }).and(page.getByRole("slider"));
  const measures = async (readability: string) => {
    await slider.fill(readability);
    await app.ready();
    return (await app.call("result")).measures;
  };
  expect((await measures("0")).crossing_reduction).toBe(0);
  const [west, east] = [await app.at("SFO"), await app.at("BOS")];
  expect(east.x - west.x).toBeGreaterThan(400);
  const { crossings, crossing_reduction: saved } = await measures("1");
  expect(saved).toBeGreaterThan(0.2);
  await expect(page.getByRole("table", { name: "Readability" })).toContainText(String(crossings));

  await app.call("recenter", "BOS");
  for (let times = 0; times < 4; times++) await page.getByRole("button", { name: "Zoom in" }).click();
  await app.ready();
  const { nodes, area } = await app.call("result");
  expect(area.zoom).toBeCloseTo(1.4 ** 4);
  expect(nodes.filter(({ at }) => at).length).toBeLessThan(nodes.length);
  expect(await app.at("BOS")).not.toBeNull();
  const middle = await app.middle();
  await page.keyboard.down("Shift");
  await page.mouse.move(middle.x, middle.y + 200);
  await page.mouse.down();
  await page.mouse.move(middle.x + 100, middle.y + 200, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await app.ready();
  expect(Math.abs((await app.call("result")).area.turn)).toBeCloseTo(0.6, 1);

  // A cross whose two bars must meet, and a square that need not.
  const places = { "places.csv": "id,x,y\na,0,5\nb,10,5\nc,5,0\nd,5,10\ne,0,10\n" };
  const solve = async (edges: string) => {
    await app.call(
      "load",
      Object.entries({ ...places, "edges.csv": `source,target\n${edges}` }).map(([name, content]) => ({
        name,
        content,
      })),
    );
    await app.call("setState", { view: "anchored", anchored: { rectilinear: true, square: 2 } });
    return (await app.call("result")).rectilinear;
  };
  expect(await solve("a,b\nc,d\na,e\ne,d\n")).toMatchObject({ solved: false, edges: { length: 2 } });
  expect(count(await app.pixels(), isRed)).toBeGreaterThan(500);
});

test("networks of the Topology Zoo draw, with few places, none, or 754 nodes", async ({ app }) => {
  await app.open("?example=flights-anchored&view=anchored&ui=minimal");
  for (const path of shared(...["Ai3", "Cogentco", "Kdl"].map((name) => `data/geo/zoo/${name}.gml`))) {
    await app.choose([path]);
    await expect(app.canvas).toHaveAttribute("data-view", "anchored");
    const { nodes } = await app.call("result");
    expect(nodes.every(({ at }) => at)).toBe(true);
    expect(distance(await app.at(nodes[0].id), await app.at(nodes[1].id))).toBeGreaterThan(1);
    expect(count(await app.pixels(), isBlue)).toBeGreaterThan(10 * nodes.length);
  }
});

test("the table of crossings agrees with its sentence when some nodes have no place", async ({ app, page }) => {
  await page.setViewportSize({ width: 900, height: 500 });
  await app.openAny();
  // The diagonals of a square cross, and a fifth node that is joined to all of its corners adds crossings.
  const files = {
    "places.csv": "id,x,y\na,0,0\nb,9,0\nc,9,9\nd,0,9\ne,,\n",
    "edges.csv": `source,target\n${"ab bc cd da ac bd ea eb ec ed".replaceAll(/(\w)(\w) ?/g, "$1,$2\n")}`,
  };
  await app.call("setState", {
    data: { files: Object.entries(files).map(([name, content]) => ({ name, content })) },
    view: "anchored",
    anchored: { readability: 0 },
  });
  const { crossings } = (await app.call("result")).measures;
  expect(crossings).toBeGreaterThan(1);
  const row = page.getByRole("table", { name: "Readability" }).getByRole("row", { name: "Crossings" });
  await expect(row.getByRole("cell")).toHaveText(["1", "1", String(crossings)]);
  await expect(page.getByText("As many crossings as on the map")).toBeVisible();
});
