// The prediction layer shows the delay from any place to everywhere. Its section also leads to the plan.

import type { JSX } from "preact";
import type { PredictionPanel } from "../../../../types";
import { useShell } from "../../../../ui/context";
import { Section, Segments } from "../../../../ui/controls";
import { capitalised } from "../../../../ui/format";
import { EntryList } from "../../../../ui/panel/entry-list";
import { SaveButton } from "../../../../ui/save-button";
import type { SectionProps } from "../../settings";
import type { MapLayer } from "../layer";
import { PlaceField } from "../place-field";
import { PlanControls } from "../plan/panel";
import { planTool } from "../plan/tool";
import { type Question, questionOf, showDelayFrom, showNetwork } from "../question";
import { delayTool } from "./tool";
import { Validation } from "./validation";

const HINTS: Record<Question, string> = {
  network: "See the delay from any city, measured or not, or find where the next sites should go.",
  delay: "Type a city, or pick any point of the map.",
  plan: "Pick a place on the map to make it a site or to lose it. Drag a site to move it.",
};

function Outlook({ panel }: { panel: PredictionPanel }): JSX.Element {
  const { session, showsTable } = useShell();
  return (
    <>
      <PlaceField label="From a city, a place or LAT,LON" onChoose={(name) => showDelayFrom(session, name)} />
      <div class="answer" role="status">
        {panel.problem && <p class="caveat">{capitalised(panel.problem)}.</p>}
        {panel.answer && <p class="verdict">{panel.answer}</p>}
        {panel.caveat && <p class="caveat">{panel.caveat}</p>}
      </div>
      {panel.answer && (
        <>
          <EntryList entries={panel.nearest} name="Nearest places" />
          <div class="buttons">
            <button type="button" onClick={() => (showsTable.value = true)}>
              All places
            </button>
            <SaveButton kind="prediction-csv">Delays CSV</SaveButton>
            <SaveButton kind="prediction-json">JSON</SaveButton>
          </div>
        </>
      )}
    </>
  );
}

function QuestionSection({ report }: SectionProps): JSX.Element | null {
  const shell = useShell();
  const { prediction: panel, plan } = report.layers;
  if (!panel) return null;
  const question = questionOf(shell.session.state.value, report);
  const turnTo: Record<Question, () => void> = {
    network: () => showNetwork(shell.session),
    delay: () => delayTool.start(shell),
    plan: () => planTool.start(shell),
  };
  return (
    <Section title="Predict and plan" open>
      <Segments
        name="Map of"
        hint={HINTS[question]}
        value={question}
        options={[
          ["network", "The network"],
          ["delay", "Delay from"],
          ["plan", "Next sites"],
        ]}
        onChange={(chosen) => chosen !== question && turnTo[chosen]()}
      />
      {question === "delay" && <Outlook panel={panel} />}
      {question === "plan" && plan && <PlanControls panel={plan} isOnEarth={report.geographic} />}
      {question !== "network" && <Validation panel={panel} />}
    </Section>
  );
}

export const prediction: MapLayer = { Lead: QuestionSection, tool: delayTool, settings: "prediction" };
