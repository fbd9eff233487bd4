// Delays that cannot be put on a map: why that is, how to mend it, and the findings that need no positions.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { download } from "../../session/download";
import type { DelayFindingsReport, PairDelay, PlaceDelay } from "../../types";
import { useAnswer, useShell } from "../../ui/context";
import { Section, Slider } from "../../ui/controls";
import { capitalised, counted, duration } from "../../ui/format";
import { namesOf } from "../../ui/timeline/labels";
import { Categories, type Category, changesOf, nameOf, pairRow, SaveFindings, signed } from "../findings";
import { type GroupQuery, violationsOf } from "../slow-pairs";
import { query } from "./queries";

export function UnplacedNotes(): JSX.Element | null {
  const { session, browse, correcting } = useShell();
  const contents = session.contents.value;
  const unplaced = useAnswer(() => query(session, { kind: "unplaced" }), [contents]);
  if (!unplaced) return null;
  if (unplaced.kind === "matrix") {
    return (
      <p class="hint">
        If these numbers are delays, add a table of places to see them on a map, or choose “Matrix of delays” under
        Assign columns for their findings.
      </p>
    );
  }
  const save = (): void => download(new Blob([unplaced.template], { type: "text/csv" }), "places.csv");
  return (
    <div class="unplaced">
      <p role="status">
        <strong>There is no map, since {unplaced.cause}.</strong> The picture is laid out from the delays alone. For a
        map, add a table with the latitude and longitude of each id.
      </p>
      <div class="buttons">
        <button type="button" onClick={save}>
          Save a template
        </button>
        <button type="button" onClick={() => browse(session.state.peek().data)}>
          Add places…
        </button>
        {Boolean(contents?.summary.matches?.length) && (
          <button type="button" aria-haspopup="dialog" onClick={() => (correcting.value = true)}>
            Place by hand…
          </button>
        )}
      </div>
    </div>
  );
}

function categoriesOf(
  { findings: found, labels: given }: DelayFindingsReport,
  isSeries: boolean,
  ask: GroupQuery,
): Category[] {
  const labels = { places: new Map(given) };
  const pairs = (list: PairDelay[]): Category["rows"] =>
    list.map((at) => ({ ...pairRow(at, labels), value: duration(at.rtt_ms), note: "" }));
  const places = (list: PlaceDelay[]): Category["rows"] =>
    list.map((at) => ({
      ids: [at.id],
      title: nameOf(at.id, labels),
      value: duration(at.rtt_ms),
      note: `The median of ${counted(at.pairs, "pair")}`,
    }));
  const changes = changesOf(found, labels, "No delay is unusual in this snapshot.");
  return [
    changes,
    violationsOf(found.clear_violations, labels, ask),
    {
      name: "Asymmetry",
      hint: `${counted(found.asymmetric_pairs, "pair")} measured much slower from one end than from the other.`,
      rows: found.asymmetries.map((at) => ({
        ...pairRow(at, labels, "→"),
        value: signed(at.rtt_ms - at.back_ms),
        note: `${duration(at.rtt_ms)}, and ${duration(at.back_ms)} back`,
      })),
    },
    { name: "Slow pairs", hint: "The pairs with the highest delay.", rows: pairs(found.slow_pairs) },
    { name: "Fast pairs", hint: "The pairs with the lowest delay.", rows: pairs(found.fast_pairs) },
    { name: "Slow places", hint: "The places with the highest delay to the others.", rows: places(found.slow_places) },
    { name: "Fast places", hint: "The places with the lowest delay to the others.", rows: places(found.fast_places) },
  ].filter((category) => category.rows.length > 0 || (isSeries && category === changes));
}

export function DelayFindingsSection(): JSX.Element | null {
  const { session } = useShell();
  const contents = session.contents.value;
  const names = namesOf(contents?.moments ?? []);
  const chosen = useSignal(0);
  const snapshot = chosen.value < names.length ? chosen.value : 0;
  const isDelays = contents?.summary.kind === "latencies";
  const ask = (): Promise<DelayFindingsReport | null> | null =>
    isDelays ? query(session, { kind: "delay-findings", snapshot }) : null;
  const report = useAnswer(ask, [contents, snapshot]);
  if (!report) return null;
  const { omission } = report.findings;
  const askGroup: GroupQuery = (place, by_ratio) => query(session, { kind: "slow-pairs", snapshot, place, by_ratio });
  return (
    <Section title="Findings" open>
      {names.length > 1 && (
        <Slider
          name="Snapshot"
          hint="The findings are those of one snapshot, and the CSV has them all."
          value={snapshot}
          text={names[snapshot]?.full ?? ""}
          min={0}
          max={names.length - 1}
          step={1}
          onInput={(value) => (chosen.value = value)}
        />
      )}
      <div class="found">
        <Categories
          categories={categoriesOf(report, names.length > 1, askGroup)}
          source={report}
          whenEmpty="This snapshot has no delays."
        />
        {omission && <p class="hint">{capitalised(omission)}.</p>}
      </div>
      <SaveFindings />
    </Section>
  );
}
