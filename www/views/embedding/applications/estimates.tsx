// The two applications of Big-Bang Simulation: topology aggregation, and choosing a mirror from a few measurements.

import type { JSX } from "preact";
import type { AggregationSettings, MirrorSettings } from "../../../types";
import { useShell } from "../../../ui/context";
import { Segments, Slider } from "../../../ui/controls";
import { rounded } from "../../../ui/format";
import { percent, type Reported } from "./shared";

function EstimateTable({ heads, rows }: { heads: string[]; rows: string[][] }): JSX.Element {
  return (
    <table class="estimates">
      <thead>
        <tr>
          <td />
          {heads.map((head) => (
            <th key={head} scope="col" class="number">
              {head}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column} class="number">
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface CountProps {
  name: string;
  hint: string;
  value: number;
  range: [min: number, max: number];
  onInput(value: number, gesture: string): void;
  onAutomatic?: (() => void) | false;
}

function Count({ range: [min, max], ...rest }: CountProps): JSX.Element {
  return <Slider {...rest} text={String(rest.value)} min={min} max={max} step={1} />;
}

export function Aggregation({ report }: Reported<"aggregation">): JSX.Element {
  const { session } = useShell();
  const { uses, selection } = session.state.value;
  const { border, count, dimensions, price } = uses.aggregation;
  const set = (patch: Partial<AggregationSettings>, gesture: string | null = null): void =>
    session.adjust("uses", { aggregation: { ...uses.aggregation, ...patch } }, gesture);
  const schemes =
    report &&
    ([
      ["Big-Bang", report.big_bang],
      ["Spanning trees", report.spanning_trees],
    ] as const);
  return (
    <>
      {schemes && (
        <div class="control">
          <EstimateTable
            heads={["Mean", "Worst", "Too short"]}
            rows={schemes.map(([name, { mean_distortion: mean, worst_distortion: worst, understated }]) => [
              name,
              `×${mean.toFixed(2)}`,
              `×${rounded(worst)}`,
              percent(understated),
            ])}
          />
          <p class="hint">
            The distortion of the advertised distances, and the fraction of them that are shorter than the true
            distance.
          </p>
        </div>
      )}
      <Count
        name="Border nodes"
        hint="How many nodes are on the border: the outermost by position, or else those with the fewest neighbours."
        value={border.length || count}
        range={[3, 200]}
        onInput={(value, gesture) => set({ count: value, border: [] }, gesture)}
        onAutomatic={border.length > 0 && (() => set({ border: [] }))}
      />
      <div class="buttons">
        <button type="button" disabled={!report} onClick={() => session.select(report?.border ?? [])}>
          Select them
        </button>
        <button type="button" disabled={selection.length < 2} onClick={() => set({ border: selection })}>
          Use the selection
        </button>
      </div>
      <Count
        name="Numbers per node"
        hint="A border node gets this many coordinates, or this many spanning-tree edges."
        value={dimensions}
        range={[1, 12]}
        onInput={(value, gesture) => set({ dimensions: value }, gesture)}
      />
      <Slider
        name="Price of underestimates"
        hint="How many times worse it is to understate a distance than to overstate it."
        value={price}
        text={`×${rounded(price)}`}
        min={1}
        max={10_000}
        onInput={(value, gesture) => set({ price: value }, gesture)}
      />
    </>
  );
}

export function Mirrors({ report }: Reported<"mirrors">): JSX.Element {
  const { session } = useShell();
  const { uses, selection, style } = session.state.value;
  const { mirrors, count, tracers, placement, measurements, threshold } = uses.mirrors;
  const set = (patch: Partial<MirrorSettings>, gesture: string | null = null): void =>
    session.adjust("uses", { mirrors: { ...uses.mirrors, ...patch } }, gesture);
  const showChoices = (): void =>
    session.change({
      style: { ...style, node_color: null, regions: { shape: "countries", by: "chosen_mirror" } },
      selection: report?.mirrors ?? [],
    });
  return (
    <>
      {report && (
        <div class="control">
          <EstimateTable
            heads={["Nearest", "Within ×2", "Error"]}
            rows={report.accuracies.map(({ nearest, within_twice: good, median_error: error }, index) => [
              ["Embedding", "Through tracers", "Threshold rule"][index] ?? "",
              ...[nearest, good, error].map(percent),
            ])}
          />
          <p class="hint">
            For each estimate: the nodes that pick the nearest mirror, those that pick one at most twice as far, and the
            median error.
          </p>
        </div>
      )}
      <Count
        name="Mirrors"
        hint="How many nodes are mirrors. They are picked at random, unless you select your own."
        value={mirrors.length || count}
        range={[2, 30]}
        onInput={(value, gesture) => set({ count: value, mirrors: [] }, gesture)}
        onAutomatic={mirrors.length > 0 && (() => set({ mirrors: [] }))}
      />
      <div class="buttons">
        <button type="button" disabled={!report} onClick={showChoices}>
          Show the choices
        </button>
        <button type="button" disabled={selection.length < 2} onClick={() => set({ mirrors: selection })}>
          Use the selection
        </button>
      </div>
      <Count
        name="Tracers"
        hint="The nodes that measure distances, to one another and to the rest."
        value={tracers}
        range={[2, 50]}
        onInput={(value, gesture) => set({ tracers: value }, gesture)}
      />
      <Segments
        name="Placement"
        hint="Transit tracers are the best connected nodes, and stubs the least."
        value={placement}
        options={[
          ["transit", "Transit"],
          ["stub", "Stub"],
        ]}
        onChange={(value) => set({ placement: value })}
      />
      <Count
        name="Measurements"
        hint="How many of its nearest tracers measure each node."
        value={Math.min(measurements ?? tracers, tracers)}
        range={[1, tracers]}
        onInput={(value, gesture) => set({ measurements: value < tracers ? value : null }, gesture)}
      />
      <Slider
        name="Threshold"
        hint="Uses the embedding's estimate when it is less than this multiple of the distance through the tracers, and otherwise that distance."
        value={threshold}
        text={threshold.toFixed(2)}
        min={0}
        max={1.5}
        step={0.05}
        onInput={(value, gesture) => set({ threshold: value }, gesture)}
      />
    </>
  );
}
