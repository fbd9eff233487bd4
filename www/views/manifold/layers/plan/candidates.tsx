// The user's own candidates for a site: typed, or read from a file.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { CandidateSite, PlanQuery } from "../../../../types";
import { useShell } from "../../../../ui/context";
import { type Querier, sendQuery } from "../../../query";
import { PlaceField } from "../place-field";
import { showPlan } from "../question";

const query: Querier<PlanQuery, { "read-candidates": CandidateSite[] }> = sendQuery;

/** More are only counted. */
const MAX_LISTED = 20;
/** A list of all the candidates that a plan can take is far smaller. */
const MAX_FILE_BYTES = 5e6;

/** A row of a table may have nothing but its coordinates. */
function nameOf({ id, label, position }: CandidateSite): string {
  return label ?? (id || (position?.toReversed().join(", ") ?? ""));
}

export function Candidates({ candidates }: { candidates: CandidateSite[] }): JSX.Element {
  const { session } = useShell();
  const picker = useRef<HTMLInputElement>(null);
  const set = (list: CandidateSite[]): void => showPlan(session, { candidates: list });
  const without = (id: string): CandidateSite[] => candidates.filter((other) => other.id !== id);

  async function read(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is too large for a list of candidates`);
    const bytes = [...new Uint8Array(await file.arrayBuffer())];
    set(await query(session, { kind: "read-candidates", name: file.name, bytes }));
  }

  return (
    <>
      <PlaceField
        label="Add a candidate"
        onChoose={(id) => set([...without(id), { id, label: null, position: null }])}
      />
      <div class="chips" role="group" aria-label="Candidates">
        {candidates.slice(0, MAX_LISTED).map((site, index) => (
          <button
            key={index}
            type="button"
            aria-label={`Remove ${nameOf(site)}`}
            onClick={() => set(candidates.toSpliced(index, 1))}
          >
            {nameOf(site)} ×
          </button>
        ))}
      </div>
      <div class="buttons">
        <button type="button" class="link" onClick={() => picker.current?.click()}>
          Read a list or a table…
        </button>
        {candidates.length > 0 && (
          <button type="button" class="link" onClick={() => set([])}>
            Remove all {candidates.length}
          </button>
        )}
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        aria-label="File of candidates"
        onChange={({ currentTarget: input }) => {
          const [file] = input.files ?? [];
          if (file) read(file).catch((thrown: unknown) => session.showFailure(thrown));
          input.value = "";
        }}
      />
    </>
  );
}
