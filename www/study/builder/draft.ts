// The study that is being built, and the responses that have been opened beside it.

import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import { Problem } from "../../problem";
import { fetchBlob } from "../../session/fetch";
import { dataFile } from "../../session/files";
import type { DataFile, Message, Study, StudyDesign, StudyResponses, StudySetup } from "../../types";
import { published } from "../file";
import { type DraftContents, DraftStore } from "./keeping";
import { work } from "./work";

const jsonFile = (name: string, value: unknown): DataFile => ({ name, content: JSON.stringify(value), base64: false });

/** The user's graphs in a study, as files that make the same study again. Only the questions have their order. */
function ownGraphs({ graphs, design, questions }: Study): DataFile[] {
  const names = [...new Set(questions.map(({ graph }) => graph))];
  return names.flatMap((name) => {
    const graph = graphs[name];
    if (!graph || design.generated.some((family) => family === name)) return [];
    const edges = graph.edges.map(([source, target]) => ({ source, target }));
    return jsonFile(`${name}.json`, { nodes: graph.nodes.map((id) => ({ id })), edges });
  });
}

/** What the user has chosen in a draft, for comparing it with another. */
function choicesOf({ design, setup, files }: DraftContents): string {
  return JSON.stringify([design, setup, files.map(({ name }) => name)]);
}

export class Draft {
  readonly design: Signal<StudyDesign>;
  readonly setup: Signal<StudySetup>;
  readonly files = signal<DataFile[]>([]);
  /** The finished fraction while a study is being made. */
  readonly progress = signal<number | null>(null);
  /** How many things that the user has asked for are under way. */
  readonly attempts = signal(0);
  /** Why the design makes no study. The last one that did stays in the preview. */
  readonly refusal = signal<Problem | null>(null);
  /** Why something else that the user asked for has failed. */
  readonly problem = signal<Problem | null>(null);
  readonly warnings = signal<Message[]>([]);
  readonly responses = signal<StudyResponses[]>([]);
  readonly tab = signal<"preview" | "replay">("preview");
  /** The draft that has just been replaced as a whole, and a sentence that says by what. */
  readonly replaced = signal<{ contents: DraftContents; notice: string } | null>(null);
  /** Whether the browser has kept the draft. */
  readonly isKept = signal(true);
  readonly #made = signal<Study | null>(null);
  readonly study = computed(() => this.#made.value && { ...this.#made.value, setup: this.setup.value });
  readonly isCurrent = computed(() => this.progress.value === null && !this.refusal.value);
  readonly #contents = computed((): DraftContents => {
    const made = this.isCurrent.value ? this.#made.value : null;
    return { design: this.design.value, setup: this.setup.value, files: this.files.value, made };
  });
  readonly #blank: DraftContents;
  #making = new AbortController();

  private constructor(design: StudyDesign, setup: StudySetup) {
    [this.design, this.setup] = [signal(design), signal(setup)];
    this.#blank = { design, setup, files: [], made: null };
  }

  /** The draft that this browser has kept, or else the default one. */
  static async start(): Promise<Draft> {
    const [store, defaults] = [new DraftStore(), await work("defaults", [])];
    const { missing, made, ...kept } = await store.recover(...defaults);
    const draft = new Draft(...defaults);
    // A kept study that does not pass the checks of a file is made again.
    draft.#adopt({ ...kept, made: made && (await work("readStudy", [jsonFile("", made)]).catch(() => null)) });
    if (missing.length > 0) {
      draft.problem.value = new Problem({ cause: `the browser has not kept ${missing.join(", ")}: add that again` });
    }
    effect(() => {
      store.keep(draft.#contents.value).then(
        () => (draft.isKept.value = true),
        () => (draft.isKept.value = false),
      );
    });
    return draft;
  }

  edit(change: Partial<StudySetup>): void {
    batch(() => {
      this.setup.value = { ...this.setup.value, ...change };
      [this.problem.value, this.replaced.value] = [null, null];
    });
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
      [this.refusal.value, this.problem.value, this.warnings.value, this.replaced.value] = [null, null, [], null];
    });
  }

  #adopt({ design, setup, files, made }: DraftContents): void {
    batch(() => {
      this.setup.value = setup;
      if (!made) return this.redesign(design, files);
      this.#begin(design, files, null);
      this.#made.value = made;
    });
  }

  /** Adopts another draft, and offers the present one back if there is work in it. */
  #replace(next: DraftContents, notice: string): void {
    const contents = this.#contents.value;
    const earlier = this.replaced.value?.contents ?? null;
    const hasWork = ![this.#blank, next].map(choicesOf).includes(choicesOf(contents));
    const offered = earlier ?? (hasWork ? contents : null);
    this.#adopt(next);
    this.replaced.value = offered && { contents: offered, notice };
  }

  /** Goes back to the draft that was replaced. */
  restore(): void {
    if (this.replaced.value) this.#adopt(this.replaced.value.contents);
  }

  resetSetup(): void {
    this.#replace({ ...this.#contents.value, setup: this.#blank.setup }, "The texts and settings have been reset.");
  }

  resetDesign(): void {
    this.#replace({ ...this.#blank, setup: this.setup.value }, "The design has been reset.");
  }

  /** Opens a study file or a published page as it is, responses for replay, and anything else as a graph. */
  async open(given: File[]): Promise<void> {
    const graphs: DataFile[] = [];
    for (const file of await Promise.all(given.map(dataFile))) {
      if (file.content.includes('"geodesica/study"')) {
        const made = await work("readStudy", [file]);
        const opened = { design: made.design, setup: made.setup, files: ownGraphs(made), made };
        this.#replace(opened, `${file.name} has replaced your draft.`);
      } else if (file.content.includes("geodesica/responses")) {
        const responses = (await work("readResponses", [file])).filter(({ records }) => Array.isArray(records));
        if (responses.length === 0) throw new Problem({ file: file.name, cause: "its responses are damaged" });
        [this.responses.value, this.tab.value] = [[...this.responses.value, ...responses], "replay"];
      } else graphs.push(file);
    }
    if (graphs.length === 0) return;
    const others = this.files.value.filter(({ name }) => !graphs.some((graph) => graph.name === name));
    this.redesign(this.files.value.length === 0 ? { generated: [] } : {}, [...others, ...graphs]);
  }

  /** The study, unless its setup would fail once participants have come. */
  async checked(isForPublishing: boolean): Promise<Study> {
    const study = this.study.value as Study;
    await work("check", [study.setup, isForPublishing]);
    return study;
  }

  async page(): Promise<Blob> {
    const study = await this.checked(true);
    return published(await (await fetchBlob("run.html")).text(), study);
  }

  /** Shows what goes wrong in something that the user has asked for. */
  attempt(action: () => Promise<unknown>): void {
    this.problem.value = null;
    this.attempts.value++;
    action()
      .catch((thrown: unknown) => (this.problem.value = Problem.from(thrown)))
      .finally(() => this.attempts.value--);
  }
}
