// The table of views. A new view adds a row here; a new geometry adds one in embedding/geometries.ts.

import type { State, View } from "../types";
import { anchored } from "./anchored";
import { embeddings } from "./embedding";
import { events } from "./events";
import { manifold } from "./manifold";
import { routes } from "./routes";
import { stream } from "./stream";
import type { ViewDefinition } from "./view";

/** Each view has a type of report of its own, which the shell passes on without looking into it. */
export const VIEWS: Record<View, ViewDefinition<never>> = {
  manifold,
  ...embeddings,
  anchored,
  routes,
  events,
  stream,
};

/** The parts of the state that hold any view's settings. */
export const VIEW_SETTINGS = [...new Set(Object.values(VIEWS).flatMap(({ settings = [] }) => settings))];

/** Clears the camera, and whatever else in a state would mean nothing in another view. */
export function resetForViewChange(state: State): Partial<State> {
  return Object.assign({ camera: null }, ...Object.values(VIEWS).map((view) => view.resetForViewChange?.(state)));
}
