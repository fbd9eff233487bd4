// Asks the engine about the point of the map under the pointer.

import type { Position } from "../../../canvas/gestures";
import type { Runtime } from "../../../runtime";
import type { DelayPrediction, Details, PredictionQuery } from "../../../types";
import { type Querier, sendQuery } from "../../query";

const query: Querier<PredictionQuery, { predict: DelayPrediction | null }> = sendQuery;

/** The point of the surface under a position on the canvas. A place within `slack` CSS pixels lends it its name. */
export async function pointAt(
  { session, display }: Runtime,
  { x, y }: Position,
  slack = 0,
): Promise<DelayPrediction | null> {
  const isInside = x > 0 && y > 0 && x < display.width && y < display.height;
  const [east, north] = (isInside && display.scene?.pointAt(x, y)) || [];
  if (east === undefined || north === undefined) return null;
  const [, beyond = north] = display.scene?.pointAt(x, y + slack) ?? [];
  return query(session, { kind: "predict", x: east, y: north, reach: Math.abs(beyond - north) }).catch(() => null);
}

export async function describePoint(runtime: Runtime, at: Position): Promise<Details | null> {
  return (await pointAt(runtime, at))?.details ?? null;
}
