// The plan layer shows today's sites and the best additions. Its controls are in the prediction layer's section.

import type { MapLayer } from "../layer";
import { planTool } from "./tool";

export const plan: MapLayer = { tool: planTool, settings: "plan" };
