// The applications of an embedding, one at a time.

import type { JSX } from "preact";
import type { Application, ApplicationReport, Contents, EmbeddingReport } from "../../../types";
import { useAnswer, useShell } from "../../../ui/context";
import { Section, Select } from "../../../ui/controls";
import { query } from "../queries";
import { Centralities, Spreading } from "./centre";
import { Aggregation, Mirrors } from "./estimates";
import { Routing } from "./routing";

const HINTS: Record<Application, string> = {
  routing: "A packet always goes to the neighbour that is drawn nearest to its target.",
  centrality: "Correlates each centrality with the distance from the drawing’s centre.",
  spreading: "An infection passes along each edge after a random wait, with no recovery (the SI model).",
  aggregation: "Topology aggregation summarises the distances between border nodes in a few numbers per node.",
  mirrors: "Each node picks its nearest mirror from what a few tracers have measured.",
};

/** What an application takes the edges' weights and directions to mean, if the data has any. */
function assumed(application: Application, { weights }: EmbeddingReport, contents: Contents | null): string {
  const hasLengths = weights !== "ignore";
  const usesLengths = hasLengths && application !== "centrality" && application !== "spreading";
  const ignored = [!usesLengths && (hasLengths || contents?.weighted) && "weights", contents?.directed && "direction"];
  const list = ignored.filter(Boolean).join(" and ");
  return `${usesLengths ? " Edges have the layout’s lengths." : ""}${list && ` It ignores ${list}.`}`;
}

export function ApplicationsSection({ report }: { report: EmbeddingReport }): JSX.Element {
  const { session } = useShell();
  const { shown } = session.state.value.uses;
  const answer = useAnswer(() => (shown ? query(session, { kind: "application" }) : null), [session.finished.value]);
  const of = <K extends ApplicationReport["kind"]>(kind: K): Extract<ApplicationReport, { kind: K }> | null =>
    answer?.kind === kind ? (answer as Extract<ApplicationReport, { kind: K }>) : null;
  const refusal = shown === "aggregation" || shown === "mirrors" ? of("refused") : null;
  return (
    <Section title="Applications" open={shown !== null || undefined}>
      <Select
        name="Application"
        hint={
          shown
            ? HINTS[shown] + assumed(shown, report, session.contents.value)
            : "Uses the embedding to route packets, rank nodes, predict an epidemic or estimate distances."
        }
        value={shown}
        options={[
          [null, "None"],
          ["routing", "Greedy routing"],
          ["centrality", "Centrality"],
          ["spreading", "Spreading"],
          ["aggregation", "Aggregation"],
          ["mirrors", "Nearest mirror"],
        ]}
        onChange={(application) => session.adjust("uses", { shown: application })}
      />
      {shown && answer?.kind !== shown && (
        <p class="hint" role="status">
          {refusal ? `This cannot be done: ${refusal.cause}.` : "Measuring…"}
        </p>
      )}
      {shown === "routing" && <Routing report={of("routing")} />}
      {shown === "centrality" && <Centralities report={of("centrality")} />}
      {shown === "spreading" && <Spreading report={of("spreading")} />}
      {shown === "aggregation" && <Aggregation report={of("aggregation")} />}
      {shown === "mirrors" && <Mirrors report={of("mirrors")} />}
    </Section>
  );
}
