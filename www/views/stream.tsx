// The stream view: a streamgraph of a series.

import type { JSX } from "preact";
import type { StreamReport, StreamSettings } from "../types";
import { useShell } from "../ui/context";
import { Section, Select } from "../ui/controls";
import { rounded } from "../ui/format";
import { ChoiceControls, ChoiceSummary } from "./routes/choice";
import type { ViewDefinition } from "./view";

function thickness({ quantity, traceroutes }: StreamReport): string {
  if (!traceroutes) return quantity || "each layer's value";
  return `how many probes use each upstream, the last ${traceroutes.has_asns ? "AS" : "prefix"} before the target's`;
}

function StreamPanel({ report }: { report: StreamReport }): JSX.Element {
  const { session } = useShell();
  const { settings, calm: relativeWiggle, traceroutes } = report;
  const { isolated } = session.state.value;
  const adjust = (patch: Partial<StreamSettings>): void =>
    session.change({ stream: { ...settings, ...patch }, overrides_result: true });
  return (
    <>
      <Section title="Stream" open>
        <p class="hint">
          Thickness shows {thickness(report)}. Zoom in for a shorter time, or pick a layer to see it alone.
        </p>
        {traceroutes && <ChoiceSummary choice={traceroutes} />}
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
          onChange={(baseline) => adjust({ baseline })}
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
          onChange={(order) => adjust({ order })}
        />
        {relativeWiggle !== null && (
          <p class="hint">
            The layers wiggle <strong>{rounded(100 * relativeWiggle, 2)}%</strong> as much as they would on a flat
            baseline, in the file's order.
          </p>
        )}
      </Section>
      {traceroutes && (
        <Section title="Traceroutes" open>
          <ChoiceControls choice={traceroutes} />
        </Section>
      )}
    </>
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
