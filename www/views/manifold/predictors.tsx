// How well each predictor of delay does, and which wins.

import type { JSX } from "preact";
import type { Fitting, HeldOut, ManifoldReport, PredictorKind } from "../../types";
import { useShell } from "../../ui/context";
import { counted } from "../../ui/format";
import { Scatter } from "../../ui/scatter";
import { query } from "./queries";
import { ErrorTable } from "./error-table";

interface ErrorsProps {
  heldOut: HeldOut;
  fit: Fitting;
  geodesicName: string;
  baselineName: string;
}

/** The cross-validated errors of the geodesic predictor and of its baselines. */
function Errors({ heldOut, fit, geodesicName, baselineName }: ErrorsProps): JSX.Element {
  const rows: [name: string, kind: PredictorKind][] = [
    [geodesicName, "geodesic"],
    [baselineName, "great_circle"],
    [`${baselineName} + access`, "great_circle_with_access_delays"],
  ];
  const isSeries = (useShell().session.contents.value?.moments.length ?? 0) > 1;
  // Older results do not say which are best.
  const minRmse = Math.min(...rows.map(([, kind]) => heldOut[kind].rms_ms));
  const isBest = (kind: PredictorKind): boolean =>
    heldOut.best.length > 0 ? heldOut.best.includes(kind) : heldOut[kind].rms_ms === minRmse;
  const errors = rows.map(([name, kind]) => ({
    name,
    rmseMs: heldOut[kind].rms_ms,
    medianMs: heldOut[kind].median_ms,
    isBest: isBest(kind),
  }));
  return (
    <ErrorTable rows={errors}>
      {fit === "latency"
        ? `Cross-validated error on ${counted(heldOut.pairs, "held-out pair")}`
        : `Cross-validated error of the regression line, on ${counted(heldOut.pairs, "pair")}`}
      {isSeries && ", at their median delays"}
    </ErrorTable>
  );
}

export function Predictors({ report: { fit, settings, geographic, layers } }: { report: ManifoldReport }): JSX.Element {
  const { session } = useShell();
  const { geodesic_r2: geodesic, great_circle_r2: baseline, held_out: heldOut } = fit;
  if (geodesic === null || baseline === null) return <p class="hint">Too few delays are known to fit a predictor.</p>;
  const [unit, unitName] = settings.speed?.one_way ? [60_000, "min"] : [1, "ms"];
  const geodesicName = settings.access_delays ? "Geodesic + access" : "Geodesic";
  const baselineName = geographic ? "Great circle" : "Straight line";
  return (
    <>
      {heldOut && (
        <>
          <p class="verdict">{heldOut.verdict}</p>
          <Errors heldOut={heldOut} fit={settings.fit} geodesicName={geodesicName} baselineName={baselineName} />
        </>
      )}
      <Scatter
        load={() => query(session, { kind: "scatter" })}
        revision={layers.findings?.snapshot}
        x={`Measured delay, ${unitName}`}
        y={`Predicted, ${unitName}`}
        unit={unit}
      />
      <ul class="scores">
        <li class="geodesic">
          {geodesicName} <span>r² = {geodesic.toFixed(3)}</span>
        </li>
        <li class="baseline-model">
          {baselineName} <span>r² = {baseline.toFixed(3)}</span>
        </li>
      </ul>
      <p class="hint">The plot and r² are of the pairs that were fitted; 1 is perfect. Pick a point to see its pair.</p>
    </>
  );
}
