// What a session has done and recorded, kept through reloads.

import { type Signal, signal } from "@preact/signals";
import type { Study, StudyRecord, StudyResponses } from "../../types";
import { randomId } from "./id";

interface Kept {
  session: string;
  participant: Record<string, string>;
  slot: number | null;
  /** The keys of the steps that are over. */
  done: string[];
  /** How often the present step has been shown. */
  showings: number;
  records: StudyRecord[];
  /** The ids of the records that the receiver has confirmed, and that the parent frame has. */
  received: string[];
  handed: string[];
  isDownloaded: boolean;
}

type Unstamped<R> = R extends unknown ? Omit<R, "id" | "at"> : never;
type Content = Unstamped<StudyRecord>;

const PARAMETERS = ["participant", "PROLIFIC_PID", "STUDY_ID", "SESSION_ID"];

/** A sandboxed frame has no storage, but its name outlives a reload. */
function shelf(key: string): { get(): string | null; set(text: string): void } {
  try {
    localStorage.getItem(key);
    return { get: () => localStorage.getItem(key), set: (text) => localStorage.setItem(key, text) };
  } catch {
    return {
      get: () => (window.name.startsWith(`${key}\n`) ? window.name.slice(key.length) : null),
      set: (text) => (window.name = `${key}\n${text}`),
    };
  }
}

export class Progress {
  readonly kept: Signal<Kept>;
  readonly #study: Study;
  readonly #shelf: ReturnType<typeof shelf> | null;

  /** A session that `lasts` resumes where the same participant left off in this browser. */
  constructor(study: Study, address: URLSearchParams, lasts: boolean) {
    const participant = Object.fromEntries([...address].filter(([name]) => PARAMETERS.includes(name)));
    const key = `geodesica/study/${study.id}/${participant.PROLIFIC_PID ?? participant.participant ?? ""}`;
    const empty = { slot: null, done: [], showings: 0, records: [], received: [], handed: [], isDownloaded: false };
    this.#study = study;
    this.#shelf = lasts ? shelf(key) : null;
    this.kept = signal({ session: randomId(), participant, ...empty });
    this.#resume();
    // A second tab follows the first, so that it cannot ask a question again.
    addEventListener("storage", (event) => event.key === key && this.#resume());
  }

  #resume(): void {
    try {
      this.kept.value = { ...this.kept.peek(), ...(JSON.parse(this.#shelf?.get() ?? "{}") as Partial<Kept>) };
    } catch {
      // What is damaged cannot be resumed.
    }
  }

  update(change: Partial<Kept>): void {
    const kept = { ...this.kept.peek(), ...change };
    const unsaved = kept.records.filter(({ id }) => !kept.received.includes(id) && !kept.handed.includes(id));
    for (const records of [kept.records, unsaved]) {
      try {
        this.#shelf?.set(JSON.stringify({ ...kept, records }));
        break;
      } catch {
        // The storage is full. What is safe elsewhere need not be in it.
      }
    }
    this.kept.value = kept;
  }

  record(key: string, content: Content): StudyRecord {
    return { id: `${this.kept.peek().session}/${key}`, at: new Date().toISOString(), ...content };
  }

  /** Ends a step, once. */
  finish(key: string, content?: Content): void {
    const { done, records } = this.kept.peek();
    if (done.includes(key)) return;
    this.update({
      done: [...done, key],
      showings: 0,
      records: content ? [...records, this.record(key, content)] : records,
    });
  }

  responses(records: StudyRecord[]): StudyResponses {
    const { session, participant, slot } = this.kept.peek();
    return { format: "geodesica/responses", version: 1, study: this.#study.id, session, participant, slot, records };
  }
}
