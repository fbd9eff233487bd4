// A table that sets the errors of some predictors side by side.

import type { ComponentChildren, JSX } from "preact";
import { duration } from "../../ui/format";

export interface ErrorRow {
  name: string;
  rmseMs: number;
  medianMs: number;
  isBest: boolean;
}

/** The children are its caption. */
export function ErrorTable({ rows, children }: { rows: ErrorRow[]; children: ComponentChildren }): JSX.Element {
  return (
    <table class="errors">
      <caption>{children}</caption>
      <thead>
        <tr>
          <th scope="col">Predictor</th>
          <th scope="col">
            <abbr title="Root mean square error">RMSE</abbr>
          </th>
          <th scope="col">Median</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, rmseMs, medianMs, isBest }) => (
          <tr key={name} class={isBest ? "best" : ""}>
            <th scope="row">{name}</th>
            <td>{duration(rmseMs)}</td>
            <td>{duration(medianMs)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
