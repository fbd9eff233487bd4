// Each way that data arrives, as a state to open.

import type { FileInput } from "../embed/api";
import { assetBlob } from "../embed/assets";
import { Problem } from "../problem";
import type { Pinned } from "../runtime";
import type { Data, DataFile, State, View } from "../types";
import { VIEWS } from "../views";
import { EXAMPLES, type Example, exampleUrl } from "./examples";
import { dataFile, fetchFile } from "./files";
import type { Snapshot } from "./session";
import { checkedState, readSession } from "./stored";

function example(id: string): Example {
  const found = EXAMPLES.find((other) => other.id === id);
  if (found) return found;
  throw new Problem({
    cause: `there is no example "${id}"; there are ${EXAMPLES.map((other) => other.id).join(", ")}`,
  });
}

/** Fetches the files that a state names but does not hold. */
export async function withFiles(state: State): Promise<State> {
  const { data } = state;
  if (data.files.length > 0) return state;
  const fetched =
    data.example === null
      ? data.urls.map((url) => fetchFile(url))
      : example(data.example).files.map(async (name) => dataFile({ name, content: await assetBlob(exampleUrl(name)) }));
  if (fetched.length === 0) throw new Problem({ cause: "there is no file to open" });
  return { ...state, data: { ...data, files: await Promise.all(fetched) } };
}

/** New data under the default settings; or, if it is a session file, that session. */
function fresh(files: DataFile[], data: Partial<Data>, view: View | null): Snapshot {
  for (const file of files) {
    const session = readSession(file);
    if (session && files.length > 1)
      throw new Problem({ file: file.name, cause: "this is a session, which is opened by itself" });
    if (session) return session;
  }
  return { state: checkedState({ data: { ...data, files }, view }), result: null };
}

/** The user's files. With `beside`, they join that data, replacing any file of the same name. */
export async function fromFiles(inputs: FileInput[], pinned: Pinned, beside?: Data): Promise<Snapshot> {
  if (inputs.length === 0) throw new Problem({ cause: "there is no file to open" });
  const files = await Promise.all(inputs.map(dataFile));
  const kept = beside?.files.filter((old) => !files.some((file) => file.name === old.name)) ?? [];
  const { state, result } = fresh([...kept, ...files], beside ? { reading: beside.reading } : {}, pinned.view);
  return { state: await withFiles(state), result };
}

export async function fromUrls(urls: string[], view: View | null): Promise<Snapshot> {
  const absolute = urls.map((url) => new URL(url, document.baseURI).href);
  return fresh(await Promise.all(absolute.map((url) => fetchFile(url))), { urls: absolute }, view);
}

export async function fromExample(id: string, view: View | null): Promise<Snapshot> {
  const { settings = {}, style = {}, view: own } = example(id);
  const [part] = VIEWS[own].settings ?? [];
  const state = checkedState({ data: { example: id }, view: view ?? own, ...(part && { [part]: settings }), style });
  return { state: await withFiles(state), result: null };
}
