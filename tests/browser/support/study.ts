// What the tests of studies share: the command, the receiver of the docs, and a scripted participant.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { FrameLocator, Page, TestInfo } from "@playwright/test";

export const inRepository = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const STORED_STUDY = inRepository("tests/stored/v1-study.json");

export function study(...parameters: string[]) {
  const options = { encoding: "utf8", stdio: "pipe" } as const;
  return execFileSync(inRepository("target/release/geodesica"), ["study", ...parameters], options);
}

export const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

export async function startReceiver(cwd: string, port = "0") {
  const env = { ...process.env, HOST: "127.0.0.1", PORT: port };
  const child = spawn(process.execPath, [inRepository("docs/study/receiver.mjs")], { cwd, env });
  const [greeting] = await once(child.stdout, "data");
  const ended = once(child, "exit");
  const stop = async () => {
    child.kill();
    await ended;
  };
  return { url: new URL(String(greeting).split(" ").at(-1)), stop };
}

/** Waits for the clock to start, and gives the question's id. */
export function asked(where: Page | FrameLocator) {
  return where.locator("[data-shown=live] [data-question]").getAttribute("data-question");
}

export function press(where: Page | FrameLocator, name: string) {
  return where.getByRole("button", { name, exact: true }).click();
}

/** Presses a button, and gives the path of the file that it downloads. */
export async function saved(page: Page, name: string, info: TestInfo) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  await download.saveAs(info.outputPath(download.suggestedFilename()));
  return info.outputPath(download.suggestedFilename());
}

/** Uses every interaction, and grabs the drawing in the middle of a flight. */
export async function explore(page: Page, where: Page | FrameLocator = page) {
  const box = await where.locator(".display").boundingBox();
  const at = (x: number, y: number) => [box.x + x * box.width, box.y + y * box.height] as const;
  await where.locator(".display").press("Enter");
  await page.mouse.dblclick(...at(0.3, 0.4));
  await press(where, "Reset view");
  await page.mouse.move(...at(0.55, 0.5));
  await page.mouse.wheel(0, -120);
  await page.mouse.dblclick(...at(0.6, 0.3));
  await page.mouse.down();
  await page.mouse.move(...at(0.45, 0.45), { steps: 2 });
  await page.mouse.up();
}
