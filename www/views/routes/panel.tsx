// The panel of the routes: what has just changed, and which traceroutes are shown.

import type { JSX } from "preact";
import type { RouteSettings, RoutesReport } from "../../types";
import { useShell } from "../../ui/context";
import { Section } from "../../ui/controls";
import { counted } from "../../ui/format";
import { EntryList } from "../../ui/panel/entry-list";
import { ChoiceControls, ChoiceSummary } from "./choice";

export function RoutesPanel({ report }: { report: RoutesReport }): JSX.Element {
  const { session } = useShell();
  const adjust = (patch: Partial<RouteSettings>): void => session.adjust("routes", patch);
  function explain(): void {
    const { moments, moment, span, target, targets } = report;
    const [previous, end = span[1]] = [moments[moment - 1], moments[moment]];
    // The round starts just after the end of the previous one.
    const round: [number, number] = [previous === undefined ? span[0] : Math.min(previous + 1, end), end];
    const filters = {
      span: round,
      min_impact: 1,
      target: targets.length > 1 ? target : null,
      cause: null,
      probe_asn: null,
    };
    session.change({
      view: "events",
      events: { ...session.state.peek().events, ...filters },
      selection: [],
      camera: null,
    });
  }
  return (
    <>
      {report.moments.length > 1 && (
        <Section title="Changes" open>
          <p class="hint">
            {report.changed.length > 0 ? report.changed.length : "None"} of the {counted(report.probes[0], "route")}{" "}
            shown changed in this round of traceroutes. Load balancing does not count, nor does a hop that falls silent.
          </p>
          {report.changed.length > 0 && (
            <div class="buttons">
              <button type="button" onClick={explain}>
                Find the cause
              </button>
            </div>
          )}
          <EntryList name="Routes that changed" entries={report.changed} />
        </Section>
      )}
      <Section title="Routes" open>
        <ChoiceSummary choice={report} />
        <div class="control">
          <div class="buttons">
            <button type="button" onClick={() => adjust({ open: report.clusters })}>
              Open all
            </button>
            <button type="button" onClick={() => adjust({ open: [] })}>
              Close all
            </button>
          </div>
          <p class="hint">
            {report.has_asns
              ? "Each sector is an autonomous system (AS): one operator's network."
              : "No table gives autonomous systems, so each sector is a prefix: add a prefix-to-AS file for them."}{" "}
            Double-click one to see its routers.
          </p>
        </div>
        <ChoiceControls choice={report} />
      </Section>
    </>
  );
}
