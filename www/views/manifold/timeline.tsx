// The timeline of a manifold's snapshots: where delays changed, and one pair's history.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { SeriesHistory, SnapshotLabel } from "../../types";
import { useAnswer, useShell } from "../../ui/context";
import { duration } from "../../ui/format";
import { bars, line, rangeOf, Scale } from "../../ui/timeline/chart";
import { Timeline } from "../../ui/timeline/timeline";
import { LAYERS } from "./layers";
import { query } from "./queries";

function Chart({ history: { changed_pairs: changed, pair } }: { history: SeriesHistory }): JSX.Element {
  const least = pair?.least.map((at) => at?.[0] ?? null) ?? [];
  const range = pair && rangeOf([...pair.measured, ...least, ...pair.predicted]);
  const about = pair ? `Measured and predicted delay of ${pair.labels.join(" to ")}` : "Pairs whose delay changed";
  return (
    <>
      <svg viewBox={`0 0 ${changed.length - 1} 1`} preserveAspectRatio="none" role="img" aria-label={about}>
        <path class="changed" d={bars(changed)} />
        {range && <path class="predicted" d={line(pair.predicted, range)} />}
        {range && least.length > 0 && <path class="least" d={line(least, range)} />}
        {range && <path class="measured" d={line(pair.measured, range)} />}
      </svg>
      <Scale range={range} />
    </>
  );
}

function Keys({
  history: { changed_pairs: changed, pair },
  index,
}: {
  history: SeriesHistory;
  index: number;
}): JSX.Element {
  const shown = (ms: number | null = null): string => (ms === null ? "none" : duration(ms));
  const [leastMs, between] = pair?.least[index] ?? [];
  return (
    <ul class="timeline-keys">
      {pair ? (
        <>
          <li class="pair">{pair.labels.join(" – ")}</li>
          <li class="measured">Measured {shown(pair.measured[index])}</li>
          {pair.least.length > 0 && (
            <li class="least">
              Clusters' least {shown(leastMs)}
              {between && `, ${between}`}
            </li>
          )}
          <li class="predicted">Predicted {shown(pair.predicted[index])}</li>
        </>
      ) : (
        <li class="pair hint">Pick two places to chart their delay</li>
      )}
      <li class="changed">Changed pairs {changed[index]}</li>
    </ul>
  );
}

function Snapshots({ snapshots }: { snapshots: SnapshotLabel[] }): JSX.Element {
  const { session } = useShell();
  const { manifold, selection } = session.state.value;
  const history = useAnswer(
    () => query(session, { kind: "history", ids: selection }),
    [session.result.value, selection],
  );
  const chart = useMemo(() => history && <Chart history={history} />, [history]);
  return (
    <Timeline
      times={snapshots}
      index={manifold.snapshot}
      go={(snapshot, gesture) => session.adjust("manifold", { snapshot }, gesture)}
      controls={Object.entries(LAYERS).map(
        ([id, { TimelineControls }]) => TimelineControls && <TimelineControls key={id} />,
      )}
      keys={history && <Keys history={history} index={manifold.snapshot} />}
    >
      {chart}
    </Timeline>
  );
}

/** There is a timeline only if the data has several snapshots. */
export function SeriesTimeline(): JSX.Element | null {
  const { contents } = useShell().session;
  const snapshots = contents.value?.moments ?? [];
  return snapshots.length > 1 ? <Snapshots snapshots={snapshots} /> : null;
}
