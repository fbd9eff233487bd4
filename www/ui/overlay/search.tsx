// Finds a node by its name, its id or any attribute, or a place that was merged or left out, and flies to it.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { TablePage, TableRow } from "../../types";
import { useAnswer, useShell } from "../context";
import { Icon } from "../icon";
import { Match } from "../match";
import { selectAndReveal } from "../reveal";

/** With `beside`, what is found joins that node as the second of a pair. */
export function Search({ beside }: { beside?: string }): JSX.Element {
  const shell = useShell();
  const { session, display } = shell;
  const id = useId();
  const text = useSignal("");
  const active = useSignal(0);
  const find = (): Promise<TablePage> | null =>
    text.value.trim()
      ? session.worker.ask("table", { search: text.value, with_hidden: true, with_members: true, limit: 8 })
      : null;
  const rows = useAnswer(find, [text.value])?.rows ?? null;

  function go(row: TableRow | undefined): void {
    const [node] = row?.ids ?? [];
    if (node === undefined) return;
    text.value = "";
    if (row?.admitting_filters) session.adjust("style", { filters: row.admitting_filters });
    const ids = beside === undefined || beside === node ? [node] : [beside, node];
    if (ids.length === 1) display.picture?.recentre(node);
    selectAndReveal(shell, ids);
    // This field is about to be removed, so the focus moves to the picture.
    if (beside !== undefined) display.element.focus({ preventScroll: true });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && rows?.length) active.value = (active.value + step + rows.length) % rows.length;
    // Enter searches again, since the list may not reflect the last keystroke yet.
    else if (event.key === "Enter")
      find()?.then(
        (page) => go(page.rows[active.value]),
        () => {},
      );
    else if (event.key === "Escape") text.value = "";
    else return;
    event.preventDefault();
  }

  return (
    <div class={beside === undefined ? "float search" : "search"}>
      <Icon name="search" />
      <input
        type="search"
        // Preact's types allow this role only beside a <datalist>, which cannot show two parts in an option.
        {...({ role: "combobox" } as object)}
        placeholder={beside === undefined ? "Search" : "Find another"}
        aria-label={beside === undefined ? "Search by name, id or attribute" : "Find another"}
        aria-expanded={rows !== null}
        aria-controls={id}
        aria-activedescendant={rows?.length ? `${id}-${active.value}` : undefined}
        value={text.value}
        onInput={(event) => ([text.value, active.value] = [event.currentTarget.value, 0])}
        onKeyDown={onKeyDown}
      />
      <ul id={id} class="card" role="listbox" aria-label="Matches" hidden={rows === null}>
        {rows?.map((row, index) => {
          const [label, own] = row.cells;
          return (
            <li
              key={row.ids[0]}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === active.value}
              onClick={() => go(row)}
            >
              {label} {own !== label && !row.matched && <span class="hint">{own}</span>}
              <Match row={row} />
              {row.is_hidden && <span class="aside">Hidden by a filter: choose to show it</span>}
            </li>
          );
        })}
        {rows?.length === 0 && (
          <li class="hint" role="option" aria-selected={false} aria-disabled>
            Nothing matches
          </li>
        )}
      </ul>
    </div>
  );
}
