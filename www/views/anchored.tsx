// The anchored view: a network laid out above its map.

import type { JSX } from "preact";
import type { AnchoredMeasures, AnchoredReport, AnchoredSettings } from "../types";
import { useShell } from "../ui/context";
import { Section, Slider, Toggle } from "../ui/controls";
import { counted, rounded } from "../ui/format";
import type { ViewDefinition } from "./view";

function ReadabilityTable({ measures }: { measures: AnchoredMeasures }): JSX.Element {
  const { crossings, crossings_at_places: before, crossing_reduction: saved } = measures;
  const rows = [
    ["Crossings", before, crossings],
    ["Edge homogeneity", measures.edge_homogeneity_at_places, measures.edge_homogeneity],
    ["Node separation", measures.node_separation_at_places, measures.node_separation],
  ] as const;
  return (
    <div class="control">
      <table class="measures" aria-label="Readability">
        <thead>
          <tr>
            <td />
            <th scope="col">On the map</th>
            <th scope="col">Above it</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...values]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {values.map((value, column) => (
                <td key={column}>{value === null ? "–" : rounded(value, 2)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">
        {saved !== null && `${Math.round(100 * Math.abs(saved))}% ${saved < 0 ? "more" : "fewer"} crossings. `}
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
    session.change({ anchored: { ...settings, ...patch } }, gesture);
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
      {report.measures && <ReadabilityTable measures={report.measures} />}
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
  canOrbit: true,
  Panel: AnchoredPanel,
};
