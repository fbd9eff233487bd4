// Says what the viewer is busy with, what it has done unasked, and when it cannot draw.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { useShell } from "../context";
import { capitalised } from "../format";
import { IconButton } from "../icon";

/** Shorter work shows only as the bar, so that nothing flashes. */
const LONG_MS = 800;

export function Progress(): JSX.Element | null {
  const { session } = useShell();
  if (session.activity.value === null) return null;
  const percent = Math.round(100 * (session.progress.value ?? 0));
  return (
    <div
      class="progress"
      role="progressbar"
      aria-label={session.activity.value}
      aria-valuenow={percent}
      style={{ width: `${Math.max(percent, 4)}%` }}
    />
  );
}

/** Names work that has gone on for a while, and offers to cancel it. */
export function Activity(): JSX.Element | null {
  const { session, display } = useShell();
  const activity = session.activity.value;
  const isRecovering = display.drawing.value === "recovering";
  const isLong = useSignal(false);
  // A player starts one job after another, and none of them is long.
  useEffect(() => {
    isLong.value = false;
    const timer = activity === null ? undefined : setTimeout(() => (isLong.value = true), LONG_MS);
    return () => clearTimeout(timer);
  }, [activity === null, session.finished.value]);
  const named = isLong.value ? activity : null;
  if (named === null && !isRecovering) return null;
  const percent = Math.floor(100 * (session.progress.value ?? 0));
  return (
    <div class="activity card">
      <p role="status">{named ?? "Restoring the picture"}…</p>
      {named !== null && percent > 0 && <span class="hint">{percent}%</span>}
      {named !== null && named !== "Restoring" && (
        <button type="button" onClick={() => session.cancel()}>
          Cancel
        </button>
      )}
    </div>
  );
}

export function Notice(): JSX.Element | null {
  const { session } = useShell();
  const notice = session.runner.notice.value;
  if (!notice || session.problem.value) return null;
  const { text, action, decline } = notice;
  const close = (): void => session.notify(null);
  function perform(): void {
    close();
    action?.perform();
  }
  return (
    <div class="notice card">
      <p role="status">{text}</p>
      <div class="buttons">
        {action && (
          <button type="button" class={decline ? "" : "link"} onClick={perform}>
            {action.label}
          </button>
        )}
        {decline ? (
          <button type="button" class="primary" onClick={close}>
            {decline}
          </button>
        ) : (
          <IconButton icon="close" label="Dismiss" onClick={close} />
        )}
      </div>
    </div>
  );
}

/** It cannot be dismissed, since the picture is not what the controls promise for as long as it holds. */
export function DrawingFailure(): JSX.Element | null {
  const { screen, standIn } = useShell().display;
  const cause = screen.failure.value;
  if (cause === null) return null;
  const consequence = standIn.isShown.value
    ? "This is a still figure: move it with the buttons and keys, and pick with the search or the table."
    : "Nothing is drawn.";
  return (
    <div class="drawing-failure">
      <p role="alert">
        {capitalised(cause)}. {consequence}
      </p>
      <button type="button" onClick={() => screen.retry()}>
        Try again
      </button>
    </div>
  );
}
