// The style controls that views share: colour, size and labels.

import type { JSX } from "preact";
import type { ColorScale, Column, Items, Style } from "../../types";
import { useShell } from "../context";
import { Select, Toggle } from "../controls";

/** Explains the columns that the app computes. */
const MEANINGS = new Map([
  ["degree", "How many edges a node has."],
  ["component", "Which connected component a node is in."],
  [
    "curvature",
    "The mean Ollivier-Ricci curvature of a node's edges: negative beside bridges, and positive in a close-knit group.",
  ],
  ["closeness", "How near a node is to all the others."],
  ["eigenvector", "Eigenvector centrality: high for a node whose neighbours score highly."],
  ["non_backtracking", "Like eigenvector centrality, but counting only walks that never step straight back."],
  ["katz", "The walks that reach a node, with the longer counting for less."],
  ["k_core", "How deep a node lies in the graph's densest part."],
  ["betweenness", "The fraction of shortest paths that pass through a node."],
  ["pagerank", "How often a random walk is at a node."],
  ["centre_distance", "How far a node is drawn from the centre."],
  ["arrival_time", "How long an infection takes, on average, to reach a node."],
  ["chosen_mirror", "The mirror that a node picks: see Nearest mirror, under Applications."],
]);

/** The style in force, a function that changes it, and the columns that it can refer to. */
export function useStyle(): { style: Style; set(patch: Partial<Style>): void; columns: Column[] } {
  const { session } = useShell();
  return {
    style: session.state.value.style,
    set: (patch) => session.adjust("style", patch),
    columns: session.report.value?.columns ?? [],
  };
}

/** The options of a menu of columns. `unset` labels the choice of no column. */
export function columnOptions(
  columns: Column[],
  unset: string,
  keep: (column: Column) => boolean,
): [string | null, string][] {
  return [[null, unset], ...columns.filter(keep).map(({ name }): [string, string] => [name, name])];
}

const SCALES: Record<ColorScale, { name: string; hint: string }> = {
  categorical: { name: "Categories", hint: "Each of the commonest values has a hue of its own." },
  linear: { name: "Linear", hint: "Equal differences are equal steps of colour." },
  logarithmic: { name: "Logarithmic", hint: "Equal ratios are equal steps of colour, which suits a long tail." },
  diverging: { name: "Diverging", hint: "Two hues part at a middle value." },
};

/** Chooses how an attribute's numbers become colours. Text has no such choice. */
function ScaleSelect({ of, attribute }: { of: Items; attribute: string | null | undefined }): JSX.Element | null {
  const { style, set, columns } = useStyle();
  const column = columns.find((other) => other.of === of && other.name === attribute);
  if (!column?.range) return null;
  const field = of === "nodes" ? "node_scale" : "edge_scale";
  return (
    <Select
      name={of === "nodes" ? "Node scale" : "Edge scale"}
      hint={SCALES[style[field] ?? column.scale].hint}
      value={style[field]}
      options={[
        [null, `Auto: ${SCALES[column.scale].name.toLowerCase()}`],
        ...Object.entries(SCALES).map(([scale, { name }]): [ColorScale, string] => [scale as ColorScale, name]),
      ]}
      onChange={(scale) => set({ [field]: scale })}
    />
  );
}

export function NodeStyle(): JSX.Element {
  const { style, set, columns } = useStyle();
  return (
    <>
      <Select
        name="Node colour"
        hint={MEANINGS.get(style.node_color ?? "") ?? "Colours each node by a value of its own."}
        value={style.node_color}
        options={columnOptions(columns, "Plain", ({ of }) => of === "nodes")}
        onChange={(node_color) => set({ node_color, node_scale: null })}
      />
      <ScaleSelect of="nodes" attribute={style.node_color} />
      <Select
        name="Node size"
        hint={MEANINGS.get(style.node_size ?? "") ?? "Gives each node an area that grows with a number."}
        value={style.node_size}
        options={columnOptions(columns, "Equal", ({ of, range }) => of === "nodes" && range !== null)}
        onChange={(node_size) => set({ node_size })}
      />
    </>
  );
}

/** `byDefault` names the column that colours the edges when none is chosen, if there is one. */
export function EdgeColour({ hint, byDefault }: { hint: string; byDefault?: string }): JSX.Element {
  const { style, set, columns } = useStyle();
  return (
    <>
      <Select
        name="Edge colour"
        hint={hint}
        value={style.edge_color}
        options={columnOptions(columns, byDefault ?? "Plain", ({ of, name }) => of === "edges" && name !== byDefault)}
        onChange={(edge_color) => set({ edge_color, edge_scale: null })}
      />
      <ScaleSelect of="edges" attribute={style.edge_color ?? byDefault} />
    </>
  );
}

export function LabelsToggle(): JSX.Element {
  const { style, set, columns } = useStyle();
  const options = columnOptions(columns, "Name", ({ of, name }) => of === "nodes" && name !== "id");
  return (
    <>
      <Toggle
        name="Labels"
        hint="Names as many nodes as there is room for."
        value={style.labels}
        onChange={(labels) => set({ labels })}
      />
      <Select
        name="Node label"
        hint="What a node is called in the picture, the inspector and the table."
        value={style.node_label}
        options={options.toSpliced(1, 0, ["id", "id"])}
        onChange={(node_label) => set({ node_label })}
      />
    </>
  );
}
