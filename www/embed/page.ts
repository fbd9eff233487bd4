// The self-contained page: viewer.html with a session in place of its mark. src/cli/page.rs writes the same.

import { Problem } from "../problem";
import { fetched } from "../session/files";
import type { Snapshot } from "../session/session";
import { readSession } from "../session/stored";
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
  return (await fetched(new URL(/* @vite-ignore */ "../viewer.html", import.meta.url).href)).text();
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
export async function readPage(packed: string): Promise<Snapshot> {
  const content = await unpack(packed).then(
    (blob) => blob.text(),
    () => "",
  );
  const session = readSession({ name: "this page", content, base64: false });
  if (!session) throw new Problem({ cause: "the data in this page is damaged" });
  return session;
}
