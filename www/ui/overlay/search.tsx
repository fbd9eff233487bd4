// Finds a node by its name, its id or any attribute, or a place that was merged or left out, and flies to it.

import type { JSX } from "preact";
import type { TableRow } from "../../types";
import { Combobox } from "../combobox";
import { useShell } from "../context";
import { Match } from "../match";
import { selectAndReveal } from "../reveal";

function Found({ row }: { row: TableRow }): JSX.Element {
  const [label, own] = row.cells;
  return (
    <>
      {label} {own !== label && !row.matched && <span class="hint">{own}</span>}
      <Match row={row} />
      {row.is_hidden && <span class="aside">Hidden by a filter: choose to show it</span>}
    </>
  );
}

/** With `beside`, what is found joins that node as the second of a pair. */
export function Search({ beside }: { beside?: string }): JSX.Element {
  const shell = useShell();
  const { session, display } = shell;
  const find = async (search: string): Promise<TableRow[]> =>
    (await session.worker.ask("table", { search, with_hidden: true, with_members: true, limit: 8 })).rows;

  function go(row: TableRow): void {
    const [node] = row.ids;
    if (node === undefined) return;
    if (row.admitting_filters) session.adjust("style", { filters: row.admitting_filters });
    const ids = beside === undefined || beside === node ? [node] : [beside, node];
    if (ids.length === 1) display.picture?.recentre(node);
    selectAndReveal(shell, ids);
    // This field is about to be removed, so the focus moves to the picture.
    if (beside !== undefined) display.element.focus({ preventScroll: true });
  }

  return (
    <Combobox
      class={beside === undefined ? "float search" : "search"}
      placeholder={beside === undefined ? "Search" : "Find another"}
      label={beside === undefined ? "Search by name, id or attribute" : "Find another"}
      find={find}
      onChoose={go}
    >
      {(row) => <Found row={row} />}
    </Combobox>
  );
}
