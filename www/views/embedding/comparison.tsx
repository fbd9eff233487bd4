// The other methods, and other dimensions, tried on the open graph when the user asks.

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Problem } from "../../problem";
import type { ComparisonOutcome, ComparisonRow, EmbeddingReport, Method, PartialResult } from "../../types";
import { useShell } from "../../ui/context";
import { Section } from "../../ui/controls";
import { distortion, rounded } from "../../ui/format";
import { DimensionChart } from "./dimension-chart";
import { GEOMETRIES } from "./geometries";
import { chooseMethod, METHODS } from "./method";
import { queryBurst } from "./queries";

interface BackgroundRunProps<T> {
  label: string;
  hint: string;
  ask(restart: boolean): Promise<PartialResult<T>>;
  /** What the answer depends on. When one changes, the work stops and its answer goes. */
  inputs: unknown[];
  children(found: T): ComponentChildren;
}

/** A computation that a button starts and stops, with its partial result. */
function BackgroundRun<T>({ label, hint, ask, inputs, children }: BackgroundRunProps<T>): JSX.Element {
  const { session } = useShell();
  const found = useSignal<T | null>(null);
  const progress = useSignal<number | null>(null);
  const refusal = useSignal<string | null>(null);
  const latestRun = useRef(0);
  const stop = (): void => {
    latestRun.current++;
    progress.value = null;
  };
  useLayoutEffect(() => {
    found.value = refusal.value = null;
    return stop;
  }, inputs);

  const go = (run: number, restart: boolean): void =>
    void ask(restart).then(
      (answer) => {
        if (run !== latestRun.current) return;
        [found.value, progress.value] = [answer.found, answer.progress];
        if (answer.progress !== null) go(run, false);
      },
      (thrown: unknown) => {
        if (run !== latestRun.current) return;
        // The worker may already have left this view, whose panel is then about to go.
        const { view } = session.state.peek();
        const viewChanged = view !== null && view !== session.report.peek()?.asked;
        [refusal.value, progress.value] = [viewChanged ? null : Problem.from(thrown).message, null];
      },
    );
  const start = (): void => {
    [refusal.value, progress.value] = [null, 0];
    go(++latestRun.current, true);
  };
  const isWorking = progress.value !== null;
  return (
    <div class="control trial" role="group" aria-label={label} aria-busy={isWorking}>
      <div class="buttons">
        <button type="button" onClick={isWorking ? stop : start}>
          {isWorking ? "Stop" : label}
        </button>
        {isWorking && <progress aria-label={label} value={progress.value ?? 0} />}
      </div>
      {found.value && children(found.value)}
      <p class="hint" role="status">
        {refusal.value ?? hint}
      </p>
    </div>
  );
}

const fixed = (value: number): string => value.toFixed(3);

const COLUMNS: [
  heading: string,
  name: string,
  of: (outcome: ComparisonOutcome) => number,
  text: (value: number) => string,
][] = [
  ["Time", "Time in seconds", ({ seconds }) => seconds, (value) => `${rounded(value, 2)} s`],
  ["Stress", "Stress", ({ quality }) => quality.stress, fixed],
  ["Distort.", "Distortion", ({ quality }) => quality.distortion, distortion],
  ["Neighb.", "Neighbourhood error", ({ measures }) => measures.neighbourhood_error, fixed],
];

function Table({ rows, current }: { rows: ComparisonRow[]; current: Method }): JSX.Element {
  const { session } = useShell();
  const outcomes = rows.flatMap(({ outcome }) => outcome ?? []);
  const best = COLUMNS.map(([, , of, text]) => text(Math.min(...outcomes.map(of))));
  return (
    <table class="comparison">
      <thead>
        <tr>
          <th scope="col">Method</th>
          {COLUMNS.map(([heading, name]) => (
            <th key={name} scope="col" title={name} aria-label={name}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ method, outcome, refusal }) => (
          <tr key={method} aria-current={method === current}>
            <th scope="row">
              {outcome ? (
                <>
                  <button type="button" class="link" onClick={() => chooseMethod(session, method)}>
                    {METHODS[method].name}
                  </button>
                  {outcome.geometry !== "euclidean" && <span class="hint">{GEOMETRIES[outcome.geometry].name}</span>}
                </>
              ) : (
                METHODS[method].name
              )}
            </th>
            {outcome ? (
              COLUMNS.map(([, name, of, text], column) => {
                const value = text(of(outcome));
                return <td key={name}>{value === best[column] ? <strong>{value}</strong> : value}</td>;
              })
            ) : (
              <td colSpan={COLUMNS.length} class="hint">
                {refusal}
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ComparisonSection({ report }: { report: EmbeddingReport }): JSX.Element {
  const { session } = useShell();
  const { embedding, view } = session.state.value;
  const shared = JSON.stringify({ ...embedding, method: null, moment: null, warm_start: null });
  return (
    <Section title="Compare">
      <BackgroundRun
        label="Compare the methods"
        hint="Runs each method on this graph, in this view; under “Best fit”, some try every geometry. Lower is better, the best is bold, and a name shows its layout."
        ask={(restart) => queryBurst(session, { kind: "compare-methods", restart })}
        inputs={[session.contents.value, view, shared]}
      >
        {(rows) => <Table rows={rows} current={report.method} />}
      </BackgroundRun>
      <BackgroundRun
        label="Find the dimension"
        hint="Lays the graph out in 1 to 100 dimensions, to find where the distortion comes within 5 percentage points of its limit."
        ask={(restart) => queryBurst(session, { kind: "sweep-dimensions", restart })}
        inputs={[session.contents.value, embedding.weights]}
      >
        {(curve) => <DimensionChart curve={curve} />}
      </BackgroundRun>
    </Section>
  );
}
