// The anchored view: a network laid out above its map.

import type { JSX } from "preact";
import type { AnchoredMeasures, AnchoredReadability, AnchoredReport, AnchoredSettings } from "../types";
import { useShell } from "../ui/context";
import { Section, Slider, Toggle } from "../ui/controls";
import { counted, rounded } from "../ui/format";
import type { ViewDefinition } from "./view";

const MEASURES = [
  ["crossings", "Crossings"],
  ["edge_homogeneity", "Edge homogeneity"],
  ["node_separation", "Node separation"],
] as const;

function crossingChange(before: number, after: number): string {
  if (before === after) return "As many crossings as on the map";
  const change = Math.abs(after - before);
  const percent = before > 0 ? ` (${rounded((100 * change) / before, 2)}%)` : "";
  return `${counted(change, `${after < before ? "fewer" : "more"} crossing`)}${percent} than on the map`;
}

interface ReadabilityProps {
  measures: AnchoredMeasures;
  /** The measures without the nodes that have no place, if any of those is shown. */
  located: AnchoredReadability | null;
}

function ReadabilityTable({ measures, located }: ReadabilityProps): JSX.Element {
  const onMap = {
    crossings: measures.crossings_at_places,
    edge_homogeneity: measures.edge_homogeneity_at_places,
    node_separation: measures.node_separation_at_places,
  };
  const above = located ?? measures;
  const columns: [string, AnchoredReadability][] = [
    ["On the map", onMap],
    ["Above it", above],
  ];
  if (located) columns.push(["All nodes", measures]);
  return (
    <div class="control">
      <table class="measures" aria-label="Readability">
        <thead>
          <tr>
            <td />
            {columns.map(([name]) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {MEASURES.map(([field, name]) => (
            <tr key={field}>
              <th scope="row">{name}</th>
              {columns.map(([column, { [field]: value }]) => (
                <td key={column}>{value === null ? "–" : rounded(value, 2)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">
        {onMap.edge_homogeneity !== null && `${crossingChange(onMap.crossings, above.crossings)}. `}
        {located && "Only the last column counts nodes that have no place. "}
        {onMap.node_separation === 0 && "Some nodes share a place, and edges that lie on one another do not cross. "}
        Homogeneity is 1 when all edges are equally long. Separation is the distance between the nearest two nodes, as a
        fraction of the diagonal.
      </p>
    </div>
  );
}

function AnchoredPanel({ report }: { report: AnchoredReport }): JSX.Element {
  const { session } = useShell();
  const settings = session.progress.value === null ? report.settings : session.state.value.anchored;
  const adjust = (patch: Partial<AnchoredSettings>, gesture: string | null = null): void =>
    session.change({ anchored: { ...settings, ...patch }, overrides_result: true }, gesture);
  const [shown, unplaced, all] = report.counts;
  const { rectilinear } = report;
  return (
    <Section title="Anchored layout" open>
      <p class="hint">
        {shown < all ? `${shown} of ${counted(all, "node")} are in this area or linked to it. ` : ""}
        {unplaced > 0 && `${counted(unplaced, "node")} ${unplaced === 1 ? "has" : "have"} no place. `}
        Move or turn the map, and the layout follows.
      </p>
      {!rectilinear?.solved && (
        <Slider
          name="Readability"
          hint="Trades keeping each node over its true place for a clearer drawing."
          value={settings.readability}
          text={settings.readability === 0 ? "true places" : `${Math.round(100 * settings.readability)}%`}
          min={0}
          max={1}
          step={0.05}
          onInput={(readability, gesture) => adjust({ readability }, gesture)}
        />
      )}
      {report.measures && <ReadabilityTable measures={report.measures} located={report.located} />}
      <Toggle
        name="Right angles"
        hint="Looks for a drawing with no crossing, edges that run east or north, and each node in a square round its place."
        value={settings.rectilinear}
        onChange={(isOn) => adjust({ rectilinear: isOn })}
      />
      {rectilinear && !rectilinear.solved && (
        <p class="hint" role="status">
          {rectilinear.reason}
        </p>
      )}
    </Section>
  );
}

export const anchored: ViewDefinition<AnchoredReport> = {
  name: "Anchored",
  summary: "The network untangled above its map, with each node tied to its true place.",
  gallery: "Routes, maps, time",
  settings: ["anchored"],
  canOrbit: () => true,
  Panel: AnchoredPanel,
};
