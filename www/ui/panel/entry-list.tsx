// A list whose rows select their items.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { ListEntry } from "../../types";
import { useShell } from "../context";

/** This many rows are listed until the user asks for more. */
const FOLDED_ROWS = 6;

export function EntryList({ entries, name }: { entries: ListEntry[]; name: string }): JSX.Element {
  const { session } = useShell();
  const isLong = useSignal(false);
  const selection = session.report.value?.selection ?? [];
  return (
    <ul class="findings" aria-label={name}>
      {entries.slice(0, isLong.value ? undefined : FOLDED_ROWS).map(({ id, title, value, note }) => (
        <li key={id}>
          <button
            type="button"
            aria-pressed={selection.includes(id)}
            onClick={() => session.select(selection.includes(id) ? [] : [id])}
          >
            <span class="title">{title}</span>
            <span class="value">{value}</span>
            <span class="hint">{note}</span>
          </button>
        </li>
      ))}
      {entries.length > FOLDED_ROWS && (
        <li>
          <button type="button" class="link" onClick={() => (isLong.value = !isLong.value)}>
            {isLong.value ? "Show fewer" : `Show ${entries.length - FOLDED_ROWS} more`}
          </button>
        </li>
      )}
    </ul>
  );
}
