// The dropped places, and the user's choice between two suspects.

import type { JSX } from "preact";
import type { ManifoldReport, Mislocated, Named } from "../../types";
import { useShell } from "../../ui/context";
import { counted } from "../../ui/format";
import { selectAndReveal } from "../../ui/reveal";
import { useIsResultFile, useSettings } from "./settings";

function fullName({ id, label }: Named): string {
  return label === id ? id : `${label} (${id})`;
}

/** Overrules the choice of a dropped place, if another ties with it. A result file lacks the place's delays. */
export function KeepButton({ report, suspect }: { report: ManifoldReport; suspect: Mislocated }): JSX.Element | null {
  const { set } = useSettings(report);
  const isResultFile = useIsResultFile();
  const [other] = suspect.tied_with;
  if (!other || !suspect.dropped || isResultFile) return null;
  const keep = [...report.settings.keep.filter((id) => id !== other.id), suspect.id];
  return (
    <button type="button" class="link keep" onClick={() => set({ keep })}>
      Keep it, and drop {other.label === suspect.label ? fullName(other) : other.label} instead
    </button>
  );
}

export function DroppedPlaces({ report }: { report: ManifoldReport }): JSX.Element {
  const { settings, set } = useSettings(report);
  const isResultFile = useIsResultFile();
  const shell = useShell();
  const { dropped } = report;
  const suspects = report.layers.findings?.findings?.mislocated ?? [];
  const kept = settings.keep.map(
    (id) => suspects.find(({ witness }) => witness.id === id)?.witness ?? { id, label: id },
  );
  return (
    <>
      {dropped.length > 0 && (
        <details class="notes" open={dropped.length <= 2}>
          <summary>{counted(dropped.length, "dropped place")}</summary>
          <ul>
            {dropped.map((place) => {
              const suspect = suspects.find(({ id }) => id === place.id);
              return (
                <li key={place.id}>
                  {`${fullName(place)}: ${place.reason}`}
                  {suspect && report.geographic && !isResultFile && (
                    <button type="button" class="link keep" onClick={() => selectAndReveal(shell, [place.id])}>
                      Where is it really?
                    </button>
                  )}
                  {suspect && <KeepButton report={report} suspect={suspect} />}
                </li>
              );
            })}
          </ul>
        </details>
      )}
      {kept.length > 0 && (
        <p class="hint">
          Kept by your choice: {kept.map(fullName).join(", ")}.{" "}
          {!isResultFile && (
            <button type="button" class="link" onClick={() => set({ keep: [] })}>
              Choose from the data
            </button>
          )}
        </p>
      )}
    </>
  );
}
