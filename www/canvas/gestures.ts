// Mouse, touch and keyboard on the canvas. What a gesture does to the camera is the picture's business.

import type { Items } from "../types";
import type { Display, Shown } from "./display";

export interface Position {
  x: number;
  y: number;
}

interface GestureListener {
  /** The pointer has moved over the canvas, or left it. `item` is undefined while it stays on the same thing. */
  hovered(at: Position, item: [Items, number] | null | undefined): void;
  /** A click on a node, or on nothing. Enter counts as one in the middle, and Escape as one nowhere. */
  picked(id: string | null, at: Position | null): void;
  /** A press on a node. Gives what follows the drag, if that is to carry the node and leave the camera. */
  lifted?(id: string): ((to: Position) => void) | null;
  /** A double click on a node. Says whether that has a meaning of its own, and is not to bring it to the middle. */
  opened?(id: string): boolean;
  /** A gesture has taken the camera, or has ended. */
  moved(): void;
  /** Whether the picture can be orbited. */
  canOrbit(): boolean;
  /** Whether a plain drag orbits. */
  prefersOrbit(): boolean;
  /** Whether the wheel should scroll the page that holds us, unless Ctrl is down. */
  yieldsWheel(): boolean;
}

/** CSS pixels that a press may move and still be a click, and that a click may miss by. */
const CLICK_TRAVEL = { mouse: 3, touch: 8 };
const SLACK = { mouse: 6, touch: 16 };
const DOUBLE_CLICK_MS = 450;
/** A finger held still for this long hovers like a mouse, and lifting it is not a tap. */
const HOLD_MS = 500;
const RADIANS_PER_PIXEL = 0.006;
/** An arrow key moves the picture by these CSS pixels, but by no more than this fraction of the canvas. */
const STEP = { pixels: 48, fraction: 0.1 };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const deviceOf = (event: PointerEvent): "mouse" | "touch" => (event.pointerType === "mouse" ? "mouse" : "touch");

/** The middle of the fingers, and with two of them their distance and direction. */
function pinchOf(pointers: Iterable<Position>): Position & { spread: number; angle: number } {
  const [a = { x: 0, y: 0 }, b = a] = pointers;
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return { x: a.x + dx / 2, y: a.y + dy / 2, spread: Math.hypot(dx, dy), angle: Math.atan2(dy, dx) };
}

/** Where Enter and Space act: the place to which a scene brings a recentred node, or the middle of a diagram's canvas. */
export function keyboardTarget({ scene, width, height }: Display): Position {
  const [x = width / 2, y = height / 2] = scene?.middle() ?? [];
  return { x, y };
}

