// The difference layer colours what has changed between two snapshots of a series.

import type { JSX } from "preact";
import type { Baseline, Quantity } from "../../../types";
import { useShell } from "../../../ui/context";
import { Menu } from "../../../ui/controls";
import type { MapLayer } from "./layer";

const QUANTITIES: [Quantity | null, string][] = [
  [null, "off"],
  ["delay", "in delay"],
  ["height", "in height"],
];

function DifferenceMenus(): JSX.Element {
  const { session } = useShell();
  const { difference: chosen, manifold } = session.state.value;
  const index = manifold.snapshot;
  const from = chosen?.from ?? "usual";
  const baselines: [Baseline, string][] = [
    ["usual", "from the baseline"],
    ["previous", "from the one before"],
  ];
  const pinned = typeof from === "object" ? from.snapshot : null;
  if (pinned !== null) baselines.push([from, `from snapshot ${pinned + 1}`]);
  if (pinned !== index) baselines.push([{ snapshot: index }, "from this snapshot"]);
  return (
    <>
      <label title="Colours the links that became slower or faster, or the parts of the surface that rose or sank.">
        <span>Difference</span>{" "}
        <Menu
          aria-label="Difference"
          value={chosen?.of ?? null}
          options={QUANTITIES}
          onChange={(of) => session.change({ difference: of && { of, from } })}
        />
      </label>
      {chosen && (
        <label class="baseline" title="The baseline is the median of up to 24 earlier snapshots.">
          <Menu
            aria-label="Baseline"
            value={from}
            options={baselines}
            onChange={(next) => session.change({ difference: { ...chosen, from: next } })}
          />
        </label>
      )}
    </>
  );
}

export const difference: MapLayer = { TimelineControls: DifferenceMenus };
