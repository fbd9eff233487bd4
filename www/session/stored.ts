// The forms in which users keep a state: session files and links. Every version of each must keep opening.

import { Problem } from "../problem";
import type { DataFile, State } from "../types";
import { completeState } from "../wasm/viewer";
import { base64Of, MAX_BYTES } from "./files";
import type { Snapshot } from "./session";

const SESSION = "geodesica/session";
const LINK = "geodesica/link";
/** Chromium drops a longer address, at 2 MiB. */
const MAX_LINK_LENGTH = 2_000_000;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checks a state from outside, and fills in what it leaves out. */
export function checkedState(given: unknown): State {
  try {
    if (!isRecord(given)) throw new Error("it is not an object");
    // The files are checked here, to spare copying them into wasm and back.
    const { files = [], ...data } = isRecord(given.data) ? given.data : {};
    if (!Array.isArray(files)) throw new Error("its files are not a list");
    const state: State = completeState({ ...given, data });
    state.data.files = files.map((file: unknown): DataFile => {
      if (!isRecord(file) || typeof file.name !== "string" || typeof file.content !== "string") {
        throw new Error("a file lacks its name or content");
      }
      return { name: file.name, content: file.content, base64: file.base64 === true };
    });
    return state;
  } catch (thrown) {
    throw new Problem({
      cause: `the state is not valid: ${Problem.from(thrown).detail.cause.replace(/^Error: /, "")}`,
    });
  }
}

/** The state with the manifold's defaults of the first release, which had no backbone. */
export function withFirstDefaults(state: State): State {
  return {
    ...state,
    manifold: { ...state.manifold, first_defaults: true },
    backbone: { shown: false, cut: [], without: [] },
    style: { ...state.style, true_scale: true, world: "globe", thinned: false },
  };
}

/** A state that was stored before some setting existed means what it meant then. */
function storedState(given: unknown): State {
  const checked = checkedState(given);
  const state = isRecord(given) && "backbone" in given ? checked : withFirstDefaults(checked);
  const reading = isRecord(given) && isRecord(given.data) && given.data.reading;
  const lacks = (option: string): boolean => !isRecord(reading) || !(option in reading);
  const { files, urls } = state.data;
  const names = files.length > 0 ? files.map(({ name }) => name) : urls;
  if (lacks("rows_order_nodes"))
    state.data.reading.rows_order_nodes = names.length > 1 || names.some((name) => /\.xlsx/i.test(name));
  if (lacks("skips_gazetteer")) state.data.reading.skips_gazetteer = true;
  return state;
}

function unwrap(stored: Record<string, unknown>, format: string): Snapshot {
  if (stored.format !== format || stored.version !== 1) {
    throw new Problem({
      cause: `this release cannot open version ${String(stored.version)} of "${String(stored.format)}"`,
    });
  }
  return { state: storedState(stored.state), result: stored.result ? JSON.stringify(stored.result) : null };
}

export function sessionFile({ state, result }: Snapshot): Blob {
  const parts = [
    `{"format":"${SESSION}","version":1,"state":`,
    JSON.stringify(state),
    ',"result":',
    result ?? "null",
    "}\n",
  ];
  return new Blob(parts, { type: "application/json" });
}

/** The session that a file holds, or null if it is not one. */
export function readSession({ name, content, base64 }: DataFile): Snapshot | null {
  if (base64 || !/^\s*\{/.test(content) || !/"format"\s*:\s*"geodesica\/session"/.test(content)) return null;
  try {
    return unwrap(JSON.parse(content.trimStart()), SESSION);
  } catch (thrown) {
    const { cause } = Problem.from(thrown).detail;
    throw new Problem({ file: name, cause: thrown instanceof Problem ? cause : `this session is damaged: ${cause}` });
  }
}

/** The address of this page with a state in its hash. Files that can be fetched again are left out. */
export async function link(state: State): Promise<string> {
  const { data } = state;
  const files = data.example !== null || data.urls.length > 0 ? [] : data.files;
  const json = JSON.stringify({ format: LINK, version: 1, state: { ...state, data: { ...data, files } } });
  const packed = await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream("deflate"))).blob();
  const text = (await base64Of(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (text.length > MAX_LINK_LENGTH)
    throw new Problem({ cause: "this data is too large for a link: save a session file instead" });
  return `${location.href.replace(/[?#].*/, "")}#state=${text}`;
}

/** The state in a link's `state` setting. */
export async function readLink(text: string): Promise<Snapshot> {
  let stored: unknown;
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
      letter.charCodeAt(0),
    );
    let size = 0;
    const limit = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller): void {
        size += chunk.length;
        if (size > MAX_BYTES) controller.error();
        else controller.enqueue(chunk);
      },
    });
    stored = await new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
    ).json();
  } catch {
    stored = null;
  }
  if (!isRecord(stored)) throw new Problem({ cause: "this link is damaged or has been cut short" });
  return unwrap(stored, LINK);
}

/** The state in a text that is only a link, or null if it is any other. */
export async function readLinkFile({ content, base64 }: DataFile): Promise<Snapshot | null> {
  const isAddress = !base64 && content.length < 2 * MAX_LINK_LENGTH && /^\s*(https?|file):\S*\s*$/.test(content);
  const state = isAddress ? /[#?&]state=([\w-]+)/.exec(content)?.[1] : undefined;
  return state === undefined ? null : readLink(state);
}
