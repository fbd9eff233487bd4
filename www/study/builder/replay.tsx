// Plays a trial again from its log.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Camera, Study, StudyEvent, StudyQuestion, StudyResponses, StudyTrial } from "../../types";
import { Menu } from "../../ui/controls";
import { IconButton } from "../../ui/icon";
import { CONDITIONS, wording } from "../file";
import { Interruption, Place, type Stage } from "../stage";
import { Stimulus } from "../stimulus";

/** The events that get a tick on the timeline. */
const TICKS: Partial<Record<StudyEvent["type"], string>> = {
  hover: "Hover",
  pan: "Pan",
  zoom: "Zoom",
  recenter: "Recentre",
  reset: "Reset",
  choose: "Choice",
  blur: "Lost focus",
};
/** For how long the pointer is shown after an event that says where it was. */
const POINTER_MS = 300;

interface Logged {
  trial: StudyTrial;
  question: StudyQuestion;
}

const numbers = (camera: Camera | null): number[] => (camera ? [...camera.centre, camera.zoom, camera.turn] : []);

/** Whether two cameras agree, to within what a tool that rewrites JSON may lose. */
function isSame(a: Camera | null, b: Camera | null): boolean {
  const [first, second] = [numbers(a), numbers(b)];
  return first.length === second.length && first.every((one, index) => Math.abs(one - (second[index] ?? NaN)) < 1e-9);
}

