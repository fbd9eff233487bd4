// Detours and triangle inequality violations as findings: a line for each place at fault, which opens to its pairs.

import type { SlowPair, SlowPairs } from "../types";
import { counted, duration, rounded } from "../ui/format";
import { type Category, type Labels, membersLine, nameOf, pairRow, type Row, signed } from "./findings";

/** Asks the worker for the pairs that are put down to a place or, with null, to none. */
export type GroupQuery = (place: string | null, byRatio: boolean) => Promise<SlowPair[]>;

function valueOf(ms: number, ratio: number, byRatio: boolean): string {
  return byRatio ? `${rounded(ratio)}×` : signed(ms);
}

function rowOf(pair: SlowPair, labels: Labels, byRatio: boolean): Row {
  const { source, target, relay } = pair;
  const [measured, reference] = [duration(pair.rtt_ms), duration(pair.reference_ms)];
  return {
    ...pairRow(pair, labels),
    ids: relay === null ? [source, target] : [source, relay, target],
    value: valueOf(pair.rtt_ms - pair.reference_ms, pair.ratio, byRatio),
    note:
      (relay === null
        ? `${measured}, where the distance needs ${reference}`
        : `${measured} direct, ${reference} via ${nameOf(relay, labels)}`) +
      membersLine("Measured from", pair.measured_between, labels),
    detail:
      membersLine("First leg from", pair.first_leg_between, labels) +
      membersLine("Second leg from", pair.second_leg_between, labels),
  };
}

/** A place ranks as its worst pair does. */
function rowsOf(found: SlowPairs, labels: Labels, ask: GroupQuery, byRatio: boolean): Row[] {
  const pairsOf = (place: string | null, skipped: number) => (): Promise<Row[]> =>
    ask(place, byRatio).then((pairs) => pairs.slice(skipped).map((pair) => rowOf(pair, labels, byRatio)));
  const places = found.places.map(({ id, pairs, worst_ms, worst_ratio }) => ({
    score: byRatio ? worst_ratio : worst_ms,
    row: {
      ids: [id],
      title: nameOf(id, labels),
      value: `up to ${valueOf(worst_ms, worst_ratio, byRatio)}`,
      note: `in ${counted(pairs, "slow pair")}`,
      open: pairsOf(id, 0),
    },
  }));
  const single = (byRatio ? found.by_ratio : found.by_ms)
    .filter((pair) => pair.at_fault === null)
    .map((pair) => ({
      score: byRatio ? pair.ratio : pair.rtt_ms - pair.reference_ms,
      row: rowOf(pair, labels, byRatio),
    }));
  const rows: Row[] = [...places, ...single].toSorted((a, b) => b.score - a.score).map(({ row }) => row);
  const others = found.pairs - explained(found) - single.length;
  const note = "with no one place at fault";
  const rest = { ids: [], title: counted(others, "other pair"), value: "", note, open: pairsOf(null, single.length) };
  return others > 0 ? [...rows, rest] : rows;
}

function explained({ places }: SlowPairs): number {
  return places.reduce((sum, { pairs }) => sum + pairs, 0);
}

function categoryOf(
  found: SlowPairs,
  labels: Labels,
  ask: GroupQuery,
  words: Pick<Category, "name" | "answer" | "hint">,
): Category {
  const [first, second] = found.places;
  const blamed = first && !second ? nameOf(first.id, labels) : counted(found.places.length, "place");
  const blame = first ? ` ${blamed} ${second ? "are" : "is"} at fault in ${rounded(explained(found))} of them.` : "";
  return {
    ...words,
    answer: words.answer + blame,
    rows: rowsOf(found, labels, ask, false),
    rowsByRatio: rowsOf(found, labels, ask, true),
  };
}

export function detoursOf(found: SlowPairs, labels: Labels, ask: GroupQuery): Category {
  return categoryOf(found, labels, ask, {
    name: "Detours",
    answer: `${counted(found.pairs, "pair")} ${found.pairs === 1 ? "takes" : "take"} a long detour.`,
    hint: "A detour takes at least 1.5 times the delay that is typical for its distance, and 2 ms more.",
  });
}

export function violationsOf(found: SlowPairs, labels: Labels, ask: GroupQuery): Category {
  return categoryOf(found, labels, ask, {
    name: "Triangle violations",
    answer: `${counted(found.pairs, "pair")} would be clearly faster via a relay.`,
    hint: "Each is a triangle inequality violation (TIV) in which a third place saves at least 10% and 2 ms.",
  });
}
