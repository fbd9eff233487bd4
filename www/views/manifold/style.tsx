// The Style section of the manifold.

import type { JSX } from "preact";
import { Segments, Toggle } from "../../ui/controls";
import { EdgeColour, LabelsToggle, NodeStyle, useStyle } from "../../ui/panel/style";

export function ManifoldStyle(): JSX.Element {
  const { style, set } = useStyle();
  return (
    <>
      <Segments
        name="Surface"
        hint="Colours the surface. Gaussian curvature is blue on domes and red on saddles."
        value={style.surface}
        options={[
          ["map", "Map"],
          ["height", "Height"],
          ["curvature", "Gaussian curvature"],
        ]}
        onChange={(surface) => set({ surface })}
      />
      <NodeStyle />
      <EdgeColour hint="Negative Ollivier-Ricci curvature marks a bridge." byDefault="curvature" />
      <Toggle
        name="Detail by zoom"
        hint="Shows the main links of a crowded map first, and the rest as you zoom in."
        value={style.thinned}
        onChange={(thinned) => set({ thinned })}
      />
      <LabelsToggle />
    </>
  );
}
