import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { distance, shared, test } from "./support/app";
import { colorAt, count, difference, isBlue, isOrange, isRed, isTeal } from "./support/pixels";

const US = ["data/latency/us/probes.csv", "data/latency/us/latencies.csv"];
const PLACES = "id,name,latitude,longitude\na,Paris,48.86,2.35\nb,Berlin,52.52,13.4\nc,Rome,41.9,12.5\n";
const DELAYS = "source,target,rtt\na,b,15\nb,c,20\na,c,21\n";

test("dropping the US files draws the same manifold on WebGL2 and WebGPU", async ({ app, page }) => {
  const [probes, latencies] = shared(...US).map((path) => readFileSync(path));
  const pictures = [];
  for (const renderer of ["webgl", "webgpu"]) {
    await app.openAny(renderer);
    await app.drop({ "latencies.csv": latencies, "probes.csv": probes });
    await app.ready();
    await expect(page.locator("html")).toHaveAttribute("data-renderer", renderer);
    await expect(app.canvas).toHaveAttribute("data-view", "manifold");
    await expect(page.getByText(/Plano \(6782\).*faster than light/)).toBeVisible();
    const { places } = await app.call("result");
    expect(places).toHaveLength(29);

    const backbone = await app.pixels();
    await app.call("setState", { backbone: { shown: false } });
    const picture = await app.pixels();
    expect(difference(backbone, picture), "the backbone is another graph").toBeGreaterThan(0.005);
    expect(count(picture, isRed), "bridges").toBeGreaterThan(300);
    expect(count(picture, isBlue), "well-connected edges").toBeGreaterThan(300);
    expect(
      count(picture, (red, _, blue) => blue - red > 15 && red > 170),
      "sea",
    ).toBeGreaterThan(50_000);
    expect(
      count(picture, (red, _, blue) => red - blue > 40 && blue > 130),
      "hills",
    ).toBeGreaterThan(5000);
    const positions = await Promise.all(places.map(({ id }) => app.call("screenPosition", id)));
    const inked = positions.filter((at) => at && Math.max(...colorAt(picture, at)) < 70);
    expect(inked.length, "dots where the API says that places are").toBeGreaterThanOrEqual(27);
    pictures.push(backbone, picture);
  }
  expect(difference(pictures[0], pictures[2])).toBeLessThan(0.002);
  expect(difference(pictures[1], pictures[3])).toBeLessThan(0.002);
});

/** For tests that draw many pictures. */
const SMALL = { width: 840, height: 520 };

test("Europe and every toy open", async ({ app }) => {
  const sets = [
    ["europe/probes.csv", "europe/latencies.csv"],
    ["europe/graph5_clustered.graphml"],
    ...["elbow", "toy"].map((name) => [`toy/${name}_probes.csv`, `toy/${name}_latencies.csv`]),
    ...["elbow", "toy", "two_islands", "three_clusters", "three_clusters_elbow"].map((name) => [`toy/${name}.graphml`]),
  ].map((set) => shared(...set.map((path) => `data/latency/${path}`)));
  await app.page.setViewportSize(SMALL);
  await app.open();
  let before = await app.pixels();
  for (const files of sets) {
    await app.choose(files);
    await expect(app.canvas).toHaveAttribute("data-view", "manifold");
    const picture = await app.pixels();
    expect(count(picture, isBlue) + count(picture, isRed), files[0]).toBeGreaterThan(200);
    expect(difference(picture, before), files[0]).toBeGreaterThan(0.01);
    before = picture;
  }
});

test("every example of the gallery draws", async ({ app, page }) => {
  const examples = JSON.parse(readFileSync(new URL("../../www/examples/index.json", import.meta.url), "utf8"));
  await page.setViewportSize(SMALL);
  await app.open();
  expect((await app.call("getState")).data.example).toBe(examples.find(({ simulated }) => !simulated).id);
  for (const { id, name, title, credit, simulated } of examples) {
    await page.getByRole("button", { name, exact: true }).first().click();
    await app.ready();
    expect((await app.call("getState")).data.example).toBe(id);
    await expect(page.getByText(credit)).toBeVisible();
    if (simulated) expect(title).toMatch(/simulated|generated/i);
    expect(
      count(await app.pixels(), (...color) => Math.min(...color) < 130),
      id,
    ).toBeGreaterThan(500);
  }
});

