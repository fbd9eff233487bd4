// A study from its builder, through a participant, to its replay.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { test } from "./support/app";
import { count } from "./support/pixels";
import { serve } from "./support/site";
import {
  asked,
  explore,
  inRepository,
  press,
  readJson,
  saved,
  startReceiver,
  STORED_STUDY,
  study,
} from "./support/study";

test.use({ viewport: { width: 820, height: 520 } });

async function violations(page: Page) {
  return (await new AxeBuilder({ page }).analyze()).violations.map(({ id, nodes }) => [id, nodes[0].html]);
}

const linesOf = (path: string) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Opens a study and its responses in the builder, and checks where each trial with a camera ends. */
async function expectReplays(page: Page, site: string, files: [string, string]) {
  await page.goto(`${site}study/index.html?renderer=webgl`);
  await page.setInputFiles("input[type=file]", files);
  const trials = linesOf(files[1]).flatMap(({ records }) => records.filter((record) => record.events));
  const moved = [...trials.entries()].filter(([, trial]) => trial.camera);
  for (const [index, trial] of moved) {
    await page.getByLabel("Trial", { exact: true }).selectOption({ index });
    await page.getByRole("slider").fill(String(Math.ceil(trial.time_ms)));
    await expect(page.getByRole("status")).toHaveText("Ends on the logged camera.");
    expect(JSON.parse(await page.locator("[data-camera]").getAttribute("data-camera"))).toEqual(trial.camera);
  }
  await page.getByRole("slider").fill("0");
  await expect(page.locator("[data-camera]")).toHaveAttribute("data-camera", "null");
  return moved.map(([, trial]) => trial.condition);
}

test("the usual study survives a reload and failing uploads, and is replayed", async ({ page, site }, info) => {
  const [file, responses] = [info.outputPath("study.json"), info.outputPath("responses.jsonl")];
  mkdirSync(info.outputDir, { recursive: true });
  const pages = await serve(pathToFileURL(`${info.outputDir}/`));
  let receiver = await startReceiver(info.outputDir);
  try {
    study("new", "--receiver", `${receiver.url}save`, "--completion-code", "C0DE", "-o", file);
    study("publish", file, "-o", info.outputPath("index.html"));
    const { questions, sequences } = readJson(file);
    let losesReplies = false;
    await page.route(`${receiver.url}save`, async (route) => {
      if (!losesReplies) return route.fallback();
      await route.fetch().catch(() => {});
      return route.abort();
    });
    // The first slot goes to someone else.
    const start = { format: "geodesica/responses", session: "other", records: [] };
    expect(await (await page.request.post(String(receiver.url), { data: start })).json()).toEqual({ slot: 0 });
    expect((await page.request.post(String(receiver.url), { data: "junk" })).status()).toBe(400);

    expect(await (await page.request.get(`${receiver.url}study.json`)).text()).toMatch(/^<!doctype html>/);

    const participant = { PROLIFIC_PID: "p1", STUDY_ID: "s1", SESSION_ID: "e1" };
    await page.goto(`${pages.url}?renderer=webgl&${new URLSearchParams(participant)}`);
    expect(JSON.parse(await page.locator("#study").textContent()).questions.filter((one) => "answer" in one)).toEqual(
      [],
    );
    await press(page, "I agree");
    await page.setViewportSize({ width: 800, height: 520 });
    await expect(page.getByRole("alert")).toContainText("enlarge");
    await page.setViewportSize({ width: 820, height: 520 });
    await press(page, "Continue");

    const given = [];
    for (const { condition, questions: indices } of sequences[1]) {
      await press(page, "Start the practice");
      for (const _ of ["one", "two"]) {
        await asked(page);
        await page.getByRole("radio").first().check();
        await press(page, "Check");
        await expect(page.getByRole("status")).toContainText("The answer is");
        await press(page, "Next");
      }
      await press(page, "Start the questions");
      for (const [place, index] of indices.entries()) {
        const { id, options, answer } = questions[index];
        if (given.length === 5) losesReplies = true;
        if (given.length === 12) losesReplies = false;
        if (given.length === 20 || given.length === 50) await receiver.stop();
        if (given.length === 28) receiver = await startReceiver(info.outputDir, receiver.url.port);
        expect(await asked(page)).toBe(id);
        // A question takes the setting as it begins, and this is for the next one.
        if (place === 0) await page.emulateMedia({ reducedMotion: "no-preference" });
        if (given.length === 24) {
          await page.reload();
          expect(await asked(page)).toBe(id);
        }
        if (place === 1) {
          await expect(page.locator("canvas[data-view]")).toHaveAttribute("data-view", condition);
          await page.evaluate(() => ["blur", "focus"].forEach((type) => dispatchEvent(new Event(type))));
          await explore(page);
        }
        // Every third answer is wrong.
        const option = (options.indexOf(answer) + Number(place % 3 === 0)) % 4;
        given.push([id, condition, options[option]]);
        await page.getByRole("radio").nth(option).press("Space");
        await page.keyboard.press("Enter");
      }
      // Every statement must be rated.
      await press(page, "Continue");
      await expect(page.getByRole("radiogroup")).toHaveCount(10);
      await page
        .getByRole("radio", { name: "Agree", exact: true })
        .evaluateAll((all) => all.forEach((one) => one.click()));
      await press(page, "Continue");
    }
    await page.getByLabel("Your age").selectOption("26–35");
    await press(page, "Finish");
    await expect(page.getByRole("heading", { name: "not saved yet" })).toBeVisible();
    expect(await page.locator("#app").innerHTML()).not.toContain("C0DE");
    receiver = await startReceiver(info.outputDir, receiver.url.port);
    await page.evaluate(() => dispatchEvent(new Event("online")));
    await expect(page.getByRole("link")).toHaveAttribute(
      "href",
      "https://app.prolific.com/submissions/complete?cc=C0DE",
    );

    const lines = linesOf(responses);
    const records = lines.flatMap((line) => line.records);
    const trials = records.filter(({ kind }) => kind === "trial");
    expect(trials.map(({ question, condition, answer }) => [question, condition, answer])).toEqual(given);
    expect([given.length, records.length, new Set(records.map(({ id }) => id)).size]).toEqual([54, 65, 65]);
    for (const line of lines) expect(line).toMatchObject({ participant, slot: 1 });
    expect(trials.flatMap(({ reloads }, index) => (reloads > 0 ? [index] : []))).toEqual([24]);
    expect(trials[1]).toMatchObject({ renderer: "webgl", animated: true, pixel_ratio: 1 });
    const logged = ["blur", "focus", "hover", "grab", "release", "recenter", "reset", "zoom", "pan", "choose"];
    expect(new Set(trials[1].events.map(({ type }) => type))).toEqual(new Set(logged));

    const { sessions, comparisons } = JSON.parse(study("analyze", file, responses));
    expect(sessions).toMatchObject([{ participant: "p1", status: "complete", answered: 54, duplicates: 0 }]);
    expect(comparisons[0].conditions.map(({ mean }) => mean)).toEqual([2 / 3, 2 / 3, 2 / 3]);
    expect(await expectReplays(page, site, [file, responses])).toEqual(sequences[1].map((block) => block.condition));
  } finally {
    pages.close();
    await receiver.stop();
  }
});

