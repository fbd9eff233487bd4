// Everything that a user can take away.

import { png, pngOfFigure } from "../canvas/png";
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
  "backbone-json": ["-backbone.json", "application/json"],
  "backbone-csv": ["-backbone.csv", "text/csv"],
  "affected-csv": ["-affected.csv", "text/csv"],
  "prediction-json": ["-prediction.json", "application/json"],
  "prediction-csv": ["-prediction.csv", "text/csv"],
  "plan-json": ["-plan.json", "application/json"],
  "plan-csv": ["-plan.csv", "text/csv"],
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

/** What the worker writes of the view as it is on screen. */
export function fromWorker({ session, display }: Runtime, output: Output): Promise<Uint8Array<ArrayBuffer>> {
  return session.worker.ask("export", output, session.current().camera, display.width, display.height);
}

export async function exported(runtime: Runtime, kind: ExportKind, options: ExportOptions): Promise<Blob> {
  const { session, display } = runtime;
  if (!Object.hasOwn(EXPORTS, kind)) {
    throw new Problem({ cause: `there is no export "${kind}"; there are ${Object.keys(EXPORTS).join(", ")}` });
  }
  // The work itself can be saved whatever has become of the worker.
  if (!["session", "link", "json"].includes(kind)) session.runner.revive();
  // After a problem, what is still on screen can be exported.
  await session.idle();
  const result = session.result.peek();
  const isOfState = (kind === "session" || kind === "link") && session.state.peek().data.files.length > 0;
  if (result === null && !isOfState) throw new Problem({ cause: "there is nothing to export yet" });
  const written = (output: Output): Promise<Uint8Array<ArrayBuffer>> => session.exporting(fromWorker(runtime, output));
  const svg = async (output: Output): Promise<Blob> => new Blob([await written(output)], { type: EXPORTS.svg[1] });
  const type = EXPORTS[kind][1];
  switch (kind) {
    case "png":
      if (display.drawing.peek() === "failed") return pngOfFigure(await svg("svg"), options.width);
      return png(display, options.width, await svg("legend"));
    case "json":
      // The engine gives this in place of a result that is longer than a browser's texts can be.
      if (result === "null")
        throw new Problem({ cause: "this result is too large for a browser: write it with `geodesica manifold`" });
      return new Blob([`${result}`, "\n"], { type });
    case "session":
      return sessionFile(session.runner.snapshot());
    case "html":
      return pageFile(sessionFile(session.runner.snapshot()), await written("svg"));
    case "link":
      if (!hasAddress(runtime))
        throw new Problem({ cause: "this viewer has no address to link to: export html instead" });
      return new Blob([await link(session.current())], { type });
    default:
      return new Blob([await written(kind)], { type });
  }
}