test("two clicks show the geodesic beside the great circle, with the pair's delays", async ({ app, page }) => {
  await app.open("?example=uunet");
  const { places, pairs } = await app.call("result");
  const ids = ["Seattle", "Miami"].map((name) => places.find(({ label }) => label === name).id);
  const first = await app.at(ids[0]);
  await page.mouse.move(first.x, first.y);
  await expect(page.getByRole("tooltip")).toContainText("Seattle");
  for (const id of ids) {
    const { x, y } = await app.at(id);
    await page.mouse.click(x, y);
    await app.ready();
  }
  await page.mouse.move(0, 0);
  const pair = pairs.find(({ source, target }) => ids.includes(source) && ids.includes(target));
  const shown = (ms: number) => `${Number(ms.toPrecision(3))} ms`;
  await expect(page.getByLabel("Selection", { exact: true })).toContainText(
    `Measured${shown(pair.rtt_ms)}Geodesic predicts${shown(pair.predicted_ms)}`,
  );
  const picture = await app.pixels();
  expect(count(picture, isOrange)).toBeGreaterThan(1000);
  expect(count(picture, isTeal)).toBeGreaterThan(250);

  // The scatter plot marks the pair, and a click on its mark picks the pair again.
  await page.locator(".scatter").scrollIntoViewIfNeeded();
  const mark = await page.locator(".scatter .picked").boundingBox();
  await app.call("select", []);
  await page.mouse.click(mark.x + mark.width / 2, mark.y + mark.height / 2);
  await app.ready();
  expect((await app.call("getState")).selection).toHaveLength(2);
});

test.describe(() => {
  test.use({ reducedMotion: "no-preference" });

  test("dragging the threshold ends on the result of its last value, as one step to undo", async ({ app, page }) => {
    await app.open("?example=uunet");
    const [before, picture] = [await app.call("result"), await app.pixels()];
    const slider = page.getByRole("slider", { name: "Threshold" });
    await slider.scrollIntoViewIfNeeded();
    const box = await slider.boundingBox();
    await page.mouse.move(box.x + 0.3 * box.width, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.55 * box.width, box.y + box.height / 2, { steps: 8 });
    await page.mouse.up();
    await app.ready();
    const [after, { manifold }] = [await app.call("result"), await app.call("getState")];
    expect(after.settings.threshold_ms).toBe(manifold.threshold_ms);
    expect(after.edges.length).toBeGreaterThan(before.edges.length);
    expect(Math.max(...after.edges.map((edge) => edge.residual_ms))).toBeLessThanOrEqual(manifold.threshold_ms);
    expect(difference(await app.pixels(), picture)).toBeGreaterThan(0.03);

    await page.keyboard.press("Control+z");
    await app.ready();
    expect(await app.call("result")).toEqual(before);
    expect(difference(await app.pixels(), picture)).toBe(0);
  });
});

test("the terrain orbits, shows its top, and resets", async ({ app, page }) => {
  await app.open();
  const { places } = await app.call("result");
  const home = await app.at(places[0].id);
  const middle = await app.middle();
  await page.mouse.move(middle.x, middle.y + 200);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(middle.x + 80, middle.y + 180, { steps: 2 });
  await page.mouse.up({ button: "right" });
  expect((await app.call("getState")).camera.turn).toBeCloseTo(-0.48);
  await page.getByRole("button", { name: "Top view" }).click();
  expect((await app.call("getState")).camera).toMatchObject({ turn: 0, tilt: 0 });
  await page.getByRole("button", { name: "Reset the view" }).click();
  await app.ready();
  expect(distance(await app.at(places[0].id), home)).toBeLessThan(0.01);
});

test("each surface colouring paints another picture, under its own legend", async ({ app, page }) => {
  await app.open("?example=uunet");
  await page.getByText("Style", { exact: true }).click();
  let before = await app.pixels();
  for (const [name, legend] of [
    ["Gaussian curvature", "Gaussian curvature"],
    ["Height", "Height"],
  ]) {
    await page.getByRole("group", { name: "Surface" }).getByRole("button", { name, exact: true }).click();
    await app.ready();
    await expect(page.getByLabel("Legend")).toContainText(new RegExp(`${legend}.*Relief exaggerated ×\\d`));
    const picture = await app.pixels();
    expect(difference(picture, before)).toBeGreaterThan(0.1);
    before = picture;
  }
});

