// The routes view: the traceroutes to one target, through time.

import type { RoutesReport } from "../../types";
import type { ViewDefinition } from "../view";
import { RoutesPanel } from "./panel";
import { RoutesTimeline } from "./timeline";

export const routes: ViewDefinition<RoutesReport> = {
  name: "Routes",
  summary: "The paths from the probes, on the rim, to one target, in the middle, at one time.",
  gallery: "Routes, maps, time",
  settings: ["routes"],
  doubleClick: "Open",
  Panel: RoutesPanel,
  Timeline: RoutesTimeline,
};
