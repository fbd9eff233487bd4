// Numbers and names as people read them.

/** A format takes far longer to make than to use. That for 0 significant digits writes the integer part. */
const FORMATS: Intl.NumberFormat[] = [new Intl.NumberFormat("en", { maximumFractionDigits: 0 })];

/** Rounds to some significant digits, but keeps all of the integer part. */
export function rounded(value: number, digits = 3): string {
  const kept = Math.abs(value) >= 10 ** digits ? 0 : digits;
  const format = (FORMATS[kept] ??= new Intl.NumberFormat("en", { maximumSignificantDigits: kept }));
  return format.format(value).replace("-", "−");
}

/** A delay or a travel time, in the unit that suits it. */
export function duration(ms: number): string {
  const units = [
    ["h", 3_600_000, 2],
    ["min", 60_000, 2],
    ["s", 1000, 10],
  ] as const;
  const [unit, size] = units.find(([, length, minCount]) => Math.abs(ms) >= minCount * length) ?? ["ms", 1];
  return `${rounded(ms / size)} ${unit}`;
}

/** Formats a distortion, the mean relative error of distances, as a percentage. */
export function distortion(fraction: number): string {
  return `${(100 * fraction).toFixed(1)}%`;
}

/** A part of a whole as a percentage. It is never rounded to none or to all unless it is that. */
export function share(fraction: number): string {
  const percent = 100 * fraction;
  return `${percent >= 99.5 && percent < 100 ? Math.min(percent, 99.9).toFixed(1) : rounded(percent, 2)}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function namesOf(files: { name: string }[]): string {
  const names = files.map(({ name }) => name);
  return names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(", ");
}
