// The builder's draft: what it keeps, what it reopens, and how it fails.

import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { App, test } from "./support/app";
import { asked, press, readJson, saved, STORED_STUDY } from "./support/study";

test.use({ viewport: { width: 1040, height: 560 } });

const BUILDER = "study/index.html?renderer=webgl";
const ring = (name: string) => {
  const edges = Array.from({ length: 14 }, (_, node) => `n${node},n${(node + 1) % 14}\n`);
  return { name, mimeType: "text/csv", buffer: Buffer.from(`source,target\n${edges.join("")}`) };
};
const ownGraphs = (page: Page) => page.getByRole("list", { name: "Your graphs" }).getByRole("listitem");

test("the builder keeps its draft, and reopens the page that it publishes", async ({ app, page, context }, info) => {
  await page.goto(app.url + BUILDER);
  await page.setInputFiles("input[type=file]", ["z.csv", "b.csv", "c.csv", "a.csv"].map(ring));
  await page.getByRole("button", { name: "Remove b.csv" }).dblclick({ delay: 50 });
  await expect(ownGraphs(page)).toHaveText(["z.csv", "c.csv", "a.csv"]);
  const unwanted = ["Neighbours of a degree", "Common neighbours", "Size", "Most frequent degree", "Reachable nodes"];
  for (const name of ["Remove c.csv", "Hyperbolic", "Sphere", ...unwanted]) await press(page.locator(".panel"), name);
  await page.getByText("Texts", { exact: true }).click();
  await page.getByLabel("Consent").fill(" ");
  await press(page, "Save page");
  await expect(page.getByRole("alert")).toContainText("consent text is empty");
  const before = readJson(await saved(page, "Save study file", info));

  // The field still has the focus at the reload.
  await page.getByLabel("Consent").fill("I agree to this.");
  await page.reload();
  await app.ready();
  await expect(ownGraphs(page)).toHaveText(["z.csv", "a.csv"]);
  before.setup.texts.consent = "I agree to this.";
  expect(readJson(await saved(page, "Save study file", info))).toEqual(before);
  const published = await saved(page, "Save page", info);

  // A new tab starts from the latest draft, and what is opened there leaves the first tab's alone.
  const other = new App(await context.newPage(), app.url);
  await other.open(BUILDER);
  await expect(ownGraphs(other.page)).toHaveText(["z.csv", "a.csv"]);
  await other.choose([STORED_STUDY]);
  await expect(ownGraphs(other.page)).toHaveCount(0);
  await page.reload();
  expect(await asked(page)).toBe("z.path-length.1");
  await press(other.page, "Undo");
  await expect(ownGraphs(other.page)).toHaveText(["z.csv", "a.csv"]);

  await other.choose([STORED_STUDY]);
  await other.choose([published]);
  expect(readJson(await saved(other.page, "Save study file", info))).toEqual(before);
  // Its graphs make the same study again.
  for (const label of ["4", "3"]) await other.page.getByLabel("Instances").selectOption({ label });
  await other.ready();
  expect(readJson(await saved(other.page, "Save study file", info))).toEqual(before);

  const whole = readFileSync(published, "utf8");
  const buffer = Buffer.from(whole.slice(0, whole.indexOf('"sequences"')));
  await other.page.setInputFiles("input[type=file]", { name: "cut.html", mimeType: "text/html", buffer });
  await expect(other.page.getByRole("alert")).toContainText(/cut.html.*this study is damaged/);
});

test("a builder whose engine is a login page, or whose worker dies in silence, says so", async ({ app, page }) => {
  await page.route("**/*-core-*.wasm", (route) => route.fulfill({ contentType: "text/html", body: "<html>Log in" }));
  await page.goto(app.url + BUILDER);
  await expect(page.getByRole("alert")).toContainText("login portal");

  await page.unrouteAll();
  await page.clock.install();
  await page.addInitScript(() => {
    Worker.prototype.postMessage = function () {
      this.terminate();
      console.log("ended");
    };
  });
  await Promise.all([page.waitForEvent("console", (said) => said.text() === "ended"), page.goto(app.url + BUILDER)]);
  await page.clock.runFor(70_000);
  await expect(page.getByRole("alert")).toContainText("stopped answering");
  await expect(page.locator("html")).toHaveAttribute("data-state", "error");
});
