// The study that is being built, and the responses that have been opened beside it.

import { batch, computed, type Signal, signal } from "@preact/signals";
import { engineCode } from "../../embed/engine";
import { Problem } from "../../problem";
import { dataFile, fetched } from "../../session/files";
import type { DataFile, Message, Study, StudyDesign, StudyResponses, StudySetup } from "../../types";
import { published, studyOf } from "../file";
import { Stimulus } from "../stimulus";
import type { Reply, Request, Verbs } from "./worker";
// oxlint-disable-next-line import/default -- Vite makes the default export.
import StudyWorker from "./worker?worker&inline";

const SETUP_KEY = "geodesica/study-setup";

/** Runs a verb in a worker of its own. If `stop` is aborted first, it never settles. */
async function work<V extends keyof Verbs>(
  verb: V,
  parameters: Parameters<Verbs[V]>,
  stop?: AbortSignal,
  onProgress?: (progress: number) => void,
): Promise<ReturnType<Verbs[V]>> {
  const code = await engineCode();
  return new Promise((resolve, reject) => {
    if (stop?.aborted) return;
    const worker = new StudyWorker();
    stop?.addEventListener("abort", () => worker.terminate());
    worker.addEventListener("error", () => reject(new Problem({ cause: "the page may not start a worker" })));
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (stop?.aborted) return;
      if ("progress" in data) return onProgress?.(data.progress);
      worker.terminate();
      if ("problem" in data) reject(new Problem(data.problem));
      else resolve(data.value as ReturnType<Verbs[V]>);
    });
    worker.postMessage({ code, verb, parameters } satisfies Request, []);
  });
}

/** The responses anywhere in one JSON value or in one on each line, as the command finds them. */
function responsesIn(text: string): StudyResponses[] {
  const found: StudyResponses[] = [];
  const search = (json: string): boolean => {
    const before = found.length;
    try {
      JSON.parse(json, (_, value: StudyResponses | string | null) => {
        if (typeof value === "string" && value.includes('"geodesica/responses"')) search(value);
        else if (typeof value === "object" && value?.format === "geodesica/responses") found.push(value);
        return value;
      });
    } catch {
      // A receiver may have stopped in the middle of a line.
    }
    return found.length > before;
  };
  if (!search(text)) text.split("\n").forEach(search);
  return found.filter(({ version, records }) => version === 1 && Array.isArray(records));
}

/** The study in a file, once it is known that every graph and question can be drawn. */
function opened({ name, content }: DataFile): Study {
  const study = studyOf(content.replace(/^\uFEFF/, ""), name);
  try {
    const tried = new Set<string>();
    for (const question of [...study.questions, ...study.training]) {
      if (question.answer === undefined)
        throw new Error("this is a published study, with no keys: open the study file");
      const conditions = study.design.conditions.slice(0, tried.has(question.graph) ? 1 : undefined);
      for (const condition of conditions) new Stimulus(study, question, condition).free();
      tried.add(question.graph);
    }
  } catch (thrown) {
    throw new Problem({ file: name, cause: Problem.from(thrown).detail.cause });
  }
  return study;
}

/** The user's graphs in a study, as files that make the same study again. */
function ownGraphs({ graphs, design }: Study): DataFile[] {
  const own = Object.entries(graphs).filter(([name]) => !design.generated.some((family) => family === name));
  return own.map(([name, { nodes, edges }]) => {
    const graph = { nodes: nodes.map((id) => ({ id })), edges: edges.map(([source, target]) => ({ source, target })) };
    return { name: `${name}.json`, content: JSON.stringify(graph), base64: false };
  });
}

