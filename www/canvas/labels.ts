// Writes labels on a 2D canvas, which shapes every script with the fonts that the browser has.

import type { Theme } from "../types";
import type { SceneViewer, DiagramViewer } from "../wasm/viewer";

/** A text, the left of its box and the middle of its height, in CSS pixels. */
type Label = [text: string, left: number, middle: number];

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
  /** The boxes of the controls that float over the canvas: left, top, right and bottom of each. */
  #reserved: number[] = [];
  #hasLabels = false;

  /** Keeps labels out from under some elements, and says whether those have moved. */
  reserve(elements: Element[]): boolean {
    const [origin, before] = [this.element.getBoundingClientRect(), this.#reserved.join()];
    this.#reserved = elements.flatMap((element) => {
      const box = element.getBoundingClientRect();
      return [box.left - origin.left, box.top - origin.top, box.right - origin.left, box.bottom - origin.top];
    });
    return this.#reserved.join() !== before;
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
  reserved: number[],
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

function drawNames(context: CanvasRenderingContext2D, picture: SceneViewer, reserved: number[]): number {
  context.font = `500 11.5px ${FACE}`;
  context.textAlign = "left";
  const labels: Label[] = picture.labels(new Float64Array(reserved), (text: string) => context.measureText(text).width);
  for (const [text, left, middle] of labels) {
    context.strokeText(text, left, middle + 0.5);
    context.fillText(text, left, middle + 0.5);
  }
  return labels.length;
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
