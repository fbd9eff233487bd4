// The stream view: a streamgraph of a series.

import type { JSX } from "preact";
import type { StreamReport } from "../types";
import { useShell } from "../ui/context";
import { Section, Select } from "../ui/controls";
import { rounded } from "../ui/format";
import type { ViewDefinition } from "./view";

function StreamPanel({ report: { quantity, settings, calm: relativeWiggle } }: { report: StreamReport }): JSX.Element {
  const { session } = useShell();
  const { isolated } = session.state.value;
  return (
    <Section title="Stream" open>
      <p class="hint">
        Thickness shows {quantity || "each layer's value"}. Zoom in for a shorter time, or pick a layer to see it alone.
      </p>
      {isolated !== null && (
        <div class="buttons">
          <button type="button" onClick={() => session.change({ isolated: null })}>
            Show all layers
          </button>
        </div>
      )}
      <Select
        name="Baseline"
        hint="The curve that the layers rest on. The 1-norm keeps one layer's jump from displacing the others."
        value={settings.baseline}
        options={[
          ["one-norm", "Minimum wiggle (1-norm)"],
          ["two-norm", "Minimum wiggle (2-norm)"],
          ["centred", "Centred"],
          ["flat", "Flat"],
        ]}
        onChange={(baseline) => session.change({ stream: { ...settings, baseline } })}
      />
      <Select
        name="Order"
        hint="How the layers are stacked. Minimum wiggle puts those that vary most on the outside."
        value={settings.order}
        options={[
          ["two-opt", "Minimum wiggle (TwoOpt)"],
          ["best-first", "Best first"],
          ["onset", "By onset"],
          ["inside-out", "Inside out"],
          ["given", "As in the file"],
        ]}
        onChange={(order) => session.change({ stream: { ...settings, order } })}
      />
      {relativeWiggle !== null && (
        <p class="hint">
          The layers wiggle <strong>{rounded(100 * relativeWiggle, 2)}%</strong> as much as in a plain stacked chart.
        </p>
      )}
    </Section>
  );
}

export const stream: ViewDefinition<StreamReport> = {
  name: "Stream",
  summary: "Values through time, as stacked layers. The thicker a layer, the greater its value.",
  gallery: "Routes, maps, time",
  settings: ["stream"],
  tableTabs: [["nodes", "Layers"]],
  dataExports: [["csv", "Layers CSV"]],
  doubleClick: "Show alone",
  Panel: StreamPanel,
};
