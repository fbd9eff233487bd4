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
  sgd: { name: "All pairs", hint: "Gives the least stress, in any geometry." },
  sparse: { name: "Sparse", hint: "Comes near all pairs from a sample of them, for large graphs." },
  smacof: { name: "SMACOF", hint: "Lowers stress step by step, in up to 100 dimensions.", takesDimensions: true },
  classical: { name: "Classical MDS", hint: "Keeps the overall shape, and loses detail.", takesDimensions: true },
  landmark: {
    name: "Landmark MDS",
    hint: "Lays out a few nodes and places the rest by them, for large graphs.",
    takesDimensions: true,
  },
  "big-bang": {
    name: "Big-Bang",
    hint: "Bursts from one point, and then mends the worst pairs.",
    takesDimensions: true,
  },
  lgs: { name: "Local to global", hint: "Trades long distances for clear neighbourhoods and clusters." },
  tangent: { name: "Tangent plane", hint: "Moves one node at a time under springs, in any geometry." },
  projection: { name: "Projection", hint: "Wraps a flat drawing onto the disk or the sphere, keeping its areas." },
};

/** Turns to a method, and drops the settings that it could not take. */
export function chooseMethod(session: Session, method: Method | null): void {
  const { embedding } = session.state.peek();
  const dimensions = method && METHODS[method].takesDimensions ? embedding.dimensions : 2;
  session.change({ embedding: { ...embedding, method, dimensions, moment: null }, camera: null });
}

export function percent(share: number): string {
  return `${rounded(100 * share, 2)}%`;
}

interface Props {
  report: EmbeddingReport;
  settings: EmbeddingSettings;
  set(patch: Partial<EmbeddingSettings>, gesture?: string): void;
}

type CountProps = Omit<Parameters<typeof Slider>[0], "min" | "max" | "step"> & { least: number; most: number };

/** A slider over whole numbers, whose stops lie ever farther apart. */
function Count({ least, most, value, onInput, ...rest }: CountProps): JSX.Element {
  const stops = [least];
  for (let stop = least; stop < most; stops.push(stop)) {
    stop = Math.min(most, Math.max(stop + 1, Number((1.12 * stop).toPrecision(2))));
  }
  return (
    <Slider
      {...rest}
      value={stops.findLastIndex((stop) => stop <= value)}
      min={0}
      max={stops.length - 1}
      step={1}
      onInput={(index, gesture) => onInput(stops[index] ?? most, gesture)}
    />
  );
}

function BigBang({ report, settings, set }: Props): JSX.Element {
  return (
    <>
      {(report.has_film || !report.quality) && <Replay simulation={report.simulation} />}
      <Segments
        name="Phases"
        hint="Each phase is harder on the worst pairs than the one before."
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
        hint="More are slower and more exact; four for each dimension is about the least."
        value={landmarks}
        text={rounded(landmarks)}
        least={settings.dimensions + 1}
        most={Math.max(settings.dimensions + 2, Math.min(report.nodes, 3000))}
        onInput={(count, gesture) => set({ landmarks: count }, gesture)}
        onAutomatic={settings.landmarks !== null && (() => set({ landmarks: null }))}
      />
      <Segments
        name="Choice of landmarks"
        hint="Max-min takes each as far as can be from those before it."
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
      least={2}
      most={others}
      onInput={(neighbours, gesture) => set({ neighbours }, gesture)}
    />
  );
}

function Wrapping({ report, settings, set }: Props): JSX.Element {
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
        onInput={(share, gesture) => session.change({ embedding: { ...settings, coverage: share }, camera }, gesture)}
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
  // It opens for a method that was chosen elsewhere, and then stays as the user leaves it.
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
          hint="More keep distances better. The picture shows the two longest axes."
          value={settings.dimensions}
          text={String(settings.dimensions)}
          least={1}
          most={100}
          onInput={(dimensions, gesture) => set({ dimensions }, gesture)}
        />
      )}
      {method === "lgs" && <Neighbours {...props} />}
      {method === "big-bang" && <BigBang {...props} />}
      {method === "landmark" && <Landmarks {...props} />}
      {method === "projection" && shown !== "euclidean" && <Wrapping {...props} />}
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
        <p class="hint">Another seed gives another layout; the same seed, the same.</p>
      </div>
    </Section>
  );
}
