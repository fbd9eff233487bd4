// How well the predictor and its rivals did on delays that were hidden from them.

import type { JSX } from "preact";
import type { PredictionMethod, PredictionPanel, ValidationScores } from "../../../../types";
import { useShell } from "../../../../ui/context";
import { counted, duration, share } from "../../../../ui/format";
import { ErrorTable } from "../../error-table";

const METHODS: Record<PredictionMethod, string> = {
  "gaussian-process": "This predictor",
  "great-circle": "Distance alone",
  vivaldi: "Vivaldi with heights",
  surface: "The surface",
};

function Scores({ scores, hidden }: { scores: ValidationScores; hidden: string }): JSX.Element {
  const least = Math.min(...scores.methods.map(({ mse_ms2: error }) => error));
  const rows = scores.methods.map(({ method, mse_ms2: error, median_error_ms: medianMs }) => ({
    name: METHODS[method],
    rmseMs: Math.sqrt(error),
    medianMs,
    isBest: error === least,
  }));
  return (
    <div>
      <ErrorTable rows={rows}>
        {hidden}: {counted(scores.hidden, "pair")}
      </ErrorTable>
      <p class="hint">
        The 90% intervals held {share(scores.coverage)}, at a median width of {duration(scores.median_width_ms)}.
      </p>
    </div>
  );
}

export function Validation({ panel }: { panel: PredictionPanel }): JSX.Element | null {
  const { session } = useShell();
  if (!panel.validation) return null;
  const { pairs, places } = panel.validation;
  if (!pairs && !places) return null;
  return (
    <details class="validation">
      <summary>How good are the predictions?</summary>
      <p class="hint">Errors on delays that were hidden from every step of a fit.</p>
      {pairs && <Scores scores={pairs} hidden="Pairs hidden" />}
      {pairs && !panel.has_tried_surface && (
        <button type="button" class="link" onClick={() => session.adjust("prediction", { scores_surface: true })}>
          Score the surface too, which is slow
        </button>
      )}
      {places && <Scores scores={places} hidden="Places hidden whole" />}
    </details>
  );
}
