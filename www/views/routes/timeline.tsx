// The timeline of the routes: how many change, some probes' RTTs, and a stream of the target's upstreams.

import type { JSX } from "preact";
import type { RoutesReport } from "../../types";
import { useShell } from "../../ui/context";
import { duration } from "../../ui/format";
import { bars, line, Scale, robustRangeOf } from "../../ui/timeline/chart";
import { Timeline } from "../../ui/timeline/timeline";

const MAX_KEYS = 5;

function Swatch({ color, text }: { color: string; text: string }): JSX.Element {
  return (
    <li class="swatch" style={`--swatch: ${color}`}>
      {text}
    </li>
  );
}

function Upstreams({ report: { upstreams, baseline, moment } }: { report: RoutesReport }): JSX.Element {
  const edges = [baseline];
  for (const { values } of upstreams) edges.push(values.map((value, at) => (edges.at(-1)?.[at] ?? 0) + (value ?? 0)));
  const [low, high] = [Math.min(...baseline), Math.max(...(edges.at(-1) ?? []))];
  const points = (edge: number[] = []): string[] => edge.map((height, at) => `${at} ${high - height}`);
  const present = upstreams
    .map(({ id, color, values }) => ({ id, color, count: values[moment] ?? 0 }))
    .filter(({ count }) => count > 0)
    .toSorted((a, b) => b.count - a.count);
  return (
    <div class="upstreams">
      <ul class="timeline-keys">
        <li class="pair hint">Probes by upstream</li>
        {present.slice(0, MAX_KEYS).map(({ id, color, count }) => (
          <Swatch key={id} color={color} text={`${id}: ${count}`} />
        ))}
      </ul>
      <svg
        viewBox={`0 0 ${baseline.length - 1} ${high - low}`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Probes for each upstream network, through time"
      >
        {upstreams.map(({ id, color }, layer) => (
          <path
            key={id}
            fill={color}
            d={`M${[...points(edges[layer]), ...points(edges[layer + 1]).toReversed()].join("L")}Z`}
          >
            <title>{id}</title>
          </path>
        ))}
      </svg>
      <div class="playhead" style={{ left: `${(100 * moment) / (baseline.length - 1)}%` }} />
    </div>
  );
}

export function RoutesTimeline({ report }: { report: RoutesReport }): JSX.Element | null {
  const { session } = useShell();
  const { moments, changes, delays, moment, is_timed: isTimed } = report;
  if (moments.length < 2) return null;
  // The state is ahead of the report while the worker draws.
  const { time } = session.state.value.routes;
  const index = time === null ? moment : Math.min(moments.filter((other) => other < time).length, moments.length - 1);
  const range = robustRangeOf(
    delays.flatMap(({ values }) => values),
    delays.map(({ values }) => values[moment] ?? null),
  );
  const shown = (ms: number | null = null): string => (ms === null ? "no reply" : duration(ms));
  const stops = changes.flatMap((count, at) => (count > 0 || at === 0 || at === changes.length - 1 ? [at] : []));
  const keys = (
    <ul class="timeline-keys">
      <li class="pair hint">{delays.length > 0 ? "RTT" : "Pick a probe to chart its RTT"}</li>
      {delays.slice(0, MAX_KEYS).map(({ id, color, values }) => (
        <Swatch key={id} color={color} text={`${id}: ${shown(values[moment])}`} />
      ))}
      <li class="changed">Changed routes {changes[moment]}</li>
    </ul>
  );
  return (
    <Timeline
      times={moments.map((end, at) => ({ time: isTimed ? end - (end % 60) : null, name: `Round ${at + 1}` }))}
      index={index}
      stops={stops.length > 2 ? stops : undefined}
      go={(to, gesture) => session.adjust("routes", { time: moments[to] ?? null }, gesture)}
      keys={keys}
      footer={<Upstreams report={report} />}
    >
      <svg
        viewBox={`0 0 ${moments.length - 1} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Route changes and RTTs"
      >
        <path class="changed" d={bars(changes)} />
        {range &&
          delays.map(({ id, color, values }) => (
            <path key={id} class="measured" style={{ stroke: color }} d={line(values, range)} />
          ))}
      </svg>
      <Scale range={range} />
    </Timeline>
  );
}
