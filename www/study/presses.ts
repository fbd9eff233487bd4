// A button that changes the page may leave another control under the pointer or the focus. The rest of a double
// click, a double tap or a held key must not reach that one.

/** Two presses within this time and, for a finger, this many CSS pixels are one double press. */
const DOUBLE_PRESS = { ms: 500, pixels: 24 };

/** Guards every button that is, or lies within, an element with the attribute `data-once`. */
export function ignoreRepeatedPresses(): void {
  let last: { button: Element; click: MouseEvent } | null = null;
  let isTouch = false;
  const guarded = ({ target }: Event): Element | null =>
    (target instanceof Element && target.closest("[data-once]") && target.closest("button")) || null;

  function repeats(click: MouseEvent): boolean {
    if (!last) return false;
    // The browser counts a mouse's clicks, at the speed that the user has set. Not every browser counts taps.
    if (click.detail > 1) return true;
    if (click.timeStamp - last.click.timeStamp > DOUBLE_PRESS.ms) return false;
    if (click.detail === 0) return guarded(click) === last.button && last.click.detail === 0;
    return isTouch && Math.hypot(click.x - last.click.x, click.y - last.click.y) < DOUBLE_PRESS.pixels;
  }

  addEventListener("pointerdown", (event) => (isTouch = event.pointerType !== "mouse"), true);
  addEventListener(
    "click",
    (click) => {
      if (repeats(click)) {
        click.preventDefault();
        return click.stopPropagation();
      }
      const button = guarded(click);
      last = button && { button, click };
    },
    true,
  );
  addEventListener(
    "keydown",
    (event) => {
      const isTyping = event.target instanceof HTMLTextAreaElement;
      if (last && event.repeat && event.key === "Enter" && !isTyping) event.preventDefault();
    },
    true,
  );
}
