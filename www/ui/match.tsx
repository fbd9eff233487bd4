// Why a search found a row whose name does not say so.

import type { JSX } from "preact";
import type { TableRow } from "../types";

export function Match({ row: { matched } }: { row: TableRow }): JSX.Element | null {
  return (
    matched && (
      <span class="hint match">
        {matched[0]}: <mark>{matched[1]}</mark>
      </span>
    )
  );
}
