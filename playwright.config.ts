import { defineConfig } from "@playwright/test";
import { headlessShell, launchOptions } from "./tests/browser/support/chromium";

// Without a GPU, the page's own text and boxes are drawn sooner by the processor than through the emulated one.
const args = [...launchOptions.args, "--disable-gpu-rasterization", "--disable-accelerated-2d-canvas"];

export default defineConfig({
  testDir: "tests/browser",
  // One test leaves a core idle whenever its page waits for its worker or for a frame.
  workers: 2,
  // The Rust and Python tests run at the same time.
  timeout: 360_000,
  expect: { timeout: 90_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions: { executablePath: headlessShell ?? launchOptions.executablePath, args },
    viewport: { width: 1200, height: 760 },
    reducedMotion: "reduce",
    colorScheme: "light",
  },
});
