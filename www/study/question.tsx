// A stimulus beside what is said about it, as participants see it.

import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Space, Study, StudyChoice, StudyInteraction, StudyQuestion, StudyTrial } from "../types";
import { Icon } from "../ui/icon";
import { wording } from "./file";
import { Interruption, Place, type Stage } from "./stage";
import type { Subject } from "./stimulus";

interface Showing {
  stage: Stage;
  study: Study;
  condition: Space;
  /** The clock has started. */
  onShown?(): void;
}

const CONTROLS: Record<StudyInteraction, [string, string]> = {
  hover: ["Point", "at a node to see its neighbours"],
  pan: ["Drag", "to move the network"],
  zoom: ["Scroll", "to zoom in and out"],
  recenter: ["Double-click", "to bring a place to the middle"],
  reset: ["Reset view", "goes back to the start"],
};

const TOUCH_CONTROLS: typeof CONTROLS = {
  ...CONTROLS,
  hover: ["Tap", "a node to see its neighbours"],
  zoom: ["Pinch", "to zoom in and out"],
  recenter: ["Double-tap", "to bring a place to the middle"],
};

const TERMS: [string, string][] = [
  ["Nodes", "are the dots, and edges are the lines. A step follows one edge."],
  ["Neighbours", "are nodes that an edge joins."],
  ["Degree", "is how many edges a node has."],
];

function Explained({ items }: { items: [string, string][] }): JSX.Element {
  return (
    <ul>
      {items.map(([name, meaning]) => (
        <li key={name}>
          <strong>{name}</strong> {meaning}
        </li>
      ))}
    </ul>
  );
}

export function Terms(): JSX.Element {
  return <Explained items={TERMS} />;
}

/** Plain text, with a paragraph after each empty line. */
export function Prose({ text }: { text: string }): JSX.Element {
  return (
    <div class="prose">
      {text.split(/\n\s*\n/).map((paragraph, index) => (
        <p key={index}>{paragraph}</p>
      ))}
    </div>
  );
}

interface SubmitProps {
  disabled?: boolean;
  onSubmit?(form: FormData): void;
  children: ComponentChildren;
}

/** A form's main button. It acts on the click, which Enter makes too, since a sandboxed frame submits no forms. */
export function Submit({ disabled, onSubmit, children }: SubmitProps): JSX.Element {
  const click = (event: Event): void => {
    const form = (event.currentTarget as HTMLButtonElement).form as HTMLFormElement;
    event.preventDefault();
    if (form.reportValidity()) onSubmit?.(new FormData(form));
  };
  return (
    <button class="primary large" data-once disabled={disabled} onClick={click}>
      {children}
    </button>
  );
}

/** The children and the picture appear in one frame. While the picture is lost, no control among them works. */
export function Scene({
  stage,
  study,
  subject,
  condition,
  onShown,
  children,
}: Showing & { subject: Subject; children: ComponentChildren }): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const { interactions } = study.setup;
  const controls = matchMedia("(pointer: coarse)").matches ? TOUCH_CONTROLS : CONTROLS;
  const isFramed = study.design.look === "dissertation" && condition === "euclidean";
  useLayoutEffect(() => {
    const element = root.current as HTMLElement;
    const setVisible = (isVisible: boolean): void => {
      if (isVisible) element.dataset.shown = "drawn";
      else delete element.dataset.shown;
    };
    setVisible(false);
    stage
      .show(study, subject, condition, setVisible)
      .then((isShown) => {
        if (!isShown) return;
        element.dataset.shown = "live";
        onShown?.();
      })
      .catch(stage.fail);
    return () => stage.put(null);
  }, [subject, condition, interactions]);
  // A lost WebGPU device is otherwise noticed only at the next frame or poll.
  const refuseIfLost = (click: Event): void => {
    if (!stage.screen.noticeFault()) return;
    click.preventDefault();
    click.stopPropagation();
  };

  return (
    <div class={isFramed ? "scene framed" : "scene"} ref={root}>
      <div class="beside" tabIndex={0} role="region" aria-label="Question and help">
        <fieldset class="timed" role="none" disabled={stage.isInterrupted.value} onClickCapture={refuseIfLost}>
          {children}
        </fieldset>
        <div class="help">
          {interactions.length > 0 && <Explained items={interactions.map((name) => controls[name])} />}
          <Terms />
        </div>
      </div>
      <div class="picture">
        <div class="timed">
          <Place stage={stage} />
        </div>
        <Interruption stage={stage} />
        <div class="picture-foot">
          <ul class="swatches" aria-label="Colours">
            <li class="plain">Node</li>
            {subject.highlighted.length > 0 && <li class="asked">Highlighted ({subject.highlighted.length})</li>}
            {interactions.includes("hover") && <li class="hovered">Pointed at</li>}
            {interactions.includes("hover") && <li class="neighbour">Its neighbour</li>}
          </ul>
          {interactions.includes("reset") && (
            <button type="button" onClick={() => stage.gestures.reset()}>
              <Icon name="fit" /> Reset view
            </button>
          )}
        </div>
      </div>
    </div>
  );
}

