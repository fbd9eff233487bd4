// The manifold's settings, as its controls read and change them.

import type { DataFile, ManifoldReport, ManifoldSettings } from "../../types";
import { useShell } from "../../ui/context";

export interface SettingsProps {
  settings: ManifoldSettings;
  /** Changes that name the same `gesture` in a row are one step of the history. */
  set(patch: Partial<ManifoldSettings>, gesture?: string): void;
}

/** What each section of the manifold's panel is given. */
export interface SectionProps extends SettingsProps {
  report: ManifoldReport;
}

function isResult({ content }: DataFile): boolean {
  return content.slice(0, 200).includes('"geodesica/manifold');
}

/** Whether the manifold that is shown was read from a result file, and not made from data. */
export function useIsResultFile(): boolean {
  const { report, state } = useShell().session;
  return (report.value?.stored ?? false) && state.value.data.files.some(isResult);
}

/** A result file brings the settings that it was made with, and the first change copies them into the state. */
export function useSettings(report: ManifoldReport): SettingsProps {
  const { session } = useShell();
  const { manifold } = session.state.value;
  const isResultFile = useIsResultFile();
  const { speed, bounded_clusters: isBounded, ...used } = report.settings;
  // A set distance would mean single linkage.
  const clustering = isBounded && { cluster_km: null, first_defaults: false };
  const stored = { grid: report.grid, speed_km_per_s: speed?.km_per_s ?? null, ...used, ...clustering };
  const settings: ManifoldSettings = isResultFile ? { ...manifold, ...stored } : manifold;
  return { settings, set: (patch, gesture) => session.adjust("manifold", { ...settings, ...patch }, gesture) };
}
