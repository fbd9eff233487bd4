// A plan's answer, and then the settings that ask for it.

import type { JSX } from "preact";
import type { Among, DemandSource, PlanPanel } from "../../../../types";
import { useShell } from "../../../../ui/context";
import { Select, Slider } from "../../../../ui/controls";
import { capitalised, counted } from "../../../../ui/format";
import { NumberField } from "../../../../ui/number-field";
import { SaveButton } from "../../../../ui/save-button";
import { PlaceField } from "../place-field";
import { showPlan } from "../question";
import { Gains, Sites } from "./answer";
import { Candidates } from "./candidates";
import { addSite, removeSite } from "./tool";

/** The slider ends here, unless the settings ask for more. */
const MAX_ADDITIONS = 12;

interface PlanProps {
  panel: PlanPanel;
  isOnEarth: boolean;
}

function Answer({ panel: { answer, problem, settings } }: Pick<PlanProps, "panel">): JSX.Element {
  const { session } = useShell();
  const [headline, ...notes] = answer?.summary ?? [];
  const names = [...settings.sites, ...settings.pinned.slice(0, settings.add)];
  const unused = names.filter((name) => !answer?.sites.some((site) => site.name === name));
  return (
    <div class="answer" role="status">
      {problem && <p class="caveat">{capitalised(problem)}.</p>}
      {headline && <p class="verdict">{headline}</p>}
      {notes.length > 0 && <p class="hint">{notes.join(" ")}</p>}
      {answer?.skipped.map((cause) => (
        <p key={cause} class="caveat">
          Skipped: {cause}.
        </p>
      ))}
      {answer &&
        unused.map((name) => (
          <button key={name} type="button" class="link" onClick={() => removeSite(session, name)}>
            Forget {name}
          </button>
        ))}
    </div>
  );
}

function Budget({ value }: { value: number | null }): JSX.Element {
  const { session } = useShell();
  return (
    <div class="control">
      <label class="control-head">
        Budget
        <NumberField
          class="budget"
          min={0}
          placeholder="none"
          value={value}
          onChange={(ms) => showPlan(session, { within_ms: ms })}
        />
        <span class="hint">ms</span>
      </label>
      <p class="hint">The RTT within which demand counts as served. With none, the plan lowers the mean.</p>
    </div>
  );
}

function Demand({ panel: { settings, columns, answer }, isOnEarth }: PlanProps): JSX.Element {
  const { session } = useShell();
  const sources: [DemandSource, string][] = [["equal", "Each place the same"]];
  if (isOnEarth) sources.push(["population", "City populations"]);
  sources.push(...columns.map((column): [DemandSource, string] => [{ column }, `Column ${column}`]));
  const inForce = JSON.stringify(answer?.demand ?? settings.demand);
  return (
    <Select
      name="Demand"
      hint={answer?.demand_warning ? `${capitalised(answer.demand_warning)}.` : "What each place weighs."}
      value={sources.find(([source]) => JSON.stringify(source) === inForce)?.[0] ?? "equal"}
      options={sources}
      onChange={(demand) => showPlan(session, { demand })}
    />
  );
}

export function PlanControls({ panel, isOnEarth }: PlanProps): JSX.Element {
  const { session } = useShell();
  const { answer } = panel;
  // The state is ahead of the report while a slider moves.
  const { plan } = session.state.value;
  const settings = plan.shown === null ? panel.settings : plan;
  const kinds: [Among, string][] = [
    ["measured", "Measured places"],
    ["listed", "My candidates"],
  ];
  if (isOnEarth) kinds.push(["cities", "Cities over a million"]);
  const proof = answer?.optimal ? "proven best" : "the best found";
  return (
    <>
      <Answer panel={panel} />
      {answer && answer.sites.length > 0 && <Sites sites={answer.sites} />}
      <PlaceField label="Add one of today's sites" onChoose={(name) => addSite(session, name)} />
      <Budget value={settings.within_ms} />
      <Slider
        name="Sites to add"
        hint={
          answer && settings.add > 0
            ? `The choice is ${proof} among ${counted(answer.candidates, "candidate")}.`
            : "How many new sites to choose."
        }
        value={settings.add}
        text={`${settings.add}`}
        min={0}
        max={Math.max(MAX_ADDITIONS, settings.add)}
        step={1}
        onInput={(add, gesture) => showPlan(session, { add }, gesture)}
      />
      {answer && answer.gains.length > 0 && <Gains answer={answer} />}
      <Demand panel={panel} isOnEarth={isOnEarth} />
      <Select
        name="Choose among"
        hint="Where a site may be added. One that has no delays rests on prediction."
        value={settings.among}
        options={kinds}
        onChange={(among) => showPlan(session, { among })}
      />
      {settings.among === "listed" && <Candidates candidates={settings.candidates} />}
      {answer && answer.sites.length > 0 && (
        <div class="buttons">
          <SaveButton kind="svg">Figure</SaveButton>
          <SaveButton kind="plan-csv">Assignments CSV</SaveButton>
          <SaveButton kind="plan-json">JSON</SaveButton>
        </div>
      )}
    </>
  );
}
