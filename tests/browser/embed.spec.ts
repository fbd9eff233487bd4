// Viewers in other people's pages: by `mount()`, and in frames.

import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { test } from "./support/app";
import { countContexts, frameOf, host, inked, TRIANGLE } from "./support/host";
import { count, difference } from "./support/pixels";
import { serve } from "./support/site";

test.use({ viewport: { width: 700, height: 500 } });

test("a mounted viewer and its host leave each other's styles and events alone", async ({ app, page }) => {
  await host(
    app,
    `<p>Prose</p><textarea></textarea><div id="box" style="width: 480px"></div><p style="height: 900px">`,
  );
  const prose = () => page.evaluate(() => JSON.stringify({ ...getComputedStyle(document.querySelector("p")) }));
  const before = await prose();
  await page.evaluate(async (files) => {
    window.mount = (await import("./geodesica.js")).mount;
    window.viewer = window.mount(document.querySelector("#box"), { ui: "minimal", view: "euclidean" });
    await window.viewer.load(files);
  }, TRIANGLE);
  const box = page.locator("#box");
  await expect(box).toHaveAttribute("data-state", "ready");
  expect(await prose()).toBe(before);
  // The element has no height of its own.
  expect(await box.boundingBox()).toMatchObject({ width: 480, height: 300 });
  expect(await inked(box)).toBeGreaterThan(0.002);

  const shot = async () => PNG.sync.read(await box.screenshot());
  const picture = await shot();
  await page.addStyleTag({
    content: `#box { color: red; letter-spacing: 4px; text-transform: uppercase; direction: rtl; --surface: lime }
      #box *, button, canvas, .stage { padding: 9px !important; background: lime !important }`,
  });
  expect(difference(await shot(), picture)).toBe(0);

  /** Whether a drop, a paste and an undo at an element were taken, and what is open after each. */
  const sentTo = (selector: string) =>
    page.locator(selector).evaluate(async (target) => {
      const data = new DataTransfer();
      data.items.add(new File(["p q\nq r\n"], "given.txt"));
      const common = { bubbles: true, cancelable: true, composed: true };
      const outcomes = [];
      target.focus();
      for (const event of [
        new DragEvent("drop", { ...common, dataTransfer: data }),
        new KeyboardEvent("keydown", { ...common, key: "z", ctrlKey: true }),
        new ClipboardEvent("paste", { ...common, clipboardData: data }),
      ]) {
        target.dispatchEvent(event);
        await window.viewer.select([]);
        outcomes.push([event.defaultPrevented, window.viewer.getState().data.files[0].name]);
      }
      return outcomes;
    });
  expect(await sentTo("body")).toEqual(Array.from({ length: 3 }, () => [false, "triangle.csv"]));
  expect(await sentTo(".display")).toEqual([
    [true, "given.txt"],
    [true, "triangle.csv"],
    [false, "given.txt"],
  ]);

  await box.hover();
  await page.mouse.wheel(0, 40);
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(40);
  expect(await page.evaluate(() => window.viewer.getState().camera)).toBeNull();
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await expect.poll(() => page.evaluate(() => window.viewer.getState().camera)).not.toBeNull();

  const outcomes = await page.evaluate(async () => {
    const { viewer } = window;
    const link = await viewer.export("link").catch(String);
    const html = await (await viewer.export("html")).text();
    const underWay = viewer.setView("toroidal").catch(String);
    viewer.destroy();
    return [link, html.includes("data-session="), await underWay, await viewer.select([]).catch(String)];
  });
  const destroyed = expect.stringContaining("destroyed");
  expect(outcomes).toEqual([expect.stringContaining("no address"), true, destroyed, destroyed]);
  expect(await box.evaluate((element) => element.outerHTML)).toBe('<div id="box" style="width: 480px"></div>');
  await expect.poll(() => page.workers().length).toBe(0);
});

