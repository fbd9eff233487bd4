// The gallery. Links name examples by id, so an id is never withdrawn.

import index from "../examples/index.json";
import type { PlanSettings, Style, View } from "../types";

export interface Example {
  id: string;
  /** The label of its button in the gallery. */
  name: string;
  title: string;
  summary: string;
  credit: string;
  simulated: boolean;
  files: string[];
  view: View;
  /** Fields of the first part of the state that `view` lists as its settings. */
  settings?: object;
  plan?: Partial<PlanSettings>;
  style?: Partial<Style>;
}

/** The first example is shown on a first visit. */
export const EXAMPLES = index as Example[];

const URLS = import.meta.glob<string>(["../examples/*", "!../examples/index.json"], {
  query: "?url",
  import: "default",
  eager: true,
});

export function exampleUrl(file: string): string {
  return URLS[`../examples/${file}`] ?? file;
}