export class Gestures {
  readonly #display: Display;
  readonly #listener: GestureListener;
  readonly #pointers = new Map<number, Position>();
  #start = pinchOf([]);
  #last = pinchOf([]);
  #mode: "press" | "drag" | "orbit" | "carry" = "press";
  #carry: ((to: Position) => void) | null = null;
  #orbits = false;
  #click = { time: -Infinity, x: 0, y: 0 };
  #pressedAt = 0;
  /** Whether Space or a resting finger points at something, until the next key or the finger lifts. */
  #isPointing = false;
  #wheelTimer: ReturnType<typeof setTimeout> | undefined;
  #holdTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(display: Display, listener: GestureListener) {
    this.#display = display;
    this.#listener = listener;
    const on = <K extends keyof HTMLElementEventMap>(
      type: K,
      handle: (picture: Shown, event: HTMLElementEventMap[K]) => void,
    ): void =>
      display.element.addEventListener(type, (event) => display.picture && handle(display.picture, event), {
        passive: false,
      });
    on("pointerdown", (picture, event) => this.#down(picture, event));
    on("pointermove", (picture, event) => this.#move(picture, event));
    on("pointerup", (picture, event) => this.#up(picture, event));
    on("pointercancel", (picture, event) => this.#up(picture, event));
    // A finger leaves as it lifts, which must not undo what its tap has done.
    on("pointerleave", (picture, event) =>
      event.pointerType === "touch" ? this.#stopPointing(picture) : this.#hover(picture, this.#at(event), 0),
    );
    on("wheel", (picture, event) => this.#wheel(picture, event));
    on("keydown", (picture, event) => this.#key(picture, event));
    on("blur", (picture) => this.#stopPointing(picture));
    on(
      "contextmenu",
      (_, event) =>
        (listener.canOrbit() || (this.#pointers.size > 0 && event.pointerType === "touch")) && event.preventDefault(),
    );
  }

  /** Zooms about the middle. */
  zoom(factor: number): void {
    this.#nudge((picture, { x, y }) => picture.zoom(x, y, factor));
  }

  /** Animates the camera back to its default. */
  reset(): void {
    this.#fly((picture) => picture.setCamera(null, true));
  }

  /** Flies to the top view, or back. */
  lookDown(): void {
    this.#fly((picture) => "lookDown" in picture && picture.lookDown());
  }

  #fly(start: (picture: Shown) => void): void {
    if (!this.#display.picture) return;
    start(this.#display.picture);
    this.#display.animate();
    this.#listener.moved();
  }

  /** Performs a whole gesture, from grab to release, at once. */
  #nudge(gesture: (picture: Shown, middle: Position) => void): void {
    this.#fly((picture) => {
      const [x = 0, y = 0] = picture.middle();
      gesture(picture, { x, y });
      picture.release();
    });
  }

  #at(event: MouseEvent): Position {
    const box = this.#display.element.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  #hover(picture: Shown, at: Position, slack: number): void {
    const item: [Items, number] | null | undefined = picture.hover(at.x, at.y, slack);
    if (item !== undefined) {
      this.#display.element.style.cursor = item?.[0] === "nodes" ? "pointer" : "";
      this.#display.redraw();
    }
    this.#listener.hovered(at, item);
  }

  #stopPointing(picture: Shown): void {
    if (this.#isPointing) this.#hover(picture, { x: 0, y: 0 }, 0);
    this.#isPointing = false;
  }

  /** Starts the drag again, as it must whenever a finger is added or lifted. */
  #grab(picture: Shown): void {
    this.#start = this.#last = pinchOf(this.#pointers.values());
    picture.grab(this.#start.x, this.#start.y);
  }

  #down(picture: Shown, event: PointerEvent): void {
    this.#display.element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#at(event));
    const modified = event.button !== 0 || event.shiftKey || event.ctrlKey;
    this.#orbits = this.#listener.canOrbit() && modified !== this.#listener.prefersOrbit();
    this.#mode = this.#pointers.size > 1 ? "drag" : "press";
    const { x, y } = this.#at(event);
    const id = modified ? undefined : picture.nodeAt(x, y, SLACK[deviceOf(event)]);
    this.#carry = (id !== undefined && this.#listener.lifted?.(id)) || null;
    this.#pressedAt = event.timeStamp;
    clearTimeout(this.#wheelTimer);
    clearTimeout(this.#holdTimer);
    this.#grab(picture);
    if (event.pointerType === "touch") this.#holdTimer = setTimeout(() => this.#hold(), HOLD_MS);
  }

  #hold(): void {
    const { picture } = this.#display;
    if (!picture || this.#mode !== "press") return;
    this.#isPointing = true;
    this.#hover(picture, this.#start, SLACK.touch);
  }

  #move(picture: Shown, event: PointerEvent): void {
    if (!this.#pointers.has(event.pointerId)) return this.#hover(picture, this.#at(event), SLACK.mouse);
    this.#pointers.set(event.pointerId, this.#at(event));
    const now = pinchOf(this.#pointers.values());
    if (this.#mode === "press") {
      if (Math.hypot(now.x - this.#start.x, now.y - this.#start.y) < CLICK_TRAVEL[deviceOf(event)]) return;
      this.#mode = this.#carry ? "carry" : this.#orbits ? "orbit" : "drag";
      this.#hover(picture, now, 0);
      this.#listener.moved();
    }
    if (this.#mode === "carry") return this.#carry?.({ x: now.x, y: now.y });
    if (this.#mode === "orbit") {
      picture.orbit((this.#last.x - now.x) * RADIANS_PER_PIXEL, (this.#last.y - now.y) * RADIANS_PER_PIXEL);
    } else {
      if (this.#pointers.size > 1 && this.#listener.canOrbit()) picture.orbit(now.angle - this.#last.angle, 0);
      picture.drag(now.x, now.y, this.#start.spread > 0 ? now.spread / this.#start.spread : 1);
    }
    this.#last = now;
    this.#display.redraw();
  }

  #up(picture: Shown, event: PointerEvent): void {
    if (!this.#pointers.delete(event.pointerId)) return;
    if (this.#pointers.size > 0) return this.#grab(picture);
    clearTimeout(this.#holdTimer);
    picture.release();
    const wasHeld = event.pointerType === "touch" && event.timeStamp - this.#pressedAt >= HOLD_MS;
    if (this.#mode === "press" && !wasHeld && event.type === "pointerup" && event.button === 0) {
      const { x, y } = this.#at(event);
      const slack = SLACK[deviceOf(event)];
      const id = picture.nodeAt(x, y, slack) ?? null;
      const isSecond =
        event.timeStamp - this.#click.time < DOUBLE_CLICK_MS &&
        Math.hypot(x - this.#click.x, y - this.#click.y) < slack;
      this.#click = { time: isSecond ? -Infinity : event.timeStamp, x, y };
      if (!isSecond) this.#listener.picked(id, { x, y });
      else {
        this.#hover(picture, { x, y }, 0);
        if (id === null) picture.recentreAt(x, y);
        else if (!this.#listener.opened?.(id)) picture.recentre(id);
      }
    }
    this.#display.animate();
    this.#listener.moved();
  }

  #wheel(picture: Shown, event: WheelEvent): void {
    if (this.#listener.yieldsWheel() && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    if (this.#pointers.size > 0) return;
    const at = this.#at(event);
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A trackpad's pinch comes as a wheel with Ctrl down, in small steps.
    const rate = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002;
    this.#hover(picture, at, 0);
    picture.zoom(at.x, at.y, Math.exp(-Math.max(-600, Math.min(600, pixels)) * rate));
    this.#display.redraw();
    this.#listener.moved();
    clearTimeout(this.#wheelTimer);
    this.#wheelTimer = setTimeout(() => this.#nudge(() => {}), 160);
  }

  #key(picture: Shown, event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    const { width, height } = this.#display;
    const middle = keyboardTarget(this.#display);
    const step = Math.min(STEP.pixels, STEP.fraction * Math.min(width, height));
    this.#stopPointing(picture);
    if (arrow && event.shiftKey && this.#listener.canOrbit()) {
      this.#nudge(() => picture.orbit(arrow[0] * 0.15, arrow[1] * 0.1));
    } else if (arrow) {
      this.#nudge((_, { x, y }) => {
        picture.grab(x, y);
        picture.drag(x + step * arrow[0], y + step * arrow[1], 1);
      });
    } else if (event.key === "+" || event.key === "=") this.zoom(1.3);
    else if (event.key === "-") this.zoom(1 / 1.3);
    else if (event.key === "0" || event.key === "Home") this.reset();
    else if (event.key.toLowerCase() === "t" && this.#listener.canOrbit()) this.lookDown();
    else if (event.key === "Escape") this.#listener.picked(null, null);
    else if (event.key === " ") {
      this.#isPointing = true;
      // The reach is half the step of an arrow key, so that nothing lies out of reach between two steps.
      this.#hover(picture, middle, step / 2);
    } else if (event.key === "Enter") {
      this.#listener.picked(picture.nodeAt(middle.x, middle.y, Math.max(width, height)) ?? null, middle);
    } else return;
    event.preventDefault();
  }
}
