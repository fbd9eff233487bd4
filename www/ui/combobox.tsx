// A search field with a list of matches under it, for the mouse and the keyboard.

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { useAnswer } from "./context";
import { Icon } from "./icon";

interface ComboboxProps<T> {
  class: string;
  label: string;
  placeholder: string;
  /** Gives the matches of a text that is not blank. */
  find(text: string): Promise<T[]>;
  onChoose(match: T): void;
  children(match: T): ComponentChildren;
}

export function Combobox<T>({ find, onChoose, children, ...field }: ComboboxProps<T>): JSX.Element {
  const id = useId();
  const text = useSignal("");
  const active = useSignal(0);
  const search = (): Promise<T[]> | null => (text.value.trim() ? find(text.value) : null);
  const matches = useAnswer(search, [text.value]);

  function choose(match: T | undefined): void {
    if (match === undefined) return;
    text.value = "";
    onChoose(match);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches?.length) active.value = (active.value + step + matches.length) % matches.length;
    // Enter searches again, since the list may not reflect the last keystroke yet.
    else if (event.key === "Enter")
      search()?.then(
        (found) => choose(found[active.value]),
        () => {},
      );
    else if (event.key === "Escape") text.value = "";
    else return;
    event.preventDefault();
  }

  return (
    <div class={field.class}>
      <Icon name="search" />
      <input
        type="search"
        // Preact's types allow this role only beside a <datalist>, which cannot show two parts in an option.
        {...({ role: "combobox" } as object)}
        placeholder={field.placeholder}
        aria-label={field.label}
        aria-expanded={matches !== null}
        aria-controls={id}
        aria-activedescendant={matches?.length ? `${id}-${active.value}` : undefined}
        value={text.value}
        onInput={(event) => ([text.value, active.value] = [event.currentTarget.value, 0])}
        onKeyDown={onKeyDown}
      />
      <ul id={id} class="card" role="listbox" aria-label="Matches" hidden={matches === null}>
        {matches?.map((match, index) => (
          <li
            key={index}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === active.value}
            onClick={() => choose(match)}
          >
            {children(match)}
          </li>
        ))}
        {matches?.length === 0 && (
          <li class="hint" role="option" aria-selected={false} aria-disabled>
            Nothing matches
          </li>
        )}
      </ul>
    </div>
  );
}
