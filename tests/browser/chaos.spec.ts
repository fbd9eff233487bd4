// Random use among random failures. After each step the page is compared with one in which nothing fails.
//
// CHAOS_SEEDS=3,4,5 tries other sequences.

import { readFileSync } from "node:fs";
import { expect, type Route } from "@playwright/test";
import { App, test } from "./support/app";
import { injectFaults, setFaults } from "./support/faults";
import { difference } from "./support/pixels";

test.use({ viewport: { width: 360, height: 280 }, breaksGpu: true });

const example = (name: string) => ({
  name,
  content: readFileSync(new URL(`../../www/examples/${name}`, import.meta.url), "utf8"),
});
const ring = (size: number) => Array.from({ length: size }, (_, node) => `n${node},n${(node + 1) % size}`).join("\n");
const DATA = [
  [{ name: "ring.csv", content: `source,target\n${ring(7)}\nn0,n3\n` }],
  [{ name: "wheel.csv", content: `source,target\n${ring(5)}\nn5,n0\nn5,n2\n` }],
  [{ name: "series.csv", content: "date,n0,n1\n2020-01-01,1,2\n2020-01-02,3,1\n2020-01-03,2,2\n" }],
  [example("three-clusters-places.csv"), example("three-clusters-latencies.csv")],
];
const TEAMS = "id,team\nn0,red\nn1,blue\nn2,red\nn3,blue\n";
/** The parts of the engine that a graph does not need, so that the open work can go on without them. */
const LATER_PARTS = /-(export|flat|results)-.*\.wasm$/;

/** Mulberry32. */
function generator(seed: number) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const shuffled = <T>(items: T[]) =>
    items
      .map((item) => [next(), item] as const)
      .toSorted(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { pick, shuffled };
}

/** The page under test, with what has been done to it, and so the messages that would be true. */
class Trial {
  readonly app: App;
  readonly pick: ReturnType<typeof generator>["pick"];
  network: "up" | "failing" | "stalled" = "up";
  /** Whether a request of this step is being left without an answer. */
  isStalling = false;
  isGpuBroken = false;
  /** What the last call may have been refused for. */
  excuses: string[] = [];

  constructor(app: App, pick: Trial["pick"]) {
    [this.app, this.pick] = [app, pick];
  }

  /** Waits for the work to end. Like a user, it cancels what waits for a stalled request. */
  async rest(call?: Promise<unknown>) {
    const { page } = this.app;
    let outcome = call ? undefined : "";
    void call?.then(
      () => (outcome = ""),
      (error) => (outcome = String(error)),
    );
    await expect(async () => {
      if (this.isStalling) await page.evaluate(() => document.querySelector(".activity button")?.click());
      expect(outcome).toBeDefined();
      expect(await page.locator("html[data-state=working], .progress").count()).toBe(0);
    }).toPass({ intervals: [40], timeout: 90_000 });
    return outcome;
  }

  /** Makes a call, which must do what it says, or be refused for a true reason and change nothing. */
  async call(call: () => Promise<unknown>, expected: object, ...reasons: string[]) {
    const before = await this.app.call("getState");
    const refusal = await this.rest(call());
    const after = await this.app.call("getState");
    this.excuses = [...reasons, ...(this.network === "up" ? [] : ["cannot be fetched", "cancelled"])];
    if (!refusal) return expect(after).toMatchObject(expected);
    expect(
      this.excuses.some((excuse) => refusal.includes(excuse)),
      refusal,
    ).toBe(true);
    expect(after).toEqual(before);
  }
}

