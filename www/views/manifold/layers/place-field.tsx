// A field for the name of a place: one of the data, any city, or a position.

import type { JSX } from "preact";
import type { PlaceSuggestion, SuggestionQuery } from "../../../types";
import { Combobox } from "../../../ui/combobox";
import { useShell } from "../../../ui/context";
import { type Querier, sendQuery } from "../../query";

const query: Querier<SuggestionQuery, { "suggest-places": PlaceSuggestion[] }> = sendQuery;

/** `onChoose` is given the name that the settings take. */
export function PlaceField({ label, onChoose }: { label: string; onChoose(name: string): void }): JSX.Element {
  const { session } = useShell();
  return (
    <Combobox
      class="search place-field"
      label={label}
      placeholder={label}
      find={(typed) => query(session, { kind: "suggest-places", text: typed })}
      onChoose={({ name }) => onChoose(name)}
    >
      {({ title, measured }) => (
        <>
          {title} <span class="hint">{measured ? "measured" : "predicted"}</span>
        </>
      )}
    </Combobox>
  );
}
