// Lists of findings, as the views of delays show them with or without a map. Each finding leads to its places.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Findings } from "../types";
import { useAnswer, useShell } from "../ui/context";
import { counted, duration } from "../ui/format";
import { SaveButton } from "../ui/save-button";

/** This many rows are listed until the user asks for more. */
const FOLDED_ROWS = 5;

export interface Row {
  /** The places that a click selects. */
  ids: string[];
  title: string;
  value: string;
  note: string;
  /** A fraction, as a small bar before the note. */
  meter?: number;
  /** Further lines, each after a line break, which are shown while the row is picked. */
  detail?: string;
  /** A control under the row. */
  action?: JSX.Element;
  /** Gives the rows that this one stands for. */
  open?: () => Promise<Row[]>;
}

export interface Category {
  name: string;
  /** What was found, in a sentence. It comes first, and the hint then follows the rows. */
  answer?: string;
  hint: string;
  rows: Row[];
  /** The same findings, ranked by their ratio. */
  rowsByRatio?: Row[];
}

/** The labels of places, and of the members of clusters, by their ids. */
export interface Labels {
  places: Map<string, string>;
  members?: Map<string, string>;
}

export function nameOf(id: string, labels: Labels): string {
  return labels.places.get(id) ?? id;
}

/** A further line that names the members of two clusters whose delay is shown, unless they are the clusters' own. */
export function membersLine(what: string, between: [string, string] | undefined, { members }: Labels): string {
  return between ? `\n${what} ${between.map((id) => members?.get(id) ?? id).join(" to ")}` : "";
}

export function signed(ms: number): string {
  return (ms > 0 ? "+" : "") + duration(ms);
}

export function pairRow(
  { source, target }: { source: string; target: string },
  labels: Labels,
  joint = "–",
): Pick<Row, "ids" | "title"> {
  const ids = [source, target];
  return { ids, title: ids.map((id) => nameOf(id, labels)).join(` ${joint} `) };
}

export function changesOf(
  found: Pick<Findings, "changes" | "changed_pairs">,
  labels: Labels,
  whenNone: string,
): Category {
  const rows = found.changes.map((at) => ({
    ...pairRow(at, labels),
    value: at.rtt_ms === null ? "lost" : signed(at.rtt_ms - at.usual_ms),
    note:
      `${at.rtt_ms === null ? "Not measured" : duration(at.rtt_ms)} now, baseline ${duration(at.usual_ms)}` +
      (at.explains > 0 ? `; explains ${counted(at.explains, "other pair")}` : "") +
      membersLine("Measured from", at.measured_between, labels),
  }));
  const traced = `${counted(found.changed_pairs, "pair")} departed from the baseline delay, traced to:`;
  return { name: "Changes", hint: found.changed_pairs === 0 ? whenNone : traced, rows };
}

/** The rows that a group stands for. They are asked for again whenever the findings may have changed. */
function Group({ open, revision }: { open: () => Promise<Row[]>; revision: unknown }): JSX.Element {
  const rows = useAnswer(open, [revision]);
  return rows ? <Rows rows={rows} revision={revision} /> : <p class="hint">Finding its pairs…</p>;
}

function Finding({ row, revision }: { row: Row; revision: unknown }): JSX.Element {
  const { session, display } = useShell();
  const { ids, title, value, note, meter, detail, action, open } = row;
  const isOpen = useSignal(false);
  const isPicked = ids.join("\n") === session.state.value.selection.join("\n");

  function press(): void {
    if (open) isOpen.value = !isOpen.value;
    if (ids.length === 0 || (open && !isOpen.value)) return;
    display.scene?.frame(ids);
    display.animate();
    session.cameraMoved();
    session.select(ids);
  }

  return (
    <li>
      <button
        type="button"
        aria-pressed={open ? undefined : isPicked}
        aria-expanded={open && isOpen.value}
        onClick={press}
      >
        <span class="title" title={title}>
          {title}
        </span>{" "}
        <span class="value">{value}</span>{" "}
        <span class="hint">
          {meter !== undefined && <span class="meter" style={{ "--filled": `${100 * meter}%` }} />}
          {note}
          {isPicked && detail}
        </span>
      </button>
      {action}
      {open && isOpen.value && <Group open={open} revision={revision} />}
    </li>
  );
}

function Rows({ rows, revision }: { rows: Row[]; revision: unknown }): JSX.Element {
  const showsAll = useSignal(false);
  return (
    <ol class="findings">
      {(showsAll.value ? rows : rows.slice(0, FOLDED_ROWS)).map((row, rank) => (
        // A group stays open when its rank changes, and any other row keeps the focus at its rank.
        <Finding key={row.open ? `group ${row.ids.join()}` : rank} row={row} revision={revision} />
      ))}
      {rows.length > FOLDED_ROWS && (
        <li key="more">
          <button type="button" class="link" onClick={() => (showsAll.value = !showsAll.value)}>
            {showsAll.value ? "Show fewer" : `Show ${rows.length - FOLDED_ROWS} more`}
          </button>
        </li>
      )}
    </ol>
  );
}

interface CategoriesProps {
  categories: Category[];
  whenEmpty: string;
  /** What the categories were made from. When it changes, open groups ask for their rows again. */
  source?: unknown;
}

/** Shows one category at a time, or says `whenEmpty` if there is none. */
export function Categories({ categories, whenEmpty, source }: CategoriesProps): JSX.Element {
  const chosen = useSignal<string | null>(null);
  const byRatio = useSignal(false);
  const shown = categories.find((category) => category.name === chosen.value) ?? categories[0];
  const rows = (byRatio.value ? shown?.rowsByRatio : undefined) ?? shown?.rows;
  const revision = useMemo(() => ({}), [source, byRatio.value]);
  return (
    <>
      <div class="chips" role="group" aria-label="Kind of finding">
        {categories.map(({ name }) => (
          <button key={name} type="button" aria-pressed={name === shown?.name} onClick={() => (chosen.value = name)}>
            {name}
          </button>
        ))}
      </div>
      <p class={shown?.answer ? undefined : "hint"}>{shown?.answer ?? shown?.hint ?? whenEmpty}</p>
      {shown?.rowsByRatio && shown.rows.length > 1 && (
        <div class="segments" role="group" aria-label="Ranking">
          {[false, true].map((is) => (
            <button key={is} type="button" aria-pressed={is === byRatio.value} onClick={() => (byRatio.value = is)}>
              {is ? "By ratio" : "By time lost"}
            </button>
          ))}
        </div>
      )}
      {rows && <Rows key={shown?.name} rows={rows} revision={revision} />}
      {shown?.answer && <p class="hint">{shown.hint}</p>}
    </>
  );
}

export function SaveFindings(): JSX.Element {
  return (
    <div class="buttons">
      <SaveButton kind="findings-csv">Findings CSV</SaveButton>
    </div>
  );
}
