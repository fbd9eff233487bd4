// The reference speed that travel times are compared with.

import type { JSX } from "preact";
import type { Speed } from "../../types";
import { Slider } from "../../ui/controls";
import { rounded } from "../../ui/format";
import type { SettingsProps } from "./settings";

export function SpeedSlider({ speed, settings, set }: SettingsProps & { speed: Speed }): JSX.Element {
  // Travel times range from walking pace to an airliner, and RTTs up to the speed of light in a vacuum.
  const [unit, perKmPerS, min, max] = speed.one_way ? ["km/h", 3600, 2, 2000] : ["km/s", 1, 10_000, 300_000];
  const value = (settings.speed_km_per_s ?? speed.km_per_s) * perKmPerS;
  return (
    <Slider
      name="Reference speed"
      hint="Each time is compared with a straight journey at this speed."
      value={value}
      text={`${rounded(value)} ${unit}`}
      min={min}
      max={max}
      onInput={(given, gesture) => set({ speed_km_per_s: Number((given / perKmPerS).toPrecision(5)) }, gesture)}
      onAutomatic={settings.speed_km_per_s !== null && (() => set({ speed_km_per_s: null }))}
    />
  );
}
