// The findings layer lists what an operator should look at. Each finding leads to its place on the map.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { download } from "../../../session/download";
import { exported } from "../../../session/export";
import type { Findings, ManifoldReport, Mislocated } from "../../../types";
import { useShell } from "../../../ui/context";
import { reveal, Section, Toggle } from "../../../ui/controls";
import { counted, duration, rounded } from "../../../ui/format";
import { KeepButton } from "../dropped";
import type { SectionProps } from "../settings";
import type { MapLayer } from "./layer";

/** This many rows are listed until the user asks for more. */
const FOLDED_ROWS = 5;

interface Row {
  /** The places that a click selects. */
  ids: string[];
  title: string;
  value: string;
  note: string;
  /** The mislocated place that the row is about. */
  suspect?: Mislocated;
}

interface Category {
  name: string;
  hint: string;
  rows: Row[];
}

function signed(ms: number): string {
  return (ms > 0 ? "+" : "") + duration(ms);
}

function categoriesOf(found: Findings, labels: Map<string, string>, isSeries: boolean): Category[] {
  const name = (id: string): string => labels.get(id) ?? id;
  const pair = ({ source, target }: { source: string; target: string }): Pick<Row, "ids" | "title"> => ({
    ids: [source, target],
    title: `${name(source)} – ${name(target)}`,
  });
  const changes = found.changes.map((at) => ({
    ...pair(at),
    value: at.rtt_ms === null ? "lost" : signed(at.rtt_ms - at.usual_ms),
    note:
      `${at.rtt_ms === null ? "Not measured" : duration(at.rtt_ms)} now, baseline ${duration(at.usual_ms)}` +
      (at.explains > 0 ? `; explains ${counted(at.explains, "other pair")}` : ""),
  }));
  const bridges = found.bridges.map(({ threshold_ms, great_circle_error_ms: circle, geodesic_error_ms, ...at }) => ({
    ...pair(at),
    value: `κ ${rounded(at.curvature, 2)}`,
    note: [
      threshold_ms === null ? "" : `Appears at a threshold of ${duration(threshold_ms)}.`,
      circle === null || geodesic_error_ms === null
        ? ""
        : `Errors: great circle ${signed(circle)}, geodesic ${signed(geodesic_error_ms)}`,
    ]
      .join("\n")
      .trim(),
  }));
  const detours = found.detours.map((at) => ({
    ...pair(at),
    value: signed(at.residual_ms),
    note: `${duration(at.rtt_ms)}, where the distance needs ${duration(at.rtt_ms - at.residual_ms)}`,
  }));
  const violations = found.violations.map((at) => ({
    ...pair(at),
    ids: [at.source, at.relay, at.target],
    value: signed(at.relayed_ms - at.rtt_ms),
    note: `${duration(at.rtt_ms)} direct, ${duration(at.relayed_ms)} via ${name(at.relay)}`,
  }));
  const mislocated = found.mislocated.flatMap((at) => [
    {
      ids: [at.id],
      title: at.label,
      suspect: at,
      value: at.dropped ? "dropped" : "kept",
      note:
        `${counted(at.impossible, "impossible delay")}: ${duration(at.rtt_ms)} to ${at.witness.label}, ` +
        `where the distance needs ${duration(at.least_ms)}`,
    },
    ...at.tied_with.map(({ id, label }) => ({
      ids: [id],
      title: label,
      value: "kept",
      note: `As much a suspect as ${at.label}: the evidence ties`,
    })),
  ]);
  const unlocated = found.unlocated.map(({ id, label }) => ({ ids: [id], title: label, value: "", note: "" }));
  const changed =
    found.changed_pairs === 0
      ? "No delay is unusual now. The timeline's bars show when some are."
      : `${counted(found.changed_pairs, "pair")} departed from the baseline delay, traced to:`;
  const violating = `${counted(found.violating_pairs, "pair")} would be faster via a relay: each is a triangle inequality violation (TIV).`;
  return [
    { name: "Changes", hint: changed, rows: changes },
    {
      name: "Bridges",
      hint: "The edges that others depend on most: those with the most negative Ollivier-Ricci curvature, κ.",
      rows: bridges,
    },
    { name: "Detours", hint: "The pairs that are slowest for their distance.", rows: detours },
    { name: "Triangle violations", hint: violating, rows: violations },
    { name: "Mislocated", hint: "Places whose delays are too short for where they are said to be.", rows: mislocated },
    { name: "Unlocated", hint: "Nodes without coordinates, placed from their neighbours.", rows: unlocated },
  ].filter((category) => category.rows.length > 0 || (isSeries && category.rows === changes));
}

