// The canvas, and what floats over it.

import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Gestures, type Position } from "../canvas/gestures";
import type { Ui } from "../embed/api";
import type { Session } from "../session/session";
import type { Details, Report } from "../types";
import { VIEWS } from "../views";
import type { PointerTool } from "../views/view";
import { useShell } from "./context";
import { IconButton } from "./icon";
import { Alert } from "./overlay/alert";
import { useClearance } from "./overlay/clearance";
import { Crosshair } from "./overlay/crosshair";
import { Inspector, Tooltip } from "./overlay/details";
import { Help } from "./overlay/help";
import { Legends } from "./overlay/legends";
import { Search } from "./overlay/search";
import { Activity, Notice, Progress } from "./overlay/status";
import { ToolTooltip } from "./tool-tooltip";

/** CSS pixels by which a click may miss an edge. */
const EDGE_SLACK = 6;

/** By default a click in a scene adds a second node to a first, and any other click selects one node. */
function selectionAfterClick({ selection, shown, is_diagram: isDiagram }: Report, id: string | null): string[] {
  if (id === null) return [];
  const makesPair = !isDiagram && selection.length === 1 && selection[0] !== id;
  return VIEWS[shown].select?.(selection, id) ?? (makesPair ? [...selection, id] : [id]);
}

/** It reads the state only if the view has tools, so that a camera move renders the stage again only then. */
function activeTool({ report, state }: Session): PointerTool<never> | undefined {
  const { shown, panel } = report.value ?? {};
  return shown && VIEWS[shown].tools?.find((tool) => tool.isOn(state.value, panel?.report as never));
}

/** As `activeTool`, it reads the state only if the view needs it. */
function canOrbit({ report, state }: Session): boolean {
  const { shown, panel } = report.value ?? {};
  return !!shown && !!VIEWS[shown].canOrbit?.(panel?.report as never, state.value);
}

function Switcher(): JSX.Element {
  const { session } = useShell();
  const views = session.contents.value?.views ?? [];
  const current = session.state.value.view ?? session.report.value?.asked;
  const row = useRef<HTMLDivElement>(null);
  // This avoids scrollIntoView, which would scroll a host page too.
  useLayoutEffect(() => {
    const pressed = row.current?.querySelector<HTMLElement>("[aria-pressed=true]");
    if (pressed) row.current?.scrollTo(pressed.offsetLeft + (pressed.offsetWidth - row.current.clientWidth) / 2, 0);
  }, [current, views.length]);
  return (
    <div ref={row} class="float segments switcher" role="group" aria-label="View">
      {views.map((view) => (
        <button
          key={view}
          type="button"
          title={VIEWS[view].summary}
          aria-pressed={view === current}
          onClick={() => session.setView(view)}
        >
          {VIEWS[view].name}
        </button>
      ))}
    </div>
  );
}

