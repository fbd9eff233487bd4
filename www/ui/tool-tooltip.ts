// Keeps a pointer tool's tooltip up to date, with one query out at a time so that none pile up.

import type { Details } from "../types";

type Describe = () => Promise<Details | null>;

export class ToolTooltip {
  readonly #show: (details: Details | null) => void;
  /** The query for the pointer's latest position, until it has been answered. */
  #pending: Describe | null = null;
  #isBusy = false;

  constructor(show: (details: Details | null) => void) {
    this.#show = show;
  }

  async update(describe: Describe): Promise<void> {
    this.#pending = describe;
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#pending) {
      const sent: Describe = this.#pending;
      // oxlint-disable-next-line no-await-in-loop -- Each query waits for the one before.
      const details = await sent();
      if (this.#pending !== null) this.#show(details);
      if (this.#pending === sent) this.#pending = null;
    }
    this.#isBusy = false;
  }

  /** Drops the answer that is still to come, since the pointer has moved on to something else. */
  cancel(): void {
    this.#pending = null;
  }
}
