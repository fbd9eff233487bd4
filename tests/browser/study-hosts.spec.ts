// One question of a study inside other people's pages.

import { mkdirSync, writeFileSync } from "node:fs";
import { expect, type TestInfo } from "@playwright/test";
import { type App, test } from "./support/app";
import { host } from "./support/host";
import { EXAMPLE, RELEASES, revisitHost } from "./support/revisit";
import { asked, explore, inRepository, press, readJson, STORED_STUDY, study } from "./support/study";

test.use({ viewport: { width: 720, height: 480 } });

/** Serves the stored study's page, and some other files, beside the site's. */
async function publish({ page, url }: App, info: TestInfo, name: string, others: Record<string, string> = {}) {
  mkdirSync(info.outputDir, { recursive: true });
  study("publish", STORED_STUDY, "-o", info.outputPath("index.html"));
  for (const [served, path] of Object.entries({ [name]: info.outputPath("index.html"), ...others })) {
    await page.route(
      (address) => address.href.split("?")[0] === url + served,
      (route) => route.fulfill({ path }),
    );
  }
}

function sessionsIn(exported: unknown, info: TestInfo) {
  writeFileSync(info.outputPath("export.json"), JSON.stringify(exported));
  return JSON.parse(study("analyze", STORED_STUDY, info.outputPath("export.json"))).sessions;
}

test("one stimulus by URL goes to a sandboxed frame's parent until that confirms it", async ({ app, page }) => {
  const headers = { "access-control-allow-origin": "*" };
  await page.route(`${app.url}public.json`, (route) =>
    route.fulfill({ body: study("publish", STORED_STUDY), headers }),
  );
  const address = "study/run.html?study=../public.json&question=plane-small.size.1&participant=7&condition=";
  await host(
    app,
    `<script>heard = []; addEventListener("message", ({ data }) => heard.push(data))</script>
     <iframe sandbox="allow-scripts" width="700" height="460" src="${address}toroidal"></iframe>`,
  );
  const frame = page.frameLocator("iframe");
  expect(await asked(frame)).toBe("plane-small.size.1");
  await frame.getByRole("radio").last().check();
  await press(frame, "Next");
  await page.waitForFunction("heard.length > 2");
  const [shown, first, again] = await page.evaluate("heard");
  expect([shown.format, again]).toEqual(["geodesica/shown", first]);
  expect(first).toMatchObject({ participant: { participant: "7" }, slot: null, records: [{ condition: "toroidal" }] });
  await expect(frame.getByText("Your answers are saved")).toHaveCount(0);
  await page.evaluate((ids) => frames[0].postMessage({ format: "geodesica/saved", ids }, "*"), [first.records[0].id]);
  await expect(frame.getByText("Your answers are saved")).toBeVisible();

  // A whole study resumes there too, with no storage.
  await host(
    app,
    `<iframe sandbox="allow-scripts" width="810" height="510" src="study/run.html?study=../public.json&renderer=webgl"></iframe>`,
  );
  await press(frame, "I agree");
  await frame.getByText("Before you start").waitFor();
  await Promise.all([page.waitForEvent("framenavigated"), page.frames()[1].evaluate("location.reload()")]);
  await expect(frame.getByRole("heading", { level: 2 })).toHaveText("Before you start");

  await page.goto(`${app.url}${address}flat&renderer=webgl`);
  await expect(page.getByRole("alert")).toContainText("must be one of euclidean");
});

test("the example runs in the real jsPsych", async ({ app, page }, info) => {
  const files = { "jspsych.html": "docs/study/jspsych.html", "jspsych.js": "dist/study/jspsych.js" };
  for (const path of ["jspsych/css/jspsych.css", "jspsych/dist/index.browser.js"]) files[path] = `node_modules/${path}`;
  await publish(
    app,
    info,
    "lab/index.html",
    Object.fromEntries(Object.entries(files).map(([name, path]) => [`lab/${name}`, inRepository(path)])),
  );
  const complaints = [];
  page.on("console", (message) => message.location().url.includes("jspsych") && complaints.push(message.text()));
  await page.goto(`${app.url}lab/jspsych.html?PROLIFIC_PID=p2`);
  const [frame, download, given] = [page.frameLocator("iframe"), page.waitForEvent("download"), []];
  for (const number of [1, 2, 3]) {
    await expect(page.locator("iframe")).toHaveAttribute("src", new RegExp(`path-length.${number}`));
    const question = await asked(frame);
    await frame.getByRole("radio").nth(number).check();
    given.push({ trial_type: "geodesica", question, response: await frame.locator("label").nth(number).innerText() });
    await press(frame, "Next");
  }
  const rows = readJson(await (await download).path());
  expect(rows).toMatchObject(given);
  expect(rows.map(({ rt }) => rt > 0)).toEqual([true, true, true]);
  expect([await page.locator("iframe").count(), complaints]).toEqual([0, []]);
  expect(sessionsIn(rows, info)).toMatchObject([{ participant: "p2", answered: 3, counted: true }]);
});

