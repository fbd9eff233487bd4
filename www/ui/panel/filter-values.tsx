// The values of a text attribute, each of which a filter can hide or show alone.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Filter } from "../../types";
import { useAnswer, useShell } from "../context";
import { counted } from "../format";

/** How many values are listed at first, and how many more at each request. */
const PAGE = 100;
/** Up to this many values can be read at a glance, and need no search. */
const MAX_UNSEARCHED = 8;

interface Props {
  filter: Filter;
  /** What the filter is called. */
  name: string;
  onChange(filter: Filter): void;
}

export function FilterValues({ filter, name, onChange }: Props): JSX.Element {
  const { session } = useShell();
  const [search, limit] = [useSignal(""), useSignal(PAGE)];
  const { only, ...unrestricted } = filter;
  const { of, attribute, hidden } = filter;
  const page = useAnswer(
    () => session.worker.ask("table", { of, values_of: attribute, search: search.value, limit: limit.value }),
    [of, attribute, search.value, limit.value, session.finished.value],
  );
  const [rows, total] = [page?.rows ?? [], page?.total ?? 0];

  function setShown(text: string, isShown: boolean): void {
    const without = (texts: string[]): string[] => texts.filter((other) => other !== text);
    if (only)
      onChange({ ...filter, hidden: without(hidden), only: isShown ? [...without(only), text] : without(only) });
    else onChange({ ...filter, hidden: isShown ? without(hidden) : [...hidden, text] });
  }

  return (
    <>
      {(total > MAX_UNSEARCHED || search.value !== "") && (
        <input
          type="search"
          placeholder={`Find among ${counted(total, "value")}`}
          aria-label={`Find a value of ${name}`}
          value={search.value}
          onInput={(event) => ([search.value, limit.value] = [event.currentTarget.value, PAGE])}
        />
      )}
      <ul class="values" aria-label={`Values of ${name}`}>
        {rows.map(({ cells: [text = "", count] }) => (
          <li key={text}>
            <label title={text}>
              <input
                type="checkbox"
                checked={!hidden.includes(text) && (only?.includes(text) ?? true)}
                onChange={(event) => setShown(text, event.currentTarget.checked)}
              />
              <span class="text">{text}</span>
              <span class="hint">{count}</span>
            </label>
            <button
              type="button"
              class="link"
              aria-label={`Only ${text}`}
              onClick={() => onChange({ ...filter, hidden: [], only: [text] })}
            >
              only this
            </button>
          </li>
        ))}
        {page && total === 0 && <li class="hint">No value matches.</li>}
        {total > rows.length && (
          <li>
            <button type="button" class="link" onClick={() => (limit.value += PAGE)}>
              List more of the other {(total - rows.length).toLocaleString("en")}
            </button>
          </li>
        )}
      </ul>
      {(only || hidden.length > 0) && (
        <p class="hint">
          {only ? `Shows only ${counted(only.length, "value")}.` : `Hides ${counted(hidden.length, "value")}.`}{" "}
          <button type="button" class="link" onClick={() => onChange({ ...unrestricted, hidden: [] })}>
            Show all
          </button>
        </p>
      )}
    </>
  );
}