export function Stage({ ui, hasInspector }: { ui: Ui; hasInspector: boolean }): JSX.Element {
  const shell = useShell();
  const { session, display, showsTable, isOwnPage } = shell;
  const yieldsScroll = ui !== "full" && (!isOwnPage || window.parent !== window);
  const host = useRef<HTMLDivElement>(null);
  const pointer = useSignal<Position>({ x: 0, y: 0 });
  const hovered = useSignal<Details | null>(null);
  const orbits = useSignal(false);
  const showsHelp = useSignal(false);
  const report = session.report.value;
  const view = report && VIEWS[report.shown];
  const active = activeTool(session);
  const orbitable = canOrbit(session);

  const gestures = useMemo(() => {
    let latest = 0;
    let isOnItem = false;
    const tooltip = new ToolTooltip((details) => (hovered.value = details));
    return new Gestures(display, {
      hovered(at, item) {
        pointer.value = at;
        // A diagram's report already describes what is under the pointer.
        if (session.report.peek()?.is_diagram) return;
        const describe = activeTool(session)?.describe;
        if (item !== undefined) {
          const asked = ++latest;
          isOnItem = item?.[0] === "nodes" || (item !== null && !describe);
          hovered.value = null;
          if (item && isOnItem)
            session.worker.ask("details", ...item).then(
              (details) => asked === latest && (hovered.value = details),
              () => {},
            );
        }
        if (describe && !isOnItem) void tooltip.update(() => describe(shell, at));
        else tooltip.cancel();
      },
      picked(id, at) {
        const [latestReport, tool] = [session.report.peek(), activeTool(session)];
        const picksEdge = id === null && at && latestReport && VIEWS[latestReport.shown].picksEdges;
        const ends = picksEdge && display.scene?.edgeAt(at.x, at.y, EDGE_SLACK);
        if (!tool && ends) session.select(ends);
        else if (!tool) session.select(latestReport ? selectionAfterClick(latestReport, id) : []);
        else if (at) tool.pick(shell, id, at);
        else tool.stop(shell);
      },
      lifted: (id) => activeTool(session)?.lift?.(shell, id) ?? null,
      opened(id) {
        if (!session.report.peek()?.is_diagram) return false;
        session.worker.ask("actions", id).then(
          ([first]) => first && session.perform(first),
          () => {},
        );
        return true;
      },
      moved: () => session.cameraMoved(),
      canOrbit: () => canOrbit(session),
      prefersOrbit: () => orbits.peek(),
      yieldsWheel: () => yieldsScroll,
    });
  }, []);

  useLayoutEffect(() => {
    Object.assign(display.element, { tabIndex: 0, role: "application" });
    if (yieldsScroll) display.element.style.touchAction = "pan-y";
    host.current?.prepend(display.element);
  }, []);
  useLayoutEffect(() => {
    const picture = view ? `${view.name} view` : "Picture";
    display.element.ariaLabel = `${picture}. Arrow keys pan, plus and minus zoom, 0 resets. Enter picks what is in the middle, and Space reads it.`;
  });
  useClearance(host);
  // What was under the pointer may not be there in a new picture.
  useSignalEffect(() => {
    if (session.report.value) hovered.value = null;
  });

  return (
    <div class={display.standIn.isShown.value ? "stage standing-in" : "stage"} ref={host}>
      <Progress />
      {ui !== "none" && view && (
        <>
          <Crosshair />
          <div class="stage-top">
            <Search />
            <Switcher />
          </div>
          {active && (
            <p class="float prompt card" role="status">
              {active.prompt}
              <IconButton icon="close" label={active.stopLabel} onClick={() => active.stop(shell)} />
            </p>
          )}
          {hasInspector && <Inspector />}
          <Legends isRow={view.hasLegendRow} />
          <div class={`float toolbar${report.is_diagram ? " beside" : ""}`} role="group" aria-label="Camera">
            <IconButton icon="plus" label="Zoom in" onClick={() => gestures.zoom(1.4)} />
            <IconButton icon="minus" label="Zoom out" onClick={() => gestures.zoom(1 / 1.4)} />
            <IconButton icon="fit" label="Reset the view" onClick={() => gestures.reset()} />
            {view.buttons
              ?.filter(({ needsOrbit }) => orbitable || !needsOrbit)
              .map(({ icon, label, press }) => (
                <IconButton key={label} icon={icon} label={label} onClick={() => press(gestures)} />
              ))}
            {orbitable && (
              <IconButton
                icon="orbit"
                label="Orbit when dragging (or hold Shift)"
                pressed={orbits.value}
                onClick={() => (orbits.value = !orbits.value)}
              />
            )}
            {view.tools
              ?.filter((tool) => tool.isAvailable(report.panel.report as never))
              .map((tool) => (
                <IconButton
                  key={tool.label}
                  icon={tool.icon}
                  label={tool.label}
                  pressed={tool === active}
                  onClick={() => (tool === active ? tool.stop(shell) : tool.start(shell))}
                />
              ))}
            <IconButton
              icon="table"
              label="Table"
              pressed={showsTable.value}
              onClick={() => (showsTable.value = !showsTable.value)}
            />
            <IconButton
              icon="help"
              label="Help"
              pressed={showsHelp.value}
              onClick={() => (showsHelp.value = !showsHelp.value)}
            />
          </div>
          {showsHelp.value && (
            <Help
              view={view}
              canOrbit={orbitable}
              yieldsScroll={yieldsScroll}
              onClose={() => (showsHelp.value = false)}
            />
          )}
          <Tooltip details={report.hovered ?? hovered.value} pointer={pointer} />
        </>
      )}
      <div class="messages">
        <Alert />
        <Notice />
        {ui !== "none" && <Activity />}
      </div>
    </div>
  );
}
