// The picture as a PNG of any size, with its labels and legend.

import { Problem } from "../problem";
import type { Display } from "./display";
import { drawLabels } from "./labels";

/** The picture is drawn in tiles of this side, which every GPU can manage. */
const TILE_SIDE = 2048;
/** Browsers refuse a 2D canvas with more pixels along a side. */
const MAX_SIDE = 16_384;
const MARGIN = 12;

/** Draws at `ratio` of the file's pixels to a CSS pixel. `legend` is an SVG picture. */
export async function png(display: Display, ratio: number, legend: Blob): Promise<Blob> {
  const [width, height] = [Math.round(display.width * ratio), Math.round(display.height * ratio)];
  if (!(Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE)) {
    throw new Problem({ cause: `a PNG must be from 1 to ${MAX_SIDE} pixels a side, not ${width} by ${height}` });
  }
  const card = new Image();
  card.src = URL.createObjectURL(legend);
  await card.decode().finally(() => URL.revokeObjectURL(card.src));

  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  const { picture, screen } = display;
  if (!context || !picture || !screen) throw new Problem({ cause: "there is no picture to export" });
  picture.hover(0, 0, 0);
  // Each tile is copied in the task that drew it, before the browser shows it and lets it go.
  for (let top = 0; top < height; top += TILE_SIDE) {
    for (let left = 0; left < width; left += TILE_SIDE) {
      display.paint(
        left / ratio,
        top / ratio,
        Math.min(TILE_SIDE, width - left),
        Math.min(TILE_SIDE, height - top),
        ratio,
      );
      context.drawImage(display.canvas, left, top);
    }
  }
  display.draw();

  const cardTop = display.height - MARGIN - card.height;
  drawLabels(context, picture, [MARGIN, cardTop, MARGIN + card.width, cardTop + card.height], display.theme, ratio);
  context.drawImage(card, MARGIN * ratio, cardTop * ratio, card.width * ratio, card.height * ratio);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!blob) throw new Problem({ cause: `this browser cannot make a PNG of ${width} by ${height} pixels` });
  return blob;
}
