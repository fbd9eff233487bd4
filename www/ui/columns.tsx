// A preview of the tables in some files, in which the user says what each column holds.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { revised } from "../session/sources";
import type { Data, Role, TableOptions, TablePreview } from "../types";
import { useAnswer, useShell } from "./context";
import { Menu } from "./controls";
import { counted } from "./format";

const ROLES: [Role, string][] = [
  ["source", "Source"],
  ["target", "Target"],
  ["delay", "Round-trip time (RTT)"],
  ["weight", "Weight"],
  ["time", "Time"],
  ["id", "Id"],
  ["label", "Label"],
  ["latitude", "Latitude"],
  ["longitude", "Longitude"],
  ["x", "X"],
  ["y", "Y"],
  ["layer", "Layer"],
  ["value", "Value"],
  ["attribute", "Attribute"],
  ["skip", "Skip"],
];
const GUESSED: TableOptions = { columns: [], header: null, separator: null, decimal: null, matrix: null };

interface PreviewProps {
  preview: TablePreview;
  options: TableOptions;
  onChange(patch: Partial<TableOptions>): void;
}

function Preview({ preview, options, onChange }: PreviewProps): JSX.Element {
  const { header, rows, roles, matrix } = preview;
  return (
    <>
      <div class="fields">
        <label>
          Form
          <Menu
            value={matrix}
            options={[
              [null, "One item a row"],
              ["adjacency", "Matrix of edges"],
              ["distances", "Matrix of distances"],
              ["delays", "Matrix of delays"],
            ]}
            onChange={(kind) => onChange({ matrix: kind, columns: kind ? [] : roles })}
          />
        </label>
        <label>
          First row
          <Menu
            value={header !== null}
            options={[
              [true, "Column names"],
              [false, "Data"],
            ]}
            onChange={(is) => onChange({ header: is })}
          />
        </label>
        {preview.separator && (
          <label>
            Separator
            <Menu
              value={preview.separator}
              options={[
                ["comma", "Comma"],
                ["semicolon", "Semicolon"],
                ["tab", "Tab"],
                ["space", "Spaces"],
                ["bar", "Bar"],
              ]}
              onChange={(separator) => onChange({ separator, columns: [] })}
            />
          </label>
        )}
        <label>
          Numbers
          <Menu
            value={options.decimal}
            options={[
              [null, "Detect"],
              ["point", "1,234.5"],
              ["comma", "1.234,5"],
            ]}
            onChange={(decimal) => onChange({ decimal })}
          />
        </label>
      </div>
      <div class="scroller" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {roles.map((role, column) => (
                <th key={column}>
                  {!matrix && (
                    <Menu
                      aria-label={`Column ${column + 1}`}
                      value={role}
                      options={ROLES}
                      onChange={(other) => onChange({ columns: roles.with(column, other) })}
                    />
                  )}
                  <div>{header?.[column]}</div>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="hint">{counted(preview.row_count, "row")} in all.</p>
    </>
  );
}

export function ColumnsDialog({ data, table }: { data: Data; table: string | null }): JSX.Element {
  const { session, pinned, assigning } = useShell();
  const dialog = useRef<HTMLDialogElement>(null);
  const reading = useSignal(data.reading);
  const chosen = useSignal(table);
  const previews = useAnswer(
    () => session.worker.ask("previews", { ...data, reading: reading.value }),
    [reading.value],
  );
  const preview = previews?.find(({ name }) => name === chosen.value) ?? previews?.[0];
  const { tables } = reading.value;
  const options = (preview && Object.hasOwn(tables, preview.name) && tables[preview.name]) || GUESSED;
  useLayoutEffect(() => dialog.current?.showModal(), []);

  function open(): void {
    // Opening without a change confirms the guess that is shown.
    const confirmed =
      preview && options === GUESSED
        ? {
            [preview.name]: {
              ...GUESSED,
              header: preview.header !== null,
              matrix: preview.matrix,
              columns: preview.matrix ? [] : preview.roles,
            },
          }
        : {};
    const assigned = { ...data, reading: { ...reading.value, tables: { ...tables, ...confirmed } } };
    session.open(() => revised(session.current(), assigned, pinned));
  }

  return (
    <dialog ref={dialog} class="columns card" aria-label="Assign columns" onClose={() => (assigning.value = null)}>
      <form method="dialog">
        <header>
          <h2>What does each column hold?</h2>
          {previews && previews.length > 1 ? (
            <Menu
              aria-label="Table"
              value={preview?.name ?? null}
              options={previews.map(({ name }) => [name, name])}
              onChange={(name) => (chosen.value = name)}
            />
          ) : (
            <span class="hint">{preview?.name}</span>
          )}
        </header>
        {previews?.length === 0 && <p>These files hold no table, so there are no columns to assign.</p>}
        {preview && (
          <Preview
            preview={preview}
            options={options}
            onChange={(patch) =>
              (reading.value = { ...reading.value, tables: { ...tables, [preview.name]: { ...options, ...patch } } })
            }
          />
        )}
        <div class="buttons">
          <button>Cancel</button>
          <button class="primary" disabled={!preview} onClick={open}>
            Open
          </button>
        </div>
      </form>
    </dialog>
  );
}
