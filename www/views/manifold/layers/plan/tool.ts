// The pointer tool that marks, moves and loses the sites of a plan.

import type { Position } from "../../../../canvas/gestures";
import type { Runtime } from "../../../../runtime";
import type { Session } from "../../../../session/session";
import type { ManifoldReport, PlanSiteRow } from "../../../../types";
import type { PointerTool } from "../../../view";
import { describePoint, pointAt } from "../pointer";
import { manifoldReport, planSettings, questionOf, showNetwork, showPlan } from "../question";

/** A dragged site settles on a measured place within these CSS pixels. */
const SNAP = 9;
let drags = 0;

function siteOf(session: Session, id: string | null): PlanSiteRow | undefined {
  return manifoldReport(session)?.layers.plan?.answer?.sites.find((site) => site.id === id);
}

export function addSite(session: Session, name: string): void {
  const { sites } = planSettings(session);
  if (!sites.includes(name)) showPlan(session, { sites: [...sites, name] });
}

/** Loses one of today's sites, or leaves a pinned addition to the search again. */
export function removeSite(session: Session, name: string): void {
  const { sites, pinned } = planSettings(session);
  const isOther = (other: string): boolean => other !== name;
  showPlan(session, { sites: sites.filter(isOther), pinned: pinned.filter(isOther) });
}

async function pick(runtime: Runtime, id: string | null, at: Position): Promise<void> {
  const site = siteOf(runtime.session, id);
  if (site && site.role !== "added") return removeSite(runtime.session, site.name);
  const name = site?.name ?? id ?? (await pointAt(runtime, at))?.name;
  if (name) addSite(runtime.session, name);
}

/** One of today's sites moves. An addition is pinned where it is left, and the search chooses the others again. */
function lift(runtime: Runtime, id: string): ((to: Position) => void) | null {
  const { session } = runtime;
  const site = siteOf(session, id);
  if (!site) return null;
  const list = site.role === "existing" ? "sites" : "pinned";
  const [names, gesture] = [planSettings(session)[list], `site-${drags++}`];
  const index = names.includes(site.name) ? names.indexOf(site.name) : names.length;
  const rows = manifoldReport(session)?.layers.plan?.answer?.sites ?? [];
  const taken = new Set(rows.filter((row) => row !== site && row.role !== "added").map((row) => row.id));
  let [latest, isBusy]: [Position | null, boolean] = [null, false];
  // One move is worked on at a time, so that the plan shows while the pointer is still moving.
  async function follow(): Promise<void> {
    if (isBusy || !latest) return;
    const to = latest;
    [latest, isBusy] = [null, true];
    const name = (await pointAt(runtime, to, SNAP))?.name;
    if (name && !taken.has(name)) showPlan(session, { [list]: names.toSpliced(index, 1, name) }, gesture);
    await session.computed();
    isBusy = false;
    return follow();
  }
  return (to) => {
    latest = to;
    void follow();
  };
}

export const planTool: PointerTool<ManifoldReport> = {
  icon: "site",
  label: "Plan the next sites",
  prompt: "Pick today's sites, or drag one",
  stopLabel: "Stop planning",
  isAvailable: ({ layers }) => layers.prediction !== undefined,
  isOn: (state, report) => questionOf(state, report) === "plan",
  start({ session }) {
    const { sites, add } = planSettings(session);
    const isNew = sites.length + add === 0;
    showPlan(session, isNew ? { sites: session.report.peek()?.selection ?? [], add: 2 } : {});
  },
  stop: ({ session }) => showNetwork(session),
  pick: (runtime, id, at) => void pick(runtime, id, at),
  lift,
  describe: describePoint,
};
