// The app: a viewer that fills the page, set up from the address or from what the page holds.

import { effect } from "@preact/signals";
import type { Ui, Viewer } from "./embed/api";
import { IS_PACKED } from "./embed/assets";
import { obeyParent } from "./embed/frame";
import { pageContents, readPage } from "./embed/page";
import { adopt } from "./embed/sheets";
import { startIn } from "./mount";
import type { Runtime } from "./runtime";
import { EXAMPLES } from "./session/examples";
import { Recovery } from "./session/recovery";
import type { Opening, Snapshot } from "./session/session";
import { fromExample, fromUrls, withFiles } from "./session/sources";
import { checkedState, readLink } from "./session/stored";
import type { State, View } from "./types";
import { merged } from "./viewer";
// oxlint-disable-next-line import/no-unassigned-import -- A style sheet.
import "./style/index.css";

declare global {
  interface Window {
    geodesica: Viewer;
  }
}

/** The settings that say which data to open. */
const DATA_SETTINGS = ["state", "example", "data"];
/** A gzip stream ends with 8 bytes of checksum and length, which this many letters of base64 cover. */
const CHECKSUM_LENGTH = 16;
const LOST = "The files that were open before the reload are no longer in the browser's storage: open them again.";
const UIS: Ui[] = ["full", "minimal", "none"];

const isFramed = window.parent !== window;
const contents = pageContents();
/** An exported page in a frame is a figure in a notebook or an article, and may have no address to say so. */
const defaultUi: Ui = isFramed && contents ? "minimal" : "full";

/** The values of a setting in the hash or, if it has none, in the query. */
function setting(name: string): string[] {
  const inHash = new URLSearchParams(location.hash.slice(1)).getAll(name);
  return inHash.length > 0 ? inHash : new URLSearchParams(location.search).getAll(name);
}

function choice<T extends string>(name: string, allowed: T[]): T | undefined {
  return allowed.find((value) => value === setting(name)[0]);
}

function namesData(): boolean {
  return DATA_SETTINGS.some((name) => setting(name).length > 0);
}

/** Makes the address's view the one for whatever data is opened. */
function pinView({ pinned }: Runtime): View | null {
  return (pinned.view = checkedState({ view: setting("view")[0] ?? null }).view);
}

async function fromAddress({ pinned }: Runtime, signal: AbortSignal): Promise<Snapshot> {
  const [link] = setting("state");
  if (link !== undefined) return { state: await withFiles((await readLink(link)).state, signal), result: null };
  if (setting("data").length > 0) return fromUrls(setting("data"), pinned.view, signal);
  return fromExample(setting("example")[0] ?? EXAMPLES[0]?.id ?? "", pinned.view);
}

/** Takes the data out of the address, so that it does not promise other data than is open. */
function clearAddress(): void {
  if (!namesData()) return;
  const url = new URL(location.href);
  const hash = new URLSearchParams(url.hash.slice(1));
  for (const name of DATA_SETTINGS) {
    url.searchParams.delete(name);
    hash.delete(name);
  }
  url.hash = hash.toString();
  try {
    history.replaceState(null, "", url);
  } catch {
    // A sandboxed frame may not change its address.
  }
}

function withoutData(state: State): string {
  return JSON.stringify({ ...state, data: null });
}

function start(runtime: Runtime): void {
  const { session, display } = runtime;
  const packed = contents?.dataset.session;
  // Frames share their tab's storage. A page's packed data ends with its checksum.
  const recovery = isFramed ? null : new Recovery(packed ? ` ${packed.length} ${packed.slice(-CHECKSUM_LENGTH)}` : "");
  /** The state that the address stands for. */
  let addressed: State | null = null;
  const open = (source: (signal: AbortSignal) => Promise<Opening | null>): void =>
    session.open(async (signal) => {
      const snapshot = await source(signal);
      if (!signal.aborted) addressed = snapshot?.state ?? null;
      return snapshot;
    });

  open(async (signal) => {
    const view = pinView(runtime);
    const recovered = await recovery?.recovered();
    if (recovered) return recovered;
    const notice = recovery?.hasLostWork ? { text: LOST } : undefined;
    if (!IS_PACKED || namesData()) return { ...(await fromAddress(runtime, signal)), notice };
    const held = packed ? await readPage(packed) : null;
    if (!held || view === null || view === held.state.view) return held;
    return { state: await merged(held.state, { view }), result: null };
  });
  addEventListener("hashchange", () => {
    open(async (signal) => {
      const view = pinView(runtime);
      if (namesData()) return fromAddress(runtime, signal);
      return { state: await merged(session.current(), { view }), result: null };
    });
  });
  effect(() => {
    // The state is renewed when its job ends, and so the result is saved too.
    const state = session.state.value;
    if (!session.runner.isAccepted.value) return;
    // A link holds the settings and the camera too. A frame keeps its own, since it has nothing else to reload.
    const isLink = setting("state").length > 0 && !isFramed;
    if (state.data !== addressed?.data || (isLink && withoutData(state) !== withoutData(addressed))) clearAddress();
    recovery?.save(session.runner.snapshot());
  });
  // The page's static picture stays until something is drawn, in case nothing can be.
  effect(() => {
    if (display.drawing.value === "live" || display.standIn.isShown.value) contents?.remove();
  });
}

const root = document.documentElement;
document.querySelector("#unstarted")?.remove();
for (const style of document.querySelectorAll("style")) if (!style.sheet) adopt(document, style.textContent);
root.classList.add("geodesica");

const { viewer, started } = startIn(
  {
    container: document.querySelector("#app") as HTMLElement,
    themed: root,
    reporter: root,
    isOwnPage: true,
    remove: () => root.classList.remove("geodesica"),
  },
  {
    ui: choice("ui", UIS) ?? UIS.find((ui) => ui === contents?.dataset.ui) ?? defaultUi,
    renderer: choice("renderer", ["webgl", "webgpu"]),
  },
  start,
);
window.geodesica = viewer;
if (isFramed) obeyParent(viewer, started);
