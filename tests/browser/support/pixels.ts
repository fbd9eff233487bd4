// Measures of screenshots.

import type { PNG } from "pngjs";

type Color = [red: number, green: number, blue: number];

export function colorAt(image: PNG, { x, y }: { x: number; y: number }): Color {
  const start = 4 * (Math.floor(y) * image.width + Math.floor(x));
  return [image.data[start] ?? 0, image.data[start + 1] ?? 0, image.data[start + 2] ?? 0];
}

export function count({ data }: PNG, matches: (...color: Color) => boolean): number {
  let found = 0;
  for (let at = 0; at < data.length; at += 4) found += Number(matches(data[at]!, data[at + 1]!, data[at + 2]!));
  return found;
}

/** The share of pixels that differ visibly between two pictures of one size. */
export function difference(a: PNG, b: PNG): number {
  if (a.width !== b.width || a.height !== b.height) return 1;
  const differs = (at: number): boolean => Math.abs(a.data[at]! - b.data[at]!) > 12;
  let differing = 0;
  for (let at = 0; at < a.data.length; at += 4) differing += Number(differs(at) || differs(at + 1) || differs(at + 2));
  return differing / (a.width * a.height);
}

export const isRed = (red: number, green: number, blue: number): boolean => red > 150 && green < 110 && blue < 110;
export const isBlue = (red: number, _: number, blue: number): boolean => blue > 130 && blue - red > 70;
export const isOrange = (red: number, green: number, blue: number): boolean =>
  red > 200 && green > 100 && green < 140 && blue < 40;
export const isTeal = (red: number, green: number, blue: number): boolean =>
  red < 40 && green > 110 && blue > 90 && blue < green;
