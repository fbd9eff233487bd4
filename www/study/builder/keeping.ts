// Keeps the builder's draft in this browser. A reload finds its own tab's draft, and a new tab the latest of any.
//
// The design and the setup go to web storage, which is written at once. The graphs and the study that was made
// from them go to IndexedDB, under a key that the small part names.

import { createStore, delMany, get, keys, set } from "idb-keyval";
import type { DataFile, Study, StudyDesign, StudySetup } from "../../types";

/** All that a draft consists of. */
export interface DraftContents {
  design: StudyDesign;
  setup: StudySetup;
  files: DataFile[];
  /** The study of this design and these files, if it has been made or opened. */
  made: Study | null;
}

type LargePart = Pick<DraftContents, "files" | "made">;

interface Note extends Pick<DraftContents, "design" | "setup"> {
  key: string;
  /** The names of the files. */
  graphs: string[];
}

const NOTE_KEY = "geodesica/study-draft";
/** Where an earlier release kept the setup alone. */
const SETUP_KEY = "geodesica/study-setup";
/** How many tabs' drafts to keep. The oldest go first. */
const MAX_DRAFTS = 16;
/** A browser may never answer a request to open a database. */
const PATIENCE_MS = 10_000;

const store = createStore("geodesica-studies", "drafts");
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function read<T>(storage: "sessionStorage" | "localStorage", key: string): T | null {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null") as T | null;
  } catch {
    return null;
  }
}

async function largePart(key: string): Promise<LargePart | undefined> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  try {
    return await Promise.race([get<LargePart>(key, store), late]);
  } catch {
    return undefined;
  }
}

export class DraftStore {
  /** The keys sort by age. */
  readonly #key = read<Note>("sessionStorage", NOTE_KEY)?.key ?? `${Date.now()}-${Math.random()}`;
  #written: LargePart | null = null;
  #writing: Promise<void> = Promise.resolve();

  /** The kept draft, over some defaults, and the names of any graphs that are missing from it. */
  async recover(design: StudyDesign, setup: StudySetup): Promise<DraftContents & { missing: string[] }> {
    const note = read<Note>("sessionStorage", NOTE_KEY) ?? read<Note>("localStorage", NOTE_KEY);
    const { files: stored = [], made = null } = (note && (await largePart(note.key))) ?? {};
    const graphs = note?.graphs ?? [];
    const files = stored.filter(({ name }) => graphs.includes(name));
    const missing = graphs.filter((graph) => !files.some(({ name }) => name === graph));
    // The large part is written later, so a reload can find it one change behind.
    const isCurrent = missing.length === 0 && files.length === stored.length && isSame(made?.design, note?.design);
    return {
      design: { ...design, ...note?.design },
      setup: { ...setup, ...(note?.setup ?? read<StudySetup>("localStorage", SETUP_KEY)) },
      files,
      made: isCurrent ? made : null,
      missing,
    };
  }

  /** Rejects if the browser does not keep all of it. */
  async keep({ design, setup, files, made }: DraftContents): Promise<void> {
    const note = JSON.stringify({
      key: this.#key,
      design,
      setup,
      graphs: files.map(({ name }) => name),
    } satisfies Note);
    sessionStorage.setItem(NOTE_KEY, note);
    localStorage.setItem(NOTE_KEY, note);
    if (files !== this.#written?.files || made !== this.#written.made) {
      this.#written = { files, made };
      this.#writing = this.#write(this.#written);
    }
    await this.#writing;
  }

  async #write(part: LargePart): Promise<void> {
    await set(this.#key, part, store);
    const others = (await keys<string>(store)).filter((key) => key !== this.#key);
    await delMany(others.slice(0, 1 - MAX_DRAFTS), store);
  }
}
