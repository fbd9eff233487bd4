// The manifold's settings, and how well it predicts.

import type { JSX } from "preact";
import type { Fitting, Histogram, ManifoldReport } from "../../types";
import { useShell } from "../../ui/context";
import { Section, Segments, Slider, Toggle } from "../../ui/controls";
import { counted, duration, rounded } from "../../ui/format";
import { Assumed } from "./assumed";
import { DroppedPlaces } from "./dropped";
import { LAYERS } from "./layers";
import { Predictors } from "./predictors";
import { useSettings } from "./settings";
import { SpeedSlider } from "./speed";
import { SweepSection } from "./sweep";

/** Says what the cross-validation of each fit holds out. */
const VALIDATIONS: Record<Fitting, string> = {
  curvature:
    "Only the regression line is cross-validated: every pair helped to choose the edges that shape the surface.",
  latency:
    "The errors are cross-validated: each pair is held out from the surface and the regression line that predict it.",
};

/** A histogram of the pairs' residuals, with those that become edges in colour. */
function Residuals({
  histogram: { counts, high },
  threshold,
}: {
  histogram: Histogram;
  threshold: number;
}): JSX.Element {
  // The last bin holds the whole tail, and is cut off at the height of the others.
  const tallest = Math.max(1, ...counts.slice(0, -1));
  return (
    <svg
      class="histogram"
      viewBox={`0 0 ${counts.length} 1`}
      preserveAspectRatio="none"
      role="img"
      aria-label="Histogram of residual delays"
    >
      {counts.map((count, bin) => {
        const height = count === 0 ? 0 : Math.min(1, Math.max(0.04, count / tallest));
        const isKept = ((bin + 0.5) / counts.length) * high <= threshold;
        return <rect key={bin} class={isKept ? "kept" : ""} x={bin + 0.1} y={1 - height} width={0.8} height={height} />;
      })}
    </svg>
  );
}

export function ManifoldDataNotes({ report }: { report: ManifoldReport }): JSX.Element {
  return (
    <>
      {Object.entries(LAYERS).map(([id, { DataNotes }]) => DataNotes && <DataNotes key={id} report={report} />)}
      <Assumed report={report} topic="data" />
      <DroppedPlaces report={report} />
    </>
  );
}

