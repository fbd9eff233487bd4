// Saving, sharing and exporting.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { ExportKind } from "../../embed/api";
import { copyToClipboard } from "../../session/clipboard";
import { download } from "../../session/download";
import { exported, EXPORTS, hasAddress } from "../../session/export";
import type { View } from "../../types";
import { VIEWS } from "../../views";
import type { ExportButton } from "../../views/view";
import { useShell } from "../context";
import { Section } from "../controls";

/** Mail and chat programs may cut a longer link. */
const SAFE_LINK = 8000;
const DEFAULT_DATA_EXPORTS: ExportButton[] = [
  ["csv", "Nodes CSV"],
  ["edges-csv", "Edges CSV"],
  ["graphml", "GraphML"],
];

/** Text that has been put on the clipboard, or is to be copied by hand. */
interface Shared {
  name: "Link" | "Embed code";
  text: string;
  isCopied: boolean;
  /** The count of finished jobs when it was made. A later job makes it stale. */
  of: number;
}

function frameOf(link: string, shown: View): string {
  const source = `${link}&ui=minimal`.replaceAll("&", "&amp;");
  const title = `Geodesica: ${VIEWS[shown].name} view`;
  return `<iframe src="${source}" title="${title}" style="width: 100%; height: 500px; border: 0"></iframe>`;
}

function advice({ name, text }: Shared): string {
  const isLocal = ["", "localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  const isLink = name === "Link";
  if (isLocal)
    return `It works only on this computer. For others, save the page and ${isLink ? "send it" : "give its address as the frame's src"}.`;
  if (!isLink) return "Paste it into your page's HTML. Whoever sees that page has the data.";
  return text.length > SAFE_LINK
    ? "This link holds your data and is long: some programs will cut it."
    : "Whoever has the link has the data.";
}

export function ExportSection({ shown }: { shown: View }): JSX.Element {
  const shell = useShell();
  const { session } = shell;
  const { dataExports = DEFAULT_DATA_EXPORTS, pictureExports } = VIEWS[shown];
  const width = useSignal(2400);
  const shared = useSignal<Shared | null>(null);
  const fail = (thrown: unknown): void => session.showFailure(thrown);

  async function save(kind: ExportKind): Promise<void> {
    session.dismiss();
    const blob = await exported(shell, kind, { width: width.value });
    const { example, files } = session.state.peek().data;
    const stem = example ?? files[0]?.name.replace(/\..*/, "") ?? "";
    download(blob, `${stem || "network"}-${shown}${EXPORTS[kind][0]}`);
  }

  async function copy(name: Shared["name"]): Promise<void> {
    const text = exported(shell, "link", {})
      .then((blob) => blob.text())
      .then((link) => (name === "Link" ? link : frameOf(link, shown)));
    const isCopied = await copyToClipboard(text);
    shared.value = { name, text: await text, isCopied, of: session.finished.peek() };
  }

  const button = (kind: ExportKind, label: string): JSX.Element => (
    <button key={kind} type="button" onClick={() => save(kind).catch(fail)}>
      {label}
    </button>
  );
  const copied = shared.value?.of === session.finished.value ? shared.value : null;
  return (
    <Section title="Save and export">
      <div class="control">
        <div class="buttons">
          {button("session", "Save session")}
          {button("html", "Save page")}
        </div>
        <p class="hint">
          A session holds the data, the settings and the camera. A page is one HTML file with the viewer too: it works
          offline, and in an iframe.
        </p>
      </div>
      {hasAddress(shell) && (
        <div class="control">
          <div class="buttons">
            {(["Link", "Embed code"] as const).map((name) => (
              <button key={name} type="button" onClick={() => copy(name).catch(fail)}>
                Copy {name.toLowerCase()}
              </button>
            ))}
          </div>
          {copied && (
            <input
              type="text"
              readOnly
              aria-label={copied.name}
              value={copied.text}
              onFocus={(event) => event.currentTarget.select()}
            />
          )}
          <p class="hint" aria-live="polite">
            {copied?.isCopied && "Copied. "}
            {copied ? advice(copied) : "This view, live: at an address of its own, or inside a page of yours."}
          </p>
        </div>
      )}
      <div class="control">
        <div class="buttons">
          {button("svg", "SVG")}
          {pictureExports?.buttons.map(([kind, label]) => button(kind, label))}
          <div class="buttons">
            {button("png", "PNG")}
            <label class="bounds">
              <input
                type="number"
                min={100}
                max={16_384}
                step={100}
                value={width.value}
                onInput={(event) => (width.value = event.currentTarget.valueAsNumber)}
              />{" "}
              pixels wide
            </label>
          </div>
        </div>
        <p class="hint">{pictureExports?.hint ?? "The picture with its legend."}</p>
      </div>
      <div class="control">
        <div class="buttons">
          {dataExports.map(([kind, label]) => button(kind, label))}
          {button("json", "Result JSON")}
        </div>
        <p class="hint">The numbers behind the picture, with your own attributes.</p>
      </div>
    </Section>
  );
}