test("a frame answers its parent, and neither obeys nor tells anyone else", async ({ app, page }) => {
  await host(
    app,
    `<iframe id="viewer" sandbox="allow-scripts" src="viewer.html?ui=minimal" width="480" height="320"></iframe>
    <iframe id="other" srcdoc="Another frame"></iframe><p style="height: 900px">`,
  );
  const answers = await page.evaluate(async (files) => {
    const { connect } = await import("./client.js");
    const viewer = (window.viewer = connect(document.querySelector("#viewer")));
    window.events = [];
    for (const event of ["start", "result", "select", "error"]) {
      viewer.on(event, (detail) => window.events.push(detail === undefined ? event : `${event} ${detail}`));
    }
    await viewer.setView("euclidean");
    await viewer.load(files[0]);
    const refusal = await viewer.recenter("nobody").catch(String);
    const png = await viewer.export("png", { width: 100 });
    return [(await viewer.result()).nodes, refusal, png.type, await viewer.screenPosition("c")];
  }, TRIANGLE);
  expect(answers.slice(0, 3)).toEqual([["a", "b", "c", "d"], 'Error: There is no node "nobody"', "image/png"]);
  await page.locator("#viewer").click({ position: answers[3] });
  await expect.poll(() => page.evaluate(() => window.events)).toEqual(["start", "result", "select c"]);

  const other = await frameOf(page.locator("#other"));
  await other.evaluate(() => {
    window.heard = [];
    addEventListener("message", ({ data }) => window.heard.push(data));
    parent.frames[0].postMessage({ geodesica: 1, id: 1, call: "select", arguments: [["a"]] }, "*");
    parent.postMessage({ geodesica: 1, event: "select", detail: ["forged"] }, "*");
  });
  const raw = (message: object) =>
    page.evaluate(
      (call) =>
        new Promise((resolve) => {
          addEventListener("message", ({ data }) => data.id === "raw" && resolve(data));
          frames[0].postMessage({ geodesica: 1, id: "raw", ...call }, "*");
        }),
      message,
    );
  expect(await raw({ call: "getState" })).toMatchObject({ value: { selection: ["c"] } });
  expect(await raw({ call: "constructor" })).toMatchObject({ error: expect.stringContaining("no call") });
  expect(await raw({ call: "select", arguments: ["a"] })).toMatchObject({ error: expect.stringContaining("list") });
  expect(await raw({ call: "result", geodesica: 2 })).toMatchObject({ error: expect.stringContaining("version 2") });
  expect(await other.evaluate(() => window.heard)).toEqual([]);

  await page.mouse.wheel(0, 40);
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(40);

  // A frame that is out of sight gets no animation frames, and must answer all the same.
  await page.evaluate(async () => {
    scrollTo(0, 900);
    await window.viewer.setView("spherical");
    await window.viewer.export("png", { width: 100 });
    await window.viewer.load([{ name: "empty.csv", content: "" }]).catch(() => {});
    // Moving a frame loads it anew.
    document.body.prepend(document.querySelector("#viewer"));
  });
  await expect
    .poll(() => page.evaluate(() => window.events.slice(3)))
    .toEqual(["result", expect.stringMatching(/^error .*empty\.csv/), "start"]);
  expect(await page.evaluate(() => window.viewer.result())).toBeNull();
});