/** A trial as it is recorded, but for what only its session knows. */
export type Answered = Omit<StudyTrial, "reloads">;

interface Asking extends Showing {
  question: StudyQuestion;
  /** A line above the question. */
  kicker?: string;
  /** The option that is marked, if something else sets it too. */
  marked?: Signal<StudyChoice | null>;
  /** Whether the key is told: from the start, or once an answer has been submitted. */
  tells?: "always" | "after";
  onChoose?(trial: Answered): void;
  /** Without this handler there is no submit button. */
  onSubmit?(trial: Answered): void;
}

const optionText = (option: StudyChoice | undefined): string => String(option).replace("-", "–");

/** Give it a new `key` for each question. */
export function Question({ question, kicker, marked, tells, onChoose, onSubmit, ...showing }: Asking): JSX.Element {
  const { stage, study, condition } = showing;
  const own = useSignal<StudyChoice | null>(null);
  const chosen = marked ?? own;
  const checked = useSignal<Answered | null>(null);
  const isTold = tells === "always" || checked.value !== null;

  const answered = (answer: StudyChoice): Answered | null => {
    if (!stage.stimulus?.isLive) return null;
    const display = { renderer: stage.renderer.value ?? "", pixel_ratio: devicePixelRatio };
    return { question: question.id, condition, answer, ...display, ...stage.stimulus.measured() };
  };
  const choose = (option: StudyChoice): void => {
    chosen.value = option;
    stage.stimulus?.act({ type: "choose", option });
    const trial = onChoose && answered(option);
    if (trial) onChoose(trial);
  };
  const submit = (): void => {
    const trial = checked.value ?? (chosen.value === null ? null : answered(chosen.value));
    if (tells === "after" && !checked.value) checked.value = trial;
    else if (trial) onSubmit?.(trial);
  };

  return (
    <Scene {...showing} subject={question}>
      <form onSubmit={(event) => event.preventDefault()} data-question={question.id} autocomplete="off">
        {kicker && <p class="kicker">{kicker}</p>}
        <h2 id="prompt" tabIndex={-1}>
          {wording(study, question)}
        </h2>
        <fieldset class="options" aria-labelledby="prompt" disabled={checked.value !== null}>
          {question.options.map((option) => (
            <label key={option} class={isTold && option === question.answer ? "right" : ""}>
              <input type="radio" name="option" checked={option === chosen.value} onChange={() => choose(option)} />
              {optionText(option)}
            </label>
          ))}
        </fieldset>
        <p role="status" class="feedback">
          {checked.value?.answer === question.answer && checked.value && "That is right. "}
          {checked.value && checked.value.answer !== question.answer && "Not quite. "}
          {isTold && `The answer is ${optionText(question.answer)}.`}
        </p>
        {onSubmit && (
          <Submit disabled={chosen.value === null} onSubmit={submit}>
            {tells === "after" && !checked.value ? "Check" : "Next"}
          </Submit>
        )}
      </form>
    </Scene>
  );
}
