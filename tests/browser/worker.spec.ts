// A worker or a request that fails, stalls or takes long: the page says so, and the work stays.

import { expect } from "@playwright/test";
import { type App, distance, test } from "./support/app";
import { injectFaults } from "./support/faults";
import { TRIANGLE } from "./support/host";
import { difference } from "./support/pixels";

test.use({ viewport: { width: 760, height: 360 }, breaksGpu: true });

const PATH = [{ name: "path.txt", content: "x y\ny z\n" }];

/** Opens a small graph with a camera and a pick of its own, and gives a check that all of that is back. */
async function openWork(app: App) {
  await app.open("?example=dodecahedron&view=euclidean");
  await app.call("load", TRIANGLE);
  await app.call("recenter", "d");
  await app.call("select", ["a"]);
  const [state, result, picture] = [await app.call("getState"), await app.call("result"), await app.pixels()];
  return async () => {
    await app.ready();
    expect([await app.call("getState"), await app.call("result")]).toEqual([state, result]);
    expect(difference(await app.pixels(), picture)).toBe(0);
  };
}

/** Makes the worker wait for ever before its next frame, as in work that is not sliced. */
async function jam({ page, url }: App) {
  await page.context().route("**/never", () => {});
  await expect.poll(() => page.workers().length).toBe(1);
  await page.workers()[0].evaluate((never) => {
    const send = postMessage;
    globalThis.postMessage = (reply, options) => {
      if (reply.kind !== "frame") return send(reply, options);
      const request = new XMLHttpRequest();
      request.open("GET", never, false);
      request.send();
    };
  }, `${url}never`);
}

for (const [what, body, message] of [
  ["a login page", "<!doctype html><title>Log in</title>", "as a login portal does"],
  ["a damaged file", "\0asm, and no more", "cannot start"],
]) {
  test(`an engine that comes as ${what} ends in one message, after one try`, async ({ app, page }) => {
    await injectFaults(page);
    await page.route("**/0-core-*.wasm", (route) => route.fulfill({ body }));
    await page.goto(app.url);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page.getByRole("alert")).not.toContainText("data");
    await expect(app.call("load", TRIANGLE)).rejects.toThrow(message);
    await expect(page.locator("html")).toHaveAttribute("data-state", "error");
    expect(await page.evaluate(() => faults.workerCount)).toBe(1);
  });
}

test("work that cannot be interrupted is cancelled or replaced all the same", async ({ app, page }) => {
  const isBack = await openWork(app);
  await jam(app);
  const cancelled = app.call("setView", "spherical").catch(String);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await cancelled).toContain("cancelled");
  await isBack();
  await page.getByRole("button", { name: "Redo" }).click();
  await app.ready();
  expect((await app.call("result")).geometry).toBe("spherical");

  await jam(app);
  void app.call("setView", "toroidal");
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  await app.call("load", PATH);
  expect((await app.call("result")).nodes).toEqual(["x", "y", "z"]);
});

test("a request that stalls can be cancelled, holds up nothing, and is given up in time", async ({ app, page }) => {
  await page.clock.install();
  const isBack = await openWork(app);
  await page.route("**/stalled.csv", () => {});
  const stall = () => app.call("setState", { data: { urls: [`${app.url}stalled.csv`] } }).catch(String);

  const cancelled = stall();
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await cancelled).toContain("cancelled");
  await isBack();

  const [late] = [stall(), await page.waitForRequest("**/stalled.csv")];
  await page.clock.fastForward(21_000);
  expect(await late).toContain("stalled.csv: it cannot be fetched: its server has sent nothing for 20 seconds");

  await Promise.all([page.waitForRequest("**/stalled.csv"), void stall()]);
  await app.call("load", PATH);
  expect((await app.call("result")).nodes).toEqual(["x", "y", "z"]);
});

test("a worker that is ended from outside is replaced, and one that sends nonsense too", async ({ app, page }) => {
  await injectFaults(page);
  const isBack = await openWork(app);
  const workerCount = await page.evaluate(() => (faults.killWorkers(), faults.workerCount));
  await page.waitForFunction((before) => faults.workerCount > before, workerCount);
  await isBack();

  await expect.poll(() => page.workers().length).toBe(1);
  await page.workers()[0].evaluate(() => {
    const send = postMessage;
    globalThis.postMessage = (reply) => send(reply.update ? { ...reply, update: 7, report: { shown: "none" } } : reply);
  });
  await expect(app.call("setView", "spherical")).rejects.toThrow("cannot be shown");
  await page.getByRole("button", { name: "Dismiss" }).click();
  await isBack();
});

test("a slow export outlives the next load, and a recentring the change before it", async ({ app, page }) => {
  await app.open("?example=dodecahedron&view=euclidean&ui=none");
  await app.call("load", TRIANGLE);
  await page.evaluate(() => Promise.all([geodesica.setState({ style: { labels: false } }), geodesica.recenter("d")]));
  expect(distance(await app.at("d"), await app.middle())).toBeLessThan(0.5);

  await expect.poll(() => page.workers().length).toBe(1);
  await page.workers()[0].evaluate(() => {
    const send = postMessage;
    globalThis.postMessage = (reply, options) => {
      for (const until = Date.now() + 1200; reply.value instanceof Uint8Array && Date.now() < until;);
      send(reply, options);
    };
  });
  const table = await page.evaluate(async (files) => {
    const exported = geodesica.export("csv");
    await new Promise((resolve) => setTimeout(resolve));
    await geodesica.load(files);
    return (await exported).text();
  }, PATH);
  expect(table).toMatch(/^d,/m);
});

test("a first load that is cancelled can be redone, and leaves nothing to undo", async ({ app, page }) => {
  const stalled = [];
  await page.context().route(/-layouts-.*\.wasm$/, (route) => void stalled.push(route));
  await page.goto(`${app.url}?example=dodecahedron&view=euclidean`);
  await expect.poll(() => stalled.length).toBe(1);
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.context().unrouteAll();
  await page.getByRole("button", { name: "Redo" }).click();
  await app.ready();
  expect((await app.call("result")).geometry).toBe("euclidean");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
});
