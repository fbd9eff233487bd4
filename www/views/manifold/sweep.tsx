// The manifold at a series of thresholds: played, or side by side.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { ManifoldSettings, SweepTile } from "../../types";
import { useShell } from "../../ui/context";
import { Section } from "../../ui/controls";
import { counted, duration } from "../../ui/format";
import { Icon } from "../../ui/icon";
import { usePlayer } from "../../ui/timeline/player";
import { query } from "./queries";
import type { SectionProps } from "./settings";

const STEP_MS = 900;

interface TilesProps {
  settings: ManifoldSettings;
  thresholds: number[];
  /** The index of the threshold in force, or −1. */
  index: number;
  go(index: number): void;
}

/** The thumbnails are computed one by one, and only while the worker has nothing else to do. */
function Tiles({ settings, thresholds, index, go }: TilesProps): JSX.Element {
  const { session } = useShell();
  const [theme, contents] = [session.theme.value, session.contents.value];
  const key = JSON.stringify([{ ...settings, threshold_ms: null, snapshot: 0 }, thresholds, theme]);
  const made = useSignal({ key, contents, tiles: [] as (SweepTile | null)[] });
  const tiles = made.value.key === key && made.value.contents === contents ? made.value.tiles : [];
  const next = session.progress.value === null ? thresholds[tiles.length] : undefined;

  useEffect(() => {
    const work = new AbortController();
    const add = (tile: SweepTile | null): void => {
      if (!work.signal.aborted) made.value = { key, contents, tiles: [...tiles, tile] };
    };
    const ask = (threshold: number): void =>
      void query(session, { kind: "sweep-tile", settings, threshold_ms: threshold }).then(
        (tile) => (tile || work.signal.aborted ? add(tile) : ask(threshold)),
        () => add(null),
      );
    if (next !== undefined) ask(next);
    return () => work.abort();
  }, [key, contents, next]);

  return (
    <div class="candidates sweep" role="group" aria-label="Thresholds">
      {thresholds.map((threshold, step) => (
        <button key={threshold} type="button" aria-pressed={step === index} onClick={() => go(step)}>
          {tiles[step] ? (
            <img src={`data:image/svg+xml,${encodeURIComponent(tiles[step].thumbnail)}`} alt="" />
          ) : (
            <span class="blank" />
          )}
          <strong>{duration(threshold)}</strong>{" "}
          <span class="value">{step < tiles.length ? counted(tiles[step]?.edges ?? 0, "edge") : "…"}</span>
        </button>
      ))}
    </div>
  );
}

export function SweepSection({ report, settings, set }: SectionProps): JSX.Element | null {
  const thresholds = report.sweep;
  const showsTiles = useSignal(false);
  const index = thresholds.findIndex((threshold) => threshold === settings.threshold_ms);
  const go = (step: number, gesture?: string): void => set({ threshold_ms: thresholds[step] ?? null }, gesture);
  const { isPlaying, toggle } = usePlayer({ count: thresholds.length, index, go }, STEP_MS);
  if (thresholds.length < 2) return null;
  return (
    <Section title="Threshold sweep">
      <div class="control">
        <div class="buttons">
          <button type="button" class="with-icon" onClick={toggle}>
            <Icon name={isPlaying ? "pause" : "play"} /> {isPlaying ? "Pause the sweep" : "Play the sweep"}
          </button>
          <button type="button" aria-expanded={showsTiles.value} onClick={() => (showsTiles.value = !showsTiles.value)}>
            {showsTiles.value ? "Hide the pictures" : "Side by side"}
          </button>
        </div>
        <p class="hint">As the threshold rises, islands form, bridges join them, and the saddles fill in.</p>
      </div>
      {showsTiles.value && <Tiles settings={settings} thresholds={thresholds} index={index} go={go} />}
    </Section>
  );
}
