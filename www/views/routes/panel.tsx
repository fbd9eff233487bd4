// The panel of the routes: what has just changed, and which traceroutes are shown.

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { RouteSettings, RoutesReport } from "../../types";
import { useShell } from "../../ui/context";
import { Section, Select } from "../../ui/controls";
import { counted } from "../../ui/format";
import { EntryList } from "../../ui/panel/entry-list";
import { Period } from "../../ui/panel/period";

function Probes({ report, choose }: { report: RoutesReport; choose(probes: string[]): void }): JSX.Element {
  const id = useId();
  const { probes } = useShell().session.state.value.routes;
  const [shown, available] = report.probes;
  return (
    <div class="control">
      <div class="control-head">
        <label for={id}>Probes</label>
        {probes.length > 0 && (
          <button type="button" class="link" aria-label="Choose the probes from the data" onClick={() => choose([])}>
            auto
          </button>
        )}
        <span class="value">
          {shown} of {available.toLocaleString("en")}
        </span>
      </div>
      <input
        id={id}
        key={probes.join()}
        type="text"
        spellcheck={false}
        placeholder={shown < available ? "A sample" : "All"}
        defaultValue={probes.join(", ")}
        onChange={(event) => choose(event.currentTarget.value.match(/[^\s,;]+/g) ?? [])}
      />
      <p class="hint">
        Type the ids of the probes to show. If there are many, the default sample has those with the highest-impact
        events.
      </p>
    </div>
  );
}

export function RoutesPanel({ report }: { report: RoutesReport }): JSX.Element {
  const { session } = useShell();
  const { routes } = session.state.value;
  const adjust = (patch: Partial<RouteSettings>, gesture: string | null = null): void =>
    session.adjust("routes", patch, gesture);
  function explain(): void {
    const { moments, moment, span, target, targets } = report;
    // An event's time lies between the last traceroute before it and the first after, so it may be in the round before.
    const round: [number, number] = [moments[moment - 2] ?? span[0], moments[moment] ?? span[1]];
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
            {report.changed.length > 0
              ? `${counted(report.changed.length, "route")} changed in this round of traceroutes.`
              : "No route changed in this round of traceroutes."}{" "}
            Load balancing does not count.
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
        {report.targets.length > 1 && (
          <Select
            name="Target"
            hint="The address that the traceroutes go to."
            value={report.target}
            options={report.targets}
            onChange={(target) =>
              session.change({ routes: { ...routes, target, probes: [], time: null }, camera: null })
            }
          />
        )}
        <Probes report={report} choose={(probes) => adjust({ probes })} />
        <Period
          whole={report.span}
          chosen={routes.span}
          isTimed={report.is_timed}
          onInput={(span, gesture) => adjust({ span }, gesture)}
        />
      </Section>
    </>
  );
}
