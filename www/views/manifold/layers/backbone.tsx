// The backbone layer shows the few links that explain the delays, and what losing some would do.

import type { JSX } from "preact";
import type { BackbonePanel, BackboneSettings } from "../../../types";
import { useShell } from "../../../ui/context";
import { Section, Segments } from "../../../ui/controls";
import { counted } from "../../../ui/format";
import { SaveButton } from "../../../ui/save-button";
import { Categories } from "../../findings";
import type { SectionProps } from "../settings";
import type { MapLayer } from "./layer";

function Outage({ panel }: { panel: BackbonePanel }): JSX.Element | null {
  const { session } = useShell();
  const { cut, without } = panel.settings;
  const restore = (): void => session.change({ backbone: { shown: true, cut: [], without: [] } });
  if (cut.length + without.length === 0) return null;
  return (
    <div class="outage" role="status">
      {panel.outage && <p>{panel.outage}</p>}
      {panel.skipped.map((cause) => (
        <p key={cause} class="hint">
          Skipped: {cause}.
        </p>
      ))}
      <button type="button" class="link" onClick={restore}>
        Restore everything
      </button>
    </div>
  );
}

function Backbone({ panel }: { panel: BackbonePanel }): JSX.Element {
  return (
    <>
      <Categories categories={panel.lists} whenEmpty="" />
      <p class="hint">
        Pick two places to see their likely route. Pick a link or a place to see what losing it would do.
      </p>
      <div class="buttons">
        <SaveButton kind="backbone-csv">Links CSV</SaveButton>
        {panel.outage && <SaveButton kind="affected-csv">Affected CSV</SaveButton>}
        <SaveButton kind="backbone-json">JSON</SaveButton>
      </div>
    </>
  );
}

function LinksSection({ report }: SectionProps): JSX.Element | null {
  const { session } = useShell();
  const panel = report.layers.backbone;
  // Their maps have no links.
  if (report.layers.prediction?.answer || report.layers.plan?.answer) return null;
  const settings: BackboneSettings = panel?.settings ?? session.state.value.backbone;
  const own = report.settings.threshold_ms === null ? "The graph's" : "The paper's graph: the nearly direct pairs, as";
  return (
    <Section title="Links" open>
      {panel && <Outage panel={panel} />}
      <Segments
        name="Show"
        hint={panel?.summary ?? `${own} ${counted(report.edges, "edge")}, whose curvatures shape the surface.`}
        value={panel !== undefined}
        options={[
          [true, "Backbone"],
          [false, report.settings.threshold_ms === null ? "Edges" : "Residual graph"],
        ]}
        onChange={(shown) => session.change({ backbone: { ...settings, shown } })}
      />
      {panel && <Backbone panel={panel} />}
    </Section>
  );
}

export const backbone: MapLayer = { Lead: LinksSection, settings: "backbone" };
