// The view as an SVG figure, for when the GPU cannot draw it.

import { signal } from "@preact/signals";

export class StandIn {
  readonly element = Object.assign(document.createElement("div"), { className: "stand-in", hidden: true });
  /** Whether a figure is on screen. */
  readonly isShown = signal(false);
  /** Makes the figure of the present view. Without it there is no stand-in. */
  source: (() => Promise<Uint8Array>) | null = null;
  #latest = 0;

  /** Shows a new figure or, if that cannot be made, none, since the old one would be wrong. */
  async refresh(): Promise<void> {
    const asked = ++this.#latest;
    const bytes = await this.source?.().catch(() => undefined);
    if (asked !== this.#latest) return;
    // It goes in as elements, since a content security policy may forbid an image from a blob.
    const parsed = bytes && new DOMParser().parseFromString(new TextDecoder().decode(bytes), "image/svg+xml");
    this.#show(parsed?.documentElement);
  }

  clear(): void {
    this.#latest++;
    this.#show(undefined);
  }

  #show(figure: Element | undefined): void {
    this.element.replaceChildren(...(figure ? [figure] : []));
    this.element.hidden = !figure;
    this.isShown.value = !!figure;
  }
}
