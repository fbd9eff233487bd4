// Tells the picture where the controls are, so that its labels avoid them, and at home its data does too.

import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Box } from "../../canvas/labels";
import { useShell } from "../context";

/** CSS pixels that are kept above a legend in the corner, for the keys that a selection adds. */
const SELECTION_KEYS = 56;
/** The width and the margin of a legend that a selection would bring. */
const LEGEND = { width: 190, margin: 12 };

/**
 * Measures the controls of a stage after each render, and whenever one changes its size.
 *
 * The room for the legend only ever grows while the data, the view, its encodings and the layout are the same, so that
 * the picture holds still as keys come and go. The card of a selection gets none, since a click must not move what
 * was clicked.
 */
export function useClearance(stage: RefObject<HTMLElement | null>): void {
  const { session, display } = useShell();
  const report = session.report.value;
  // New contents are announced while the old report, and so the old legend, is still shown.
  const contents = useMemo(() => session.contents.peek(), [report]);
  const encoded = useMemo(() => {
    const { node_color, node_size, edge_color } = session.state.peek().style;
    return JSON.stringify([node_color, node_size, edge_color]);
  }, [report]);
  const kept = useMemo(() => ({ layout: "", top: Infinity }), [contents, report?.shown, encoded]);
  const size = useRef("");

  /** The legend's box as it would be with nothing selected. */
  function boxWithoutSelection(legend: Element | null): Box {
    const floor = display.height - LEGEND.margin;
    if (!legend?.querySelector(":scope > div:not(.of-selection)"))
      return [LEGEND.margin, floor, LEGEND.margin + LEGEND.width, floor];
    const keys = [...legend.querySelectorAll<HTMLElement>(".of-selection")];
    for (const block of keys) block.style.display = "none";
    const box = display.boxOf(legend);
    for (const block of keys) block.style.display = "";
    return box;
  }

  function legendRoom(host: HTMLElement): Box {
    const legend = host.querySelector(".legends");
    const [left, top, right, bottom] = boxWithoutSelection(legend);
    // A row grows sideways, as far as the toolbar.
    const isRow = legend !== null && getComputedStyle(legend).display === "flex";
    const end = isRow ? display.width - LEGEND.margin : right;
    const layout = [display.width, display.height, end, bottom].join();
    const wanted = top - (isRow ? 0 : SELECTION_KEYS);
    Object.assign(kept, { layout, top: layout === kept.layout ? Math.min(kept.top, wanted) : wanted });
    // A selection's keys take more room only if they would cover a node.
    const whole = legend && display.boxOf(legend);
    if (whole && whole[1] < kept.top && display.scene?.isCoveredBy(new Float64Array(whole))) kept.top = whole[1];
    return [left, kept.top, end, bottom];
  }

  function measure(): void {
    const host = stage.current;
    if (!host) return;
    const boxes = (selector: string): Box[] => [...host.querySelectorAll(selector)].map((at) => display.boxOf(at));
    const controls = boxes(".stage-top, .toolbar, .prompt");
    // The camera glides aside for a control that changes, but follows the canvas's size at once.
    const before = size.current;
    size.current = controls.length > 0 ? [display.width, display.height].join() : "";
    display.keepClear(controls.length > 0 ? [...controls, legendRoom(host)] : [], size.current === before);
    display.reserve(boxes(".float"));
  }

  useLayoutEffect(() => {
    measure();
    const observer = new ResizeObserver(measure);
    for (const element of [display.element, ...(stage.current?.querySelectorAll(".float") ?? [])]) {
      observer.observe(element);
    }
    return () => observer.disconnect();
  });
}
