// Which question the map answers. Turning to one turns the other off.

import type { Session } from "../../../session/session";
import type { ManifoldReport, PlanSettings, State } from "../../../types";

export type Question = "network" | "delay" | "plan";

/** The report speaks for an opened result, whose settings are not in the state until the user changes one. */
export function questionOf({ prediction, plan, style }: State, { layers }: ManifoldReport): Question {
  if (prediction.origin ?? layers.prediction?.origin) return "delay";
  if (plan.shown ?? layers.plan !== undefined) return "plan";
  return style.origin === null ? "network" : "delay";
}

export function manifoldReport(session: Session): ManifoldReport | null {
  const panel = session.report.peek()?.panel;
  return panel?.view === "manifold" ? panel.report : null;
}

/** The plan's settings in force. */
export function planSettings(session: Session): PlanSettings {
  const { plan } = session.state.peek();
  return (plan.shown === null && manifoldReport(session)?.layers.plan?.settings) || plan;
}

/** The changes to a state under which the map shows the network again. They keep the plan's settings. */
export function withNoQuestion(session: Session): Pick<State, "prediction" | "plan" | "style" | "selection"> {
  const { prediction, style } = session.state.peek();
  return {
    prediction: { ...prediction, origin: "" },
    plan: { ...planSettings(session), shown: false },
    style: { ...style, origin: null },
    selection: [],
  };
}

export function showNetwork(session: Session): void {
  session.change(withNoQuestion(session));
}

export function showDelayFrom(session: Session, origin: string): void {
  const off = withNoQuestion(session);
  session.change({ ...off, prediction: { ...off.prediction, origin } });
}

/** Changes that name the same `gesture` in a row are one step of the history. */
export function showPlan(session: Session, patch: Partial<PlanSettings>, gesture: string | null = null): void {
  const off = withNoQuestion(session);
  const plan = { ...off.plan, ...patch, shown: true };
  session.change({ ...off, plan: { ...plan, pinned: plan.pinned.slice(0, plan.add) } }, gesture);
}
