// Facts about what is under the pointer, and about what is picked.

import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Position } from "../../canvas/gestures";
import type { Details } from "../../types";
import { useShell } from "../context";
import { IconButton } from "../icon";
import { selectAndReveal } from "../reveal";
import { Search } from "./search";

const TOOLTIP_FACTS = 7;
/** A longer list of members starts folded. */
const OPEN_MEMBERS = 10;

function Facts({ facts }: Pick<Details, "facts">): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(([name, value], index) => (
        <div key={index}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A button for each of some ids and names, which selects it. */
function Chips({ nodes }: { nodes: [string, string][] }): JSX.Element {
  const shell = useShell();
  return (
    <div class="chips">
      {nodes.map(([id, label]) => (
        <button key={id} type="button" onClick={() => selectAndReveal(shell, [id])}>
          {label}
        </button>
      ))}
    </div>
  );
}

export function Tooltip({
  details,
  pointer,
}: {
  details: Details | null;
  pointer: Signal<Position>;
}): JSX.Element | null {
  const { width, height } = useShell().display;
  if (!details) return null;
  const { x, y } = pointer.value;
  // The tooltip goes on the side of the pointer that has more room.
  const style = {
    ...(x < 0.6 * width ? { left: `${x + 18}px` } : { right: `${width - x + 18}px` }),
    ...(y < 0.6 * height ? { top: `${y + 18}px` } : { bottom: `${height - y + 18}px` }),
  };
  return (
    <div class="tooltip card" role="tooltip" style={style}>
      <strong>{details.title}</strong>
      <Facts facts={details.facts.slice(0, TOOLTIP_FACTS)} />
    </div>
  );
}

export function Inspector(): JSX.Element | null {
  const { session } = useShell();
  const {
    details,
    selection,
    actions = [],
    is_diagram: isDiagram,
    admitting_filters: filters,
  } = session.report.value ?? {};
  if (!details) return null;
  return (
    <section class="float inspector card" aria-label="Selection" aria-live="polite">
      <header>
        <h2>{details.title}</h2>
        <IconButton icon="close" label="Clear the selection" onClick={() => session.select([])} />
      </header>
      {filters && (
        <p class="hint">
          Hidden by a filter.{" "}
          <button type="button" class="link" onClick={() => session.adjust("style", { filters })}>
            {selection?.length === 1 ? "Show it" : "Show both"}
          </button>
        </p>
      )}
      <Facts facts={details.facts} />
      {details.notes.length > 0 && <p class="hint">{details.notes.join(" ")}</p>}
      {details.members.length > 0 && (
        <details open={details.members.length <= OPEN_MEMBERS}>
          <summary>{details.members.length + details.unlisted_members} members</summary>
          <Chips nodes={details.members} />
          {details.unlisted_members > 0 && <p class="hint">Search finds the other {details.unlisted_members}.</p>}
        </details>
      )}
      {details.neighbours.length > 0 && (
        <details>
          <summary>Neighbours</summary>
          <Chips nodes={details.neighbours} />
        </details>
      )}
      {actions.length > 0 && (
        <div class="buttons">
          {actions.map((action) => (
            <button key={action.label} type="button" onClick={() => session.perform(action)}>
              {action.label}
            </button>
          ))}
        </div>
      )}
      {selection?.length === 1 && !isDiagram && (
        <>
          <p class="hint">Pick another to see a path to it.</p>
          <Search beside={selection[0]} />
        </>
      )}
    </section>
  );
}
