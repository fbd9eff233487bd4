// Formats the times of a timeline. Times are UTC, as in the files.

import type { SnapshotLabel } from "../../types";

const DAY = 86_400;

/** Gives each time's name in full, and in the short form of an axis. Both are as fine as the times need. */
export function namesOf(labels: SnapshotLabel[]): { full: string; short: string }[] {
  const times = labels.flatMap(({ time }) => time ?? []);
  const need = (unit: number): boolean => times.some((time) => time % unit !== 0);
  const span = (times.at(-1) ?? 0) - (times[0] ?? 0);
  const date = { day: "numeric", month: "short" } as const;
  const clock = { hour: "2-digit", minute: "2-digit", ...(need(60) && { second: "2-digit" as const }) } as const;
  const format = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat("en-GB", { ...options, timeZone: "UTC" });
  const full = format({ ...date, year: "numeric", ...(need(DAY) && { ...clock, timeZoneName: "short" }) });
  const long = span > 300 * DAY ? { ...date, year: "numeric" as const } : date;
  const short = format(span < DAY ? clock : span < 5 * DAY && need(DAY) ? { ...date, ...clock } : long);
  return labels.map(({ time, name }) =>
    time === null ? { full: name, short: name } : { full: full.format(time * 1000), short: short.format(time * 1000) },
  );
}
