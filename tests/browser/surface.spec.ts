import { expect } from "@playwright/test";
import { distance, test } from "./support/app";
import { colorAt, count, difference, isBlue, isRed } from "./support/pixels";

test("the world draws alike on WebGPU and WebGL2, and the globe hides its far side and turns under the pointer", async ({
  app,
  page,
}) => {
  const [flat, pictures] = [[], []];
  for (const renderer of ["webgpu", "webgl"]) {
    await app.open(`?example=azure-world&renderer=${renderer}`);
    flat.push(await app.pixels());
    await app.call("setState", { style: { world: "globe" } });
    pictures.push(await app.pixels());
  }
  expect(difference(flat[0], flat[1])).toBeLessThan(0.003);
  expect(difference(pictures[0], pictures[1])).toBeLessThan(0.003);
  expect(count(pictures[1], isRed) + count(pictures[1], isBlue), "edges").toBeGreaterThan(500);

  const { places, mesh } = await app.call("result");
  // Euler's formula: the mesh is a closed sphere.
  expect(mesh.faces.length).toBe(2 * mesh.vertices.length - 4);
  const positions = await Promise.all(places.map(({ id }) => app.call("screenPosition", id)));
  const near = positions.filter(Boolean);
  expect(near.length).toBeGreaterThan(10);
  expect(near.filter((at) => Math.max(...colorAt(pictures[1], at)) < 110).length).toBeGreaterThan(0.85 * near.length);

  const { id } = places[positions.indexOf(null)];
  await app.call("recenter", id);
  const start = await app.at(id);
  expect(distance(start, await app.middle())).toBeLessThan(1);
  const end = { x: start.x + 130, y: start.y - 40 };
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 2 });
  await page.mouse.up();
  await app.ready();
  expect(distance(await app.at(id), end)).toBeLessThan(1);
});

test("the flat world map draws its places where the API says, and gives way to the globe", async ({ app, page }) => {
  await app.open("?example=azure-world");
  await app.call("setState", { style: { thinned: false } });
  const { places } = await app.call("result");
  for (const [camera, least] of [
    [null, places.length],
    [{ centre: [8 / 360, 50 / 360], zoom: 9 }, 8],
  ] as const) {
    await app.call("setState", { camera });
    const picture = await app.pixels();
    const positions = (await Promise.all(places.map(({ id }) => app.call("screenPosition", id)))).filter(Boolean);
    expect(positions.length).toBeGreaterThanOrEqual(least);
    // One dot's rim may lie over another's middle.
    expect(positions.filter((at) => Math.max(...colorAt(picture, at)) < 110).length).toBeGreaterThan(
      0.85 * positions.length,
    );
  }
  const orbit = page.getByRole("button", { name: /Orbit|Top view/ });
  await expect(orbit).toHaveCount(0);
  await page.getByRole("button", { name: "Round" }).click();
  await app.ready();
  await expect(orbit).toHaveCount(2);
  expect(await app.call("getState")).toMatchObject({ camera: null, style: { world: "globe" } });
  await page.getByRole("button", { name: "Undo" }).click();
  await app.ready();
  expect(await app.call("getState")).toMatchObject({ camera: { zoom: 9 }, style: { world: "equal-earth" } });
});

test("any point gives isochrones, and the delay under the pointer grows with the distance", async ({ app, page }) => {
  await app.open("?example=uunet");
  const before = await app.pixels();
  await page.getByRole("button", { name: /Predict latency/ }).click();
  await expect(page.getByRole("heading", { name: /^Delay from/ })).toBeVisible();

  const middle = await app.middle();
  const click = { x: middle.x - 200, y: middle.y + 45 };
  await page.mouse.click(click.x, click.y);
  await expect.poll(async () => (await app.call("getState")).prediction.origin).toMatch(/^\d+\.\d+,-1\d\d\./);
  await app.ready();
  expect(difference(await app.pixels(), before)).toBeGreaterThan(0.2);
  const svg = (await app.exported("svg")).toString();
  expect(new Set(svg.match(/>\d+ ms</g)).size, "isochrones with their delays").toBeGreaterThan(4);

  const delays = [];
  let shown = "";
  for (const away of [70, 290]) {
    await page.mouse.move(click.x + away, click.y + 20);
    const tooltip = page.getByRole("tooltip").filter({ hasText: "90% interval" });
    await expect(tooltip).not.toHaveText(shown);
    shown = await tooltip.textContent();
    expect(
      distance(await tooltip.boundingBox(), { x: click.x + away, y: click.y + 20 }),
      "beside the pointer",
    ).toBeLessThan(220);
    delays.push(Number(/Predicted([\d.]+) ms/.exec(shown)[1]));
  }
  expect(delays[1]).toBeGreaterThan(delays[0] + 5);

  await page.getByRole("button", { name: "Stop predicting" }).click();
  await page.mouse.move(0, 0);
  await app.ready();
  expect(difference(await app.pixels(), before)).toBeLessThan(0.002);
});
