// A session from consent to the end, or one question on its own.

import { computed, effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import { download } from "../../session/download";
import type { Study } from "../../types";
import { counted } from "../../ui/format";
import { conditionOf, questionOf } from "../file";
import { type Answered, Prose, Question, Scene } from "../question";
import { Interruption, type Stage } from "../stage";
import { Outbox } from "./outbox";
import { Check, Closing, Consent, End, Ratings, Sheet, TooSmall } from "./pages";
import { Progress } from "./progress";
import { asking, type Step, stepsOf } from "./steps";

const windowSize = (): number[] => [innerWidth, innerHeight];
const asksForPreview = (): boolean => /^#preview\b/i.test(location.hash);

/** Starts a session, and gives the component that shows it. */
export function run(study: Study, stage: Stage, address: URLSearchParams): () => JSX.Element {
  const { setup } = study;
  const [asked, isPreview] = [address.get("question"), asksForPreview()];
  const host = parent === window || isPreview ? null : parent;
  const progress = new Progress(study, address, asked === null && !isPreview);
  const { kept } = progress;
  const outbox = new Outbox(progress, isPreview ? null : setup.receiver, host);

  const single = asked === null ? null : questionOf(study, asked);
  if (single && address.has("session")) progress.update({ session: String(address.get("session")) });
  const alone =
    single &&
    asking(study.training.includes(single) ? "practice" : "trial", [single], {
      condition: conditionOf(study, address.get("condition")),
      part: 1,
    });
  const slot = computed(() => kept.value.slot);
  const steps = computed(() => alone ?? stepsOf(study, slot.value));
  const position = computed(() => steps.value.findIndex(({ key }) => !kept.value.done.includes(key)));
  const practiceGraph = { graph: Object.keys(study.training_graphs)[0] ?? "", highlighted: [] };

  const size = signal(windowSize());
  addEventListener("resize", () => (size.value = windowSize()));
  effect(() => {
    stage.isCovered.value =
      !single && position.value >= 0 && size.value.some((side, axis) => side < (setup.least_window[axis] ?? 0));
  });
  addEventListener("beforeunload", (event) => {
    const isUnsaved = position.value < 0 && !outbox.isSaved.value && !kept.value.isDownloaded;
    if (isUnsaved && !isPreview && !asksForPreview()) event.preventDefault();
  });
  // Editing the hash loads no page. A real session stays in storage meanwhile, and resumes when the preview is left.
  addEventListener("hashchange", () => {
    if (asksForPreview() === isPreview) return;
    document.body.inert = true;
    location.reload();
  });

  // Nobody takes a slot, or is told that their browser can draw, before it has drawn.
  const rehearsal =
    steps.value[position.value]?.kind === "consent" &&
    stage.rehearse(study, practiceGraph, conditionOf(study, study.design.conditions[0])).catch(stage.fail);

  async function agree(): Promise<void> {
    await rehearsal;
    const given = /^\d{1,9}$/.test(address.get("slot") ?? "") ? Number(address.get("slot")) : await outbox.slot();
    // A second press, while the receiver was being asked, must not change the sequence that the first began.
    if (kept.peek().done.includes("consent")) return;
    const rotation = study.sequences.length;
    progress.update({ slot: (given ?? Math.floor(Math.random() * rotation)) % rotation });
    progress.finish("consent", { kind: "start", screen: [screen.width, screen.height], browser: navigator.userAgent });
  }

  function prepareNext(): void {
    const next = steps.value.slice(position.value + 1).find((step) => "question" in step);
    if (next) stage.prepare(study, next.question, next.condition);
  }

  function shown(): void {
    document.querySelector<HTMLElement>(".scene h2")?.focus({ preventScroll: true });
    host?.postMessage({ format: "geodesica/shown", version: 1 }, "*");
    progress.update({ showings: kept.value.showings + 1 });
    prepareNext();
  }

  function save(): void {
    const file = new Blob([JSON.stringify(progress.responses(kept.value.records))], { type: "application/json" });
    download(file, `responses-${kept.value.session}.json`);
    progress.update({ isDownloaded: true });
  }

  function screenOf(step: Step): JSX.Element {
    const next = (): void => progress.finish(step.key);
    const part = "part" in step ? `Part ${step.part} of ${study.design.conditions.length}` : "";
    if ((step.kind === "consent" || step.kind === "check") && stage.drawing.value === "failed") {
      return (
        <div class="sheets">
          <Interruption stage={stage} />
        </div>
      );
    }
    switch (step.kind) {
      case "consent":
        return <Consent study={study} onAgree={() => void agree()} />;
      case "check":
        return <Check study={study} size={size.value} onSubmit={next} />;
      case "introduction":
        return (
          <Scene
            key={step.key}
            stage={stage}
            study={study}
            subject={practiceGraph}
            condition={step.condition}
            onShown={shown}
          >
            <div class="stack">
              <p class="kicker">{part}</p>
              <h2 tabIndex={-1}>Get to know this drawing</h2>
              <Prose text={setup.texts.conditions[step.condition]} />
              {setup.interactions.length > 0 && <p>Try each of the controls below, for as long as you like.</p>}
              <button type="button" class="primary large" data-once onClick={next}>
                Start the practice
              </button>
            </div>
          </Scene>
        );
      case "ready":
        return (
          <Sheet kicker={part} title="The practice is over" action="Start the questions" onSubmit={next}>
            <p>
              This part has {counted(step.count, "question")}. From now on your answers are timed, and you will not be
              told whether they are right.
            </p>
          </Sheet>
        );
      case "practice":
      case "trial": {
        const { kind, key, question, condition, number, count } = step;
        const submit = (trial: Answered): void =>
          progress.finish(key, { kind, ...trial, reloads: Math.max(0, kept.value.showings - 1) });
        const kicker = single
          ? undefined
          : `${part} · ${kind === "trial" ? "Question" : "Practice"} ${number} of ${count}`;
        const tells = kind === "practice" ? "after" : undefined;
        return (
          <Question
            key={key}
            {...{ stage, study, question, condition, kicker, tells }}
            onShown={shown}
            onSubmit={submit}
          />
        );
      }
      case "ratings": {
        const { key, condition } = step;
        return (
          <Ratings
            study={study}
            kicker={part}
            onSubmit={(ratings) => progress.finish(key, { kind: "ratings", condition, ratings })}
          />
        );
      }
      case "closing":
        return <Closing study={study} onSubmit={(answers) => progress.finish(step.key, { kind: "finish", answers })} />;
    }
  }

  function end(): JSX.Element {
    const unsaved = kept.value.isDownloaded ? "downloaded" : outbox.isFailing.value ? "failing" : "saving";
    return (
      <End
        status={isPreview ? "preview" : outbox.isSaved.value ? "saved" : unsaved}
        isRetrying={Boolean(setup.receiver ?? host)}
        thanks={setup.texts.thanks}
        code={single ? null : setup.completion_code}
        onDownload={save}
      />
    );
  }

  return () => {
    const step = steps.value[position.value];
    return (
      <>
        <div class="runner" inert={stage.isCovered.value}>
          {!single && (
            <header>
              <h1>{setup.texts.title}</h1>
              {isPreview && <span class="badge">Preview</span>}
              <progress
                aria-label="Progress"
                max={steps.value.length}
                value={step ? position.value : steps.value.length}
              />
            </header>
          )}
          <main>{step ? screenOf(step) : end()}</main>
        </div>
        {stage.isCovered.value && <TooSmall minimum={setup.least_window} size={size.value} />}
      </>
    );
  };
}
