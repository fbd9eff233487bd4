// The dialog in which the user asks for data from RIPE Atlas, and watches or cancels its download.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Problem } from "../problem";
import { fromFiles } from "../session/sources";
import { useShell } from "../ui/context";
import { Segments } from "../ui/controls";
import { counted } from "../ui/format";
import { anchorMesh, givenMeasurements, type Link, type Watcher } from "./download";
import { Service, Unavailable } from "./service";

const FIELDS = {
  mesh: { name: "Countries", example: "DE, FR", hint: "Two-letter codes, with commas between them." },
  ids: {
    name: "Measurement ids",
    example: "26858348",
    hint: "Numbers, or the addresses of their pages. Traceroutes show routes; pings to several anchors make the best map.",
  },
};

/** Commas, semicolons and spaces separate words, but the query of a web address may have commas of its own. */
const WORD = /(?=[^\s,;])[^\s,;?]*(?:\?(?:(?![,;]https?:)\S)*)?/g;
/** A number, as typed or in the address of a measurement's page or of its results. */
const MEASUREMENT = /(?:^|\/measurement\w*\/)#?(\d{1,15})(?:$|[/?#])/;
const COUNTRY = /^([a-z]{2})$/i;

/** The distinct things that are typed: the first group of `pattern` in each word. */
function typed(text: string, pattern: RegExp, what: string): string[] {
  const words = text.match(WORD) ?? [];
  if (words.length === 0) throw new Problem({ cause: `type ${what}` });
  const things = words.map((word) => {
    const thing = pattern.exec(word)?.[1];
    if (thing === undefined) throw new Problem({ cause: `"${word}" is not ${what}` });
    return thing.toUpperCase().replace("UK", "GB");
  });
  return [...new Set(things)];
}

function Failure({ problem, links }: { problem: Problem; links: Link[] }): JSX.Element {
  return (
    <div class="failure">
      <p role="alert">{problem.message}.</p>
      {problem instanceof Unavailable && (
        <>
          <p>Save these files, with each further page that a list names as next, and drop them here together.</p>
          <ul aria-label="Downloads">
            {links.map(({ name, url, note }) => (
              <li key={url}>
                <a href={`${url}${url.includes("?") ? "&" : "?"}format=json`} target="_blank" rel="noreferrer">
                  {name}
                </a>
                {note && <p class="hint">{note}</p>}
              </li>
            ))}
          </ul>
        </>
      )}
    </div>
  );
}

function Skipped({ reasons }: { reasons: string[] }): JSX.Element {
  return (
    <div class="failure" role="status">
      <p>
        <strong>Fetched all but {counted(reasons.length, "measurement")}.</strong> Close this to see the rest.
      </p>
      <ul class="hint">
        {reasons.map((reason) => (
          <li key={reason}>{reason}.</li>
        ))}
      </ul>
    </div>
  );
}

export function AtlasDialog({ onClose }: { onClose(): void }): JSX.Element {
  const { session, pinned } = useShell();
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const cancel = useRef<HTMLButtonElement>(null);
  const running = useRef<AbortController | null>(null);
  const kind = useSignal<keyof typeof FIELDS>("mesh");
  const texts = useSignal({ mesh: "", ids: "" });
  const hours = useSignal(0);
  const progress = useSignal<{ text: string; fraction?: number } | null>(null);
  const waiting = useSignal<string | null>(null);
  const failure = useSignal<{ problem: Problem; links: Link[] } | null>(null);
  const skipped = useSignal<string[]>([]);
  const field = FIELDS[kind.value];
  useLayoutEffect(() => {
    dialog.current?.showModal();
    return () => running.current?.abort();
  }, []);

  /** Runs on the button's click, which Enter triggers too, since a sandboxed frame never lets a form be submitted. */
  async function download(event: Event): Promise<void> {
    event.preventDefault();
    const { signal } = (running.current = new AbortController());
    const service = new Service(signal, (reason) => (waiting.value = reason));
    let links: Link[] = [];
    const watcher: Watcher = {
      step: (text, fraction) => (progress.value = { text, fraction }),
      links: (known) => (links = known),
    };
    failure.value = null;
    skipped.value = [];
    try {
      const { mesh, ids } = texts.value;
      const numbers = (): number[] => typed(ids, MEASUREMENT, "the number of a measurement").map(Number);
      const fetching =
        kind.value === "mesh"
          ? anchorMesh(service, typed(mesh, COUNTRY, "the two-letter code of a country"), hours.value, watcher)
          : givenMeasurements(service, numbers(), hours.value, watcher);
      // Every other control is about to be disabled.
      cancel.current?.focus();
      const fetched = await fetching;
      session.open(() => fromFiles(fetched.files, pinned));
      skipped.value = fetched.skipped;
      if (fetched.skipped.length === 0) dialog.current?.close();
    } catch (thrown) {
      if (!signal.aborted) failure.value = { problem: Problem.from(thrown), links };
    } finally {
      // If one request failed, this cancels the others.
      running.current.abort();
      progress.value = waiting.value = null;
    }
  }

  return (
    <dialog ref={dialog} class="columns atlas card" aria-labelledby={`${id}-title`} onClose={onClose}>
      <form>
        <div>
          <h2 id={`${id}-title`}>Fetch from RIPE Atlas</h2>
          <p class="hint">Asks atlas.ripe.net for public results. Only what you type here is sent.</p>
        </div>
        <fieldset disabled={progress.value !== null}>
          <Segments
            name="Results"
            hint="The anchors of a country all ping each other, which gives an RTT for every pair."
            value={kind.value}
            options={[
              ["mesh", "Between anchors"],
              ["ids", "Of given measurements"],
            ]}
            onChange={(other) => (kind.value = other)}
          />
          <div class="control">
            <div class="control-head" id={`${id}-name`}>
              {field.name}
            </div>
            <input
              type="text"
              autofocus
              spellcheck={false}
              placeholder={field.example}
              value={texts.value[kind.value]}
              aria-labelledby={`${id}-name`}
              aria-describedby={`${id}-hint`}
              onInput={(event) => (texts.value = { ...texts.value, [kind.value]: event.currentTarget.value })}
            />
            <p class="hint" id={`${id}-hint`}>
              {field.hint}
            </p>
          </div>
          <Segments
            name="Period"
            hint="A longer period gives a timeline, and takes much longer to fetch."
            value={hours.value}
            options={[
              [0, "Latest round"],
              [6, "Last 6 hours"],
              [24, "Last day"],
            ]}
            onChange={(other) => (hours.value = other)}
          />
        </fieldset>
        {progress.value && (
          <div class="control">
            <progress
              aria-label="Download"
              key={progress.value.fraction === undefined}
              value={progress.value.fraction}
            />
            <p role="status">{waiting.value ?? progress.value.text}</p>
          </div>
        )}
        {failure.value && <Failure {...failure.value} />}
        {skipped.value.length > 0 && <Skipped reasons={skipped.value} />}
        <div class="buttons">
          <button
            ref={cancel}
            type="button"
            onClick={() => (progress.value ? running.current?.abort() : dialog.current?.close())}
          >
            {progress.value ? "Cancel" : "Close"}
          </button>
          <button class="primary" disabled={progress.value !== null} onClick={download}>
            Fetch
          </button>
        </div>
      </form>
    </dialog>
  );
}
