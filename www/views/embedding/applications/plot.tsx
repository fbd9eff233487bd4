// One number against another for each node, linked to the selection both ways.

import type { JSX, TargetedMouseEvent } from "preact";
import { useMemo } from "preact/hooks";
import type { NodePlot } from "../../../types";
import { useShell } from "../../../ui/context";
import { rounded } from "../../../ui/format";
import { ticksTo } from "../../../ui/scatter";

const [WIDTH, HEIGHT, LEFT, BOTTOM, PAD] = [288, 200, 48, 32, 10];

export function Plot({ plot: { points }, x: xName, y: yName }: { plot: NodePlot; x: string; y: string }): JSX.Element {
  const { session } = useShell();
  const { xTicks, yTicks, x, y, dots } = useMemo(() => {
    const ticks = (axis: 1 | 2): number[] => ticksTo(Math.max(0, ...points.map((point) => point[axis])) || 1);
    const [xs, ys] = [ticks(1), ticks(2)];
    const across = (value: number): number => LEFT + (value / (xs.at(-1) ?? 1)) * (WIDTH - LEFT - PAD);
    const up = (value: number): number => HEIGHT - BOTTOM - (value / (ys.at(-1) ?? 1)) * (HEIGHT - BOTTOM - PAD);
    const path = points.map((point) => `M${across(point[1]).toFixed(1)} ${up(point[2]).toFixed(1)}h.01`).join("");
    return { xTicks: xs, yTicks: ys, x: across, y: up, dots: path };
  }, [points]);

  function pick(event: TargetedMouseEvent<SVGSVGElement>): void {
    const box = event.currentTarget.getBoundingClientRect();
    const [px, py] = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.width];
    let [best, minDistance]: [string[], number] = [[], 14];
    for (const [id, across, up] of points) {
      const distance = Math.hypot(x(across) - px * WIDTH, y(up) - py * WIDTH);
      if (distance < minDistance) [best, minDistance] = [[id], distance];
    }
    session.select(best);
  }

  const selection = new Set(session.report.value?.selection);
  return (
    <svg
      class="scatter"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${yName} against ${xName.toLowerCase()}, for nodes`}
      onClick={pick}
    >
      {xTicks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${x(tick)} ${y(0)}V${PAD}`} />
          <text x={x(tick)} y={y(0) + 13} text-anchor="middle">
            {rounded(tick)}
          </text>
        </g>
      ))}
      {yTicks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${LEFT} ${y(tick)}H${WIDTH - PAD}`} />
          <text x={LEFT - 5} y={y(tick) + 3} text-anchor="end">
            {rounded(tick)}
          </text>
        </g>
      ))}
      <text x={(LEFT + WIDTH - PAD) / 2} y={HEIGHT - 3} text-anchor="middle">
        {xName}
      </text>
      <text transform={`translate(9 ${(y(0) + PAD) / 2}) rotate(-90)`} text-anchor="middle">
        {yName}
      </text>
      <path class="dots nodes" d={dots} stroke-width={points.length > 600 ? 2.2 : 3.6} />
      {points.map(
        ([id, across, up]) => selection.has(id) && <circle key={id} class="picked" cx={x(across)} cy={y(up)} r="5" />,
      )}
    </svg>
  );
}
