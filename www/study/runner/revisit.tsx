// The page as a reVISit component of the type "website". reVISit picks the question, and has the Next button.

import { effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Camera, Study, StudyChoice, StudyResponses } from "../../types";
import { conditionOf, questionOf } from "../file";
import { type Answered, Question } from "../question";
import type { Stage } from "../stage";
import { Progress } from "./progress";

const PREFIX = "@REVISIT_COMMS/";
/** A host whose component has no parameters sends nothing. */
const PATIENCE_MS = 10_000;
/** The events after which reVISit's replay gets a step. */
const CHECKPOINTED = ["release", "hover", "recenter", "reset", "choose"];

/** What reVISit's replay shows at one step. */
interface Checkpoint {
  camera: Camera | null;
  node: string | null;
  answer: StudyChoice | null;
}

/** The messages from the host that matter, by their tags. */
interface Heard {
  STUDY_DATA?: { question?: string; condition?: string } | null;
  PROVENANCE?: Partial<Checkpoint> | null;
  ANSWERS?: Record<string, { answer?: { responses?: unknown } } | null> | null;
}

/** A graph as Trrack exports it, with one line of checkpoints. */
function provenance(steps: { label: string; createdOn: number; checkpoint: Checkpoint }[]): object {
  const nodes = steps.map(({ label, createdOn, checkpoint }, level) => {
    const place =
      level === 0 ? { event: "Root" } : { event: label, parent: `n${level - 1}`, sideEffects: { do: [], undo: [] } };
    const children = level + 1 < steps.length ? [`n${level + 1}`] : [];
    const notes = { artifacts: [], meta: { annotation: [], bookmark: [] } };
    return {
      id: `n${level}`,
      label,
      createdOn,
      level,
      children,
      state: { type: "checkpoint", val: checkpoint },
      ...notes,
      ...place,
    };
  });
  return {
    nodes: Object.fromEntries(nodes.map((node) => [node.id, node])),
    root: "n0",
    current: `n${nodes.length - 1}`,
  };
}

/** The session of the participant's earlier answers, so that all of them count as one. */
function earlierSession(answers: Heard["ANSWERS"]): string | undefined {
  const responses = Object.values(answers ?? {}).map((stored) => stored?.answer?.responses);
  const text = responses.find((one) => typeof one === "string" && one.startsWith('{"format":"geodesica/responses"'));
  return typeof text === "string" ? (JSON.parse(text) as StudyResponses).session : undefined;
}

export async function revisit(study: Study, stage: Stage, address: URLSearchParams): Promise<() => JSX.Element> {
  const iframeId = address.get("id");
  const send = (tag: string, message: unknown): void =>
    parent.postMessage({ error: false, type: PREFIX + tag, iframeId, message }, "*");
  const heard = signal<Heard>({});
  await new Promise<void>((resolve, reject) => {
    addEventListener(
      "message",
      ({ source, data }: MessageEvent<{ type?: unknown; iframeId?: unknown; message?: unknown } | null>) => {
        if (source !== parent || data?.iframeId !== iframeId || !String(data.type).startsWith(PREFIX)) return;
        heard.value = { ...heard.value, [String(data.type).slice(PREFIX.length)]: data.message };
        if (heard.value.STUDY_DATA) resolve();
      },
    );
    send("WINDOW_READY", {});
    setTimeout(reject, PATIENCE_MS, new Error("this reVISit component needs the parameters question and condition"));
  });
  const question = questionOf(study, String(heard.value.STUDY_DATA?.question));
  const condition = conditionOf(study, heard.value.STUDY_DATA?.condition);
  const progress = new Progress(study, address, false);
  const marked = signal<StudyChoice | null>(null);

  function shown(): void {
    const steps: Parameters<typeof provenance>[0] = [];
    const note = (label: string): void => {
      const [camera, node] = [stage.stimulus?.camera() ?? null, stage.stimulus?.hovered ?? null];
      const checkpoint: Checkpoint = { camera, node, answer: marked.peek() };
      steps.push({ label, createdOn: Date.now(), checkpoint });
      send("PROVENANCE", provenance(steps));
    };
    note("Root");
    if (stage.stimulus) stage.stimulus.onEvent = ({ type }) => CHECKPOINTED.includes(type) && note(type);
    let restored: Heard["PROVENANCE"];
    effect(() => {
      const checkpoint = heard.value.PROVENANCE;
      if (!checkpoint || checkpoint === restored) return;
      restored = checkpoint;
      stage.stimulus?.restore(checkpoint.camera ?? null, checkpoint.node ?? null);
      marked.value = checkpoint.answer ?? null;
      stage.redraw();
    });
  }

  function choose(trial: Answered): void {
    progress.update({ session: earlierSession(heard.value.ANSWERS) ?? progress.kept.value.session });
    const kind = study.training.includes(question) ? "practice" : "trial";
    const record = progress.record(`${condition}/${question.id}`, { kind, ...trial, reloads: 0 });
    send("ANSWERS", { answer: String(trial.answer), responses: JSON.stringify(progress.responses([record])) });
  }

  return () => (
    <main class="runner">
      <Question {...{ stage, study, question, condition, marked }} onShown={shown} onChoose={choose} />
    </main>
  );
}
