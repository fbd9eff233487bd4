// What the applications' panels have in common.

import type { ApplicationReport } from "../../../types";

/** The report is null while it is being computed. */
export interface Reported<K extends ApplicationReport["kind"]> {
  report: Extract<ApplicationReport, { kind: K }> | null;
}

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(1)}%`;
}
