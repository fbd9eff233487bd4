// A button in a view's own panel that saves one export.

import type { JSX } from "preact";
import type { ExportKind } from "../embed/api";
import { download } from "../session/download";
import { exported, EXPORTS } from "../session/export";
import { useShell } from "./context";

export function SaveButton({ kind, children }: { kind: ExportKind; children: string }): JSX.Element {
  const shell = useShell();
  const save = (): Promise<unknown> =>
    exported(shell, kind, {}).then(
      (blob) => download(blob, EXPORTS[kind][0].replace(/^-/, "").replace(/^\./, "figure.")),
      (thrown: unknown) => shell.session.showFailure(thrown),
    );
  return (
    <button type="button" onClick={() => void save()}>
      {children}
    </button>
  );
}
