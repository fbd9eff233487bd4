// The side panel.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IS_PACKED } from "../../embed/assets";
import iconUrl from "../../icon.svg?url";
import { chooseTheme } from "../../session/theme";
import { VIEWS } from "../../views";
import { useShell } from "../context";
import { reveal, Section } from "../controls";
import { IconButton } from "../icon";
import { ViewSlot } from "../view-slot";
import { DataSections } from "./data";
import { ExportSection } from "./export";
import { FilterSection } from "./filters";

function Header(): JSX.Element {
  const { session, isOwnPage } = useShell();
  const { past, future } = session.history;
  const other = session.theme.value === "dark" ? "light" : "dark";
  function switchTheme(): void {
    if (isOwnPage) chooseTheme(other);
    session.setTheme(other);
  }
  return (
    <header class="brand">
      <img src={iconUrl} alt="" width="22" height="22" />
      <h1>Geodesica</h1>
      <IconButton icon="undo" label="Undo" disabled={past.value.length === 0} onClick={() => session.travel("past")} />
      <IconButton
        icon="redo"
        label="Redo"
        disabled={future.value.length === 0}
        onClick={() => session.travel("future")}
      />
      <IconButton
        icon="download"
        label="Go to the exports"
        disabled={!session.report.value}
        onClick={(event) => reveal("Save and export", event)}
      />
      <IconButton icon="theme" label={`Use the ${other} theme`} onClick={switchTheme} />
    </header>
  );
}

export function Panel(): JSX.Element {
  const { session, isOwnPage } = useShell();
  const report = session.report.value;
  // Only the built site has the builder beside it.
  const hasBuilder = isOwnPage && !IS_PACKED && import.meta.env.PROD;
  const panel = useRef<HTMLElement>(null);
  const contents = session.contents.value;
  // The user's own files are described at the top of the panel. Choosing an example leaves the scroll position alone.
  useLayoutEffect(() => {
    if (session.state.peek().data.example !== null) return;
    for (const scroller of [panel.current, panel.current?.lastElementChild]) scroller?.scrollTo(0, 0);
  }, [contents]);
  return (
    <aside ref={panel} class="panel">
      <Header />
      <div class="panel-body">
        <DataSections />
        <ViewSlot name="Panel" />
        {report && VIEWS[report.shown].Style && (
          <Section title="Style">
            <ViewSlot name="Style" />
          </Section>
        )}
        {report && !report.is_diagram && <FilterSection columns={report.columns} />}
        {report && <ExportSection shown={report.shown} />}
        {hasBuilder && (
          <footer class="elsewhere">
            <a href="study/index.html" target="_blank">
              Build a user study
            </a>
            <p class="hint">Find out which geometry helps people to read a network.</p>
          </footer>
        )}
      </div>
    </aside>
  );
}
