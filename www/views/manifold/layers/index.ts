// The table of layers over the manifold's map, in the order of their panels.

import type { MapLayerPanels } from "../../../types";
import { backbone } from "./backbone";
import { difference } from "./difference";
import { findings } from "./findings";
import type { MapLayer } from "./layer";
import { plan } from "./plan";
import { prediction } from "./prediction";

/** Every layer that the engine reports on must have a row. */
export const LAYERS: Record<keyof MapLayerPanels, MapLayer> & Record<string, MapLayer> = {
  prediction,
  plan,
  backbone,
  findings,
  difference,
};
