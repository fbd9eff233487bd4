// Starts one of the study's pages, and says so if it cannot go on.

import { type JSX, render } from "preact";
import { Problem } from "../problem";
import { ignoreRepeatedPresses } from "./presses";
import { Stage } from "./stage";

/** `start` gives the component that fills the page. */
export async function startPage(start: (stage: Stage) => Promise<() => JSX.Element>): Promise<void> {
  const [root, element] = [document.documentElement, document.querySelector("#app") as HTMLElement];
  const fail = (thrown: unknown): void => {
    root.dataset.state = "error";
    render(
      <p role="alert" class="fatal">
        This page cannot go on. {Problem.from(thrown).message}.
      </p>,
      element,
    );
  };
  document.querySelector("#unstarted")?.remove();
  ignoreRepeatedPresses();
  try {
    const stage = await Stage.start();
    const Page = await start(stage);
    render(<Page />, element);
    stage.problem.subscribe((problem) => problem && fail(problem));
  } catch (thrown) {
    fail(thrown);
  }
}
