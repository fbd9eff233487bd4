// The picture as a PNG of any size, with its labels and legend.

import { Problem } from "../problem";
import type { Display } from "./display";
import { type Box, drawLabels } from "./labels";

/** The picture is drawn in tiles of this side, which every GPU can manage. */
const TILE_SIDE = 2048;
/** Browsers refuse a 2D canvas with more pixels along a side. */
const MAX_SIDE = 16_384;
const MARGIN = 12;

/** The file's pixels for a CSS pixel, for a PNG that is `width` pixels wide. */
function ratioFor(width: number | undefined, picture: { width: number }): number {
  if (width === undefined) return 2;
  if (Number.isNaN(Number(width))) throw new Problem({ cause: "give the PNG's width as a number of pixels" });
  return width / picture.width;
}

function blankFor(picture: { width: number; height: number }, ratio: number): CanvasRenderingContext2D {
  const [width, height] = [Math.round(picture.width * ratio), Math.round(picture.height * ratio)];
  if (!(Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE)) {
    throw new Problem({ cause: `a PNG must be from 1 to ${MAX_SIDE} pixels a side, not ${width} by ${height}` });
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (!context) throw tooLarge(canvas);
  return context;
}

function tooLarge({ width, height }: HTMLCanvasElement): Problem {
  return new Problem({ cause: `this browser cannot make a PNG of ${width} by ${height} pixels` });
}

async function imageOf(svg: Blob): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

async function encoded({ canvas }: CanvasRenderingContext2D): Promise<Blob> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!blob) throw tooLarge(canvas);
  return blob;
}

/** What the GPU draws. `legend` is an SVG picture. */
export async function png(display: Display, width: number | undefined, legend: Blob): Promise<Blob> {
  const ratio = ratioFor(width, display);
  const [context, card] = [blankFor(display, ratio), await imageOf(legend)];
  const { canvas } = context;
  const cardTop = display.height - MARGIN - card.height;
  const cardBox: Box = [MARGIN, cardTop, MARGIN + card.width, cardTop + card.height];
  function paint(): void {
    display.picture?.hover(0, 0, 0);
    // Each tile is copied in the task that drew it, before the browser shows it and lets it go.
    for (let top = 0; top < canvas.height; top += TILE_SIDE) {
      for (let left = 0; left < canvas.width; left += TILE_SIDE) {
        const size = [Math.min(TILE_SIDE, canvas.width - left), Math.min(TILE_SIDE, canvas.height - top)] as const;
        if (display.paint([left / ratio, top / ratio, ...size, ratio])) context.drawImage(display.canvas, left, top);
      }
    }
    if (display.picture) drawLabels(context, display.picture, [cardBox], display.theme, ratio);
    context.drawImage(card, MARGIN * ratio, cardTop * ratio, card.width * ratio, card.height * ratio);
  }
  await display.withGpu(() => display.withRoomFor(cardBox, paint));
  return encoded(context);
}

/** An SVG figure, for when that stands in for the GPU's picture. */
export async function pngOfFigure(figure: Blob, width: number | undefined): Promise<Blob> {
  const image = await imageOf(figure);
  const context = blankFor(image, ratioFor(width, image));
  context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
  return encoded(context);
}
