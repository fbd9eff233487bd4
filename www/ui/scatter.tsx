// Given against drawn distances for pairs of nodes, linked to the selection both ways.

import { useSignal } from "@preact/signals";
import type { JSX, TargetedMouseEvent } from "preact";
import { useMemo } from "preact/hooks";
import type { ScatterPoint } from "../types";
import { useAnswer, useShell } from "./context";
import { rounded } from "./format";

const [WIDTH, HEIGHT, LEFT, BOTTOM, PAD] = [288, 210, 40, 32, 8];

/** Round values from 0 to just past `max`. */
export function ticksTo(max: number): number[] {
  const power = 10 ** Math.floor(Math.log10(max / 5));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => size >= max / 5) ?? max;
  return Array.from({ length: Math.ceil(max / step) + 1 }, (_, index) => index * step);
}

interface Props {
  /** Queries the view for its points. It is called again when the result or `revision` changes. */
  load(): Promise<ScatterPoint[]>;
  revision?: unknown;
  x: string;
  y: string;
  /** The axes count in multiples of this. */
  unit?: number;
}

export function Scatter({ load, revision, x: xName, y: yName, unit = 1 }: Props): JSX.Element {
  const { session } = useShell();
  const { result, report } = session;
  const points = useAnswer(load, [result.value, revision]);
  const pointed = useSignal<ScatterPoint | null>(null);

  const { ticks, x, y, drawn, baseline } = useMemo(() => {
    const all = points ?? [];
    // The farthest one in 500 are drawn on the edge, so that an outlier does not squeeze the rest.
    const reaches = all.map(({ given, drawn: other }) => Math.max(given, other)).toSorted((a, b) => b - a);
    const marks = ticksTo((reaches[Math.floor(reaches.length / 500)] || unit) / unit).map((tick) => tick * unit);
    const top = marks.at(-1) ?? 1;
    const across = (value: number): number => LEFT + Math.min(value / top, 1) * (WIDTH - LEFT - PAD);
    const up = (value: number): number =>
      HEIGHT - BOTTOM - Math.min(Math.max(value, 0) / top, 1) * (HEIGHT - BOTTOM - PAD);
    // A line of no length with round ends is a dot, so that one path holds them all.
    const dots = (value: (point: ScatterPoint) => number | null): string =>
      all
        .map((point) =>
          value(point) === null ? "" : `M${across(point.given).toFixed(1)} ${up(value(point) ?? 0).toFixed(1)}h.01`,
        )
        .join("");
    return {
      ticks: marks,
      x: across,
      y: up,
      drawn: dots((point) => point.drawn),
      baseline: dots((point) => point.rival),
    };
  }, [points, unit]);

  function nearest(event: TargetedMouseEvent<SVGSVGElement>): ScatterPoint | null {
    const box = event.currentTarget.getBoundingClientRect();
    const [px, py] = [
      ((event.clientX - box.left) * WIDTH) / box.width,
      ((event.clientY - box.top) * WIDTH) / box.width,
    ];
    let [best, minDistance]: [ScatterPoint | null, number] = [null, 14];
    for (const point of points ?? []) {
      const distance = Math.hypot(x(point.given) - px, y(point.drawn) - py);
      if (distance < minDistance) [best, minDistance] = [point, distance];
    }
    return best;
  }

  const selection = report.value?.selection ?? [];
  const picked = selection.length === 2 ? points?.find(({ ids }) => ids.every((id) => selection.includes(id))) : null;
  const top = ticks.at(-1) ?? 1;
  const size = (points?.length ?? 0) > 1500 ? 2 : 3.4;
  return (
    <svg
      class="scatter"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${yName} against ${xName}, for pairs`}
      onPointerMove={(event) => (pointed.value = nearest(event))}
      onPointerLeave={() => (pointed.value = null)}
      onClick={(event) => session.select(nearest(event)?.ids ?? [])}
    >
      {ticks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${x(0)} ${y(tick)}H${x(top)}M${x(tick)} ${y(0)}V${y(top)}`} />
          <text x={x(tick)} y={y(0) + 13} text-anchor="middle">
            {rounded(tick / unit)}
          </text>
          <text x={x(0) - 5} y={y(tick) + 3} text-anchor="end">
            {rounded(tick / unit)}
          </text>
        </g>
      ))}
      <text x={x(top / 2)} y={HEIGHT - 3} text-anchor="middle">
        {xName}
      </text>
      <text transform={`translate(9 ${y(top / 2)}) rotate(-90)`} text-anchor="middle">
        {yName}
      </text>
      <path class="dots baseline-model" d={baseline} stroke-width={size + 1.2} />
      <path class="dots geodesic" d={drawn} stroke-width={size} />
      <path class="diagonal" d={`M${x(0)} ${y(0)}L${x(top)} ${y(top)}`} />
      {[picked, pointed.value].map(
        (point, index) =>
          point && (
            <circle key={index} class={index ? "pointed" : "picked"} cx={x(point.given)} cy={y(point.drawn)} r="5" />
          ),
      )}
    </svg>
  );
}
