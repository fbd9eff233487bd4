// Sends each record to the receiver and to the parent frame, again and again until they confirm it.

import { computed, effect, signal, untracked } from "@preact/signals";
import type { StudyRecord } from "../../types";
import type { Progress } from "./progress";

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 20_000;
const PATIENCE_MS = 30_000;
/** A participant waits this long for the receiver to name a slot. */
const SLOT_PATIENCE_MS = 4000;
/** Keeps a request small after a long time offline. */
const BATCH = 6;

export class Outbox {
  /** Whether every record has been confirmed by one of the two. */
  readonly isSaved = computed(() => {
    const { records, received, handed } = this.#progress.kept.value;
    return records.every(({ id }) => received.includes(id) || handed.includes(id));
  });
  /** Whether there is nowhere to send to, or a retry has been needed. */
  readonly isFailing = signal(false);
  readonly #progress: Progress;
  readonly #receiver: string | null;
  readonly #parent: Window | null;
  #isPosting = false;
  #retries = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(progress: Progress, receiver: string | null, parent: Window | null) {
    [this.#progress, this.#receiver, this.#parent] = [progress, receiver, parent];
    this.isFailing.value = !receiver && !parent;
    if (this.isFailing.peek()) return;
    addEventListener("message", ({ source, data }: MessageEvent<{ format?: unknown; ids?: unknown } | null>) => {
      if (!parent || source !== parent || data?.format !== "geodesica/saved" || !Array.isArray(data.ids)) return;
      this.#confirm("handed", data.ids);
    });
    addEventListener("online", () => this.#send());
    const count = computed(() => progress.kept.value.records.length);
    effect(() => {
      if (count.value > 0) untracked(() => this.#send());
    });
  }

  /** The slot that the receiver gives this session, if it gives any. */
  async slot(): Promise<number | null> {
    try {
      const { slot } = JSON.parse(await this.#post([], SLOT_PATIENCE_MS)) as { slot: unknown };
      return typeof slot === "number" && Number.isInteger(slot) && slot >= 0 ? slot : null;
    } catch {
      return null;
    }
  }

  #unconfirmed(by: "received" | "handed"): StudyRecord[] {
    const kept = this.#progress.kept.peek();
    return (by === "received" ? this.#receiver : this.#parent)
      ? kept.records.filter(({ id }) => !kept[by].includes(id))
      : [];
  }

  #confirm(by: "received" | "handed", ids: unknown[]): void {
    const news = this.#unconfirmed(by).flatMap(({ id }) => (ids.includes(id) ? [id] : []));
    this.#progress.update({ [by]: [...this.#progress.kept.peek()[by], ...news] });
    if (this.isSaved.peek()) [this.#retries, this.isFailing.value] = [0, false];
  }

  /** Posts as plain text, which needs no CORS preflight. Gives the reply, and throws unless that means success. */
  async #post(records: StudyRecord[], patience: number): Promise<string> {
    if (!this.#receiver) throw new Error("there is no receiver");
    const body = JSON.stringify(this.#progress.responses(records));
    // A small request may outlive the page.
    const options = { method: "POST", body, keepalive: body.length < 20_000, signal: AbortSignal.timeout(patience) };
    const response = await fetch(this.#receiver, options);
    const reply = await response.text();
    // A static host, or the login page of a network, answers anything with a page.
    if (!response.ok || /^\s*<(!doctype|html)/i.test(reply)) throw new Error("the receiver has not saved it");
    return reply;
  }

  #send(): void {
    const [unhanded, unreceived] = [this.#unconfirmed("handed"), this.#unconfirmed("received")];
    clearTimeout(this.#timer);
    if (unhanded.length + unreceived.length === 0) return;
    if (unhanded.length > 0) this.#parent?.postMessage(this.#progress.responses(unhanded), "*");
    void this.#postAll();
    const retry = (): void => {
      this.isFailing.value = !this.isSaved.peek() && ++this.#retries > 1;
      this.#send();
    };
    const pause = this.isSaved.peek() ? LONGEST_PAUSE_MS : FIRST_PAUSE_MS * 2 ** this.#retries;
    this.#timer = setTimeout(retry, Math.min(LONGEST_PAUSE_MS, pause));
  }

  async #postAll(): Promise<void> {
    if (this.#isPosting) return;
    this.#isPosting = true;
    try {
      for (let batch; (batch = this.#unconfirmed("received").slice(0, BATCH)).length > 0;) {
        await this.#post(batch, PATIENCE_MS);
        this.#confirm(
          "received",
          batch.map(({ id }) => id),
        );
      }
    } catch {
      // The timer tries again.
    } finally {
      this.#isPosting = false;
    }
  }
}