test("thirty viewers each draw when scrolled to, with few contexts, and leave nothing behind", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 240, height: 200 });
  await page.addInitScript(countContexts);
  await host(app, '<div class="cell" style="height: 160px; margin-bottom: 60px"></div>'.repeat(30));
  await page.evaluate(async (files) => {
    const { mount } = await import("./geodesica.js");
    const options = { ui: "none", renderer: "webgl", view: "euclidean" };
    window.viewers = [...document.querySelectorAll(".cell")].map((cell) => mount(cell, options));
    await Promise.all(window.viewers.map((viewer) => viewer.load(files)));
  }, TRIANGLE);
  const live = () => page.evaluate(() => window.liveContexts());
  expect(await live()).toBe(1);

  const cells = await page.locator(".cell").all();
  const first = PNG.sync.read(await cells[0].screenshot());
  expect(await inked(cells[0])).toBeGreaterThan(0.002);
  for (const cell of cells) expect(difference(PNG.sync.read(await cell.screenshot()), first)).toBe(0);

  // The last has taken the GPU back, and the first keeps its picture without.
  const holdsGpu = (canvas) => canvas.getContext("2d") === null;
  await expect.poll(() => cells[29].locator("canvas").first().evaluate(holdsGpu)).toBe(true);
  const colors = await cells[0]
    .locator("canvas[data-view]")
    .evaluate((still) => new Set(still.getContext("2d").getImageData(0, 0, still.width, still.height).data).size);
  expect(colors).toBeGreaterThan(10);
  expect(await page.evaluate(() => window.mostContexts)).toBeLessThan(6);

  // One that loses its context again and again stops asking for one, until the user turns to it.
  for (const expected of [1, 0]) {
    await page.evaluate(() => {
      for (const context of window.contexts) context.getExtension("WEBGL_lose_context")?.loseContext();
    });
    await expect(cells[29]).toHaveAttribute("data-state", "working");
    await expect(cells[29]).toHaveAttribute("data-state", "ready");
    expect(await live()).toBe(expected);
    expect(difference(PNG.sync.read(await cells[29].screenshot()), first)).toBe(0);
  }
  await cells[29].hover();
  await expect.poll(live).toBe(1);

  await page.evaluate(() => {
    // Not the first or the last, whose elements this test has handled.
    const hosts = [...document.querySelectorAll(".cell > div")].slice(1, -1);
    window.remains = hosts.map(({ shadowRoot }) => new WeakRef(shadowRoot.querySelector(".display")));
    for (const viewer of window.viewers) viewer.destroy();
  });
  expect(await live()).toBe(0);
  await expect(page.locator("canvas")).toHaveCount(0);
  await expect.poll(() => page.workers().length).toBe(0);
  await page.evaluate(() => window.contexts.clear());
  const remains = () => page.evaluate(() => window.remains.filter((weak) => weak.deref()).length);
  await expect.poll(() => page.requestGC().then(remains), { timeout: 10_000 }).toBe(0);
});

test("more viewers on screen than there are contexts all draw, and come to rest", async ({ app, page }) => {
  await page.setViewportSize({ width: 600, height: 300 });
  await page.addInitScript(countContexts);
  await host(app, '<div class="cell" style="width: 100px; height: 100px; float: left"></div>'.repeat(18));
  await page.evaluate(async (files) => {
    const { mount } = await import("./geodesica.js");
    const options = { ui: "none", renderer: "webgl", view: "euclidean" };
    await Promise.all([...document.querySelectorAll(".cell")].map((cell) => mount(cell, options).load(files)));
  }, TRIANGLE);
  await expect(async () => {
    const all = PNG.sync.read(await page.screenshot());
    const cells = Array.from({ length: 18 }, (_, index) => {
      const cell = new PNG({ width: 100, height: 100 });
      PNG.bitblt(all, cell, 100 * (index % 6), 100 * Math.floor(index / 6), 100, 100, 0, 0);
      return cell;
    });
    expect(count(cells[0], (red) => red < 200)).toBeGreaterThan(20);
    expect(cells.map((cell) => difference(cell, cells[0]))).toEqual(cells.map(() => 0));
    expect(await page.locator(".cell[data-state=ready]").count()).toBe(18);
  }).toPass({ timeout: 60_000 });
  // Some were lost and drawn again, but the losses did not go round.
  const taken = await page.evaluate(() => window.contexts.size);
  expect(taken).toBeGreaterThan(18);
  expect(taken).toBeLessThan(30);
});

test("the example page works", async ({ page }) => {
  const site = await serve(new URL("../../", import.meta.url));
  await page.goto(`${site.url}examples/embedding.html`);
  await expect(page.locator("#ring")).toHaveAttribute("data-state", "ready");
  await page.locator("#ring .display").press("Enter");
  await expect(page.locator("#picked")).toHaveText(/^n\d+$/);
  await page.getByRole("button", { name: "Measure the fit" }).click();
  await expect(page.locator("#fit")).toContainText(/r² = [01]\.\d\d/);
  await page.locator("iframe").scrollIntoViewIfNeeded();
  expect(await inked(page.locator("iframe"))).toBeGreaterThan(0.02);
  site.close();
});
