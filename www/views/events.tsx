// The events view: routing events inferred from traceroutes, with their filters and their similarity.

import type { JSX } from "preact";
import type { EventSettings, EventsReport } from "../types";
import { useShell } from "../ui/context";
import { Section, Segments, Select, Slider } from "../ui/controls";
import { counted } from "../ui/format";
import { EntryList } from "../ui/panel/entry-list";
import { Period } from "../ui/panel/period";
import type { ViewDefinition } from "./view";

const SIMILARITY_SLIDERS = [
  ["threshold", "Threshold", "Two events are linked when their similarity is at least this."],
  ["by_probes", "Same probes", "The weight, in the similarity, of being seen by the same probes."],
  ["by_causes", "Same causes", "The weight, in the similarity, of involving the same routers."],
  ["by_time", "Same time", "The weight, in the similarity, of being close in time."],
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
  const minImpact = settings.min_impact ?? report.impacts[0];
  return (
    <>
      <Section title="Events" open>
        <p class="hint">
          An event is a set of paths that changed at one time, at the same routers. {passing.toLocaleString("en")} of{" "}
          {counted(all, "event")} pass the filters
          {settings.min_impact === null && minImpact > 1 && `, which by default ask for ${minImpact} paths or more`}
          {shown < passing && `, and the ${shown} with the highest impact are drawn`}.{" "}
          {report.is_timed
            ? "Each is listed at the time, in UTC, when it was first seen"
            : "Without times, each is listed by the traceroute that first showed it, in the order of the files"}
          , with its median change in RTT. Load balancing does not count.
        </p>
        {isFiltered && (
          <div class="buttons">
            <button type="button" onClick={() => adjust(NO_FILTERS)}>
              Clear the filters
            </button>
          </div>
        )}
        <EntryList name="Events by impact" entries={report.greatest} />
      </Section>
      <Section title="Filters" open>
        <Slider
          name="Minimum impact"
          hint="Leaves out events that changed fewer paths."
          value={minImpact}
          text={counted(minImpact, "path")}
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
            hint="Only events on paths to this address."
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
        {SIMILARITY_SLIDERS.map(([field, name, hint]) => (
          <Slider
            key={field}
            name={name}
            hint={hint}
            value={settings[field]}
            text={settings[field].toFixed(2)}
            min={0}
            max={1}
            step={0.01}
            onInput={(value, gesture) => adjust({ [field]: value }, gesture)}
          />
        ))}
        <Segments
          name="Compare times"
          hint="Comparing the time of day or of the week brings recurring events together."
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
