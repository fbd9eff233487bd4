import { resolve } from "node:path";
import { defineConfig, type InlineConfig, mergeConfig } from "vite";
import { type Entries, packed, placed, preloaded } from "./scripts/build-pages.ts";
import { rebuiltWasm } from "./scripts/rebuild-wasm.ts";

/** Pages that share dist/assets/. Each names its script from the root, as in `/www/main.ts`. */
const PAGES: Entries = {
  "index.html": "index.html",
  "study/index.html": "www/study/index.html",
};

/** ES modules for other people's pages, which share dist/assets/ too. */
const MODULES: Entries = {
  "geodesica.js": "www/embed/library.ts",
  "client.js": "www/embed/client.ts",
};

/** Pages and classic scripts of one file each, with their styles and wasm inside. */
const PACKED: Entries = {
  "viewer.html": "index.html",
  "study/run.html": "www/study/run.html",
  "study/jspsych.js": "www/study/jspsych.ts",
};

const common: InlineConfig = {
  // Relative URLs let the site live under any sub-path.
  base: "./",
  publicDir: false,
  // A sandboxed frame can start only a classic worker, from a blob.
  worker: { format: "iife" },
  build: {
    // The oldest browsers that www/embed/modules.ts lets in.
    target: ["chrome111", "firefox121", "safari16.4"],
    reportCompressedSize: false,
    // Packing is slow by nature, and need not be reported as a fault.
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
};

const pages = Object.keys(PAGES).map((name) => [name.replace(/\.html$/, "").replaceAll("/", "-"), resolve(name)]);

export default defineConfig(
  mergeConfig(common, {
    plugins: [
      placed(PAGES),
      preloaded("index.html", /(viewer_bg|0-core)-.*\.wasm$/),
      packed(PACKED, common),
      rebuiltWasm(),
    ],
    build: {
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      rolldownOptions: {
        input: { ...Object.fromEntries(pages), ...MODULES },
        preserveEntrySignatures: "exports-only",
        output: { entryFileNames: ({ name }) => (name in MODULES ? name : "assets/[name]-[hash].js") },
      },
    },
    // The study builder is named from the root only in a build, so the scan for dependencies is told where it is.
    optimizeDeps: { entries: Object.values(PAGES) },
    server: { watch: { ignored: ["**/target/**", "**/.venv/**"] } },
  } satisfies InlineConfig),
);
