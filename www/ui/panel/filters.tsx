// Filters hide nodes and edges. They change the picture and the table, never the result.

import type { JSX } from "preact";
import type { Column, Filter } from "../../types";
import { useShell } from "../context";
import { Menu, Section } from "../controls";
import { IconButton } from "../icon";
import { NumberField } from "../number-field";
import { FilterValues } from "./filter-values";

function nameOf(of: Filter["of"], attribute: string): string {
  return `${of === "nodes" ? "Node" : "Edge"} ${attribute}`;
}

interface RowProps {
  filter: Filter;
  column: Column | undefined;
  /** With null, removes the filter. */
  onChange(filter: Filter | null): void;
}

function Row({ filter, column, onChange }: RowProps): JSX.Element {
  const name = nameOf(filter.of, filter.attribute);
  const bound = (key: "min" | "max", placeholder: number): JSX.Element => (
    <NumberField
      label={`${key === "min" ? "Least" : "Greatest"} ${name.toLowerCase()}`}
      placeholder={String(Number(placeholder.toPrecision(4)))}
      value={filter[key] ?? null}
      onChange={(value) => onChange({ ...filter, [key]: value })}
    />
  );
  return (
    <div class="control">
      <div class="control-head">
        {name}
        <IconButton icon="close" label={`Remove the filter on ${name.toLowerCase()}`} onClick={() => onChange(null)} />
      </div>
      {!column && <p class="hint">This view has no such attribute.</p>}
      {column?.range && (
        <div class="bounds">
          {bound("min", column.range[0])} to {bound("max", column.range[1])}
        </div>
      )}
      {column && !column.range && <FilterValues filter={filter} name={name.toLowerCase()} onChange={onChange} />}
    </div>
  );
}

export function FilterSection({ columns }: { columns: Column[] }): JSX.Element {
  const { session } = useShell();
  const { filters } = session.state.value.style;
  const set = (others: Filter[]): void => session.adjust("style", { filters: others });
  return (
    <Section title={filters.length > 0 ? `Filters (${filters.length})` : "Filters"}>
      {filters.map((filter, index) => (
        <Row
          key={index}
          filter={filter}
          column={columns.find(({ of, name }) => of === filter.of && name === filter.attribute)}
          onChange={(other) => set(other ? filters.with(index, other) : filters.toSpliced(index, 1))}
        />
      ))}
      <div class="control">
        <Menu<Column | null>
          aria-label="Add a filter"
          value={null}
          options={[
            [null, "Add a filter…"],
            ...columns.map((column): [Column, string] => [column, nameOf(column.of, column.name)]),
          ]}
          onChange={(column) =>
            column && set([...filters, { of: column.of, attribute: column.name, min: null, max: null, hidden: [] }])
          }
        />
        <p class="hint">Hides nodes or edges by a value, and moves nothing.</p>
      </div>
    </Section>
  );
}
