// The marks of a timeline's chart, in a box that is 1 high and has a unit for each step between times.

import type { JSX } from "preact";
import { duration } from "../format";

type Range = [low: number, high: number];

/** The ends of a delay axis, with room for at least a millisecond. */
export function rangeOf(values: (number | null)[]): Range | null {
  const known = values.filter((ms) => ms !== null);
  if (known.length === 0) return null;
  return [Math.floor(known.reduce((a, b) => Math.min(a, b))), Math.floor(known.reduce((a, b) => Math.max(a, b))) + 1];
}

/** The ends of a delay axis that ignores rare spikes, which would flatten the rest. The values `now` always fit. */
export function robustRangeOf(values: (number | null)[], now: (number | null)[]): Range | null {
  const known = values.filter((ms) => ms !== null).toSorted((a, b) => a - b);
  const [low = 0, percentile97 = 0] = [known[0], known[Math.floor(0.97 * known.length)]];
  return rangeOf([...known.filter((ms) => ms <= percentile97 + (percentile97 - low) / 2), ...now]);
}

/** An SVG path that breaks at missing values, and is clamped at the top. A lone value is a dot. */
export function line(values: (number | null)[], [low, high]: Range): string {
  const piece = (ms: number | null, index: number): string => {
    if (ms === null) return "";
    const point = `${index} ${Math.max(0, (high - ms) / (high - low)).toFixed(4)}`;
    return (values[index - 1] ?? null) === null ? `M${point}h.0001` : `L${point}`;
  };
  return values.map(piece).join("");
}

export function bars(counts: number[]): string {
  const maxCount = counts.reduce((a, b) => Math.max(a, b), 1);
  const bar = (count: number, index: number): string => {
    const [from, to] = [Math.max(0, index - 0.4), Math.min(counts.length - 1, index + 0.4)];
    return count === 0 ? "" : `M${from} 1V${1 - Math.max(0.05, count / maxCount)}H${to}V1Z`;
  };
  return counts.map(bar).join("");
}

export function Scale({ range }: { range: Range | null }): JSX.Element {
  return (
    <>
      {range?.map((ms, end) => (
        <span key={end} class={end ? "scale high" : "scale low"}>
          {duration(ms)}
        </span>
      ))}
    </>
  );
}
