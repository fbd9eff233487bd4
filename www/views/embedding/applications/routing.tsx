// Greedy routing: how all packets fare, and the one between the selected nodes.

import type { JSX } from "preact";
import type { Packet } from "../../../types";
import { useShell } from "../../../ui/context";
import { counted, rounded } from "../../../ui/format";
import { percent, type Reported } from "./shared";

function describePacket({ hops, shortest_hops: shortest, stuck_at: stuck }: Packet): string {
  if (shortest === null) return "No path joins these two nodes.";
  const outcome =
    stuck === null
      ? `Delivered in ${counted(hops, "hop")}`
      : `Stuck at ${stuck}, to which it came back after ${counted(hops, "hop")}`;
  return `${outcome}. The shortest path has ${shortest}.`;
}

export function Routing({ report }: Reported<"routing">): JSX.Element | null {
  const { session } = useShell();
  if (!report) return null;
  const { routing, delivered, lost, packet } = report;
  const { uses, selection } = session.state.value;
  const sendNext = (pairs: [string, string][]): void => {
    const shown = pairs.findIndex(([source, target]) => source === selection[0] && target === selection[1]);
    session.select(pairs[(shown + 1) % pairs.length] ?? []);
  };
  return (
    <>
      <div class="control">
        <ul class="scores">
          <li>
            Success rate <span>{percent(routing.success_rate)}</span>
          </li>
          <li>
            Efficiency <span>{rounded(routing.efficiency)}</span>
          </li>
          <li>
            Greedy routing score <span>{rounded(routing.score)}</span>
          </li>
        </ul>
        <p class="hint">
          Measured on packets from every node to {counted(routing.targets, "target")}. Efficiency is the mean of 1 /
          hops, and the score is the mean ratio of the shortest path's length to the route's; a lost packet counts as 0
          in both.
        </p>
      </div>
      <div class="control">
        <div class="buttons">
          <button type="button" disabled={delivered.length === 0} onClick={() => sendNext(delivered)}>
            Send a packet
          </button>
          <button type="button" disabled={lost.length === 0} onClick={() => sendNext(lost)}>
            Send one that fails
          </button>
          <button type="button" disabled={!packet} onClick={() => session.adjust("uses", { round: uses.round + 1 })}>
            Replay
          </button>
        </div>
        <p class={packet ? "outcome" : "hint"} role="status">
          {packet ? describePacket(packet) : "Or pick a source and then a target in the picture."}
        </p>
      </div>
    </>
  );
}
