// The choice of method, and the settings of the one in force.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { EmbeddingReport, EmbeddingSettings, Method, View } from "../../types";
import type { Session } from "../../session/session";
import { useShell } from "../../ui/context";
import { Section, Segments, Select, Slider, Toggle } from "../../ui/controls";
import { rounded } from "../../ui/format";
import { CENTRED, Replay } from "./replay";

export const METHODS: Record<Method, { name: string; hint: string; takesDimensions?: true }> = {
  sgd: {
    name: "All pairs",
    hint: "Minimises stress over all pairs by stochastic gradient descent (SGD), in any geometry.",
  },
  sparse: { name: "Sparse", hint: "Approximates All pairs by SGD on a sample of the pairs, for large graphs." },
  smacof: { name: "SMACOF", hint: "Minimises stress by majorisation, in up to 100 dimensions.", takesDimensions: true },
  classical: { name: "Classical MDS", hint: "Keeps the overall shape, and loses detail.", takesDimensions: true },
  landmark: {
    name: "Landmark MDS",
    hint: "Lays out a few nodes and places the rest by them, for large graphs.",
    takesDimensions: true,
  },
  "big-bang": {
    name: "Big-Bang",
    hint: "Simulates particles that burst from one point, and then corrects the most distorted pairs.",
    takesDimensions: true,
  },
  lgs: { name: "Local to global", hint: "Trades long distances for clear neighbourhoods and clusters." },
  tangent: { name: "Tangent plane", hint: "Moves one node at a time under springs, in any geometry." },
  projection: { name: "Projection", hint: "Wraps a flat drawing onto the disk or the sphere, keeping its areas." },
};

/** Switches to a method, and resets the settings that it does not support. */
export function chooseMethod(session: Session, method: Method | null): void {
  const { embedding } = session.state.peek();
  const dimensions = method && METHODS[method].takesDimensions ? embedding.dimensions : 2;
  // A paused replay has a camera of its own, which ends with it.
  const camera = embedding.moment !== null && { camera: null };
  session.change({ embedding: { ...embedding, method, dimensions, moment: null }, ...camera });
}

export function percent(fraction: number): string {
  return `${rounded(100 * fraction, 2)}%`;
}

interface Props {
  report: EmbeddingReport;
  settings: EmbeddingSettings;
  set(patch: Partial<EmbeddingSettings>, gesture?: string): void;
}

type CountProps = Omit<Parameters<typeof Slider>[0], "step">;

/** A slider over whole numbers, whose stops lie ever farther apart. */
function Count({ min, max, value, onInput, ...rest }: CountProps): JSX.Element {
  const stops = [min];
  for (let stop = min; stop < max; stops.push(stop)) {
    stop = Math.min(max, Math.max(stop + 1, Number((1.12 * stop).toPrecision(2))));
  }
  return (
    <Slider
      {...rest}
      value={stops.findLastIndex((stop) => stop <= value)}
      min={0}
      max={stops.length - 1}
      step={1}
      onInput={(index, gesture) => onInput(stops[index] ?? max, gesture)}
    />
  );
}

function BigBang({ report, settings, set }: Props): JSX.Element {
  return (
    <>
      {(report.has_film || !report.quality) && <Replay simulation={report.simulation} />}
      <Segments
        name="Phases"
        hint="Each phase penalises the most distorted pairs more than the one before."
        value={settings.phases}
        options={[1, 2, 3, 4].map((phases) => [phases, String(phases)])}
        onChange={(phases) => set({ phases })}
      />
      <Slider
        name="Friction"
        hint="With less, the particles swing for longer before they settle."
        value={settings.friction}
        text={rounded(settings.friction, 2)}
        min={0}
        max={3}
        step={0.1}
        onInput={(friction, gesture) => set({ friction }, gesture)}
      />
      <Toggle
        name="Warm start"
        hint="Skips the bang, and starts from the file's positions or else the default layout."
        value={settings.warm_start}
        onChange={(warm_start) => set({ warm_start })}
      />
    </>
  );
}

function Landmarks({ report, settings, set }: Props): JSX.Element {
  const landmarks = settings.landmarks ?? report.landmarks;
  return (
    <>
      <Count
        name="Landmarks"
        hint="More are slower and more accurate; use at least four for each dimension."
        value={landmarks}
        text={rounded(landmarks)}
        min={settings.dimensions + 1}
        max={Math.max(settings.dimensions + 2, Math.min(report.nodes, 3000))}
        onInput={(count, gesture) => set({ landmarks: count }, gesture)}
        onAutomatic={settings.landmarks !== null && (() => set({ landmarks: null }))}
      />
      <Segments
        name="Choice of landmarks"
        hint="Max-min picks each landmark as far as possible from the earlier ones."
        value={settings.landmark_choice}
        options={[
          ["random", "Random"],
          ["max-min", "Max-min"],
        ]}
        onChange={(landmark_choice) => set({ landmark_choice })}
      />
    </>
  );
}

