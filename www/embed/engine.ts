// The worker's wasm module. It is apart from the viewer's, so that a build can do without it.

import type { EngineCode } from "../worker/parts";
import { shared, wasmAsset } from "./assets";
import { ENGINE_FILES } from "./engine-parts";

/** How long after the first picture the other parts are fetched, so that they compete with nothing. */
const PREFETCH_DELAY_MS = 1000;

const [CORE, ...PARTS] = ENGINE_FILES;

export const engineCode = shared(async (): Promise<EngineCode> => ({
  core: await wasmAsset(CORE ?? ""),
  parts: PARTS,
  fetched: new Map(),
}));

const fetchParts = shared(async (): Promise<void> => {
  await new Promise((resolve) => setTimeout(resolve, PREFETCH_DELAY_MS));
  const { parts, fetched } = await engineCode();
  const missing = parts.filter((url) => !fetched.has(url));
  await Promise.all(missing.map(async (url) => fetched.set(url, await wasmAsset(url, "low"))));
});

/** Fetches the parts that are still missing, so that the viewer goes on offline or after its site has changed. */
export function prefetchParts(): void {
  fetchParts().catch(() => addEventListener("online", prefetchParts, { once: true }));
}
