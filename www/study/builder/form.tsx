// The builder's settings.

import type { JSX } from "preact";
import { useEffect, useId } from "preact/hooks";
import type { Space, StudyFamily, StudyInteraction, StudyTask, StudyTexts } from "../../types";
import { Section, Segments, Select } from "../../ui/controls";
import { IconButton } from "../../ui/icon";
import { CONDITIONS } from "../file";
import type { Draft } from "./draft";

export const TASKS: Record<StudyTask, string> = {
  "neighbours-of-degree": "Neighbours of a degree",
  "common-neighbours": "Common neighbours",
  "path-length": "Path length",
  size: "Size",
  "most-frequent-degree": "Most frequent degree",
  reachable: "Reachable nodes",
};

export const FAMILIES: Record<StudyFamily, string> = {
  "plane-small": "Plane 50",
  "plane-large": "Plane 100",
  mesh: "Mesh",
  "hyperbolic-small": "Hyperbolic 50",
  "hyperbolic-large": "Hyperbolic 100",
  tree: "Tree",
  "sphere-small": "Sphere 50",
  "sphere-large": "Sphere 100",
  dodecahedron: "Dodecahedron",
  "torus-small": "Torus 50",
  "torus-large": "Torus 100",
};

const INTERACTIONS: Record<StudyInteraction, string> = {
  hover: "Hover",
  pan: "Pan",
  zoom: "Zoom",
  recenter: "Recentre",
  reset: "Reset",
};

interface Field<T> {
  name: string;
  hint?: string;
  value: T;
  onChange(value: T): void;
}

/** Any of some options, which stay in the order of `labels`. */
function Chips<T extends string>({
  name,
  hint,
  value,
  labels,
  onChange,
}: Field<T[]> & { labels: Record<T, string> }): JSX.Element {
  const [id, all] = [useId(), Object.keys(labels) as T[]];
  const toggle = (option: T): void => onChange(all.filter((one) => value.includes(one) !== (one === option)));
  return (
    <div class="control">
      <div class="control-head" id={id}>
        {name}
      </div>
      <div class="chips" role="group" aria-labelledby={id}>
        {all.map((option) => (
          <button key={option} type="button" aria-pressed={value.includes(option)} onClick={() => toggle(option)}>
            {labels[option]}
          </button>
        ))}
      </div>
      <p class="hint">{hint}</p>
    </div>
  );
}

