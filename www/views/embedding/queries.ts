// What the embedding views answer in the worker.

import type {
  ApplicationReport,
  ComparisonRow,
  DelayFindingsReport,
  DimensionCurve,
  EmbeddingQuery,
  GeometryCandidate,
  PartialResult,
  ScatterPoint,
  SlowPair,
  UnplacedReport,
} from "../../types";
import { type Querier, sendQuery, sendQueryBurst } from "../query";

interface Answers {
  scatter: ScatterPoint[];
  candidates: GeometryCandidate[];
  "compare-methods": PartialResult<ComparisonRow[]>;
  "sweep-dimensions": PartialResult<DimensionCurve>;
  application: ApplicationReport | null;
  unplaced: UnplacedReport | null;
  "delay-findings": DelayFindingsReport | null;
  "slow-pairs": SlowPair[];
}

export const query: Querier<EmbeddingQuery, Answers> = sendQuery;

export const queryBurst: Querier<Extract<EmbeddingQuery, { restart: boolean }>, Answers> = sendQueryBurst;
