// What a view gives the shell. The shell finds each definition in the table of index.ts, and names no view.

import type { JSX } from "preact";
import type { Gestures, Position } from "../canvas/gestures";
import type { ExportKind } from "../embed/api";
import type { Runtime } from "../runtime";
import type { SettingsPart } from "../session/session";
import type { Details, Items, State } from "../types";
import type { IconName } from "../ui/icon";

/** The rows of the gallery, in order. */
export const GALLERY_GROUPS = ["Latency", "Routes, maps, time", "Graphs"] as const;

export type ExportButton = [kind: ExportKind, label: string];

/** A component that is given the view's own report, which is `Report.panel.report`. */
export type ViewComponent<R> = (props: { report: R }) => JSX.Element | null;

/** The places in the shell that a view can fill. */
export interface ViewSlots<R> {
  /** The view's sections of the side panel. */
  Panel: ViewComponent<R>;
  /** The controls of the panel's Style section. A view without them has no such section. */
  Style?: ViewComponent<R>;
  /** Additions to the panel's description of the open data. */
  DataNotes?: ViewComponent<R>;
  /** The bar under the picture. */
  Timeline?: ViewComponent<R>;
}

export interface ToolbarButton {
  icon: IconName;
  label: string;
  /** Whether it is offered only while the camera can turn and tilt. */
  needsOrbit?: boolean;
  press(gestures: Gestures): void;
}

/** A mode, switched from the toolbar, in which clicks on the picture go to the tool and select nothing. */
export interface PointerTool<R> {
  icon: IconName;
  label: string;
  /** Tells the user what to do while the tool is on. */
  prompt: string;
  /** The label of the prompt's button, which turns the tool off. */
  stopLabel: string;
  isAvailable(report: R): boolean;
  isOn(state: State, report: R): boolean;
  start(runtime: Runtime): void;
  stop(runtime: Runtime): void;
  /** Handles a click at a position on the canvas. `id` is the node there, if there is one. */
  pick(runtime: Runtime, id: string | null, at: Position): void;
  /** Gives what follows a drag of a node, if the tool moves that node instead of the picture. */
  lift?(runtime: Runtime, id: string): ((to: Position) => void) | null;
  /** Gives the tooltip for a position with no node. It must not reject. */
  describe?(runtime: Runtime, at: Position): Promise<Details | null>;
}

/** `R` is the type of the view's own report. */
export interface ViewDefinition<R> extends ViewSlots<R> {
  name: string;
  /** Says what the view shows, in the help and in the switcher's tooltip. */
  summary: string;
  /** The row of the gallery for examples that open in this view. */
  gallery: (typeof GALLERY_GROUPS)[number];
  /** The parts of the state that hold the view's settings. `setState` merges these field by field. */
  settings?: SettingsPart[];
  /** Clears those of the view's settings that must not outlive a change of view. */
  resetForViewChange?(state: State): Partial<State>;
  /** The tabs of the data table, by default Nodes and Edges. */
  tableTabs?: [items: Items, label: string][];
  /** The exports of numbers besides the result's JSON, by default the nodes, the edges and GraphML. */
  dataExports?: ExportButton[];
  /** The exports of the picture besides SVG and PNG, with the hint that describes them all. */
  pictureExports?: { buttons: ExportButton[]; hint: string };
  /** What the help says a double click does, by default "Recentre". */
  doubleClick?: string;
  /** Whether the camera can turn and tilt. */
  canOrbit?(report: R, state: State): boolean;
  /** Whether the legend's blocks stand side by side along the bottom, which suits a wide picture. */
  hasLegendRow?: boolean;
  /** Whether a click on an edge selects its two ends. */
  picksEdges?: boolean;
  /** Gives the selection after a click on a node. By default a diagram selects one node, and a scene up to two. */
  select?(selection: string[], id: string): string[];
  buttons?: ToolbarButton[];
  tools?: PointerTool<R>[];
}