/** Opens a reVISit of one release, and gives a function that opens one of the example's components in it. */
async function startRevisit(app: App, info: TestInfo, release: keyof typeof RELEASES) {
  const { page } = app;
  await publish(app, info, EXAMPLE.baseComponents.geodesica.path);
  await host(app, `<iframe width="700" height="460"></iframe>`);
  await page.evaluate(revisitHost, [EXAMPLE, RELEASES[release]]);
  return async (name: string, checkpoint?: unknown) => {
    await page.evaluate((given) => window.open(...given), [name, checkpoint]);
    await page.waitForFunction("tags.includes('PROVENANCE')");
    expect(await asked(page.frameLocator("iframe"))).toBe(EXAMPLE.components[name].parameters.question);
  };
}

test("in the oldest reVISit the example can be finished, and is one participant's", async ({ app, page }, info) => {
  const open = await startRevisit(app, info, "2.2.0");
  for (const name of EXAMPLE.sequence.components[0].components) {
    await open(name);
    expect(await page.evaluate("next()")).toBe(false);
    await page.frameLocator("iframe").getByRole("radio").first().check();
    await page.waitForFunction("given");
    expect(await page.evaluate("next()")).toBe(true);
  }
  expect(sessionsIn([await page.evaluate("participant")], info)).toMatchObject([
    { participant: "p1", parameters: { STUDY_ID: "s1" }, status: "complete", answered: 3, duplicates: 0 },
  ]);

  await page.goto(`${app.url}study/index.html?renderer=webgl`);
  await app.choose([STORED_STUDY, info.outputPath("export.json")]);
  await expect(page.getByLabel("Participant", { exact: true }).locator("option")).toHaveText(["p1"]);
  await expect(page.getByLabel("Trial", { exact: true }).locator("option")).toHaveCount(3);
});

test("in the newest reVISit the example gives its answers, and is replayed", async ({ app, page }, info) => {
  const { response } = EXAMPLE.baseComponents.geodesica;
  const [open, frame] = [await startRevisit(app, info, "2.4.4"), page.frameLocator("iframe")];
  // Chromium shades a rounded corner a level differently when it repaints it.
  const style = ".display { outline: none } * { border-radius: 0 !important }";
  const look = () => frame.locator(".display").screenshot({ style });

  await open("disk");
  await explore(page, frame);
  expect(await page.evaluate("[tags[0], tags.includes('ANSWERS')]")).toEqual(["WINDOW_READY", false]);
  for (const index of [0, 2]) await frame.getByRole("radio").nth(index).check();
  const marked = await frame.locator("label").nth(2).innerText();
  await expect.poll(() => page.evaluate("given?.answer")).toBe(marked);
  expect(await page.evaluate("Object.keys(given)")).toEqual(response.map(({ id }) => id));
  const [{ nodes, root, current }, before] = [await page.evaluate("graph"), await look()];
  let last = nodes[root];
  while (last.children.length > 0) last = nodes[last.children[0]];
  expect([last.id, last.state.type, nodes[last.parent].children]).toEqual([current, "checkpoint", [current]]);

  await page.evaluate("next()");
  await open("plane");
  await frame.getByRole("radio").first().check();
  await page.waitForFunction("next()");
  const participant = await page.evaluate("participant");
  expect(sessionsIn(participant.answers, info)).toMatchObject([{ answered: 2, counted: true }]);
  expect(sessionsIn([participant], info)).toMatchObject([{ participant: "p1", answered: 2, status: "partial" }]);

  await open("disk", last.state.val);
  await expect(frame.getByRole("radio").nth(2)).toBeChecked();
  await expect.poll(async () => (await look()).equals(before)).toBe(true);
});
