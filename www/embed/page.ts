// The self-contained page: viewer.html with a session in place of its mark. src/cli/page.rs writes the same.

import { Problem } from "../problem";
import { fetchBlob } from "../session/fetch";
import type { Snapshot } from "../session/session";
import { readSession } from "../session/stored";
import type { DataFile } from "../types";
import { IS_PACKED, pack, unpack } from "./assets";

const MARK = "contents";
/** A larger picture for readers without scripts is not worth its bytes. */
const MAX_STILL_BYTES = 400_000;

/** What this page was filled with, if anything. */
export function pageContents(): HTMLElement | null {
  return document.getElementById(MARK);
}

/** This page as it was built. It has no file to fetch, and so is copied before anything has changed it. */
function unfilled(): HTMLElement {
  const copy = document.documentElement.cloneNode(true) as HTMLElement;
  copy.querySelector(`#${MARK}`)?.replaceWith(document.createComment(MARK));
  copy.dataset.state = "error";
  return copy;
}

const own = IS_PACKED ? unfilled() : null;

async function template(): Promise<string> {
  if (own) return `<!doctype html>\n${own.outerHTML}`;
  return (await fetchBlob(new URL(/* @vite-ignore */ "../viewer.html", import.meta.url).href)).text();
}

/** The page that opens a session file. `still` is its picture as SVG. */
export async function pageFile(session: Blob, still: Uint8Array<ArrayBuffer>): Promise<Blob> {
  const [before, after] = (await template()).split(`<!--${MARK}-->`);
  if (before === undefined || after === undefined) {
    throw new Problem({ file: "viewer.html", cause: "it is not the viewer's page, which `npm run build` writes" });
  }
  const opening = `<div id="${MARK}" data-session="${await pack(session)}">`;
  return new Blob([before, opening, still.length > MAX_STILL_BYTES ? "" : still, "</div>", after], {
    type: "text/html",
  });
}

/** The session in a page's `data-session`. */
export async function readPage(packed: string, file: string | null = null): Promise<Snapshot> {
  const content = await unpack(packed).then(
    (blob) => blob.text(),
    () => "",
  );
  const session = readSession({ name: file ?? "this page", content, base64: false });
  if (!session) throw new Problem({ file, cause: "the data in this page is damaged" });
  return session;
}

/** The session in a saved page, or null if the file is not one. Parsing it runs none of its scripts. */
export async function readPageFile({ name, content, base64 }: DataFile): Promise<Snapshot | null> {
  if (base64 || !/^\s*<(!doctype html|html|!--)/i.test(content)) return null;
  const packed = new DOMParser().parseFromString(content, "text/html").getElementById(MARK)?.dataset.session;
  return packed === undefined ? null : readPage(packed, name);
}
