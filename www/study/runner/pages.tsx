// The screens without a stimulus.

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Study } from "../../types";
import { Prose, Submit, Terms } from "../question";
import { statementsOf } from "./steps";

const SCALE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];

interface SheetProps {
  title: string;
  kicker?: string;
  /** The text of the button that submits the form, if there is one. */
  action?: string;
  onSubmit?(form: FormData): void;
  /** Content that goes beside the submit button. */
  other?: ComponentChildren;
  children?: ComponentChildren;
}

export function Sheet({ title, kicker, action, onSubmit, other, children }: SheetProps): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => heading.current?.focus(), [title]);

  return (
    <div class="sheets">
      <form class="sheet card" autocomplete="off">
        <div>
          {kicker && <p class="kicker">{kicker}</p>}
          <h2 ref={heading} tabIndex={-1}>
            {title}
          </h2>
        </div>
        {children}
        {action && (
          <div class="buttons">
            <Submit onSubmit={onSubmit}>{action}</Submit>
            {other}
          </div>
        )}
      </form>
    </div>
  );
}

export function Consent({ study, onAgree }: { study: Study; onAgree(): void }): JSX.Element {
  const choice = useSignal<"agreed" | "declined" | null>(null);
  if (choice.value === "declined") {
    return (
      <Sheet title="You are not taking part">
        <p>
          Nothing has been recorded, and you can close this page.
          {study.setup.completion_code && " Please return your submission on Prolific."}
        </p>
      </Sheet>
    );
  }
  const agree = (): void => {
    if (choice.value === null) onAgree();
    choice.value = "agreed";
  };
  const decline = (
    <button
      type="button"
      class="large"
      data-once
      disabled={choice.value !== null}
      onClick={() => (choice.value = "declined")}
    >
      I do not agree
    </button>
  );
  return (
    <Sheet
      kicker="Consent"
      title={study.setup.texts.title}
      action={choice.value ? "Starting…" : "I agree"}
      onSubmit={agree}
      other={decline}
    >
      <Prose text={study.setup.texts.consent} />
    </Sheet>
  );
}

/** It is reached only in a window that is large enough, and with a GPU. */
export function Check({ study, size, onSubmit }: { study: Study; size: number[]; onSubmit(): void }): JSX.Element {
  return (
    <Sheet title="Before you start" action="Continue" onSubmit={onSubmit}>
      <ul class="checks">
        <li>Your window is large enough, at {size.join(" × ")} pixels.</li>
        <li>Your browser can draw the networks.</li>
      </ul>
      <Prose text={study.setup.texts.instructions} />
      <div class="terms">
        <svg viewBox="0 0 190 96" role="img" aria-label="A highlighted node with three neighbours has degree 3.">
          <path d="M62 50 18 22M62 50 24 80M62 50l60-26 48 24-44 32-4-56" />
          {[18, 24, 122, 170, 126].map((x, index) => (
            <circle key={x} cx={x} cy={[22, 80, 24, 48, 80][index]} r="7" />
          ))}
          <circle class="asked" cx="62" cy="50" r="10" />
          <text x="76" y="76" text-anchor="middle">
            degree 3
          </text>
        </svg>
        <Terms />
      </div>
    </Sheet>
  );
}

export function TooSmall({ minimum, size }: { minimum: number[]; size: number[] }): JSX.Element {
  return (
    <div class="sheets cover">
      <div class="sheet card" role="alert">
        <h2>Please enlarge this window</h2>
        <p>
          The study needs {minimum.join(" × ")} pixels, and this window has {size.join(" × ")}. Make it larger, or open
          the same link on a computer.
        </p>
      </div>
    </div>
  );
}

interface Answering<T> {
  study: Study;
  onSubmit(answers: Record<string, T>): void;
}

export function Ratings({ study, kicker, onSubmit }: Answering<number> & { kicker: string }): JSX.Element {
  const statements = statementsOf(study);
  const submit = (form: FormData): void =>
    onSubmit(Object.fromEntries(statements.map(({ text }, index) => [text, Number(form.get(`q${index}`))])));
  return (
    <Sheet kicker={kicker} title="How was this kind of drawing?" action="Continue" onSubmit={submit}>
      <div class="likert">
        <div aria-hidden="true">
          <span />
          {SCALE.map((name) => (
            <span key={name}>{name}</span>
          ))}
        </div>
        {statements.map(({ text }, row) => (
          <div key={text} role="radiogroup" aria-labelledby={`statement${row}`}>
            <span id={`statement${row}`}>{text}</span>
            {SCALE.map((name, index) => (
              <label key={name}>
                <input type="radio" name={`q${row}`} value={index + 1} aria-label={name} required />
              </label>
            ))}
          </div>
        ))}
      </div>
    </Sheet>
  );
}

export function Closing({ study, onSubmit }: Answering<string>): JSX.Element {
  const fields = study.setup.texts.closing;
  const submit = (form: FormData): void => {
    const answers = fields.map(({ text }, index) => [text, String(form.get(`q${index}`)).trim()]);
    onSubmit(Object.fromEntries(answers.filter(([, answer]) => answer !== "")));
  };
  return (
    <Sheet
      kicker="Last page"
      title={fields.length > 0 ? "A few optional questions" : "That was all"}
      action="Finish"
      onSubmit={submit}
    >
      <div class="fields">
        {fields.map(({ text, options = [] }, index) => (
          <label key={text} class={options.length > 0 ? "" : "wide"}>
            {text}
            {options.length > 0 ? (
              <select name={`q${index}`}>
                <option value="">Prefer not to say</option>
                {options.map((option) => (
                  <option key={option}>{option}</option>
                ))}
              </select>
            ) : (
              <textarea name={`q${index}`} rows={2} maxLength={10_000} />
            )}
          </label>
        ))}
      </div>
    </Sheet>
  );
}

interface EndProps {
  status: "saving" | "failing" | "downloaded" | "saved" | "preview";
  /** Whether there is a receiver or a parent frame that is still being tried. */
  isRetrying: boolean;
  thanks: string;
  code: string | null;
  onDownload(): void;
}

export function End({ status, isRetrying, thanks, code, onDownload }: EndProps): JSX.Element {
  if (status === "saving") {
    return (
      <Sheet title="Saving your answers…">
        <progress aria-label="Saving" />
        <p>Please keep this page open.</p>
      </Sheet>
    );
  }
  if (status === "failing") {
    return (
      <Sheet title="Your answers are not saved yet" action="Download my answers" onSubmit={onDownload}>
        <p>
          {isRetrying && "They could not be sent so far, and this page keeps trying. "}
          Please download them, and send the file to the people who run this study.
        </p>
      </Sheet>
    );
  }
  const titles = {
    saved: "Your answers are saved",
    downloaded: "Your answers are downloaded",
    preview: "End of the preview",
  };
  return (
    <Sheet title={titles[status]}>
      {status === "downloaded" && <p class="notice">Please send that file to the people who run this study.</p>}
      {status === "preview" && <p class="notice">Nothing was sent or kept.</p>}
      <Prose text={thanks} />
      {code && (
        <p>
          Your completion code is <code>{code}</code>
        </p>
      )}
      <div class="buttons">
        {code && (
          <a
            class="large"
            target="_top"
            href={`https://app.prolific.com/submissions/complete?cc=${encodeURIComponent(code)}`}
          >
            Return to Prolific
          </a>
        )}
        <button type="button" class="large" onClick={onDownload}>
          Download a copy
        </button>
      </div>
    </Sheet>
  );
}
