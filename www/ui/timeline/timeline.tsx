// A bar for playing and scrubbing through a sequence of times. It knows nothing of what they show.

import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import type { SnapshotLabel } from "../../types";
import { useShell } from "../context";
import { IconButton } from "../icon";
import { namesOf } from "./labels";
import { type Sequence, usePlayer } from "./player";

/** A whole play takes about this long, within the limits on one step. */
const [PLAY_MS, MIN_STEP_MS, MAX_STEP_MS] = [15_000, 80, 700];
const TICKS = 5;

interface Props extends Omit<Sequence, "count"> {
  times: SnapshotLabel[];
  /** The indices of the times that stepping and playing stop at, by default all. */
  stops?: number[];
  /** Content that goes under the axis. */
  footer?: ComponentChildren;
  /** Content that goes at the end of the row of buttons. */
  controls?: ComponentChildren;
  /** The chart's legend, which goes above it. */
  keys?: ComponentChildren;
  /** The chart, drawn over the track with the first time at its left edge and the last at its right. */
  children?: ComponentChildren;
}

export function Timeline({ times, index, go, stops, controls, keys, footer, children }: Props): JSX.Element {
  const { history } = useShell().session;
  const gesture = useId();
  const names = useMemo(() => namesOf(times), [times]);
  const [count, last] = [times.length, times.length - 1];
  const steps = stops ?? [...times.keys()];
  const stepMs = Math.min(MAX_STEP_MS, Math.max(stops ? MAX_STEP_MS : MIN_STEP_MS, PLAY_MS / count));
  const { isPlaying, toggle } = usePlayer(
    {
      count: steps.length,
      index: steps.findLastIndex((step) => step <= index),
      go: (step, played) => go(steps[step] ?? 0, played),
    },
    stepMs,
  );
  const at = (position: number): { left: string } => ({ left: `${(100 * position) / last}%` });
  const ticks = new Set(Array.from({ length: TICKS }, (_, tick) => Math.round((tick * last) / (TICKS - 1))));

  function jump(to = index): void {
    go(to, gesture);
    history.endGesture();
  }

  return (
    <section class="timeline" aria-label="Timeline">
      <header>
        <IconButton
          icon="previous"
          label="Earlier"
          disabled={index <= 0}
          onClick={() => jump(steps.findLast((step) => step < index))}
        />
        <IconButton icon={isPlaying ? "pause" : "play"} label={isPlaying ? "Pause" : "Play"} onClick={toggle} />
        <IconButton
          icon="next"
          label="Later"
          disabled={index >= last}
          onClick={() => jump(steps.find((step) => step > index))}
        />
        <strong class="value">{names[index]?.full}</strong>
        <span class="hint value">
          {index + 1} of {count}
        </span>
        <div class="timeline-controls">{controls}</div>
      </header>
      <div class="track">
        {keys}
        <div class="plot">
          {children}
          <div class="playhead" style={at(index)} />
        </div>
        <input
          type="range"
          min={0}
          max={last}
          value={index}
          aria-label="Time"
          aria-valuetext={names[index]?.full}
          aria-keyshortcuts="Space"
          onInput={(event) => go(event.currentTarget.valueAsNumber, gesture)}
          onChange={() => history.endGesture()}
          onKeyDown={(event) => {
            if (event.key !== " ") return;
            event.preventDefault();
            toggle();
          }}
        />
      </div>
      <div class="axis" aria-hidden="true">
        {[...ticks].map((tick) => (
          <span key={tick} style={at(tick)}>
            {names[tick]?.short}
          </span>
        ))}
      </div>
      {footer}
    </section>
  );
}
