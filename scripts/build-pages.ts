// The parts of the Vite build that Vite lacks: pages under names of our choice, and builds of one file.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { deflateRawSync } from "node:zlib";
import { build, type InlineConfig, mergeConfig, type Plugin, type Rolldown } from "vite";
import { toBase85 } from "../www/embed/base85.ts";

/** The source of each output, by the output's name. */
export type Entries = Record<string, string>;

/** Vite writes a page where its source is. This shows it each source at the place of its output. */
export function placed(pages: Entries): Plugin {
  const sources = new Map(Object.entries(pages).map(([name, source]) => [resolve(name), source]));
  return {
    name: "placed",
    apply: "build",
    enforce: "pre",
    resolveId: (id) => (sources.has(id) ? id : null),
    load(id) {
      const source = sources.get(id);
      return source === undefined ? null : readFileSync(source, "utf8");
    },
  };
}

/** Has the app's page fetch some assets beside its script, and not after it. */
export function preloaded(page: string, assets: RegExp): Plugin {
  return {
    name: "preloaded",
    transformIndexHtml: (_, { path, bundle = {} }) =>
      Object.keys(path === `/${page}` ? bundle : {})
        .filter((name) => assets.test(name))
        .map((name) => ({
          tag: "link",
          attrs: { rel: "preload", as: "fetch", crossorigin: true, href: `./${name}` },
          injectTo: "head",
        })),
  };
}

/** tools/xz, which scripts/build-wasm builds. It makes the wasm modules a quarter smaller than gzip does. */
const XZ = resolve(process.env.CARGO_TARGET_DIR ?? "target", "bare/examples/xz");

/** A module takes seconds to compress, and several builds hold it. */
const compressed = new Map<string, Promise<{ stdout: Buffer }>>();

/** A URL that holds a file: an image as the browser reads it, and anything else as www/embed/assets.ts does. */
async function dataUrl(path: string): Promise<string> {
  if (path.endsWith(".svg")) return `data:image/svg+xml;base64,${readFileSync(path, "base64")}`;
  const run = compressed.get(path) ?? promisify(execFile)(XZ, [path], { encoding: "buffer", maxBuffer: Infinity });
  compressed.set(path, run);
  return `data:application/x-xz;base85,${toBase85((await run).stdout)}`;
}

const packedAssets: Plugin = {
  name: "packed-assets",
  enforce: "pre",
  load: async (id) => (id.endsWith("?url") ? `export default "${await dataUrl(id.slice(0, -"?url".length))}";` : null),
  transformIndexHtml: {
    order: "pre",
    async handler(html) {
      const icon = /(?<=<link rel="icon" href=")\/[^"]*/.exec(html)?.[0];
      return icon ? html.replace(icon, await dataUrl(`.${icon}`)) : html;
    },
  },
};

/** A script as www/embed/loader.ts reads it: the code compressed, and then the assets in it, which already are. */
function packedScript(script: string): string {
  const asset = /(?<=data:application\/x-xz;base85,)[^"'`]+/g;
  if (script.includes("\0")) throw new Error("the script has a NUL, which marks the place of an asset");
  const code = toBase85(deflateRawSync(script.replaceAll(asset, "\0"), { level: 9 }));
  return `<script type="text/plain" id="packed-script">${[code, ...(script.match(asset) ?? [])].join(" ")}</script>`;
}

/** A page with its script and its styles inside. */
function inlined(html: string, script: string, css: string, loader: string): string {
  const scripts = `${packedScript(script)}<script>${loader}</script>`;
  const [head, body] = html
    .replaceAll(/<script type="module"[^>]*><\/script>|<link rel="stylesheet"[^>]*>/g, "")
    // The page is in error unless a script runs to say otherwise.
    .replace(/(<html[^>]*)data-state="working"([^]*?<meta charset[^>]*>)/, (_, before: string, after: string) => {
      return `${before}data-state="error"${after}<script>document.documentElement.dataset.state="working"</script>`;
    })
    .split("</head>");
  return `${head}<style>${css}</style></head>${body?.replace("</body>", () => `${scripts}</body>`)}`;
}

async function pack(source: string, config: InlineConfig): Promise<string> {
  const isPage = source.endsWith(".html");
  const own: InlineConfig = {
    configFile: false,
    mode: "packed",
    logLevel: "warn",
    resolve: { alias: { "./engine-parts": "./engine-whole" } },
    build: {
      write: false,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      modulePreload: false,
      // A classic script adds its own styles.
      cssCodeSplit: !isPage,
      rolldownOptions: { input: source, output: isPage ? { codeSplitting: false } : { format: "iife" } },
    },
  };
  const { output } = (await build(mergeConfig(config, own))) as Rolldown.RolldownOutput;
  const text = (ending: string): string =>
    output
      .filter((file) => file.fileName.endsWith(ending))
      .map((file) => (file.type === "chunk" ? file.code : Buffer.from(file.source).toString()))
      .join("");
  const stray = output.find((file) => !/\.(html|js|css)$/.test(file.fileName));
  if (stray) throw new Error(`${source} cannot be one file: it needs ${stray.fileName}`);
  if (!isPage) return text(".js");
  return inlined(text(".html"), text(".js"), text(".css"), await pack("www/embed/loader.ts", config));
}

/** Adds to a build the pages and classic scripts that need no other file. */
export function packed(entries: Entries, config: InlineConfig): Plugin {
  return {
    name: "packed",
    apply: "build",
    // Last, so that Vite takes these for finished files.
    enforce: "post",
    async generateBundle() {
      const plugins = [packedAssets];
      for (const [fileName, source] of Object.entries(entries)) {
        this.emitFile({ type: "asset", fileName, source: await pack(source, { ...config, plugins }) });
      }
    },
  };
}