const ACTIONS: Record<string, (trial: Trial) => Promise<unknown>> = {
  async load(trial) {
    const files = trial.pick(DATA);
    await trial.call(() => trial.app.call("load", files), { data: { files } });
  },
  async fetch(trial) {
    const data = { urls: [`${trial.app.url}remote.csv`] };
    await trial.call(() => trial.app.call("setState", { data, view: null, selection: [] }), { data });
  },
  async junk(trial) {
    await trial.call(() => trial.app.call("load", [{ name: "junk.json", content: "{" }]), { never: true }, "junk.json");
  },
  async add(trial) {
    const before = await trial.app.call("getState");
    const suits = before.data.files.some(({ content }) => content.includes("n0,n1\nn1,n2"));
    await trial.rest(trial.app.drop({ "teams.csv": TEAMS }));
    trial.excuses = ["teams.csv"];
    const after = await trial.app.call("getState");
    expect({ ...after, data: null }).toEqual({ ...before, data: null });
    const isAdded = after.data.files.some(({ name }) => name === "teams.csv");
    // With a stalled request, the drop may have been cancelled.
    if (isAdded || !trial.isStalling) expect(isAdded).toBe(suits);
  },
  async set(trial) {
    const change = trial.pick([
      { view: trial.pick(["euclidean", "hyperbolic", "spherical", "toroidal"]) },
      { style: { graticule: trial.pick([true, false]), node_size: trial.pick(["degree", null]) } },
      { embedding: { seed: trial.pick([1, 2, 3]) }, manifold: { grid: trial.pick([8, 10]) } },
      { camera: { centre: [0, 0], zoom: 1.5, turn: 0, tilt: 0 } },
    ]);
    await trial.call(() => trial.app.call("setState", change), "camera" in change ? {} : change, "needs a graph");
  },
  async pick(trial) {
    const { places, layers, nodes } = await trial.app.call("result");
    const selection = [trial.pick(places?.map(({ id }) => id) ?? layers?.map(({ name }) => name) ?? nodes)];
    await trial.call(() => trial.app.call("select", selection), { selection });
  },
  async undo(trial) {
    await trial.rest(trial.app.page.keyboard.press(trial.pick(["Control+z", "Control+z", "Control+y"])));
  },
  async export(trial) {
    const kind = trial.pick(["png", "svg", "csv"]);
    const exported = () =>
      trial.app.exported(kind, { width: 120 }).then(({ length }) => expect(length).toBeGreaterThan(20));
    const earlier = trial.excuses;
    await trial.call(exported, await trial.app.call("getState"), "the GPU failed", "ended its worker");
    trial.excuses.push(...earlier);
  },
  async reload(trial) {
    const [before, network] = [await trial.app.call("getState"), trial.network];
    // The work may need any part to open. Those that it does not need are then still missing.
    [trial.network, trial.isGpuBroken, trial.excuses] = ["up", false, []];
    await trial.app.page.reload();
    await trial.rest();
    trial.network = network;
    expect(await trial.app.call("getState")).toEqual(before);
  },
};

const FAULTS: Record<string, (trial: Trial) => unknown> = {
  none: () => {},
  "lost device": (trial) => {
    trial.isGpuBroken = true;
    return trial.app.page.evaluate(() => faults.loseContexts());
  },
  "bad shaders": async (trial) => {
    trial.isGpuBroken = true;
    await setFaults(trial.app.page, { badShaders: trial.pick([["webgpu"], ["webgpu", "webgl"]]) });
    // The shaders in use are compiled already, and a new context compiles them again.
    await trial.app.page.evaluate(() => faults.loseContexts());
  },
  "killed worker": (trial) =>
    trial.app.page.evaluate((delay) => void setTimeout(faults.killWorkers, delay), trial.pick([0, 5, 30])),
  "failed requests": (trial) => (trial.network = "failing"),
  "stalled requests": (trial) => (trial.network = "stalled"),
  async repair(trial) {
    trial.network = "up";
    await setFaults(trial.app.page, { badShaders: [] });
    await trial.app.page.evaluate(() => document.querySelector(".drawing-failure button")?.click());
  },
};

