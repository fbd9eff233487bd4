// What the parts of the uses' panel have in common.

import type { ApplicationReport } from "../../../types";

/** The report is null while it is being worked out. */
export interface Reported<K extends ApplicationReport["kind"]> {
  report: Extract<ApplicationReport, { kind: K }> | null;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