export class Draft {
  readonly design: Signal<StudyDesign>;
  readonly setup: Signal<StudySetup>;
  readonly files = signal<DataFile[]>([]);
  /** The finished fraction while a study is being made. */
  readonly progress = signal<number | null>(null);
  /** Why the design makes no study. The last one that did stays in the preview. */
  readonly refusal = signal<Problem | null>(null);
  /** Why something else that the user asked for has failed. */
  readonly problem = signal<Problem | null>(null);
  readonly warnings = signal<Message[]>([]);
  readonly responses = signal<StudyResponses[]>([]);
  readonly tab = signal<"preview" | "replay">("preview");
  readonly #made = signal<Study | null>(null);
  readonly study = computed(() => this.#made.value && { ...this.#made.value, setup: this.setup.value });
  readonly isCurrent = computed(() => this.progress.value === null && !this.refusal.value);
  readonly #defaultSetup: StudySetup;
  #making = new AbortController();

  private constructor(design: StudyDesign, setup: StudySetup) {
    [this.design, this.setup, this.#defaultSetup] = [signal(design), signal(setup), setup];
    try {
      // Texts take long to write, so they outlive the tab.
      this.setup.value = { ...setup, ...(JSON.parse(localStorage.getItem(SETUP_KEY) ?? "{}") as Partial<StudySetup>) };
    } catch {
      // There is no storage.
    }
  }

  static async start(): Promise<Draft> {
    const draft = new Draft(...(await work("defaults", [])));
    draft.redesign({});
    return draft;
  }

  /** With no change, goes back to the defaults. */
  edit(change?: Partial<StudySetup>): void {
    this.setup.value = change ? { ...this.setup.value, ...change } : this.#defaultSetup;
    try {
      localStorage.setItem(SETUP_KEY, JSON.stringify(this.setup.value));
    } catch {
      // There is no storage.
    }
  }

  /** Makes the study again. The two counts give way to the lists that bound them. */
  redesign(change: Partial<StudyDesign>, files = this.files.value): void {
    const design = { ...this.design.value, ...change };
    design.instances = Math.max(design.instances, design.conditions.length);
    design.tasks_each = Math.max(1, Math.min(design.tasks_each, design.tasks.length));
    this.#begin(design, files, 0);
    work("make", [design, files], this.#making.signal, (progress) => (this.progress.value = progress))
      .then(([study, warnings]) => ([this.#made.value, this.warnings.value] = [study, warnings]))
      .catch((thrown: unknown) => (this.refusal.value = Problem.from(thrown)))
      .finally(() => (this.progress.value = null));
  }

  #begin(design: StudyDesign, files: DataFile[], progress: number | null): void {
    this.#making.abort();
    this.#making = new AbortController();
    batch(() => {
      [this.design.value, this.files.value, this.progress.value] = [design, files, progress];
      [this.refusal.value, this.problem.value, this.warnings.value] = [null, null, []];
    });
  }

  /** Opens a study as it is, responses for replay, and anything else as a graph. */
  async open(given: File[]): Promise<void> {
    const graphs: DataFile[] = [];
    for (const file of await Promise.all(given.map(dataFile))) {
      if (file.content.includes('"geodesica/study"')) {
        const study = opened(file);
        this.#begin(study.design, ownGraphs(study), null);
        batch(() => ([this.#made.value, this.setup.value] = [study, study.setup]));
      } else if (file.content.includes("geodesica/responses")) {
        const responses = responsesIn(file.content);
        if (responses.length === 0)
          throw new Problem({ file: file.name, cause: "its responses are damaged, or too new" });
        [this.responses.value, this.tab.value] = [[...this.responses.value, ...responses], "replay"];
      } else graphs.push(file);
    }
    if (graphs.length === 0) return;
    const others = this.files.value.filter(({ name }) => !graphs.some((graph) => graph.name === name));
    this.redesign(this.files.value.length === 0 ? { generated: [] } : {}, [...others, ...graphs]);
  }

  /** The study, unless its setup would fail once participants have come. */
  async checked(): Promise<Study> {
    const study = this.study.value as Study;
    await work("check", [study.setup]);
    return study;
  }

  async page(): Promise<Blob> {
    return published(await (await fetched("run.html")).text(), await this.checked());
  }

  /** Shows what goes wrong in something that the user has asked for. */
  attempt(action: () => Promise<unknown>): void {
    this.problem.value = null;
    action().catch((thrown: unknown) => (this.problem.value = Problem.from(thrown)));
  }
}
