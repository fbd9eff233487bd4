// Which traceroutes the routes and their stream are made from: the sentence that says so, and the controls.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { TracerouteChoice } from "../../types";
import { useShell } from "../../ui/context";
import { Select } from "../../ui/controls";
import { counted } from "../../ui/format";
import { Period } from "../../ui/panel/period";

/** Text that is typed but not in force. It is dropped once the probes in force are other than `over`. */
interface Draft {
  text: string;
  over: string;
  isRefused: boolean;
}

function Probes({ counts: [shown, available] }: { counts: [number, number] }): JSX.Element {
  const id = useId();
  const { session } = useShell();
  const chosen = session.state.value.routes.probes.join(", ");
  const draft = useSignal<Draft | null>(null);
  const typed = draft.value?.over === chosen ? draft.value : null;

  function choose(text: string): void {
    const asked = (draft.value = { text, over: chosen, isRefused: false });
    session.adjust("routes", { probes: text.match(/[^\s,;]+/g) ?? [] });
    // A refusal puts the old probes back in force, and the text stays to be corrected.
    const settle = (next: Draft | null) => (): void => {
      if (draft.peek() === asked) draft.value = next;
    };
    session.settled().then(settle(null), settle({ ...asked, isRefused: true }));
  }

  return (
    <div class="control">
      <div class="control-head">
        <label for={id}>Probes</label>
        {chosen && (
          <button type="button" class="link" aria-label="Choose the probes from the data" onClick={() => choose("")}>
            auto
          </button>
        )}
        <span class="value">
          {shown} of {available.toLocaleString("en")}
        </span>
      </div>
      <input
        id={id}
        class="probes"
        type="text"
        spellcheck={false}
        placeholder={shown < available ? "A sample" : "All"}
        value={typed?.text ?? chosen}
        aria-invalid={typed?.isRefused}
        onInput={(event) => (draft.value = { text: event.currentTarget.value, over: chosen, isRefused: false })}
        onChange={(event) => choose(event.currentTarget.value)}
      />
      <p class="hint">
        Type the ids of the probes to show. If there are many, the default sample has those with the highest-impact
        events.
      </p>
    </div>
  );
}

/** Says what is left out and what is assumed, and offers to lift a choice of probes or of a period. */
export function ChoiceSummary({ choice }: { choice: TracerouteChoice }): JSX.Element {
  const { session } = useShell();
  const { probes, span } = session.state.value.routes;
  const [shown, available] = choice.probes;
  const all = counted(available, "probe");
  const some = probes.length > 0 ? `only ${shown} of ${all}` : `a sample of ${shown} of ${all}, which favours events,`;
  return (
    <div class="control">
      <p class="hint" role="note">
        From {shown < available ? <strong>{some}</strong> : all} to {choice.target}
        {choice.targets.length > 1 && ", one of several targets"}
        {span && <strong>, in part of the period</strong>}.
        {!choice.is_timed &&
          choice.span[0] < choice.span[1] &&
          " Without times, traceroutes go by their order in the files."}
      </p>
      {(probes.length > 0 || span) && (
        <div class="buttons">
          <button type="button" onClick={() => session.adjust("routes", { probes: [], span: null })}>
            Clear the filters
          </button>
        </div>
      )}
    </div>
  );
}

export function ChoiceControls({ choice }: { choice: TracerouteChoice }): JSX.Element {
  const { session } = useShell();
  const { routes } = session.state.value;
  return (
    <>
      {choice.targets.length > 1 && (
        <Select
          name="Target"
          hint="The address that the traceroutes go to."
          value={choice.target}
          options={choice.targets}
          onChange={(target) => session.change({ routes: { ...routes, target, probes: [], time: null }, camera: null })}
        />
      )}
      <Probes counts={choice.probes} />
      <Period
        whole={choice.span}
        chosen={routes.span}
        isTimed={choice.is_timed}
        onInput={(span, gesture) => session.adjust("routes", { span }, gesture)}
      />
    </>
  );
}