function Player({ study, stage, trial, question }: Logged & { study: Study; stage: Stage }): JSX.Element {
  const [time, isPlaying] = [useSignal(0), useSignal(true)];
  const now = useSignal<{ viewport: [number, number]; camera: Camera | null }>({
    viewport: trial.viewport,
    camera: null,
  });
  const performed = useRef(Infinity);
  const end = Math.ceil(trial.time_ms);
  const past = trial.events.filter(({ t }) => t <= time.value);

  useLayoutEffect(() => {
    // Seeking backwards replays the log from the start.
    if (!stage.stimulus || past.length < performed.current || !isPlaying.value) {
      const fresh = new Stimulus(study, question, trial.condition);
      fresh.resize(...trial.viewport, trial.animated);
      fresh.end();
      stage.put(fresh);
      performed.current = 0;
    }
    const stimulus = stage.stimulus as Stimulus;
    for (const event of past.slice(performed.current)) stimulus.perform(event);
    performed.current = past.length;
    stimulus.seek(Math.floor(time.value));
    now.value = { viewport: stimulus.viewport, camera: stimulus.camera() as Camera | null };
    stage.redraw();
  }, [time.value]);
  useLayoutEffect(() => () => stage.put(null), []);
  useEffect(() => {
    if (!isPlaying.value) return undefined;
    const start = performance.now() - time.peek();
    let frame = requestAnimationFrame(function tick() {
      time.value = Math.min(end, performance.now() - start);
      if (time.value < end) frame = requestAnimationFrame(tick);
      else isPlaying.value = false;
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying.value]);

  const toggle = (): void => {
    if (time.value >= end) time.value = 0;
    isPlaying.value = !isPlaying.value;
  };
  const [width, height] = now.value.viewport;
  const pointer = past.findLast((event) => "x" in event);
  const marked = past.findLast((event) => event.type === "choose")?.option;
  const ticks = trial.events.filter((event) => TICKS[event.type] && !(event.type === "hover" && event.node === null));
  const outages = Array.isArray(trial.outages) ? trial.outages.filter(Array.isArray) : [];
  const isInOutage = outages.some(([from, to]) => from <= time.value && time.value < to);
  const verdict = isSame(now.value.camera, trial.camera)
    ? "Ends on the logged camera."
    : "Does not end on the logged camera.";
  return (
    <div class="player">
      <p>
        <strong>{wording(study, question)}</strong>{" "}
        <span class="muted">
          Marked: {marked ?? "nothing yet"}. Submitted: {trial.answer}. Key: {question.answer}.
        </span>
      </p>
      <div class="screen">
        <div
          class="viewport"
          style={{ "--ratio": width / height }}
          data-camera={JSON.stringify(now.value.camera)}
          inert
        >
          <Place stage={stage} />
          {isInOutage && <p class="outage">The participant had no picture at this time.</p>}
          {pointer && time.value - pointer.t < POINTER_MS && (
            <i
              class="pointer"
              style={{ left: `${(100 * pointer.x) / width}%`, top: `${(100 * pointer.y) / height}%` }}
            />
          )}
        </div>
        <Interruption stage={stage} />
      </div>
      <div class="transport">
        <IconButton
          icon={isPlaying.value ? "pause" : "play"}
          label={isPlaying.value ? "Pause" : "Play"}
          onClick={toggle}
        />
        <div>
          <div class="ticks" aria-hidden="true">
            {outages.map(([from, to], index) => (
              <b key={index} style={{ left: `${(100 * from) / end}%`, width: `${(100 * (to - from)) / end}%` }} />
            ))}
            {useMemo(
              () =>
                ticks.map(({ t, type }, index) => (
                  <i key={index} data-type={type} style={{ left: `${(100 * t) / end}%` }} />
                )),
              [],
            )}
          </div>
          <input
            type="range"
            aria-label="Time in milliseconds"
            max={end}
            value={time.value}
            onInput={(event) => ([isPlaying.value, time.value] = [false, event.currentTarget.valueAsNumber])}
          />
        </div>
        <span class="value">
          {(time.value / 1000).toFixed(1)} of {(end / 1000).toFixed(1)} s
        </span>
      </div>
      <div class="buttons hint">
        {Object.entries(TICKS).map(([type, name]) => (
          <span key={type} class="tick-key" data-type={type}>
            {name}
          </span>
        ))}
        {outages.length > 0 && <span class="tick-key outage-key">No picture</span>}
        <span class="apart" role="status">
          {time.value >= end && verdict}
        </span>
        <span>
          {Math.round(width)} × {Math.round(height)} pixels, {trial.renderer}
        </span>
      </div>
    </div>
  );
}

/** The trials that can be played, each once, by session. */
function sessionsOf(study: Study, all: StudyResponses[]): { name: string; trials: Map<string, Logged> }[] {
  const questions = new Map([...study.questions, ...study.training].map((question) => [question.id, question]));
  const sessions = new Map<string, { name: string; trials: Map<string, Logged> }>();
  for (const { session, participant, records } of all.filter((responses) => responses.study === study.id)) {
    for (const trial of records) {
      if (trial?.kind !== "trial" && trial?.kind !== "practice") continue;
      const question = questions.get(trial.question);
      const isSound =
        study.design.conditions.includes(trial.condition) && [trial.events, trial.viewport].every(Array.isArray);
      if (!question || !isSound) continue;
      const known = sessions.get(session) ?? {
        name:
          participant?.PROLIFIC_PID ??
          participant?.participant ??
          `Participant ${sessions.size + 1} (${String(session).slice(0, 6)}…)`,
        trials: new Map(),
      };
      sessions.set(session, known);
      if (!known.trials.has(trial.id)) known.trials.set(trial.id, { trial, question });
    }
  }
  return [...sessions.values()];
}

export function Replay({
  study,
  stage,
  responses,
}: {
  study: Study;
  stage: Stage;
  responses: StudyResponses[];
}): JSX.Element {
  const sessions = useMemo(() => sessionsOf(study, responses), [study.id, responses]);
  const [who, which] = [useSignal(0), useSignal(0)];
  const trials = [...((sessions[who.value] ?? sessions[0])?.trials ?? [])];
  const [id, logged] = trials[which.value] ?? trials[0] ?? [];
  if (!logged) {
    return (
      <p class="empty">
        {responses.length > 0
          ? "These responses have no trial of the study that is open. Open their study file too."
          : "Open a study file and its responses, to see what a participant did in any question."}
      </p>
    );
  }
  const title = ({ trial, question }: Logged, index: number): string =>
    `${index + 1}. ${CONDITIONS[trial.condition]}, ${question.id}: ${trial.answer === question.answer ? "right" : "wrong"}${trial.outages ? ", picture lost" : ""}`;
  return (
    <>
      <div class="bar">
        <Menu
          aria-label="Participant"
          options={sessions.map(({ name }, index) => [index, name])}
          value={who.value}
          onChange={(index) => ([who.value, which.value] = [index, 0])}
        />
        <Menu
          aria-label="Trial"
          options={trials.map(([, one], index) => [index, title(one, index)])}
          value={which.value}
          onChange={(index) => (which.value = index)}
        />
        <IconButton icon="previous" label="Previous trial" disabled={which.value === 0} onClick={() => which.value--} />
        <IconButton
          icon="next"
          label="Next trial"
          disabled={which.value >= trials.length - 1}
          onClick={() => which.value++}
        />
      </div>
      <Player key={id} study={study} stage={stage} {...logged} />
    </>
  );
}
