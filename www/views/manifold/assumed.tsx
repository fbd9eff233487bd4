// What was assumed in making the manifold, shown beside the number that depends on it.

import type { JSX } from "preact";
import type { AssumptionTopic, ManifoldReport } from "../../types";
import { capitalised } from "../../ui/format";
import { useIsResultFile } from "./settings";

export function Assumed({ report, topic }: { report: ManifoldReport; topic: AssumptionTopic }): JSX.Element | null {
  const notes = report.assumptions.filter((assumption) => assumption.topic === topic);
  // A result file was made with settings of its own, and does not record why they were chosen.
  const isUnknown = useIsResultFile() && topic !== "prediction";
  if (notes.length === 0 || isUnknown) return null;
  return (
    <ul class="assumed">
      {notes.map(({ text }) => (
        <li key={text}>{`${capitalised(text)}.`}</li>
      ))}
    </ul>
  );
}
