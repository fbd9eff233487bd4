// The findings layer lists what an operator should look at. Each finding leads to its place on the map.

import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Session } from "../../../session/session";
import type { Bridge, Findings, FindingsQuery, ManifoldReport, SlowPair } from "../../../types";
import { useShell } from "../../../ui/context";
import { reveal, Section, Toggle } from "../../../ui/controls";
import { counted, duration, rounded } from "../../../ui/format";
import {
  Categories,
  type Category,
  changesOf,
  type Labels,
  membersLine,
  pairRow,
  SaveFindings,
  signed,
} from "../../findings";
import { type Querier, sendQuery } from "../../query";
import { detoursOf, type GroupQuery, violationsOf } from "../../slow-pairs";
import { KeepButton } from "../dropped";
import type { SectionProps } from "../settings";
import type { MapLayer } from "./layer";

const query: Querier<FindingsQuery, { "slow-pairs": SlowPair[] }> = sendQuery;

/** Says at which thresholds a bridge holds, or nothing if the graph has no threshold. */
function robustnessOf({ is_robust, from_ms, to_ms }: Bridge): string {
  if (is_robust === null) return "";
  if (from_ms === null || to_ms === null) return "Faint: barely curved at any threshold";
  const range = from_ms === to_ms ? `at ${duration(to_ms)}` : `from ${duration(from_ms)} to ${duration(to_ms)}`;
  return is_robust ? `Robust: holds ${range}` : `Fragile: only ${range}`;
}

function bridgesOf(bridges: Bridge[], labels: Labels): Category {
  const rows = bridges.map((at) => {
    const { threshold_ms, great_circle_error_ms: circle, geodesic_error_ms: geodesic } = at;
    const detail = [
      threshold_ms === null ? "" : `\nAppears at a threshold of ${duration(threshold_ms)}.`,
      circle === null || geodesic === null
        ? ""
        : `\nErrors: great circle ${signed(circle)}, geodesic ${signed(geodesic)}`,
    ];
    return {
      ...pairRow(at, labels),
      value: `κ ${rounded(at.curvature, 2)}`,
      meter: at.robustness ?? undefined,
      note: robustnessOf(at),
      detail: detail.join("") + membersLine("Measured from", at.measured_between, labels),
    };
  });
  const isRobust = bridges[0]?.is_robust ?? null;
  const verdict = isRobust ? ", and it holds when the threshold moves" : ", but only near this threshold";
  return {
    name: "Bridges",
    answer: `The main bridge is ${rows[0]?.title.replaceAll(/ \+\d+/g, "")}${isRobust === null ? "" : verdict}.`,
    hint:
      "A bridge is an edge that others depend on: its Ollivier-Ricci curvature, κ, is negative." +
      (isRobust === null ? "" : " The bar is how often it stays one as the threshold moves by up to 25%."),
    rows,
  };
}

function categoriesOf(
  found: Findings,
  labels: Labels,
  isSeries: boolean,
  report: ManifoldReport,
  session: Session,
): Category[] {
  const changes = changesOf(found, labels, "No delay is unusual now. The timeline's bars show when some are.");
  const ask =
    (violations: boolean): GroupQuery =>
    (place, by_ratio) =>
      query(session, { kind: "slow-pairs", violations, place, by_ratio });
  const mislocated = found.mislocated.flatMap((at) => [
    {
      ids: [at.id],
      title: at.label,
      action: <KeepButton report={report} suspect={at} />,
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
  return [
    changes,
    bridgesOf(found.bridges, labels),
    ...(found.clear_detours ? [detoursOf(found.clear_detours, labels, ask(false))] : []),
    ...(found.clear_violations ? [violationsOf(found.clear_violations, labels, ask(true))] : []),
    { name: "Mislocated", hint: "Places whose delays are too short for where they are said to be.", rows: mislocated },
    { name: "Unlocated", hint: "Nodes without coordinates, placed from their neighbours.", rows: unlocated },
  ].filter((category) => category.rows.length > 0 || (isSeries && category === changes));
}

function FindingsSection({ report: manifold, settings, set }: SectionProps): JSX.Element {
  const { session } = useShell();
  // The last list stays, dimmed, until there is another, so that the panel does not jump.
  const [contents, latest] = [session.contents.value, manifold.layers.findings];
  const kept = useRef({ contents, report: latest });
  if (latest?.findings || kept.current.contents !== contents) kept.current = { contents, report: latest };
  const { report } = kept.current;
  const found = report?.findings;
  const isSeries = (contents?.moments.length ?? 0) > 1;
  // The panel is rendered at each step of a zoom, and these are hundreds of rows.
  const categories = useMemo(() => {
    if (!found) return [];
    const labels = { places: new Map(report.labels), members: new Map(report.members) };
    return categoriesOf(found, labels, isSeries, manifold, session);
  }, [report, isSeries, manifold]);
  const hasMergedPlace = report?.labels.some(([, label]) => / \+\d+$/.test(label));
  return (
    <Section title="Findings" open>
      <div class="found" aria-busy={!latest?.findings}>
        <Categories
          categories={categories}
          source={found}
          whenEmpty={found ? "Nothing stands out." : "Waiting for the surface…"}
        />
        {hasMergedPlace && (
          <p class="hint">A number after a name, as in “Tokyo +1”, counts the places merged into it.</p>
        )}
      </div>
      {(settings.without_violations || (found?.violating_pairs ?? 1) > 0) && (
        <Toggle
          name="Leave out triangle violations"
          hint="Fits without every pair that would be faster via a relay, by however little."
          value={settings.without_violations}
          onChange={(without_violations) => set({ without_violations })}
        />
      )}
      <SaveFindings />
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
