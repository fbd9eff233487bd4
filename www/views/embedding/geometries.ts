// The table of geometries. Each row is a view of its own, and a condition in a study.
//
// The study's pages import this file, so it must import nothing but types.

import type { Space, Style } from "../../types";

/** A choice between ways of drawing a space, which is kept in one field of the style. */
export type ModelChoice = {
  [F in keyof Style]: { field: F; name: string; hint: string; options: [value: Style[F], label: string][] };
}[keyof Style];

interface Geometry {
  name: string;
  /** Says what the view shows, in the help and in the switcher's tooltip. */
  summary: string;
  models?: ModelChoice;
}

export const GEOMETRIES: Record<Space, Geometry> = {
  euclidean: {
    name: "Plane",
    summary: "The graph on a flat sheet, with nodes as far apart as the paths between them are long. It suits meshes.",
  },
  hyperbolic: {
    name: "Hyperbolic",
    summary: "The graph in a space with ever more room towards its rim, where things look smaller. It suits trees.",
    models: {
      field: "hyperbolic",
      name: "Model",
      hint: "Klein keeps geodesics straight; the others keep angles.",
      options: [
        ["poincare", "Poincaré"],
        ["klein", "Klein"],
        ["half-plane", "Half-plane"],
      ],
    },
  },
  spherical: {
    name: "Sphere",
    summary: "The graph on a globe, which has no middle and no border. It suits graphs that close on themselves.",
    models: {
      field: "sphere",
      name: "Projection",
      hint: "Stereographic keeps angles; Equal Earth keeps areas.",
      options: [
        ["orthographic", "Globe"],
        ["stereographic", "Stereographic"],
        ["equal-earth", "Equal Earth"],
      ],
    },
  },
  toroidal: {
    name: "Torus",
    summary: "The graph on a tile whose opposite sides are joined. It suits graphs that wrap round in two directions.",
    models: {
      field: "torus",
      name: "Picture",
      hint: "What leaves one side of the tile comes in at the other.",
      options: [
        ["tile", "Tile"],
        ["tiling", "3 × 3"],
        ["doughnut", "Doughnut"],
      ],
    },
  },
};

export const SPACES = Object.keys(GEOMETRIES) as Space[];

/** Makes a table with a value for each geometry. */
export function mapGeometries<T>(value: (geometry: Geometry) => T): Record<Space, T> {
  return Object.fromEntries(SPACES.map((space) => [space, value(GEOMETRIES[space])])) as Record<Space, T>;
}
