// The study file, and the page that participants get. src/study/reading.rs writes the same page, and reads it.

import { Problem } from "../problem";
import type { Space, Study, StudyGraph, StudyQuestion } from "../types";
import { mapGeometries } from "../views/embedding/geometries";

export const CONDITIONS: Record<Space, string> = mapGeometries(({ name }) => name);

/** The study in some text. Its graphs and questions are checked when they are drawn. */
export function studyOf(text: string, file: string): Study {
  const refused = (cause: string): Problem => new Problem({ file, cause });
  let study: Study | null;
  try {
    study = JSON.parse(text) as Study | null;
  } catch (thrown) {
    throw refused(`this is not a study, or a damaged one: ${Problem.from(thrown).detail.cause}`);
  }
  if (study?.format !== "geodesica/study") throw refused("this is not a study file");
  if (study.version !== 1) throw refused(`this release cannot open version ${study.version} of "geodesica/study"`);
  const { setup, design, questions, training, sequences } = study;
  const lists = [setup?.interactions, setup?.least_window, setup?.texts?.statements, setup?.texts?.closing];
  const isWhole =
    [...lists, design?.conditions, questions, training, sequences].every(Array.isArray) &&
    [study.graphs, study.training_graphs, setup.texts.tasks, setup.texts.conditions, sequences[0]].every(Boolean);
  if (!isWhole) throw refused("this study is damaged: a part of it is missing");
  return study;
}

/** A question or a practice item. */
export function questionOf(study: Study, id: string): StudyQuestion {
  const question = [...study.questions, ...study.training].find((one) => one.id === id);
  if (!question) throw new Problem({ cause: `the study has no question "${id}"` });
  return question;
}

export function conditionOf(study: Study, name: string | null | undefined): Space {
  const condition = study.design.conditions.find((one) => one === name);
  if (!condition) throw new Problem({ cause: `the condition must be one of ${study.design.conditions.join(", ")}` });
  return condition;
}

export function graphOf(study: Study, name: string): StudyGraph | undefined {
  return study.graphs[name] ?? study.training_graphs[name];
}

export function wording(study: Study, { task, parameter, highlighted, counted }: StudyQuestion): string {
  return study.setup.texts.tasks[task]
    .replaceAll("{parameter}", String(parameter))
    .replaceAll("{count}", String(highlighted.length))
    .replaceAll("{counted}", String(counted));
}

/** The runner's page with a study in it, and none of its keys. */
export function published(template: string, study: Study): Blob {
  const [before, after] = template.split("<!--contents-->");
  if (before === undefined || after === undefined) {
    throw new Problem({ file: "run.html", cause: "it is not the runner's page, which `npm run build` writes" });
  }
  const questions = study.questions.map((question) => ({ ...question, answer: undefined }));
  const json = JSON.stringify({ ...study, questions }).replaceAll("<", String.raw`\u003c`);
  return new Blob([before, `<script type="application/json" id="study">${json}</script>`, after], {
    type: "text/html",
  });
}
