// Distortion against dimension, with the fitted curve and the optimal dimension.

import type { JSX } from "preact";
import type { DimensionCurve } from "../../types";
import { useShell } from "../../ui/context";
import { counted, distortion, rounded } from "../../ui/format";
import { METHODS } from "./method";
import { ticksTo } from "../../ui/scatter";

const [WIDTH, HEIGHT, LEFT, BOTTOM, PAD] = [288, 180, 40, 32, 10];
const MAX_DIMENSIONS = 100;

function x(dimensions: number): number {
  return LEFT + (Math.log(dimensions) / Math.log(MAX_DIMENSIONS)) * (WIDTH - LEFT - PAD);
}

export function DimensionChart({ curve }: { curve: DimensionCurve }): JSX.Element {
  const { session } = useShell();
  const { method, weighting, errors, fit } = curve;
  const ticks = ticksTo(Math.max(0.05, ...errors.map(([, error]) => error), ...(fit?.errors ?? [])));
  const top = ticks.at(-1) ?? 1;
  const y = (error: number): number => HEIGHT - BOTTOM - (error / top) * (HEIGHT - BOTTOM - PAD);
  const fitted = errors.map(([dimensions], index) => `${x(dimensions)},${y(fit?.errors[index] ?? 0)}`);
  const optimal = Math.min(fit?.optimal ?? MAX_DIMENSIONS, MAX_DIMENSIONS);
  const show = (): void => {
    const embedding = { ...session.state.peek().embedding, method, weighting, dimensions: optimal, moment: null };
    session.change({ view: "euclidean", embedding, camera: null });
  };
  const spoken = errors.map(([dimensions, error]) => `${distortion(error)} in ${dimensions}`).join(", ");
  return (
    <>
      <svg
        class="scatter dimensions"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`Distortion against dimensions: ${spoken}`}
      >
        {ticks.map((tick) => (
          <g key={tick}>
            <path class="grid" d={`M${x(1)} ${y(tick)}H${x(MAX_DIMENSIONS)}`} />
            <text x={x(1) - 6} y={y(tick) + 3} text-anchor="end">
              {rounded(100 * tick)}%
            </text>
          </g>
        ))}
        {[1, 2, 5, 10, 20, 50, MAX_DIMENSIONS].map((tick) => (
          <text key={tick} x={x(tick)} y={y(0) + 13} text-anchor="middle">
            {tick}
          </text>
        ))}
        <text x={x(10)} y={HEIGHT - 3} text-anchor="middle">
          Dimensions
        </text>
        <text transform={`translate(9 ${y(top / 2)}) rotate(-90)`} text-anchor="middle">
          Distortion
        </text>
        {fit && <path class="diagonal" d={`M${x(optimal)} ${y(0)}V${y(top)}`} />}
        {fit && <polyline class="baseline-model" points={fitted.join(" ")} />}
        {errors.map(([dimensions, error]) => (
          <circle key={dimensions} cx={x(dimensions)} cy={y(error)} r="2.8">
            <title>{`${distortion(error)} in ${counted(dimensions, "dimension")}`}</title>
          </circle>
        ))}
      </svg>
      {fit && (
        <ul class="scores">
          <li class="geodesic">
            {METHODS[method].name}
            {weighting === "relative" && ["smacof", "landmark"].includes(method) && " by 1/d²"}, at best{" "}
            <span>{distortion(Math.min(...errors.map(([, error]) => error)))}</span>
          </li>
          <li class="baseline-model">
            Fitted curve, in the limit <span>{distortion(fit.limit)}</span>
          </li>
          <li>
            Optimal dimension
            <button type="button" class="link" aria-label={`Show in ${counted(optimal, "dimension")}`} onClick={show}>
              show
            </button>
            <span>{fit.optimal > MAX_DIMENSIONS ? `over ${MAX_DIMENSIONS}` : fit.optimal}</span>
          </li>
        </ul>
      )}
    </>
  );
}
