// Two sliders that choose a span of time.

import type { JSX } from "preact";
import { Slider } from "../controls";
import { namesOf } from "../timeline/labels";

type Span = [number, number];

interface PeriodProps {
  /** The span of all the data. */
  whole: Span;
  chosen: Span | null;
  isTimed: boolean;
  onInput(span: Span | null, gesture: string | null): void;
}

export function Period({ whole, chosen, isTimed, onInput }: PeriodProps): JSX.Element | null {
  const [first, last] = whole;
  if (first === last) return null;
  const step = isTimed && last - first > 3600 ? 60 : 1;
  const [min, max] = [Math.floor(first / step) * step, Math.ceil(last / step) * step];
  const [from, to] = chosen ?? [min, max];
  const shown = [Math.max(from, min), Math.min(to, max)];
  const names = namesOf(shown.map((time) => ({ time: isTimed ? time : null, name: String(time + 1) })));
  const common = { min, max, step, onAutomatic: chosen !== null && (() => onInput(null, null)) };
  return (
    <>
      <Slider
        {...common}
        name="From"
        hint="Leaves out what is earlier."
        value={from}
        text={names[0]?.full ?? ""}
        onInput={(time, gesture) => onInput([Math.min(time, to), to], gesture)}
      />
      <Slider
        {...common}
        name="To"
        hint="Leaves out what is later."
        value={to}
        text={names[1]?.full ?? ""}
        onInput={(time, gesture) => onInput([from, Math.max(time, from)], gesture)}
      />
    </>
  );
}
