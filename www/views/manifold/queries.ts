// What the manifold view answers in the worker.

import type { ManifoldQuery, ScatterPoint, SeriesHistory, SweepTile } from "../../types";
import { type Querier, sendQuery } from "../query";

interface Answers {
  scatter: ScatterPoint[];
  history: SeriesHistory | null;
  /** Each query does a slice of the work, and the answer is null until the tile is done. */
  "sweep-tile": SweepTile | null;
}

export const query: Querier<ManifoldQuery, Answers> = sendQuery;
