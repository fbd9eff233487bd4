// What the picture's colours and sizes mean.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Key } from "../../types";
import { useShell } from "../context";

function Sample({ shape, color, size }: Key): JSX.Element {
  const height = Math.max(12, 2 * size);
  return (
    <svg width={Math.max(20, height)} height={height} aria-hidden="true">
      {shape === "dot" || shape === "ring" ? (
        <circle cx="50%" cy="50%" r={size} {...(shape === "dot" ? { fill: color } : { fill: "none", stroke: color })} />
      ) : (
        <line
          x2="20"
          y1="50%"
          y2="50%"
          stroke={color}
          stroke-width={size}
          stroke-dasharray={shape === "dashes" ? "5 2.5" : undefined}
        />
      )}
    </svg>
  );
}

export function Legends({ isRow = false }: { isRow?: boolean | undefined }): JSX.Element | null {
  const legends = useShell().session.report.value?.legends ?? [];
  const isOpen = useSignal(false);
  if (legends.length === 0) return null;
  // A long legend folds away where it would hide much of a small picture.
  const isLong = legends.flatMap(({ keys }) => keys).length > 5;
  return (
    <section class={`float legends card${isLong ? " long" : ""}${isRow ? " abreast" : ""}`} aria-label="Legend">
      <button type="button" class="link fold" aria-expanded={isOpen} onClick={() => (isOpen.value = !isOpen.value)}>
        {isOpen.value ? "Hide the legend" : "Legend"}
      </button>
      {legends.map(({ title, ramp, ticks, keys, note, is_of_selection: isOfSelection }, index) => (
        <div key={index} class={isOfSelection ? "of-selection" : ramp.length > 0 || note ? "wide" : undefined}>
          {title && <h2>{title}</h2>}
          {ramp.length > 0 && <div class="ramp" style={{ background: `linear-gradient(to right, ${ramp.join()})` }} />}
          {ticks.length > 0 && (
            <div class="ticks">
              {ticks.map((tick, place) => (
                <span key={place}>{tick}</span>
              ))}
            </div>
          )}
          {keys.length > 0 && (
            <ul class={keys.every(({ shape }) => shape === "dot") ? "swatches" : undefined}>
              {keys.map((sample, place) => (
                <li key={place}>
                  <Sample {...sample} />
                  <span>{sample.label}</span>
                </li>
              ))}
            </ul>
          )}
          {note && <p class="hint">{note}</p>}
        </div>
      ))}
    </section>
  );
}
