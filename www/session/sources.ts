// Each way that data arrives, as a state to open.

import type { FileInput } from "../embed/api";
import { asset } from "../embed/assets";
import { readPageFile } from "../embed/page";
import { Problem } from "../problem";
import type { Pinned } from "../runtime";
import type { Data, DataFile, State, View } from "../types";
import { VIEW_SETTINGS, VIEWS } from "../views";
import { EXAMPLES, type Example, exampleUrl } from "./examples";
import { dataFile, fetchFile } from "./files";
import type { Opening, Snapshot } from "./session";
import { checkedState, readLinkFile, readSession } from "./stored";

function example(id: string): Example {
  const found = EXAMPLES.find((other) => other.id === id);
  if (found) return found;
  throw new Problem({
    cause: `there is no example "${id}"; there are ${EXAMPLES.map((other) => other.id).join(", ")}`,
  });
}

/** Fetches the files that a state names but does not hold. */
export async function withFiles(state: State, signal?: AbortSignal): Promise<State> {
  const { data } = state;
  if (data.files.length > 0) return state;
  const fetched =
    data.example === null
      ? data.urls.map((url) => fetchFile(url, signal))
      : example(data.example).files.map(async (name) =>
          dataFile({ name, content: await asset(exampleUrl(name), { signal }) }),
        );
  if (fetched.length === 0) throw new Problem({ cause: "there is no file to open" });
  return { ...state, data: { ...data, files: await Promise.all(fetched) } };
}

/** The session that some files hold, as a session file, a saved page or a link; or null if they are data. */
export async function storedSession(files: DataFile[]): Promise<Snapshot | null> {
  for (const file of files) {
    const session = readSession(file) ?? (await readPageFile(file)) ?? (await readLinkFile(file));
    if (session && files.length > 1)
      throw new Problem({ file: file.name, cause: "this is a session, which is opened by itself" });
    if (session) return { ...session, state: await withFiles(session.state) };
  }
  return null;
}

/** New data under the default settings. */
export function fresh(data: Partial<Data>, view: View | null): Snapshot {
  return { state: checkedState({ data, view }), result: null };
}

/** Data that is derived from the open data keeps the work done on that. Any other starts afresh. */
export function revised(present: State, data: Data, pinned: Pinned): Opening {
  if (!data.files.some((file) => present.data.files.includes(file))) return fresh(data, pinned.view);
  const defaults = checkedState({});
  const settings = Object.fromEntries(VIEW_SETTINGS.map((part) => [part, defaults[part]]));
  return { state: { ...present, data }, result: null, fallback: { ...present, ...settings, data } };
}

export async function fromFiles(inputs: FileInput[], pinned: Pinned): Promise<Snapshot> {
  if (inputs.length === 0) throw new Problem({ cause: "there is no file to open" });
  const files = await Promise.all(inputs.map(dataFile));
  return (await storedSession(files)) ?? fresh({ files }, pinned.view);
}

export async function fromUrls(given: string[], view: View | null, signal?: AbortSignal): Promise<Snapshot> {
  const urls = given.map((url) => new URL(url, document.baseURI).href);
  const files = await Promise.all(urls.map((url) => fetchFile(url, signal)));
  return (await storedSession(files)) ?? fresh({ files, urls }, view);
}

export async function fromExample(id: string, view: View | null): Promise<Snapshot> {
  const { settings = {}, style = {}, plan = {}, view: own } = example(id);
  const [part] = VIEWS[own].settings ?? [];
  const state = checkedState({
    data: { example: id },
    view: view ?? own,
    ...(part && { [part]: settings }),
    style,
    plan,
  });
  return { state: await withFiles(state), result: null };
}
