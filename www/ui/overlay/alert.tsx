// Tells the user what went wrong, and offers ways to fix it.

import type { JSX } from "preact";
import { useShell } from "../context";
import { IconButton } from "../icon";

export function Alert(): JSX.Element | null {
  const { session, assigning, browse } = useShell();
  const problem = session.problem.value;
  const data = session.runner.refused.value;
  if (!problem) return null;
  return (
    <div class="alert card">
      <div>
        <p role="alert">{problem.message}.</p>
        {data && (
          <div class="buttons">
            <button
              type="button"
              class={problem.detail.flag ? "primary" : ""}
              onClick={() => (assigning.value = { data, table: problem.detail.file })}
            >
              Assign columns…
            </button>
            <button type="button" onClick={() => browse(data)}>
              Add a file…
            </button>
          </div>
        )}
      </div>
      <IconButton icon="close" label="Dismiss" onClick={() => session.dismiss()} />
    </div>
  );
}
