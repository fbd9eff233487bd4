// What a layer over the manifold's map gives the manifold view.

import type { JSX } from "preact";
import type { SettingsPart } from "../../../session/session";
import type { ManifoldReport } from "../../../types";
import type { ExportButton, PointerTool, ViewComponent } from "../../view";
import type { SectionProps } from "../settings";

export interface MapLayer {
  /** A section that comes before the manifold's settings, since it holds an answer. */
  Lead?: (props: SectionProps) => JSX.Element | null;
  /** The layer's sections of the side panel. What the engine reports for them is in `report.layers`. */
  Panel?: (props: SectionProps) => JSX.Element | null;
  /** Additions to the panel's description of the open data. */
  DataNotes?: ViewComponent<ManifoldReport>;
  /** Controls in the timeline's header, which is shown only for a series. */
  TimelineControls?: () => JSX.Element | null;
  tool?: PointerTool<ManifoldReport>;
  /** The part of the state that holds the layer's settings, if it has one of its own. */
  settings?: SettingsPart;
  /** Buttons that the layer adds to the exports of numbers. */
  dataExports?: ExportButton[];
}
