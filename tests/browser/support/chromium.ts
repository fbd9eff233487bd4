// How the tests, benchmarks and screenshots start Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function onPath(...names: string[]): string | undefined {
  return names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** Chromium without its windows and menus, in which the tests take a third less CPU time. */
export const headlessShell = process.env.CHROMIUM ?? onPath("chromium-headless-shell");

export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome"),
  // Both back ends, in software. Without the two Vulkan flags, WebGPU draws nothing and says nothing.
  args: [
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
  ],
};
