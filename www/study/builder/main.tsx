// The researcher's page: it builds a study, previews it, and replays its trials.

import { effect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Problem } from "../../problem";
import { download } from "../../session/download";
import type { Study } from "../../types";
import { Icon } from "../../ui/icon";
import { startPage } from "../page";
import type { Stage } from "../stage";
import { Draft } from "./draft";
import { Form } from "./form";
import { Preview } from "./preview";
import { Replay } from "./replay";
// oxlint-disable-next-line import/no-unassigned-import -- A style sheet.
import "./builder.css";

function Summary({ study }: { study: Study }): JSX.Element {
  const graphs = Object.keys(study.graphs).length;
  const counts: [number, string][] = [
    [graphs, graphs === 1 ? "graph" : "graphs"],
    [study.questions.length, "questions"],
    [study.sequences[0]?.flatMap((block) => block.questions).length ?? 0, "for each participant"],
    [study.sequences.length, "participants balance the design"],
  ];
  return (
    <p class="summary">
      {counts.map(([count, name]) => (
        <span key={name}>
          <strong>{count}</strong> {name}
        </span>
      ))}
    </p>
  );
}

function Actions({ draft }: { draft: Draft }): JSX.Element {
  const disabled = !draft.isCurrent.value;
  const saveFile = async (): Promise<void> =>
    download(new Blob([JSON.stringify(await draft.checked(false))], { type: "application/json" }), "study.json");
  const savePage = async (): Promise<void> => download(await draft.page(), "index.html");
  const tryOut = async (): Promise<void> => {
    if (!open(`${URL.createObjectURL(await draft.page())}#preview`))
      throw new Problem({ cause: "the browser has blocked the preview's tab" });
  };
  return (
    <div class="actions">
      <button type="button" class="primary" disabled={disabled} onClick={() => draft.attempt(saveFile)}>
        Save study file
      </button>
      <button type="button" class="primary" disabled={disabled} onClick={() => draft.attempt(savePage)}>
        Save page
      </button>
      <p class="hint">
        Keep the file: it has the answer keys. Put the page on any web host.
        {draft.setup.value.receiver === null &&
          " Participants download their answers, unless Results names a receiver."}
      </p>
      {!draft.isKept.value && (
        <p class="notice">This browser is not keeping your draft, so save it before you leave.</p>
      )}
      <button type="button" disabled={disabled} onClick={() => draft.attempt(tryOut)}>
        Try it as a participant
      </button>
    </div>
  );
}

function Builder({ draft, stage }: { draft: Draft; stage: Stage }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const [study, progress, problem] = [
    draft.study.value,
    draft.progress.value,
    draft.problem.value ?? draft.refusal.value,
  ];
  const openChosen = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    input.value = "";
    draft.attempt(() => draft.open(files));
  };
  return (
    <div class="app builder">
      <aside class="panel">
        <div class="brand">
          <h1>Build a study</h1>
          <a href="../">Geodesica</a>
        </div>
        <div class="panel-body">
          <button type="button" class="drop-zone" onClick={() => picker.current?.click()}>
            <Icon name="upload" />
            <span>
              <strong>Drop files, or choose</strong>
              <span class="hint">Your graphs, a study file or page, or responses</span>
            </span>
          </button>
          <input ref={picker} type="file" multiple hidden onChange={(event) => openChosen(event.currentTarget)} />
          <Form draft={draft} />
        </div>
        <Actions draft={draft} />
      </aside>
      <main>
        {progress !== null && <progress aria-label="Laying out the graphs" value={progress} />}
        <div class="bar">
          <div class="segments" role="group" aria-label="What to show">
            {(["preview", "replay"] as const).map((tab) => (
              <button
                key={tab}
                type="button"
                aria-pressed={draft.tab.value === tab}
                onClick={() => (draft.tab.value = tab)}
              >
                {tab === "preview" ? "Preview" : "Replay"}
              </button>
            ))}
          </div>
          {study && <Summary study={study} />}
        </div>
        {problem && (
          <p role="alert" class="notice refusal">
            {problem.message}.
          </p>
        )}
        {draft.replaced.value && (
          <p class="notice">
            {draft.replaced.value.notice}{" "}
            <button type="button" class="link" onClick={() => draft.restore()}>
              Undo
            </button>
          </p>
        )}
        {draft.warnings.value.length > 0 && (
          <details class="notes">
            <summary>Notes on your files ({draft.warnings.value.length})</summary>
            <ul>
              {draft.warnings.value.map((warning, index) => (
                <li key={index}>{new Problem(warning).message}.</li>
              ))}
            </ul>
          </details>
        )}
        {!study && progress !== null && <p class="empty">Laying out the graphs…</p>}
        {study && draft.tab.value === "preview" && <Preview study={study} stage={stage} />}
        {study && draft.tab.value === "replay" && (
          <>
            <Replay study={study} stage={stage} responses={draft.responses.value} />
            <p class="hint analysis">
              For plots and tests, run <code>geodesica study analyze study.json RESPONSES -o report.html</code>
            </p>
          </>
        )}
      </main>
    </div>
  );
}

const { dataset } = document.documentElement;
const dark = matchMedia("(prefers-color-scheme: dark)");
const follow = (): void => void (dataset.theme = dark.matches ? "dark" : "light");
dark.addEventListener("change", follow);
follow();

void startPage(async (stage) => {
  const draft = await Draft.start();
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) event.preventDefault();
    draft.attempt(() => draft.open(files));
  });
  effect(() => {
    const hasFailed = draft.problem.value ?? draft.refusal.value;
    const isWorking = draft.progress.value !== null || draft.attempts.value > 0;
    dataset.state = isWorking ? "working" : hasFailed ? "error" : stage.state.value;
  });
  return () => <Builder draft={draft} stage={stage} />;
});
