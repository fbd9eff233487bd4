// The nodes or edges as a sortable table, linked to the picture. It is also how a screen reader reads the data.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Items, TableQuery } from "../types";
import { VIEWS } from "../views";
import { useAnswer, useShell } from "./context";
import { IconButton } from "./icon";

const PAGE = 100;
const DEFAULT_TABS: [Items, string][] = [
  ["nodes", "Nodes"],
  ["edges", "Edges"],
];

export function Table(): JSX.Element {
  const { session, display, showsTable } = useShell();
  const query = useSignal<TableQuery>({
    of: "nodes",
    search: "",
    sort: null,
    descending: false,
    offset: 0,
    limit: PAGE,
  });
  const { of, sort, descending, offset } = query.value;
  const page = useAnswer(() => session.worker.ask("table", query.value), [query.value, session.finished.value]);
  const ask = (patch: Partial<TableQuery>): void => void (query.value = { ...query.value, offset: 0, ...patch });
  const selection = session.report.value?.selection ?? [];
  const total = page?.total ?? 0;
  const shown = session.report.value?.shown;
  const tabs = (shown && VIEWS[shown].tableTabs) ?? DEFAULT_TABS;
  if (offset > 0 && offset >= total && page) ask({});

  function pick(ids: string[]): void {
    // The camera stays put unless the row's node is off screen.
    if (ids[0] !== undefined && !display.picture?.screenPosition(ids[0]) && display.picture?.recentre(ids[0])) {
      display.animate();
      session.cameraMoved();
    }
    session.select(ids);
  }

  return (
    <section class="table" aria-label="Table">
      <header>
        <div class="segments" role="group" aria-label="Rows">
          {tabs.map(([items, name]) => (
            <button
              key={items}
              type="button"
              aria-pressed={items === of}
              onClick={() => ask({ of: items, sort: null })}
            >
              {name}
            </button>
          ))}
        </div>
        <input
          type="search"
          placeholder="Find"
          aria-label="Find in the table"
          onInput={(event) => ask({ search: event.currentTarget.value })}
        />
        <span class="hint">
          {Math.min(offset + 1, total)}–{Math.min(offset + PAGE, total)} of {total.toLocaleString("en")}
        </span>
        <IconButton
          icon="previous"
          label="Previous page"
          disabled={offset === 0}
          onClick={() => ask({ offset: offset - PAGE })}
        />
        <IconButton
          icon="next"
          label="Next page"
          disabled={offset + PAGE >= total}
          onClick={() => ask({ offset: offset + PAGE })}
        />
        <IconButton icon="close" label="Close the table" onClick={() => (showsTable.value = false)} />
      </header>
      <div class="scroller">
        <table>
          <thead>
            <tr>
              {page?.columns.map(([name, isNumeric], column) => (
                <th
                  key={column}
                  class={isNumeric ? "number" : ""}
                  aria-sort={column === sort ? (descending ? "descending" : "ascending") : undefined}
                >
                  <button
                    type="button"
                    onClick={() => ask({ sort: column, descending: column === sort && !descending })}
                  >
                    {name}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page?.rows.map(({ ids, cells }, row) => (
              <tr key={row} aria-current={ids.every((id) => selection.includes(id))} onClick={() => pick(ids)}>
                {cells.map((cell, column) => (
                  <td key={column} class={page.columns[column]?.[1] ? "number" : ""}>
                    {column === 0 ? <button type="button">{cell}</button> : cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
