// Starts the viewer's wasm module, or says what the browser or the host's policy lacks for it.

import { Problem } from "../problem";
import initViewer from "../wasm/viewer";
import viewerUrl from "../wasm/viewer_bg.wasm?url";
import { shared, wasmAsset } from "./assets";

const FLOOR = "Chrome 111, Firefox 121 or Safari 16.4 is needed, or a later one";
/** A module that holds nothing. */
const EMPTY = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** A section with one type, that of a function which takes a 128-bit vector. */
const VECTOR_TYPE = [1, 5, 1, 0x60, 1, 0x7b, 0];

async function missing(): Promise<string | null> {
  if (typeof WebAssembly === "undefined") return "this browser has no WebAssembly, or has it switched off";
  try {
    await WebAssembly.instantiate(new Uint8Array(EMPTY));
  } catch {
    return "the page's content security policy blocks WebAssembly: its script-src needs 'wasm-unsafe-eval'";
  }
  if (!WebAssembly.validate(new Uint8Array([...EMPTY, ...VECTOR_TYPE]))) {
    return `this browser's WebAssembly has no SIMD: ${FLOOR}`;
  }
  // These are the newest features that the page uses. Each came last to one of the three browsers.
  const isRecent =
    "toSorted" in Array.prototype &&
    typeof CompressionStream !== "undefined" &&
    CSS.supports("selector(:has(a))") &&
    CSS.supports("color", "color-mix(in srgb, red, red)");
  return isRecent ? null : `this browser is too old: ${FLOOR}`;
}

export const startViewer = shared(async (): Promise<void> => {
  const cause = await missing();
  if (cause) throw new Problem({ cause });
  await initViewer({ module_or_path: await wasmAsset(viewerUrl) });
});
