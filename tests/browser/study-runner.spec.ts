// What a participant's slips and a failing GPU do to a session.

import { expect, type Page } from "@playwright/test";
import { type App, test } from "./support/app";
import { asked, press, study, STORED_STUDY } from "./support/study";

test.use({ viewport: { width: 820, height: 520 } });

/** Opens the stored study with a receiver, and gives what is posted to that. */
async function open({ page, url }: App, settings: string) {
  const [published, posted] = [JSON.parse(study("publish", STORED_STUDY)), []];
  published.setup.receiver = "./save";
  await page.route(`${url}study/public.json`, (route) => route.fulfill({ json: published }));
  await page.route(`${url}study/save`, (route) => {
    posted.push(route.request().postDataJSON());
    return route.fulfill({ json: { slot: 0 } });
  });
  await page.goto(`${url}study/run.html?study=public.json&${settings}`);
  return posted;
}

const heading = (page: Page) => page.getByRole("heading", { level: 2 });

test("adding #preview to an open study starts a preview, and removing it goes back", async ({ app, page }) => {
  const posted = await open(app, "renderer=webgl");
  await heading(page).waitFor();
  await page.evaluate("location.hash = 'preview'");
  await expect(page.getByText("Preview", { exact: true })).toBeVisible();
  await press(page, "I agree");
  await expect(heading(page)).toHaveText("Before you start");
  expect([posted, await page.evaluate("localStorage.length")]).toEqual([[], 0]);

  await page.evaluate("location.hash = ''");
  await press(page, "I agree");
  await expect.poll(() => posted.flatMap(({ records }) => records)).toMatchObject([{ kind: "start" }]);
});

test("a double click, a double Enter or a held Enter goes one step on, and not two", async ({ app, page }) => {
  await open(app, "renderer=webgl#preview");
  // Every button lies where the last one was.
  await page.addStyleTag({ content: "button.primary { position: fixed; inset: 0 0 0 60%; z-index: 1 }" });
  const doubleClick = async (then: string) => {
    await page.mouse.click(700, 300);
    await expect(page.getByRole("button", { name: then, exact: true })).toBeEnabled();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await expect(page.getByRole("button", { name: then, exact: true })).toBeVisible();
  };
  await heading(page).waitFor();
  await doubleClick("Continue");
  await doubleClick("Start the practice");
  await press(page, "Start the practice");
  await asked(page);
  await page.getByRole("radio").first().check();
  await doubleClick("Next");
  await expect(page.getByRole("status")).toContainText("The answer is");

  await page.goto(page.url().replace("#", "&question=practice.path-length.1&condition=euclidean#"));
  await asked(page);
  await page.getByRole("radio").first().check();
  // A click from the keyboard has no count, like these two.
  await page.getByRole("button", { name: "Check" }).evaluate(async (button) => {
    button.focus();
    button.click();
    await Promise.resolve();
    button.click();
  });
  await expect(page.getByRole("status")).toContainText("The answer is");
  const isHeldBack = await page
    .getByRole("button", { name: "Next" })
    .evaluate(
      (button) =>
        !button.dispatchEvent(
          new KeyboardEvent("keydown", { key: "Enter", repeat: true, bubbles: true, cancelable: true }),
        ),
    );
  expect(isHeldBack).toBe(true);
  await press(page, "Next");
  await expect(heading(page)).toHaveText("End of the preview");
});
