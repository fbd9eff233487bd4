// The app after a crash, and after long use.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./support/app";
import { launchOptions } from "./support/chromium";
import { countContexts } from "./support/host";
import { megabytes, WATCH_MEMORY } from "./support/memory";
import { difference } from "./support/pixels";

// In the headless shell the viewer's memory reaches its plateau only after a varying number of rounds. In the whole
// browser it does so in the first, which lets a short test tell a leak.
test.use({
  launchOptions: async ({ launchOptions: configured }, use) =>
    use({ ...configured, executablePath: launchOptions.executablePath }),
});

const file = (name: string, folder = "../../www/examples") => ({
  name,
  content: readFileSync(new URL(`${folder}/${name}`, import.meta.url), "utf8"),
});

test("a worker that runs out of memory is replaced, with a message and the work intact", async ({ app, page }) => {
  await app.open("?example=tree&view=hyperbolic");
  await app.call("select", [(await app.call("result")).nodes[1]]);
  const [state, picture] = [await app.call("getState"), await app.pixels()];
  const crashes = [
    () => app.call("load", [file("dodecahedron.csv")]),
    () => app.call("setView", "spherical"),
    () => app.call("export", "csv"),
  ];
  for (const crash of crashes) {
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const send = postMessage;
      globalThis.postMessage = (reply) => {
        if (reply.kind !== "crashed") throw new RangeError("out of memory");
        send(reply);
      };
    });
    await expect(crash()).rejects.toThrow("out of memory");
    await expect(page.getByRole("alert")).toContainText("may be too large");
    await expect.poll(() => page.workers().map((other) => other === worker)).toEqual([false]);
    await app.call("setView", "hyperbolic");
    expect(await app.call("getState")).toEqual(state);
    expect((await app.call("result")).geometry).toBe("hyperbolic");
    expect(difference(await app.pixels(), picture)).toBe(0);
  }
});

test("two hundred loads and changes of view leak no memory, worker or context", async ({ app, page }) => {
  await page.setViewportSize({ width: 200, height: 160 });
  await page.addInitScript(WATCH_MEMORY);
  await page.addInitScript(countContexts);
  await app.open("?example=unemployment&ui=none&renderer=webgl");
  const round = [
    [[file("three-clusters-places.csv"), file("three-clusters-latencies.csv")], "manifold"],
    [
      [
        {
          name: "tree.txt",
          content: Array.from({ length: 39 }, (_, edge) => `${Math.floor(edge / 3)} ${edge + 1}`).join("\n"),
        },
      ],
      "hyperbolic",
    ],
    [[file("v1-anchored-result.json", "../stored")], "toroidal"],
    [[file("v1-routes-result.json", "../stored")], "events"],
    [[file("v1-stream-result.json", "../stored")], "stream"],
  ];
  const tools = await page.context().newCDPSession(page);
  async function after(rounds: number) {
    for (const [files, view] of Array.from({ length: rounds }, () => round).flat()) {
      await app.call("load", files);
      await app.call("setView", view);
    }
    // The requests of an autosave have listeners while it lasts, so the fewest of several counts is the one at rest.
    let [nodes, listeners] = [Infinity, Infinity];
    for (let count = 0; count < 8; count++) {
      await page.waitForTimeout(250);
      await page.requestGC();
      const counted = await tools.send("Memory.getDOMCounters");
      [nodes, listeners] = [Math.min(nodes, counted.nodes), Math.min(listeners, counted.jsEventListeners)];
    }
    const wasm = (await page.evaluate(megabytes)) + (await page.workers()[0].evaluate(megabytes));
    return { nodes, listeners, wasm, heap: (await tools.send("Runtime.getHeapUsage")).usedSize / 1e6 };
  }
  const [early, late] = [await after(5), await after(15)];
  expect([late.nodes, late.listeners]).toEqual([early.nodes, early.listeners]);
  expect(late.wasm).toBeLessThan(1.1 * early.wasm);
  // The history holds more steps by now.
  expect(late.heap).toBeLessThan(early.heap + 3);
  expect([page.workers().length, await page.evaluate(() => window.liveContexts())]).toEqual([1, 1]);
});
