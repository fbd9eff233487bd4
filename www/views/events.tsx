// The panel of the routing events: the greatest of them, the filters, and what makes two alike.

import type { JSX } from "preact";
import type { EventSettings, EventsReport } from "../types";
import { useShell } from "../ui/context";
import { Section, Segments, Select, Slider } from "../ui/controls";
import { counted } from "../ui/format";
import { EntryList } from "../ui/panel/entry-list";
import { Period } from "../ui/panel/period";
import type { ViewDefinition } from "./view";

const SHARES = [
  ["threshold", "Threshold", "Two events are joined when they are at least this alike."],
  ["by_probes", "Same probes", "How much it counts that the same probes saw both."],
  ["by_causes", "Same causes", "How much it counts that the same routers came or went."],
  ["by_time", "Same time", "How much it counts that they are near in time."],
] as const;

const NO_FILTERS = { min_impact: null, span: null, probe_asn: null, target: null, cause: null };

function any<T>(values: T[], name: (value: T) => string = String): [T | null, string][] {
  return [[null, "any"], ...values.map((value): [T, string] => [value, name(value)])];
}

function EventsPanel({ report }: { report: EventsReport }): JSX.Element {
  const { session } = useShell();
  const settings = session.state.value.events;
  const adjust = (patch: Partial<EventSettings>, gesture: string | null = null): void =>
    session.adjust("events", patch, gesture);
  const [shown, passing, all] = report.counts;
  const isFiltered = Object.keys(NO_FILTERS).some((filter) => settings[filter as keyof typeof NO_FILTERS] !== null);
  const least = settings.min_impact ?? report.impacts[0];
  return (
    <>
      <Section title="Events" open>
        <p class="hint">
          An event is a set of paths that changed at one time, at the same routers. {passing.toLocaleString("en")} of{" "}
          {counted(all, "event")} pass the filters{shown < passing && `, and the ${shown} greatest are drawn`}.
        </p>
        {isFiltered && (
          <div class="buttons">
            <button type="button" onClick={() => adjust(NO_FILTERS)}>
              Clear the filters
            </button>
          </div>
        )}
        <EntryList name="The greatest events" entries={report.greatest} />
      </Section>
      <Section title="Filters" open>
        <Slider
          name="Least impact"
          hint="Leaves out events that changed fewer paths."
          value={least}
          text={counted(least, "path")}
          min={1}
          max={Math.max(2, report.impacts[1])}
          step={1}
          onInput={(impact, gesture) => adjust({ min_impact: impact }, gesture)}
          onAutomatic={settings.min_impact !== null && (() => adjust({ min_impact: null }))}
        />
        {report.probe_systems.length > 0 && (
          <Select
            name="Seen from"
            hint="Only events that a probe in this autonomous system saw."
            value={settings.probe_asn}
            options={any(report.probe_systems, (asn) => `AS${asn}`)}
            onChange={(asn) => adjust({ probe_asn: asn })}
          />
        )}
        {report.targets.length > 1 && (
          <Select
            name="Target"
            hint="Only events on the way to this address."
            value={settings.target}
            options={any(report.targets)}
            onChange={(target) => adjust({ target })}
          />
        )}
        <Select
          name="Cause"
          hint="Only events at this router, or in this autonomous system."
          value={settings.cause}
          options={any(report.causes)}
          onChange={(cause) => adjust({ cause })}
        />
        <Period
          whole={report.span}
          chosen={settings.span}
          isTimed={report.is_timed}
          onInput={(span, gesture) => adjust({ span }, gesture)}
        />
      </Section>
      <Section title="Similarity">
        {SHARES.map(([field, name, hint]) => (
          <Slider
            key={field}
            name={name}
            hint={hint}
            value={settings[field]}
            text={settings[field].toFixed(2)}
            min={0}
            max={1}
            step={0.01}
            onInput={(share, gesture) => adjust({ [field]: share }, gesture)}
          />
        ))}
        <Segments
          name="Compare times"
          hint="By day or by week, events that recur come together."
          value={settings.period}
          options={[
            ["absolute", "As they are"],
            ["day", "By day"],
            ["week", "By week"],
          ]}
          onChange={(period) => adjust({ period, by_time: settings.by_time || 1 })}
        />
      </Section>
    </>
  );
}

export const events: ViewDefinition<EventsReport> = {
  name: "Events",
  summary:
    "The times at which paths changed together: clockwise round a map, and as a graph that links similar events.",
  gallery: "Routes, maps, time",
  settings: ["events"],
  tableTabs: [
    ["nodes", "Events"],
    ["edges", "Edges"],
  ],
  dataExports: [
    ["csv", "Events CSV"],
    ["edges-csv", "Edges CSV"],
    ["graphml", "GraphML"],
  ],
  doubleClick: "See routes",
  select: (selection, id) => (selection.includes(id) ? selection.filter((other) => other !== id) : [...selection, id]),
  Panel: EventsPanel,
};