/** A text field that is read when it loses the focus, so that what is half typed is left alone. */
function Text({ name, hint, value, rows, onChange }: Field<string> & { rows?: number }): JSX.Element {
  const id = useId();
  // A reload takes the focus from no field.
  useEffect(() => {
    const read = (): void => {
      const typed = (document.getElementById(id) as HTMLInputElement).value.trim();
      if (document.activeElement?.id === id && typed !== value) onChange(typed);
    };
    addEventListener("pagehide", read);
    return () => removeEventListener("pagehide", read);
  });
  const shared = {
    id,
    key: value,
    defaultValue: value,
    "aria-describedby": hint && `${id}-hint`,
    onChange: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value.trim()),
  };
  return (
    <div class="control">
      <label class="control-head" for={id}>
        {name}
      </label>
      {rows ? <textarea rows={rows} {...shared} /> : <input type="text" {...shared} />}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

const counts = (from: number, to: number): [number, string][] =>
  Array.from({ length: Math.max(1, to - from + 1) }, (_, index) => [from + index, String(from + index)]);
const lines = (text: string): string[] => text.split("\n").flatMap((line) => line.trim() || []);
const whole = (text: string): number => Math.min(2 ** 32 - 1, Number(/\d+/.exec(text)?.[0] ?? 0));

function Design({ draft }: { draft: Draft }): JSX.Element {
  const [design, files] = [draft.design.value, draft.files.value];
  return (
    <Section title="Design" open>
      <Chips
        name="Conditions"
        hint="Every participant sees each, in a balanced order."
        labels={CONDITIONS}
        value={design.conditions}
        onChange={(conditions) => draft.redesign({ conditions })}
      />
      <Chips
        name="Generated graphs"
        hint="Each suits one geometry. The number is that of its nodes."
        labels={FAMILIES}
        value={design.generated}
        onChange={(generated) => draft.redesign({ generated })}
      />
      {files.length > 0 && (
        <ul class="own" aria-label="Your graphs" data-once>
          {files.map((file) => (
            <li key={file.name}>
              <span>{file.name}</span>
              <IconButton
                icon="close"
                label={`Remove ${file.name}`}
                onClick={() =>
                  draft.redesign(
                    {},
                    files.filter((other) => other !== file),
                  )
                }
              />
            </li>
          ))}
        </ul>
      )}
      <Chips
        name="Tasks"
        hint="What is asked about each graph."
        labels={TASKS}
        value={design.tasks}
        onChange={(tasks) => draft.redesign({ tasks })}
      />
      <Select
        name="Tasks each"
        hint="How many of the tasks one participant gets."
        options={counts(1, design.tasks.length)}
        value={design.tasks_each}
        onChange={(count) => draft.redesign({ tasks_each: count })}
      />
      <Select
        name="Instances"
        hint="Questions for each graph and task. Nobody gets one twice."
        options={counts(design.conditions.length, 12)}
        value={design.instances}
        onChange={(instances) => draft.redesign({ instances })}
      />
      <Text
        name="Seed"
        hint="Another number gives other graphs and questions."
        value={String(design.seed)}
        onChange={(text) => draft.redesign({ seed: whole(text) })}
      />
      <div>
        <button type="button" class="link" onClick={() => draft.resetDesign()}>
          Reset the design{files.length > 0 && ", and remove your graphs"}
        </button>
      </div>
    </Section>
  );
}

function Texts({ draft }: { draft: Draft }): JSX.Element {
  const [{ texts }, design] = [draft.setup.value, draft.design.value];
  const edit = (change: Partial<StudyTexts>): void => draft.edit({ texts: { ...texts, ...change } });
  const statement = (text: string): StudyTexts["statements"][number] =>
    texts.statements.find((old) => old.text === text) ?? { text, about: null };
  const field = (line: string): StudyTexts["closing"][number] => {
    const [text = "", ...options] = line.split("|").flatMap((part) => part.trim() || []);
    return { text, options };
  };
  return (
    <Section title="Texts">
      <Text name="Title" value={texts.title} onChange={(title) => edit({ title })} />
      <Text
        name="Consent"
        hint="Put in the text that your ethics board has approved, with a contact."
        rows={7}
        value={texts.consent}
        onChange={(consent) => edit({ consent })}
      />
      <Text
        name="Instructions"
        hint="Shown before the first part."
        rows={4}
        value={texts.instructions}
        onChange={(instructions) => edit({ instructions })}
      />
      {design.conditions.map((space: Space) => (
        <Text
          key={space}
          name={`Introduction: ${CONDITIONS[space].toLowerCase()}`}
          rows={3}
          value={texts.conditions[space]}
          onChange={(text) => edit({ conditions: { ...texts.conditions, [space]: text } })}
        />
      ))}
      {design.tasks.map((task) => (
        <Text
          key={task}
          name={`Question: ${TASKS[task].toLowerCase()}`}
          rows={2}
          value={texts.tasks[task]}
          onChange={(text) => edit({ tasks: { ...texts.tasks, [task]: text } })}
        />
      ))}
      <Text
        name="Statements to rate"
        hint="One on each line, rated from 1 to 5 after each part."
        rows={6}
        value={texts.statements.map(({ text }) => text).join("\n")}
        onChange={(text) => edit({ statements: lines(text).map(statement) })}
      />
      <Text
        name="Closing questions"
        hint="One on each line, with | before each of its options, if it has any."
        rows={6}
        value={texts.closing.map(({ text, options = [] }) => [text, ...options].join(" | ")).join("\n")}
        onChange={(text) => edit({ closing: lines(text).map(field) })}
      />
      <Text
        name="Thanks"
        hint="Shown once the answers are saved."
        rows={2}
        value={texts.thanks}
        onChange={(thanks) => edit({ thanks })}
      />
    </Section>
  );
}

export function Form({ draft }: { draft: Draft }): JSX.Element {
  const setup = draft.setup.value;
  const resize = (text: string): void => {
    const [width = 0, height = 0] = text.match(/\d+/g)?.map(whole) ?? [];
    draft.edit({ least_window: [width, height] });
  };
  return (
    <>
      <Design draft={draft} />
      <Section title="Stimuli">
        <Segments
          name="Look"
          hint="Clear keeps nodes off other nodes' edges, and shows when a highlighted node is a neighbour. The other is as in the dissertation's study."
          options={[
            ["clear", "Clear"],
            ["dissertation", "Dissertation"],
          ]}
          value={draft.design.value.look}
          onChange={(look) => draft.redesign({ look })}
        />
        <Chips
          name="Interactions"
          hint="What participants may do to a drawing."
          labels={INTERACTIONS}
          value={setup.interactions}
          onChange={(interactions) => draft.edit({ interactions })}
        />
        <Text
          name="Minimum window"
          hint="Participants with a smaller window, in pixels, are asked to enlarge it."
          value={setup.least_window.join(" × ")}
          onChange={resize}
        />
      </Section>
      <Texts draft={draft} />
      <Section title="Results">
        <Text
          name="Receiver"
          hint="The address that answers are posted to. Without one they go to a parent frame, or to a download."
          value={setup.receiver ?? ""}
          onChange={(text) => draft.edit({ receiver: text || null })}
        />
        <Text
          name="Prolific completion code"
          hint="Shown with its link once the answers are saved."
          value={setup.completion_code ?? ""}
          onChange={(text) => draft.edit({ completion_code: text || null })}
        />
        <div>
          <button type="button" class="link" onClick={() => draft.resetSetup()}>
            Reset these, the texts and the interactions
          </button>
        </div>
      </Section>
    </>
  );
}