test("what version 1 of a study stored still replays", async ({ page, site }) => {
  const conditions = await expectReplays(page, site, [
    STORED_STUDY,
    inRepository("tests/stored/v1-study-responses.jsonl"),
  ]);
  expect(new Set(conditions).size).toBe(4);
});

test("the builder makes the command's study, and its page falls back on a download", async ({ app, page }, info) => {
  await page.setViewportSize({ width: 1040, height: 560 });
  await app.openAny();
  const builder = await page.getByRole("link", { name: "Build a user study" }).evaluate((link) => link.href);
  await page.goto(`${builder}?renderer=webgl`);
  await page.setInputFiles("input[type=file]", {
    name: "pair.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("source,target\na,b\n"),
  });
  await expect(page.getByRole("alert")).toContainText('"pair" is too small');
  await press(page, "Remove pair.csv");
  const graph = inRepository("www/examples/miserables.graphml");
  await app.choose([graph]);
  for (const name of [
    "Plane",
    "Hyperbolic",
    "Neighbours of a degree",
    "Common neighbours",
    "Size",
    "Most frequent degree",
    "Reachable nodes",
  ]) {
    await press(page.locator(".panel"), name);
  }
  await app.ready();
  expect(await asked(page)).toBe("miserables.path-length.1");
  const picture = PNG.sync.read(await app.canvas.screenshot());
  expect(count(picture, (red, green, blue) => red === 0x56 && green === 0xb4 && blue === 0xe9)).toBeGreaterThan(500);

  const title = "</script><img src=x onerror=alert(1)> $&";
  for (const section of ["Stimuli", "Texts", "Results"]) await page.getByText(section, { exact: true }).click();
  await page.getByLabel("Title").fill(title);
  await page.getByLabel("Statements to rate").fill("");
  await page.getByLabel("Prolific completion code").fill("C0DE");
  for (const name of ["Pan", "Recentre"]) await press(page, name);
  expect(await violations(page)).toEqual([]);
  const file = await saved(page, "Save study file", info);
  const expected = JSON.parse(study("new", graph, "--conditions", "spherical", "--tasks", "path-length"));
  expect({ ...readJson(file), setup: null }).toEqual({ ...expected, setup: null });

  await page.goto(`file://${await saved(page, "Save page", info)}?renderer=webgl`);
  expect(JSON.parse(await page.locator("#study").textContent())).toEqual(JSON.parse(study("publish", file)));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
  for (const name of ["I agree", "Continue", "Start the practice"]) await press(page, name);
  await asked(page);
  await page.getByRole("radio").first().check();
  expect(await violations(page)).toEqual([]);
  for (const name of ["Check", "Next", "Start the questions"]) await press(page, name);
  await asked(page);
  await explore(page);
  await page.getByRole("radio").first().check();
  for (const name of ["Next", "Finish"]) await press(page, name);
  await expect(page.getByRole("link")).toHaveCount(0);
  const download = await saved(page, "Download my answers", info);
  await expect(page.getByRole("link")).toHaveCount(1);
  const [header, row] = study("analyze", file, download, "--table", "trials")
    .split("\n")
    .map((line) => line.split(","));
  expect(Object.fromEntries(header.map((name, index) => [name, row[index]]))).toMatchObject({
    pans: "0",
    recenters: "0",
    zooms: "1",
    resets: "1",
  });

  writeFileSync(file, JSON.stringify({ ...expected, version: 2 }));
  await page.goto(`${app.url}study/index.html?renderer=webgl`);
  await page.setInputFiles("input[type=file]", file);
  await expect(page.getByRole("alert")).toContainText("study.json: this release cannot open version 2");
  writeFileSync(file, JSON.stringify({ ...expected, graphs: {} }));
  await page.setInputFiles("input[type=file]", file);
  await expect(page.getByRole("alert")).toContainText("study.json: this study is damaged");
});
