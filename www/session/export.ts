// Everything that a user can take away.

import { png } from "../canvas/png";
import type { ExportKind, ExportOptions } from "../embed/api";
import { pageFile } from "../embed/page";
import { Problem } from "../problem";
import type { Runtime } from "../runtime";
import type { Output } from "../types";

import { link, sessionFile } from "./stored";

/** Each kind of export, with the ending of its file's name and its media type. */
export const EXPORTS = {
  png: [".png", "image/png"],
  svg: [".svg", "image/svg+xml"],
  glb: [".glb", "model/gltf-binary"],
  csv: ["-nodes.csv", "text/csv"],
  "edges-csv": ["-edges.csv", "text/csv"],
  "pairs-csv": ["-pairs.csv", "text/csv"],
  "findings-csv": ["-findings.csv", "text/csv"],
  graphml: [".graphml", "application/xml"],
  json: [".json", "application/json"],
  session: [".geodesica.json", "application/json"],
  html: [".html", "text/html"],
  link: [".txt", "text/plain"],
} as const satisfies Record<ExportKind, [string, string]>;

/** Whether this page's address opens the viewer: a host's does not, and a `srcdoc` frame has none. */
export function hasAddress({ isOwnPage }: Runtime): boolean {
  return isOwnPage && !["about:", "blob:", "data:"].includes(location.protocol);
}

export async function exported(runtime: Runtime, kind: ExportKind, options: ExportOptions): Promise<Blob> {
  const { session, display } = runtime;
  if (!Object.hasOwn(EXPORTS, kind)) {
    throw new Problem({ cause: `there is no export "${kind}"; there are ${Object.keys(EXPORTS).join(", ")}` });
  }
  // After a problem, what is still on screen can be exported.
  await session.settled().catch(() => {});
  const result = session.result.peek();
  if (result === null) throw new Problem({ cause: "there is nothing to export yet" });
  const written = (output: Output): Promise<Uint8Array<ArrayBuffer>> =>
    session.worker.ask("export", output, session.current().camera, display.width, display.height);
  const type = EXPORTS[kind][1];
  switch (kind) {
    case "png": {
      const legend = new Blob([await written("legend")], { type: EXPORTS.svg[1] });
      return display.withGpu(() =>
        png(display, options.width === undefined ? 2 : options.width / display.width, legend),
      );
    }
    case "json":
      return new Blob([result, "\n"], { type });
    case "session":
      return sessionFile(session.snapshot());
    case "html":
      return pageFile(sessionFile(session.snapshot()), await written("svg"));
    case "link":
      if (!hasAddress(runtime))
        throw new Problem({ cause: "this viewer has no address to link to: export html instead" });
      return new Blob([await link(session.current())], { type });
    default:
      return new Blob([await written(kind)], { type });
  }
}