export function ManifoldPanel({ report }: { report: ManifoldReport }): JSX.Element {
  const { session } = useShell();
  const { style } = session.state.value;
  const { settings, set } = useSettings(report);
  const { speed } = report.settings;
  const threshold = settings.threshold_ms ?? report.settings.threshold_ms;
  const clusterKm = settings.cluster_km ?? report.settings.cluster_km;
  const isByCity = settings.cluster_km === null && report.settings.bounded_clusters && clusterKm > 0;
  const smoothness = settings.smoothness ?? report.settings.smoothness;
  const isLatency = settings.fit === "latency";
  const hasFit = session.progress.value === null || report.fit.geodesic_r2 !== null;
  return (
    <>
      {Object.entries(LAYERS).map(
        ([id, { Lead }]) => Lead && <Lead key={id} report={report} settings={settings} set={set} />,
      )}
      <Section title="Shape" open>
        {(report.residuals || isLatency) && (
          <Segments
            name="Fit to"
            hint={
              isLatency
                ? "Fits the lengths of paths over the surface to the measured delays: high ground is slow to reach."
                : "Matches the edges' Ollivier-Ricci curvature: hills where places are well connected, and saddles on the bridges."
            }
            value={settings.fit}
            options={[
              ["curvature", "Ricci curvature"],
              ["latency", "Latency"],
            ]}
            // A smoothness that suits one fit says nothing about the other.
            onChange={(fit) => fit !== settings.fit && set({ fit, smoothness: null })}
          />
        )}
        {speed && <SpeedSlider speed={speed} settings={settings} set={set} />}
        <Assumed report={report} topic="speed" />
        {report.residuals && (
          <Slider
            name="Threshold"
            hint={`Joins places at most this much slower than ${speed ? "that speed" : "light in fibre"}: ${counted(report.edges, "edge")}.`}
            value={threshold ?? report.residuals.high}
            text={threshold === null ? "all edges" : duration(threshold)}
            min={0}
            max={report.residuals.high}
            step={10 ** Math.floor(Math.log10(report.residuals.high / 100))}
            onInput={(threshold_ms, gesture) => set({ threshold_ms }, gesture)}
            onAutomatic={settings.threshold_ms !== null && (() => set({ threshold_ms: null }))}
          >
            <Residuals histogram={report.residuals} threshold={threshold ?? Infinity} />
          </Slider>
        )}
        <Slider
          name="Clustering"
          hint={
            isByCity
              ? `Merges each place with a better-known one within ${rounded(clusterKm)} km, leaving ${report.places}. A distance that you set is single linkage, which can chain.`
              : `Merges places nearer than this by single linkage, leaving ${report.places}.`
          }
          value={clusterKm}
          text={clusterKm === 0 ? "off" : `${isByCity ? "cities, " : ""}${rounded(clusterKm)} km`}
          min={0}
          max={500}
          step={5}
          onInput={(cluster_km, gesture) => set({ cluster_km }, gesture)}
          onAutomatic={settings.cluster_km !== null && (() => set({ cluster_km: null }))}
        />
        <Assumed report={report} topic="clustering" />
        <Slider
          name="Smoothness"
          hint={
            isLatency && settings.smoothness === null
              ? "The regularisation weight λ, chosen by cross-validation."
              : `The regularisation weight λ: with less, the surface follows the ${isLatency ? "delays" : "network"} more closely.`
          }
          value={smoothness}
          text={rounded(smoothness)}
          min={0.0001}
          max={0.01}
          onInput={(weight, gesture) => set({ smoothness: weight }, gesture)}
          onAutomatic={settings.smoothness !== null && (() => set({ smoothness: null }))}
        />
        <Slider
          name="Exaggeration"
          hint="Stretches the heights as shown, and changes no number."
          value={style.relief}
          text={`×${rounded(style.relief * report.exaggeration, 2)}`}
          min={0}
          max={2.5}
          step={0.05}
          onInput={(relief, gesture) => session.adjust("style", { relief }, gesture)}
        />
        {isLatency && (
          <Toggle
            name="True scale"
            hint="Shows the surface as fitted, with a peak under each place whose last mile is slow."
            value={style.true_scale}
            onChange={(true_scale) => session.adjust("style", { true_scale, relief: 1 })}
          />
        )}
        {report.geographic && (
          <Segments
            name="Base"
            hint="Auto takes the globe when the places span more than a map can show, or lie near a pole."
            value={settings.base}
            options={[
              [null, "Auto"],
              ["map", "Map"],
              ["globe", "Globe"],
            ]}
            onChange={(base) => set({ base })}
          />
        )}
        <Assumed report={report} topic="base" />
        {report.settings.base === "globe" && (
          <Segments
            name="World"
            hint="The flat map is in Equal Earth, which keeps areas. On the round globe the relief stands out."
            value={style.world}
            options={[
              ["equal-earth", "Flat"],
              ["globe", "Round"],
            ]}
            onChange={(world) => session.change({ style: { ...style, world }, camera: null })}
          />
        )}
        <Slider
          name="Grid"
          hint="The resolution of the mesh: finer is more accurate, and slower."
          value={settings.grid}
          text={report.settings.base === "globe" ? `${settings.grid}` : `${settings.grid} × ${settings.grid}`}
          min={20}
          max={200}
          step={5}
          onInput={(grid, gesture) => set({ grid }, gesture)}
        />
      </Section>
      {report.residuals && (
        <Section title="Geodesics and delay" open>
          <p class="hint">
            Predicts each delay from the geodesic, the shortest path over the surface, and from the direct distance.
            {report.fit.held_out && ` ${VALIDATIONS[report.settings.fit]}`}
          </p>
          <Toggle
            name="Access delays"
            hint="Adds a fitted delay for each place, such as that of a slow last mile."
            value={settings.access_delays}
            onChange={(access_delays) => set({ access_delays })}
          />
          <Assumed report={report} topic="prediction" />
          <div class="fit">
            {hasFit ? <Predictors report={report} /> : <p class="hint">Measuring the geodesics…</p>}
          </div>
        </Section>
      )}
      {Object.entries(LAYERS).map(
        ([id, { Panel }]) => Panel && <Panel key={id} report={report} settings={settings} set={set} />,
      )}
      {!isLatency && <SweepSection report={report} settings={settings} set={set} />}
    </>
  );
}