test("search finds a cluster's member and a dropped place, and a picked pair shows its own delay", async ({
  app,
  page,
}) => {
  await page.setViewportSize(SMALL);
  await app.openAny("webgl");
  await app.drop({
    "p.csv": `${PLACES}d,Nanterre,48.89,2.2\ne,Unheard,50,8\n`,
    "d.csv": `${DELAYS}d,b,12\nd,a,1\n`,
  });
  await app.ready();
  const card = page.getByRole("region", { name: "Selection" });
  async function find(field: string, text: string, option: string) {
    await page.getByRole("combobox", { name: field }).fill(text);
    await page.getByRole("option", { name: option }).click();
    await app.ready();
  }
  await find("Search", "unh", "Unheard, left out");
  await expect(card).toContainText("No delay to or from it was measured.");
  await find("Search", "nant", "Nanterre, in Paris");
  await expect(card.getByRole("heading")).toHaveText("Nanterre, in Paris");
  await find("Find another", "berl", "Berlin");
  await expect(card).toContainText(/Nanterre to Berlin.*Measured12 ms/);
  expect((await app.call("getState")).selection).toEqual(["d", "b"]);

  await app.call("select", ["d"]);
  await card.getByRole("button", { name: "Paris (a)" }).click();
  await find("Find another", "berl", "Berlin");
  await expect(card).toContainText(/Measured15 ms.*least12 ms.*Nanterre \(d\) – Berlin \(b\)/);
  await app.call("select", ["e"]);
  expect((await app.call("getState")).selection).toEqual(["e"]);
});

test("bad input gets a message, and the picture and the state stay", async ({ app, page }) => {
  await app.open();
  const [picture, state, result] = [await app.pixels(), await app.call("getState"), await app.call("result")];
  const cases: [Record<string, string | Buffer>, RegExp][] = [
    [{ "p.csv": PLACES.replace("41.9", "95"), "d.csv": DELAYS }, /p\.csv, line 4.*95/],
    [
      { "p.csv": "id,name,latitude\na,Paris,48.86\nb,Berlin,52.52\nc,Rome,41.9\n", "d.csv": DELAYS },
      /p\.csv.*longitude/,
    ],
    [{ "p.csv": "id,latitude,longitude\na,48.86,2.35\n", "d.csv": "source,target,rtt\na,a,1\n" }, /\.csv/],
    [{ "p.csv": PLACES, "d.csv": "source,target\na,b\nb,c\na,c\n" }, /d\.csv, line 1.*no delays/],
    [{ "noise.bin": Buffer.from([0, 255, 1, 254, 0, 0, 7, 200]) }, /noise\.bin/],
    [{ "old.json": '{"format": "geodesica/session", "version": 99}' }, /old\.json.*version 99/],
  ];
  for (const [files, message] of cases) {
    await app.drop(files);
    await expect(page.getByRole("alert")).toHaveText(message);
    await expect(page.locator("html")).toHaveAttribute("data-state", "error");
    expect(difference(await app.pixels(), picture)).toBe(0);
    expect([await app.call("getState"), await app.call("result")]).toEqual([state, result]);
  }
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();

  await expect(app.call("setState", { manifold: { threshold_ms: 0, cluster_km: 0 } })).rejects.toThrow(/no edge/);
  await expect(page.getByRole("alert")).toContainText("no edge");
  expect(await app.call("getState")).toEqual(state);
  expect(difference(await app.pixels(), picture)).toBe(0);
  await app.drop({ "p.csv": PLACES, "d.csv": DELAYS });
  await app.ready();
  expect((await app.call("result")).places).toHaveLength(3);
});

test("the other of two suspects can be dropped, and a result and a session keep the choice", async ({ app, page }) => {
  await page.setViewportSize({ width: 720, height: 360 });
  await app.openAny("webgl");
  await app.call("setState", {
    data: {
      files: [
        { name: "places.csv", content: `${PLACES}d,Oslo,59.9,10.8\n`, base64: false },
        {
          name: "delays.csv",
          content: `${DELAYS.replace("a,b,15", "a,b,1")}a,d,30\nb,d,20\nc,d,35\nd,c,99\n`,
          base64: false,
        },
      ],
    },
    view: "manifold",
    manifold: { grid: 8 },
  });
  await expect(page.getByText(/^The delays are asymmetric.*35 ms from Rome/)).toBeVisible();
  const panel = page.getByLabel("Open data");
  await panel.getByRole("button", { name: "Keep it, and drop Berlin instead" }).click();
  await expect(panel).toContainText("Kept by your choice: Paris (a)");
  await app.ready();
  expect(await app.call("result")).toMatchObject({ dropped: [{ id: "b" }], settings: { keep: ["a"] } });
  const [result, session] = [await app.exported("json"), await app.exported("session")];

  await app.drop({ "result.json": result });
  await expect(panel.getByRole("heading")).toHaveText("result.json");
  await expect(panel).toContainText("Kept by your choice: Paris (a)");
  await app.drop({ "session.json": session });
  await expect(panel.getByRole("button", { name: "Keep it, and drop Paris instead" })).toBeVisible();
  await panel.getByRole("button", { name: "Choose from the data" }).click();
  await expect(panel).toContainText("Paris (a): Its position, or that of Berlin (b), is probably wrong");
});
