import { expect } from "@playwright/test";
import { validateBytes } from "gltf-validator";
import { PNG } from "pngjs";
import { GEOMETRIES, test } from "./support/app";
import { colorAt, count, isBlue, isRed } from "./support/pixels";

for (const renderer of ["webgl", "webgpu"]) {
  test(`${renderer}: a PNG larger than one part of the canvas has the places where the screen has them`, async ({
    app,
  }) => {
    await app.open(`?example=uunet&renderer=${renderer}`);
    const box = await app.canvas.boundingBox();
    const image = PNG.sync.read(await app.exported("png", { width: 3 * box.width }));
    expect([image.width, image.height]).toEqual([3 * box.width, 3 * box.height]);
    const positions = await Promise.all(
      (await app.call("result")).places.map(({ id }) => app.call("screenPosition", id)),
    );
    expect(positions.some((at) => at && 3 * at.x > 2048)).toBe(true);
    const missed = positions.filter((at) => at && Math.max(...colorAt(image, { x: 3 * at.x, y: 3 * at.y })) > 70);
    expect(missed.length).toBeLessThanOrEqual(1);

    // No edge is in this strip, so its red and blue are the legend's.
    const strip = new PNG({ width: 1500, height: 300 });
    PNG.bitblt(image, strip, 0, image.height - 300, 1500, 300, 0, 0);
    expect(Math.min(count(strip, isRed), count(strip, isBlue))).toBeGreaterThan(500);
  });
}

test("the manifold's glTF passes the Khronos validator", async ({ app }) => {
  await app.open();
  const { issues, info } = await validateBytes(new Uint8Array(await app.exported("glb")));
  expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
  expect(info).toMatchObject({ hasTextures: true });
  await app.call("setView", "euclidean");
  await expect(app.exported("glb")).rejects.toThrow(/manifold/);
});

test("hostile labels stay text in the page, in SVG and in CSV", async ({ app, page }) => {
  const labels = ['<img src=x onerror="alert(1)">', "=cmd|' /C calc'!A0", "</text><script>alert(2)</script>"];
  const nodes = labels.map((label, id) => ({ id: `n${id}`, label, [labels[0]]: label }));
  const links = [0, 1, 2].map((node) => ({ source: `n${node}`, target: `n${(node + 1) % 3}` }));
  await app.openAny();
  await app.drop({ [`${labels[0]}.json`]: JSON.stringify({ nodes, links }) });
  await app.ready();
  await app.call("setState", { style: { node_color: labels[0] }, selection: ["n0"] });
  await app.ready();
  await page.getByRole("button", { name: "Table", exact: true }).click();
  await expect(page.locator("tbody td:first-child")).toHaveText(labels);
  await expect(page.getByLabel("Legend")).toContainText(labels[2]);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  for (const view of GEOMETRIES) {
    await app.call("setView", view);
    const found = await page.evaluate(
      (text) => {
        const svg = new DOMParser().parseFromString(text, "image/svg+xml");
        return {
          active: svg.querySelectorAll("script, img, image, parsererror").length,
          text: svg.documentElement.textContent,
        };
      },
      String(await app.exported("svg")),
    );
    expect(found.active).toBe(0);
    expect(found.text).toContain(labels[0]);
  }
  const csv = String(await app.exported("csv"));
  expect(csv).toContain(labels[1]);
  expect(csv).not.toMatch(/(^|,)"?=/m);
  expect(String(await app.exported("edges-csv"))).toMatch(/curvature[^]*0\.5/);
});
