// The nodes or edges as a sortable table, linked to the picture. It is also how a screen reader reads the data.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Items, TableQuery } from "../types";
import { VIEWS } from "../views";
import { useAnswer, useShell } from "./context";
import { counted } from "./format";
import { IconButton } from "./icon";
import { Match } from "./match";
import { selectAndReveal } from "./reveal";

const PAGE = 100;
const DEFAULT_TABS: [Items, string][] = [
  ["nodes", "Nodes"],
  ["edges", "Edges"],
];

export function Table(): JSX.Element {
  const shell = useShell();
  const { session, showsTable } = shell;
  const query = useSignal<TableQuery>({
    of: "nodes",
    search: "",
    with_hidden: false,
    values_of: null,
    sort: null,
    descending: false,
    offset: 0,
    limit: PAGE,
  });
  const { of, search, with_hidden: withHidden, sort, descending, offset } = query.value;
  const page = useAnswer(() => session.worker.ask("table", query.value), [query.value, session.finished.value]);
  const ask = (patch: Partial<TableQuery>): void => void (query.value = { ...query.value, offset: 0, ...patch });
  const selection = session.report.value?.selection ?? [];
  const { total = 0, hidden = 0 } = page ?? {};
  const matchedIn = [...new Set(page?.rows.flatMap(({ matched }) => matched?.[0] ?? []))];
  const shown = session.report.value?.shown;
  const tabs = (shown && VIEWS[shown].tableTabs) ?? DEFAULT_TABS;
  if (offset > 0 && offset >= total && page) ask({});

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
      {(matchedIn.length > 0 || hidden > 0) && (
        <p class="hint" role="status">
          {matchedIn.length > 0 && `Found in ${matchedIn.join(", ")}. `}
          {hidden > 0 && (
            <>
              Filters hide {counted(hidden, search.trim() ? "matching row" : "row")}.{" "}
              <button type="button" class="link" onClick={() => ask({ with_hidden: !withHidden })}>
                {withHidden ? "List only what is shown" : "List hidden rows too"}
              </button>
            </>
          )}
        </p>
      )}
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
            {page?.rows.map((row, index) => {
              const [name, value] = row.matched ?? [];
              const marked = row.cells.findIndex(
                (cell, column) => cell === value && page.columns[column]?.[0] === name,
              );
              return (
                <tr
                  key={index}
                  class={row.is_hidden ? "filtered" : undefined}
                  aria-current={row.ids.every((id) => selection.includes(id))}
                  onClick={() => selectAndReveal(shell, row.ids)}
                >
                  {row.cells.map((cell, column) => (
                    <td key={column} class={page.columns[column]?.[1] ? "number" : ""}>
                      {column === 0 && <button type="button">{cell}</button>}
                      {column > 0 && (column === marked ? <mark>{cell}</mark> : cell)}
                      {column === 1 && marked < 0 && <Match row={row} />}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </section>
  );
}
