// The controls that panels are made of. Each has a name and one sentence that says what it does.

import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { useShell } from "./context";

export function Section({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details class="section" data-title={title} open={open}>
      <summary>{title}</summary>
      <div class="section-body">{children}</div>
    </details>
  );
}

/** Opens a section of the panel that holds the pressed button, and goes to it. */
export function reveal(title: string, pressed: Event): void {
  const panel = (pressed.currentTarget as HTMLElement).closest(".panel");
  const section = panel?.querySelector<HTMLDetailsElement>(`.section[data-title="${title}"]`);
  if (!section) return;
  section.open = true;
  section.scrollIntoView({ block: "nearest" });
  section.querySelector("summary")?.focus();
}

/** A list that folds away, or nothing if it is empty. */
export function Notes({ title, notes, open }: { title: string; notes: string[]; open: boolean }): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <details class="notes" open={open}>
      <summary>{title}</summary>
      <ul>
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
    </details>
  );
}

interface Named {
  name: string;
  hint: string;
}

interface SliderProps extends Named {
  value: number;
  /** The value with its unit. */
  text: string;
  min: number;
  max: number;
  /** Without a step, the slider is logarithmic. */
  step?: number;
  /** Changes of one `gesture` are one step of the history. */
  onInput(value: number, gesture: string): void;
  /** Goes back to the value chosen from the data, if the user has set another. */
  onAutomatic?: (() => void) | false;
  children?: ComponentChildren;
}

export function Slider({
  name,
  hint,
  value,
  text,
  min,
  max,
  step,
  onInput,
  onAutomatic,
  children,
}: SliderProps): JSX.Element {
  const id = useId();
  const { history } = useShell().session;
  const place = step ? (number: number): number => number : Math.log10;
  // Values are rounded to two digits, so that the value shown is the value used.
  const read = (position: number): number =>
    step ? position : Math.min(max, Math.max(min, Number((10 ** position).toPrecision(2))));
  return (
    <div class="control">
      <div class="control-head">
        <label for={id}>{name}</label>
        {onAutomatic && (
          <button
            type="button"
            class="link"
            aria-label={`Choose the ${name.toLowerCase()} from the data`}
            onClick={onAutomatic}
          >
            auto
          </button>
        )}
        <span class="value">{text}</span>
      </div>
      {children}
      <input
        id={id}
        type="range"
        min={place(min)}
        max={place(max)}
        step={step ?? 0.05}
        value={place(value)}
        aria-valuetext={text}
        aria-describedby={`${id}-hint`}
        onInput={(event) => onInput(read(event.currentTarget.valueAsNumber), id)}
        onChange={() => history.endGesture()}
      />
      <p class="hint" id={`${id}-hint`}>
        {hint}
      </p>
    </div>
  );
}

interface ChoiceProps<T> extends Named {
  value: T;
  options: [value: NoInfer<T>, label: string][];
  onChange(value: T): void;
}

/** A few options, side by side. */
export function Segments<T>({ name, hint, value, options, onChange }: ChoiceProps<T>): JSX.Element {
  const id = useId();
  return (
    <div class="control">
      <div class="control-head" id={id}>
        {name}
      </div>
      <div class="segments" role="group" aria-labelledby={id}>
        {options.map(([option, label]) => (
          <button key={label} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
            {label}
          </button>
        ))}
      </div>
      <p class="hint">{hint}</p>
    </div>
  );
}

/** A bare menu of any values. */
export function Menu<T>({
  value,
  options,
  onChange,
  ...rest
}: Omit<ChoiceProps<T>, keyof Named> & { id?: string; "aria-label"?: string }): JSX.Element {
  const pick = (index: number): void => options[index] && onChange(options[index][0]);
  const chosen = Math.max(
    0,
    options.findIndex(([option]) => option === value),
  );
  return (
    <select {...rest} value={chosen} onChange={(event) => pick(event.currentTarget.selectedIndex)}>
      {options.map(([, label], index) => (
        <option key={index} value={index}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Select<T>({ name, hint, ...menu }: ChoiceProps<T>): JSX.Element {
  const id = useId();
  return (
    <div class="control">
      <div class="control-head">
        <label for={id}>{name}</label>
        <Menu id={id} {...menu} />
      </div>
      <p class="hint">{hint}</p>
    </div>
  );
}

export function Toggle({
  name,
  hint,
  value,
  onChange,
}: Named & { value: boolean; onChange(value: boolean): void }): JSX.Element {
  return (
    <div class="control">
      <label class="control-head">
        {name}
        <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      </label>
      <p class="hint">{hint}</p>
    </div>
  );
}
