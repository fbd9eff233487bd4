// The manifold view: a map that is bent by the network's latencies, with the layers over it.

import type { ManifoldReport } from "../../types";
import type { ViewDefinition } from "../view";
import { LAYERS } from "./layers";
import { ManifoldDataNotes, ManifoldPanel } from "./panel";
import { ManifoldStyle } from "./style";
import { SeriesTimeline } from "./timeline";

const layers = Object.values(LAYERS);

export const manifold: ViewDefinition<ManifoldReport> = {
  name: "Manifold",
  summary:
    "The map, bent by the network: hills where places are well connected, and saddles on the links that others " +
    "depend on. A geodesic is the shortest path over that surface.",
  gallery: "Latency",
  settings: ["manifold", ...layers.flatMap(({ settings }) => settings ?? [])],
  tableTabs: [
    ["nodes", "Places"],
    ["edges", "Edges"],
  ],
  dataExports: [
    ["csv", "Nodes CSV"],
    ["edges-csv", "Edges CSV"],
    ["pairs-csv", "Pairs CSV"],
    ...layers.flatMap(({ dataExports }) => dataExports ?? []),
    ["graphml", "GraphML"],
  ],
  pictureExports: {
    buttons: [["glb", "glTF"]],
    hint: "The picture with its legend; SVG is a contour map, and glTF a textured model.",
  },
  canOrbit: ({ settings }, { style }) => settings.base !== "globe" || style.world === "globe",
  hasLegendRow: true,
  buttons: [{ icon: "top", label: "Top view", needsOrbit: true, press: (gestures) => gestures.lookDown() }],
  picksEdges: true,
  tools: layers.flatMap(({ tool }) => tool ?? []),
  Panel: ManifoldPanel,
  Style: ManifoldStyle,
  DataNotes: ManifoldDataNotes,
  Timeline: SeriesTimeline,
};