async function check(trial: Trial, reference: App) {
  const { app } = trial;
  const { page } = app;
  const session = String(await app.exported("session"));
  const [state, result] = [await app.call("getState"), await app.call("result")];
  await reference.call("load", { name: "work.json", content: session });
  expect([await reference.call("getState"), await reference.call("result")]).toEqual([state, result]);
  await reference.call("load", {
    name: "work.json",
    content: JSON.stringify({ ...JSON.parse(session), result: null }),
  });
  expect(await reference.call("result"), "the result is that of the state").toEqual(result);

  // A fault that was set off during the step may still be playing out, so the page is looked at until it is right.
  await expect(async () => {
    await trial.rest();
    const failure = await page.locator(".drawing-failure [role=alert]").allTextContents();
    const alerts = await page.locator(".alert [role=alert]").allTextContents();
    if (trial.network !== "up") trial.excuses.push("cannot be fetched");
    const isTrue = (alert: string) =>
      trial.excuses.some((excuse) => alert.toLowerCase().includes(excuse.toLowerCase()));
    expect(alerts.filter((alert) => !isTrue(alert))).toEqual([]);
    expect(await page.locator("html").getAttribute("data-state")).toBe(alerts[0] || failure[0] ? "error" : "ready");
    const { width, height } = await app.canvas.boundingBox();
    await reference.page.setViewportSize({ width: Math.round(width), height: Math.round(height) });
    if (failure.length === 0)
      return expect(difference(await app.pixels(), await reference.pixels())).toBeLessThan(0.002);
    expect(trial.isGpuBroken).toBe(true);
    const texts = await page.locator(".stand-in text").allTextContents();
    if (failure[0].includes("Nothing is drawn")) return expect(texts).toEqual([]);
    const drawn = await reference.page.evaluate(async () => {
      const svg = new DOMParser().parseFromString(await (await window.geodesica.export("svg")).text(), "image/svg+xml");
      return [...svg.querySelectorAll("text")].map((text) => text.textContent);
    });
    expect(texts).toEqual(drawn);
  }).toPass({ intervals: [200], timeout: 20_000 });
}

for (const seed of (process.env.CHAOS_SEEDS ?? "1").split(",").map(Number)) {
  test(`any use among any failures, WebGPU's too, leaves the right picture or a true message (seed ${seed})`, async ({
    app,
    page,
    browser,
  }) => {
    const { pick, shuffled } = generator(seed);
    const trial = new Trial(app, pick);
    // The page's own limit on a stall is tested elsewhere, and would take too long here.
    async function stall(route: Route) {
      trial.isStalling = true;
      await new Promise((resolve) => setTimeout(resolve, 2000));
      await route.abort().catch(() => {});
    }
    const answer = (route: Route, whenUp: () => Promise<void>) =>
      ({ up: whenUp, failing: () => route.abort(), stalled: () => stall(route) })[trial.network]();
    await page.route("**/remote.csv", (route) => answer(route, () => route.fulfill({ body: DATA[1][0].content })));
    // The page is never idle for long enough to fetch these, so that the worker must.
    await page
      .context()
      .route(LATER_PARTS, (route) =>
        route.request().resourceType() === "fetch" ? route.abort() : answer(route, () => route.fallback()),
      );
    await injectFaults(page);
    await app.open("?example=dodecahedron&view=euclidean&ui=minimal");
    await app.call("load", DATA[0]);
    const reference = new App(
      await browser.newPage({ viewport: page.viewportSize(), reducedMotion: "reduce" }),
      app.url,
    );
    await reference.open("?example=unemployment&ui=minimal&renderer=webgl");

    // Every action and every fault comes up several times, in a random order.
    const repeated = (names: string[], times: number) => shuffled(Array(times).fill(names).flat());
    const faultNames = repeated([...Object.keys(FAULTS), "repair"], 4);
    for (const action of repeated([...Object.keys(ACTIONS), "set"], 3)) {
      const fault = faultNames.pop();
      await test.step(`${fault}, ${action}`, async () => {
        if (process.env.CHAOS_SEEDS) console.log(seed, fault, action);
        trial.isStalling = false;
        await FAULTS[fault](trial);
        await ACTIONS[action](trial);
        await check(trial, reference);
      });
    }
    await reference.page.close();
  });
}