function Neighbours({ report, settings, set }: Props): JSX.Element {
  const others = Math.max(report.nodes - 1, 3);
  return (
    <Count
      name="Local to global"
      hint="Each node keeps its distance to this many of its closest, and repels the rest."
      value={settings.neighbours}
      text={settings.neighbours >= others ? "all nodes" : `${rounded(settings.neighbours)} nodes`}
      min={2}
      max={others}
      onInput={(neighbours, gesture) => set({ neighbours }, gesture)}
    />
  );
}

function ProjectionControls({ report, settings, set }: Props): JSX.Element {
  const { session } = useShell();
  const camera = session.state.value.camera ?? CENTRED;
  const coverage = settings.coverage ?? report.coverage;
  return (
    <>
      <Slider
        name="Coverage"
        hint={`How much of the space ${report.projects_file ? "the file's drawing" : "the flat layout"} is spread over.`}
        value={coverage}
        text={percent(coverage)}
        min={0.01}
        max={0.99}
        step={0.01}
        onInput={(fraction, gesture) =>
          session.change({ embedding: { ...settings, coverage: fraction }, camera }, gesture)
        }
        onAutomatic={settings.coverage !== null && (() => set({ coverage: null }))}
      />
      <Slider
        name="Zoom"
        hint="Enlarges the whole picture, and moves no node in the space."
        value={camera.zoom}
        text={`${rounded(camera.zoom, 2)}×`}
        min={0.5}
        max={8}
        onInput={(zoom, gesture) => session.change({ camera: { ...camera, zoom } }, gesture)}
      />
    </>
  );
}

export function MethodSection({ report, shown }: { report: EmbeddingReport; shown: View }): JSX.Element {
  const { session } = useShell();
  const settings = session.state.value.embedding;
  const set: Props["set"] = (patch, gesture) => session.adjust("embedding", patch, gesture);
  const props = { report, settings, set };
  // A result from a file does not say which settings it was made with.
  const isFromFile = !settings.method && settings.dimensions === 2 && session.report.value?.stored;
  const method = settings.method ?? (isFromFile ? "sgd" : report.method);
  const { name, hint, takesDimensions } = METHODS[method];
  const unchosen = isFromFile ? `The file's layout is by ${METHODS[report.method].name}.` : `${name}. ${hint}`;
  // The section opens for a method that was chosen elsewhere, and then stays as the user leaves it.
  const hasOpened = useRef(false);
  hasOpened.current ||= settings.method !== null || settings.dimensions !== 2;
  return (
    <Section title="Method" open={hasOpened.current}>
      <Select
        name="Method"
        hint={settings.method ? hint : unchosen}
        value={settings.method}
        options={[
          [null, "Best for the size"],
          ...Object.entries(METHODS).map(([id, one]): [Method, string] => [id as Method, one.name]),
        ]}
        onChange={(chosen) => chooseMethod(session, chosen)}
      />
      {(takesDimensions || (!settings.method && shown === "euclidean")) && (
        <Count
          name="Dimensions"
          hint="More keep distances better. The picture shows the first two principal components."
          value={settings.dimensions}
          text={String(settings.dimensions)}
          min={1}
          max={100}
          onInput={(dimensions, gesture) => set({ dimensions }, gesture)}
        />
      )}
      {method === "lgs" && <Neighbours {...props} />}
      {method === "big-bang" && <BigBang {...props} />}
      {method === "landmark" && <Landmarks {...props} />}
      {method === "projection" && shown !== "euclidean" && <ProjectionControls {...props} />}
      {["smacof", "landmark", "lgs"].includes(method) && (
        <Segments
          name="Weighting of pairs"
          hint="Under 1/d², near pairs count for more, which keeps short distances better."
          value={settings.weighting ?? report.weighting}
          options={[
            ["equal", "Equal"],
            ["relative", "1/d²"],
          ]}
          onChange={(weighting) => set({ weighting })}
        />
      )}
      {["sgd", "sparse", "tangent"].includes(method) && (
        <Toggle
          name="Polish"
          hint="Ends by lowering distortion, at some cost in stress."
          value={settings.polish}
          onChange={(polish) => set({ polish })}
        />
      )}
      <div class="control">
        <div class="control-head">
          Seed {settings.seed}
          <button
            type="button"
            onClick={() =>
              session.worker.ask("freshSeed").then(
                (seed) => set({ seed }),
                () => {},
              )
            }
          >
            New seed
          </button>
        </div>
        <p class="hint">The same seed always gives the same layout, and another seed a different one.</p>
      </div>
    </Section>
  );
}
