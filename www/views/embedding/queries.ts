// What the embedding views answer in the worker.

import type {
  ApplicationReport,
  ComparisonRow,
  DimensionCurve,
  EmbeddingQuery,
  GeometryCandidate,
  PartialResult,
  ScatterPoint,
} from "../../types";
import { type Querier, sendQuery, sendQueryBurst } from "../query";

interface Answers {
  scatter: ScatterPoint[];
  candidates: GeometryCandidate[];
  "compare-methods": PartialResult<ComparisonRow[]>;
  "sweep-dimensions": PartialResult<DimensionCurve>;
  application: ApplicationReport | null;
}

export const query: Querier<EmbeddingQuery, Answers> = sendQuery;

export const queryBurst: Querier<Extract<EmbeddingQuery, { restart: boolean }>, Answers> = sendQueryBurst;
