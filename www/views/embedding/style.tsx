// The Style section of an embedding.

import type { JSX } from "preact";
import { useShell } from "../../ui/context";
import { Select, Toggle } from "../../ui/controls";
import { columnOptions, EdgeColour, LabelsToggle, NodeStyle, useStyle } from "../../ui/panel/style";

export function EmbeddingStyle(): JSX.Element {
  const { session } = useShell();
  const { style, set, columns } = useStyle();
  const { regions } = style;
  return (
    <>
      <NodeStyle />
      <EdgeColour hint="Negative Ollivier-Ricci curvature marks a bridge; stretch marks an edge drawn too long or too short." />
      <Select
        name="Regions"
        hint="Draws clusters as on a map. A GMap file keeps its own polygons under the projection method."
        value={regions.shape}
        options={[
          [null, "As in the file"],
          ["none", "None"],
          ["countries", "Countries"],
          ["bubbles", "Bubbles"],
          ["lines", "Lines"],
        ]}
        onChange={(shape) => set({ regions: { ...regions, shape } })}
      />
      {regions.shape !== null && regions.shape !== "none" && (
        <Select
          name="Clusters"
          hint="Nodes with the same value share a region."
          value={regions.by}
          options={columnOptions(columns, "Automatic", ({ of }) => of === "nodes")}
          onChange={(name) => set({ regions: { ...regions, by: name } })}
        />
      )}
      <LabelsToggle />
      {session.contents.value?.directed && (
        <Toggle
          name="Arrowheads"
          hint="Shows the direction of directed edges, which a shortest path then follows."
          value={style.arrows}
          onChange={(arrows) => set({ arrows })}
        />
      )}
      <Toggle
        name="Graticule"
        hint="A grid or tiling that shows the shape of the space."
        value={style.graticule}
        onChange={(graticule) => set({ graticule })}
      />
      <Toggle
        name="Distance circles"
        hint="Rings of equal distance round a picked node."
        value={style.circles}
        onChange={(circles) => set({ circles })}
      />
    </>
  );
}