function Rows({ rows, report }: { rows: Row[]; report: ManifoldReport }): JSX.Element {
  const { session, display } = useShell();
  const showsAll = useSignal(false);
  const picked = session.state.value.selection.join("\n");

  function go(ids: string[]): void {
    display.scene?.frame(ids);
    display.animate();
    session.cameraMoved();
    session.select(ids);
  }

  return (
    <ol class="findings">
      {(showsAll.value ? rows : rows.slice(0, FOLDED_ROWS)).map(({ ids, title, value, note, suspect }, rank) => (
        <li key={rank}>
          <button type="button" aria-pressed={ids.join("\n") === picked} onClick={() => go(ids)}>
            <span class="title" title={title}>
              {title}
            </span>{" "}
            <span class="value">{value}</span> <span class="hint">{note}</span>
          </button>
          {suspect && <KeepButton report={report} suspect={suspect} />}
        </li>
      ))}
      {rows.length > FOLDED_ROWS && (
        <li>
          <button type="button" class="link" onClick={() => (showsAll.value = !showsAll.value)}>
            {showsAll.value ? "Show fewer" : `Show ${rows.length - FOLDED_ROWS} more`}
          </button>
        </li>
      )}
    </ol>
  );
}

function FindingsSection({ report: manifold, settings, set }: SectionProps): JSX.Element {
  const shell = useShell();
  const { session } = shell;
  const chosen = useSignal<string | null>(null);
  // The last list stays, dimmed, until there is another, so that the panel does not jump.
  const [contents, latest] = [session.contents.value, manifold.layers.findings];
  const kept = useRef({ contents, report: latest });
  if (latest?.findings || kept.current.contents !== contents) kept.current = { contents, report: latest };
  const { report } = kept.current;
  const found = report?.findings;
  const categories = found ? categoriesOf(found, new Map(report.labels), (contents?.moments.length ?? 0) > 1) : [];
  const shown = categories.find((category) => category.name === chosen.value) ?? categories[0];
  const hasMergedPlace = report?.labels.some(([, label]) => / \+\d+$/.test(label));
  const save = (): Promise<unknown> =>
    exported(shell, "findings-csv", {}).then(
      (blob) => download(blob, "findings.csv"),
      (thrown: unknown) => session.showFailure(thrown),
    );
  return (
    <Section title="Findings" open>
      <div class="found" aria-busy={!latest?.findings}>
        <div class="chips" role="group" aria-label="Kind of finding">
          {categories.map(({ name }) => (
            <button key={name} type="button" aria-pressed={name === shown?.name} onClick={() => (chosen.value = name)}>
              {name}
            </button>
          ))}
        </div>
        <p class="hint">{shown?.hint ?? (found ? "Nothing stands out." : "Waiting for the surface…")}</p>
        {shown && <Rows key={shown.name} rows={shown.rows} report={manifold} />}
        {hasMergedPlace && (
          <p class="hint">A number after a name, as in “Tokyo +1”, counts the places merged into it.</p>
        )}
      </div>
      {(settings.without_violations || (found?.violating_pairs ?? 1) > 0) && (
        <Toggle
          name="Leave out triangle violations"
          hint="Fits without the pairs that would be faster via a relay."
          value={settings.without_violations}
          onChange={(without_violations) => set({ without_violations })}
        />
      )}
      <div class="buttons">
        <button type="button" onClick={() => void save()}>
          Findings CSV
        </button>
      </div>
    </Section>
  );
}

function FindingsLink(): JSX.Element {
  return (
    <div class="buttons">
      <button type="button" class="link" onClick={(event) => reveal("Findings", event)}>
        See the links that matter most
      </button>
    </div>
  );
}

export const findings: MapLayer = { Panel: FindingsSection, DataNotes: FindingsLink };
