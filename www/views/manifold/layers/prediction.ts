// The prediction layer shows the latency that the manifold predicts from any point. It is on while the style has
// an origin.

import type { Position } from "../../../canvas/gestures";
import type { Runtime } from "../../../runtime";
import type { DelayPrediction, PredictionQuery } from "../../../types";
import { type Querier, sendQuery } from "../../query";
import type { MapLayer } from "./layer";

const query: Querier<PredictionQuery, { predict: DelayPrediction | null }> = sendQuery;

/** Predicts for the point of the surface under a position on the canvas, if there is one. */
async function predictAt({ session, display }: Runtime, { x, y }: Position): Promise<DelayPrediction | null> {
  const isInside = x > 0 && y > 0 && x < display.width && y < display.height;
  const [east, north] = (isInside && display.scene?.pointAt(x, y)) || [];
  if (east === undefined || north === undefined) return null;
  return query(session, { kind: "predict", x: east, y: north }).catch(() => null);
}

/** Moves the origin to a place or, failing that, to a position on the canvas. */
async function moveOrigin(runtime: Runtime, id: string | null, at: Position): Promise<void> {
  const { session, display } = runtime;
  const [x = at.x, y = at.y] = (id !== null && display.picture?.screenPosition(id)) || [];
  const predicted = await predictAt(runtime, { x, y });
  if (predicted)
    session.change({ style: { ...session.state.peek().style, origin: predicted.position }, selection: [] });
}

export const prediction: MapLayer = {
  tool: {
    icon: "isochrones",
    label: "Predict latency from any point",
    prompt: "Pick any point to see the predicted latency from there",
    stopLabel: "Stop predicting",
    isAvailable: ({ fit }) => Boolean(fit.geodesic),
    isOn: ({ style }) => style.origin !== null,
    start(runtime) {
      const { session, display } = runtime;
      const [selected = null] = session.report.peek()?.selection ?? [];
      void moveOrigin(runtime, selected, { x: display.width / 2, y: display.height / 2 });
    },
    stop: ({ session }) => session.adjust("style", { origin: null }),
    pick: (runtime, id, at) => void moveOrigin(runtime, id, at),
    describe: async (runtime, at) => (await predictAt(runtime, at))?.details ?? null,
  },
};
