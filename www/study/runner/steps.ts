// The screens of one participant, in order.

import type { Space, Study, StudyQuestion, StudyStatement } from "../../types";

interface InBlock {
  condition: Space;
  /** The number of the block, from 1. */
  part: number;
}

/** `key` is the same for a step whenever the page is loaded, and makes its record's id. */
export type Step = { key: string } & (
  | { kind: "consent" | "check" | "closing" }
  | ({ kind: "introduction" | "ratings" } & InBlock)
  | ({ kind: "ready"; count: number } & InBlock)
  | ({ kind: "practice" | "trial"; question: StudyQuestion; number: number; count: number } & InBlock)
);

export function statementsOf({ setup }: Study): StudyStatement[] {
  return setup.texts.statements.filter(({ about }) => !about || setup.interactions.includes(about));
}

export function asking(kind: "practice" | "trial", questions: StudyQuestion[], block: InBlock): Step[] {
  return questions.map((question, index) => {
    const place = { number: index + 1, count: questions.length };
    return { kind, key: `${block.condition}/${question.id}`, question, ...place, ...block };
  });
}

/** Before consent there is no slot, and any sequence does for the count of steps. */
export function stepsOf(study: Study, slot: number | null): Step[] {
  const blocks = (study.sequences[slot ?? 0] ?? []).flatMap(({ condition, questions: indices }, index): Step[] => {
    const block = { condition, part: index + 1 };
    const questions = indices.flatMap((question) => study.questions[question] ?? []);
    const practice = study.design.tasks
      .filter((task) => questions.some((question) => question.task === task))
      .flatMap((task) => study.training.filter((item) => item.task === task)[index] ?? []);
    const ratings: Step = { kind: "ratings", key: `${condition}/ratings`, ...block };
    return [
      { kind: "introduction", key: `${condition}/introduction`, ...block },
      ...asking("practice", practice, block),
      { kind: "ready", key: `${condition}/ready`, count: questions.length, ...block },
      ...asking("trial", questions, block),
      ...(statementsOf(study).length > 0 ? [ratings] : []),
    ];
  });
  const plain = (kind: "consent" | "check" | "closing"): Step => ({ kind, key: kind });
  return [plain("consent"), plain("check"), ...blocks, plain("closing")];
}
