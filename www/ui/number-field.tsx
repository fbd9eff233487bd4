// A field for a number that may be left empty.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  value: number | null;
  placeholder: string;
  /** Needed unless the field is inside its label. */
  label?: string;
  class?: string;
  min?: number;
  /** Called when the user has finished typing. */
  onChange(value: number | null): void;
}

/** Its text is set only when the value changes, since a report may arrive while the user is typing. */
export function NumberField({ value, label, onChange, ...attributes }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.value = String(value ?? "");
  }, [value]);
  return (
    <input
      {...attributes}
      ref={input}
      type="number"
      step="any"
      aria-label={label}
      onChange={({ currentTarget: { valueAsNumber } }) =>
        onChange(Number.isFinite(valueAsNumber) ? valueAsNumber : null)
      }
    />
  );
}
