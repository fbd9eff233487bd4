// How well each predictor of delay does, and which wins.

import type { JSX } from "preact";
import type { HeldOut, ManifoldReport, Score } from "../../types";
import { useShell } from "../../ui/context";
import { counted, duration } from "../../ui/format";
import { Scatter } from "../../ui/scatter";
import { query } from "./queries";

/** The errors on pairs that each predictor was not fitted on. */
function Errors({
  heldOut,
  ownName,
  rivalName,
}: {
  heldOut: HeldOut;
  ownName: string;
  rivalName: string;
}): JSX.Element {
  const rows: [name: string, score: Score][] = [
    [ownName, heldOut.geodesic],
    [rivalName, heldOut.great_circle],
    [`${rivalName} + access`, heldOut.great_circle_with_access_delays],
  ];
  const isSeries = (useShell().session.contents.value?.moments.length ?? 0) > 1;
  const least = Math.min(...rows.map(([, score]) => score.rms_ms));
  return (
    <table class="errors">
      <caption>
        Error on {counted(heldOut.pairs, "held-out pair")}
        {isSeries && ", at their median delays"}
      </caption>
      <thead>
        <tr>
          <th scope="col">Predictor</th>
          <th scope="col">
            <abbr title="Root of the mean square">RMS</abbr>
          </th>
          <th scope="col">Median</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, { rms_ms, median_ms }]) => (
          <tr key={name} class={rms_ms === least ? "least" : ""}>
            <th scope="row">{name}</th>
            <td>{duration(rms_ms)}</td>
            <td>{duration(median_ms)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Predictors({ report: { fit, settings, geographic, layers } }: { report: ManifoldReport }): JSX.Element {
  const { session } = useShell();
  const { geodesic_r2: geodesic, great_circle_r2: rival, held_out: heldOut } = fit;
  if (geodesic === null || rival === null) return <p class="hint">Too few delays are known to fit a predictor.</p>;
  const [unit, unitName] = settings.speed?.one_way ? [60_000, "min"] : [1, "ms"];
  const ownName = settings.access_delays ? "Geodesic + access" : "Geodesic";
  const rivalName = geographic ? "Great circle" : "Straight line";
  return (
    <>
      {heldOut && (
        <>
          <p class="verdict">{heldOut.verdict}</p>
          <Errors heldOut={heldOut} ownName={ownName} rivalName={rivalName} />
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
          {ownName} <span>r² = {geodesic.toFixed(3)}</span>
        </li>
        <li class="rival">
          {rivalName} <span>r² = {rival.toFixed(3)}</span>
        </li>
      </ul>
      <p class="hint">The plot and r² are of the pairs that were fitted; 1 is perfect. Pick a point to see its pair.</p>
    </>
  );
}
