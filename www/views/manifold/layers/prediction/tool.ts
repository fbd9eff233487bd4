// The pointer tool that moves the origin of the delays. Data that no predictor suits has the surface's own delays.

import type { Position } from "../../../../canvas/gestures";
import type { Runtime } from "../../../../runtime";
import type { ManifoldReport } from "../../../../types";
import type { PointerTool } from "../../../view";
import { describePoint, pointAt } from "../pointer";
import { manifoldReport, questionOf, showDelayFrom, showNetwork } from "../question";

/** Moves the origin to a place or, failing that, to a position on the canvas. */
async function moveOrigin(runtime: Runtime, id: string | null, at: Position): Promise<void> {
  const { session, display } = runtime;
  if (manifoldReport(session)?.layers.prediction) {
    const origin = id ?? (await pointAt(runtime, at))?.name;
    if (origin) showDelayFrom(session, origin);
    return;
  }
  const [x = at.x, y = at.y] = (id !== null && display.picture?.screenPosition(id)) || [];
  const point = await pointAt(runtime, { x, y });
  if (point) session.change({ style: { ...session.state.peek().style, origin: point.position }, selection: [] });
}

export const delayTool: PointerTool<ManifoldReport> = {
  icon: "isochrones",
  label: "Predict latency from any point",
  prompt: "Pick any point to see the delay from there",
  stopLabel: "Stop predicting",
  isAvailable: ({ fit }) => Boolean(fit.geodesic),
  isOn: (state, report) => questionOf(state, report) === "delay",
  start(runtime) {
    const { session, display } = runtime;
    const middle = { x: display.width / 2, y: display.height / 2 };
    const [selected] = session.report.peek()?.selection ?? [];
    void moveOrigin(runtime, selected ?? display.picture?.nodeAt(middle.x, middle.y, middle.x) ?? null, middle);
  },
  stop: ({ session }) => showNetwork(session),
  pick: (runtime, id, at) => void moveOrigin(runtime, id, at),
  describe: describePoint,
};
