// The ring that marks where the keys act, while the picture has the keyboard's focus.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { keyboardTarget } from "../../canvas/gestures";
import { useShell } from "../context";

export function Crosshair(): JSX.Element {
  const { session, display } = useShell();
  const ring = useRef<HTMLDivElement>(null);
  // An observer also reports when it starts, so the ring follows each new picture as well as each new size.
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => {
      const { x, y } = keyboardTarget(display);
      if (ring.current) Object.assign(ring.current.style, { left: `${x}px`, top: `${y}px` });
    });
    observer.observe(display.element);
    return () => observer.disconnect();
  }, [session.report.value]);
  return <div class="crosshair" ref={ring} />;
}
