// What the distance from the centre says about a node: its centralities, and when an infection reaches it.

import type { JSX } from "preact";
import type { Centrality } from "../../../types";
import { useShell } from "../../../ui/context";
import { Plot } from "./plot";
import type { Reported } from "./shared";

const NAMES: Record<Centrality, string> = {
  closeness: "Closeness",
  eigenvector: "Eigenvector",
  non_backtracking: "Non-backtracking",
  katz: "Katz",
  k_core: "k-core",
  betweenness: "Betweenness",
  pagerank: "PageRank",
  degree: "Degree",
};

const FROM_CENTRE = "Distance from the centre";

function coefficient(value: number | null): string {
  return value === null ? "none" : value.toFixed(2).replace("-", "−");
}

export function Centralities({ report }: Reported<"centrality">): JSX.Element | null {
  const { session } = useShell();
  if (!report) return null;
  const { centrality } = session.state.value.uses;
  return (
    <>
      <div class="control">
        <div class="correlations" role="group" aria-label="Centralities">
          {report.correlations.map(([kind, value]) => (
            <button
              key={kind}
              type="button"
              aria-pressed={kind === centrality}
              onClick={() => session.adjust("uses", { centrality: kind })}
            >
              {NAMES[kind]}
              <span class="bar" style={{ width: `${100 * Math.abs(value ?? 0)}%` }} />
              <span class="value">{coefficient(value)}</span>
            </button>
          ))}
        </div>
        <p class="hint">
          Rank correlations with the distance from the centre. At −1, nearer always means more central.
        </p>
      </div>
      <Plot plot={report.plot} x={FROM_CENTRE} y={NAMES[centrality]} />
      <div class="buttons">
        <button type="button" onClick={() => session.adjust("style", { node_color: centrality, node_scale: null })}>
          Colour nodes by it
        </button>
        <button type="button" onClick={() => session.adjust("style", { node_size: centrality })}>
          Size nodes by it
        </button>
      </div>
    </>
  );
}

export function Spreading({ report }: Reported<"spreading">): JSX.Element | null {
  const { session } = useShell();
  if (!report) return null;
  const { source, plot } = report;
  const { round } = session.state.value.uses;
  return (
    <>
      <div class="control">
        {source === null ? (
          <Plot plot={plot} x={FROM_CENTRE} y="Mean arrival time" />
        ) : (
          <Plot plot={plot} x="Distance from the source" y="Arrival time" />
        )}
        <ul class="scores">
          <li>
            Rank correlation <span>{coefficient(plot.correlation)}</span>
          </li>
        </ul>
        <p class="hint">
          {source === null
            ? "Means over outbreaks from all over the graph. The wave starts at the centre: pick a node to start it there."
            : `A single outbreak, starting at ${source}.`}
        </p>
      </div>
      <div class="buttons">
        <button type="button" onClick={() => session.adjust("uses", { round: round + 1 })}>
          Another outbreak
        </button>
      </div>
    </>
  );
}
