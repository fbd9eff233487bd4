// A plan's sites, and the gain from each further one.

import type { JSX } from "preact";
import type { PlanAnswer, PlanOutcome, PlanSiteRow } from "../../../../types";
import { useShell } from "../../../../ui/context";
import { duration, share } from "../../../../ui/format";
import { IconButton } from "../../../../ui/icon";
import { showPlan } from "../question";
import { removeSite } from "./tool";

/** The coverage if there is a budget, and otherwise the mean delay. */
function figure({ covered, mean_ms: mean }: PlanOutcome): string {
  return covered !== null ? share(covered) : mean !== null ? duration(mean) : "no site";
}

function Site({ site }: { site: PlanSiteRow }): JSX.Element {
  const { session } = useShell();
  const { name, label, role, color, measured, if_lost: ifLost } = site;
  const measure = ifLost.covered === null ? "mean" : "coverage";
  const notes = [
    role === "pinned" && "your choice",
    !measured && "predicted",
    `${measure} without it: ${figure(ifLost)}`,
  ];
  return (
    <li>
      <span class="swatch" style={{ background: color }} />
      <span class="title">{role === "existing" ? label : `+ ${label}`}</span>
      <span class="value" title="The share of the demand for which it is the nearest site">
        serves {share(site.share)}
      </span>
      <span class="hint">{notes.filter(Boolean).join(" · ")}</span>
      {role !== "added" && (
        <IconButton
          icon="close"
          label={role === "existing" ? `Lose ${label}` : `Choose another than ${label}`}
          onClick={() => removeSite(session, name)}
        />
      )}
    </li>
  );
}

export function Sites({ sites }: { sites: PlanSiteRow[] }): JSX.Element {
  return (
    <ul class="sites" aria-label="Sites">
      {sites.map((site) => (
        <Site key={site.id} site={site} />
      ))}
    </ul>
  );
}

/** A bar for each number of additions, which a click turns to. */
export function Gains({ answer: { before, gains, sites } }: { answer: PlanAnswer }): JSX.Element {
  const { session } = useShell();
  const rows = [...(before.mean_ms === null ? [] : [{ added: [], outcome: before }]), ...gains];
  const size = ({ covered, mean_ms: mean }: PlanOutcome): number => covered ?? mean ?? 0;
  const hasBudget = before.covered !== null;
  const longest = hasBudget ? 1 : Math.max(...rows.map(({ outcome }) => size(outcome)));
  const chosen = sites.filter(({ role }) => role !== "existing").length;
  const gain = (change: number): string =>
    hasBudget ? `+${share(Math.abs(change)).slice(0, -1)}` : `−${duration(Math.abs(change)).split(" ")[0]}`;
  return (
    <div class="control">
      <div class="control-head">{hasBudget ? "Within the budget" : "Mean delay"}, by sites added</div>
      <ul class="gains" aria-label="Gain from each further site">
        {rows.map(({ added, outcome }, index) => {
          const previous = rows[index - 1];
          return (
            <li key={added.length}>
              <button
                type="button"
                title={added.join(", ")}
                aria-pressed={added.length === chosen}
                onClick={() => showPlan(session, { add: added.length })}
              >
                <span>{added.length === 0 ? "today" : `+${added.length}`}</span>
                <span class="bar" style={{ width: `${(100 * size(outcome)) / (longest || 1)}%` }} />
                <span class="value">{figure(outcome)}</span>
                <span class="hint value">{previous && gain(size(outcome) - size(previous.outcome))}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
