// Writes labels on a 2D canvas, which shapes every script with the fonts that the browser has.

import type { Theme } from "../types";
import type { SceneViewer, DiagramViewer } from "../wasm/viewer";

/** A box on the canvas, in CSS pixels. */
export type Box = [left: number, top: number, right: number, bottom: number];

type Point = [x: number, y: number];
/** A text with the left of its box, the middle of its height and its width, in CSS pixels. */
type Label = [text: string, left: number, middle: number, width: number, isHub: boolean, leader: [Point, Point] | null];

/** A diagram's text, as the viewer module gives it. */
interface Text {
  text: string;
  at: [number, number];
  size: number;
  width: number;
  angle: number;
  color: [number, number, number, number];
  has_halo: boolean;
}

const FACE = 'Inter, system-ui, "Segoe UI", Roboto, sans-serif';
const COLORS: Record<Theme, { ink: string; halo: string }> = {
  light: { ink: "#1b2230", halo: "rgb(255 253 248 / 85%)" },
  dark: { ink: "#eef2f8", halo: "rgb(14 18 24 / 80%)" },
};

/** The canvas of labels that lies over the GPU's. */
export class LabelCanvas {
  readonly element = Object.assign(document.createElement("canvas"), { ariaHidden: "true" });
  /** The boxes of the controls that float over the canvas. */
  #reserved: Box[] = [];
  #hasLabels = false;

  /** Keeps labels out of some boxes, and says whether those have moved. */
  reserve(boxes: Box[]): boolean {
    const before = this.#reserved.join();
    this.#reserved = boxes;
    return boxes.join() !== before;
  }

  draw(picture: SceneViewer | DiagramViewer, theme: Theme, [width, height]: [number, number], ratio: number): void {
    const context = this.element.getContext("2d");
    if (!context) return;
    if (this.element.width !== width || this.element.height !== height) Object.assign(this.element, { width, height });
    else if (this.#hasLabels) context.clearRect(0, 0, width, height);
    this.#hasLabels = drawLabels(context, picture, this.#reserved, theme, ratio);
  }

  /** Frees its pixels too, which a host that keeps a destroyed viewer would keep. */
  clear(): void {
    this.element.width = 0;
  }
}

/**
 * Draws a picture's labels, a scene's clear of the `reserved` boxes, at `ratio` of the context's pixels to a CSS
 * pixel. Says whether there are any.
 */
export function drawLabels(
  context: CanvasRenderingContext2D,
  picture: SceneViewer | DiagramViewer,
  reserved: Box[],
  theme: Theme,
  ratio: number,
): boolean {
  context.save();
  context.scale(ratio, ratio);
  context.textBaseline = "middle";
  context.lineJoin = "round";
  context.lineWidth = 3;
  context.strokeStyle = COLORS[theme].halo;
  context.fillStyle = COLORS[theme].ink;
  const count = "texts" in picture ? drawTexts(context, picture.texts()) : drawNames(context, picture, reserved);
  context.restore();
  return count > 0;
}

function drawNames(context: CanvasRenderingContext2D, picture: SceneViewer, reserved: Box[]): number {
  const [plain, bold] = [`500 11.5px ${FACE}`, `700 13px ${FACE}`];
  context.font = plain;
  context.textAlign = "center";
  const measure = (text: string): number => context.measureText(text).width;
  const labels: Label[] = picture.labels(new Float64Array(reserved.flat()), measure);
  for (const [text, left, middle, width, isHub, leader] of labels) {
    if (leader) drawLeader(context, leader);
    context.font = isHub ? bold : plain;
    context.lineWidth = isHub ? 4 : 3;
    // A hub's width is an estimate, which its text must not exceed.
    const at = [left + width / 2, middle + 0.5, isHub ? width : undefined] as const;
    context.strokeText(text, ...at);
    context.fillText(text, ...at);
  }
  return labels.length;
}

function drawLeader(context: CanvasRenderingContext2D, [from, to]: [Point, Point]): void {
  context.save();
  context.beginPath();
  context.moveTo(...from);
  context.lineTo(...to);
  context.lineWidth = 3.6;
  context.stroke();
  context.strokeStyle = context.fillStyle;
  context.lineWidth = 1.2;
  context.stroke();
  context.restore();
}

function drawTexts(context: CanvasRenderingContext2D, texts: Text[]): number {
  context.textAlign = "center";
  for (const { text, at, size, width, angle, color, has_halo: hasHalo } of texts) {
    context.save();
    context.translate(...at);
    context.rotate(angle);
    context.font = `500 ${size}px ${FACE}`;
    context.fillStyle = `rgb(${color.slice(0, 3).join()})`;
    context.globalAlpha = color[3] / 255;
    if (hasHalo) context.strokeText(text, 0, 0.05 * size, width);
    context.fillText(text, 0, 0.05 * size, width);
    context.restore();
  }
  return texts.length;
}
