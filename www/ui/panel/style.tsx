// The style controls that views share: colour, size and labels.

import type { JSX } from "preact";
import type { Column, Style } from "../../types";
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

export function NodeStyle(): JSX.Element {
  const { style, set, columns } = useStyle();
  return (
    <>
      <Select
        name="Node colour"
        hint={MEANINGS.get(style.node_color ?? "") ?? "Colours each node by a value of its own."}
        value={style.node_color}
        options={columnOptions(columns, "Plain", ({ of }) => of === "nodes")}
        onChange={(node_color) => set({ node_color })}
      />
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
    <Select
      name="Edge colour"
      hint={hint}
      value={style.edge_color}
      options={columnOptions(columns, byDefault ?? "Plain", ({ of, name }) => of === "edges" && name !== byDefault)}
      onChange={(edge_color) => set({ edge_color })}
    />
  );
}

export function LabelsToggle(): JSX.Element {
  const { style, set } = useStyle();
  return (
    <Toggle
      name="Labels"
      hint="Names as many nodes as there is room for."
      value={style.labels}
      onChange={(labels) => set({ labels })}
    />
  );
}
