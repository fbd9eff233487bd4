// A picture that logs what is done to it, and can do it all again.
//
// Its clock ticks in whole milliseconds and is brought up to each event before that takes effect. So the camera
// follows from the log alone, whatever the frame rate, even when a gesture cuts into a flight.

import { Problem } from "../problem";
import type { Camera, Items, Space, Study, StudyEvent, StudyInteraction, StudyQuestion, StudyTrial } from "../types";
import { SceneViewer, stimulus } from "../wasm/viewer";
import { graphOf } from "./file";

type Untimed<E> = E extends unknown ? Omit<E, "t"> : never;
type UntimedEvent = Untimed<StudyEvent>;
export type Subject = Pick<StudyQuestion, "graph" | "highlighted">;

/** Rounding keeps the log short. The rounded value is also the one applied, so a replay is exact. */
const rounded = (value: number, places = 10): number => Math.round(value * places) / places;

export class Stimulus extends SceneViewer {
  readonly events: StudyEvent[] = [];
  /** The picture's width and height in CSS pixels. */
  viewport: [number, number] = [1, 1];
  hovered: string | null = null;
  /** Called with each event that is logged. */
  onEvent?: (event: StudyEvent) => void;
  readonly #made: [Study, Subject, Space];
  readonly #allowed: StudyInteraction[];
  /** All that has been done to the picture, logged or not. */
  readonly #performed: StudyEvent[] = [];
  /** When the picture was lost and when it was back, and when it was lost if it still is. */
  #outages: [number, number][] = [];
  #lostAt: number | null = null;
  #mode: "waiting" | "live" | "ended" = "waiting";
  #onset = 0;
  #clock = 0;
  #first = { viewport: this.viewport, animated: false };
  #held: { x: number; y: number } | null = null;

  constructor(study: Study, { graph, highlighted }: Subject, condition: Space) {
    const drawn = graphOf(study, graph);
    const update = drawn && stimulus([drawn, condition, highlighted, study.design.look]);
    if (!update) throw new Problem({ cause: `this study is damaged: the graph "${graph}" cannot be drawn` });
    super(update, 1, 1, false);
    this.#made = [study, { graph, highlighted }, condition];
    this.#allowed = study.setup.interactions;
  }

  /** A stimulus in the same state, with the same clock. It asks nothing of this one's wasm, which may be unusable. */
  copy(): Stimulus {
    const copy = new Stimulus(...this.#made);
    for (const event of this.#performed) copy.perform(event);
    for (const event of this.events) copy.events.push(event);
    copy.seek(this.#clock);
    [copy.#mode, copy.#onset, copy.#first, copy.#held] = [this.#mode, this.#onset, this.#first, this.#held];
    [copy.#outages, copy.#lostAt, copy.onEvent] = [this.#outages, this.#lostAt, this.onEvent];
    return copy;
  }

  /** Starts the clock and the log, from a time of `performance.now()`. */
  start(onset: number): void {
    if (this.#mode === "waiting") [this.#mode, this.#onset] = ["live", onset];
  }

  /** Ends the log. From then on only `perform` and `seek` change the picture. */
  end(): void {
    this.#mode = "ended";
  }

  get isLive(): boolean {
    return this.#mode === "live";
  }

  /** Notes that the picture is gone from the screen, or is back. The clock runs on meanwhile. */
  noteOutage(isLost: boolean): void {
    if (!this.isLive) return;
    if (!isLost && this.#lostAt !== null) this.#outages = [...this.#outages, [this.#lostAt, this.#now()]];
    this.#lostAt = isLost ? (this.#lostAt ?? this.#now()) : null;
  }

  /** What has been measured up to now. */
  measured(): Pick<StudyTrial, "time_ms" | "viewport" | "animated" | "events" | "camera" | "outages"> {
    const time = rounded(performance.now() - this.#onset);
    const outages = this.#outages.length > 0 ? { outages: this.#outages } : {};
    const camera = this.camera() as Camera | null;
    return { time_ms: time, ...this.#first, events: [...this.events], camera, ...outages };
  }

  /** Logs an action and does it. One that `needs` an interaction needs the study to allow it, and a picture. */
  act(action: UntimedEvent, needs?: StudyInteraction): void {
    if (!this.isLive || (needs && (!this.#allowed.includes(needs) || this.#lostAt !== null))) return;
    const event = { t: this.#now(), ...action };
    this.events.push(event);
    this.perform(event);
    this.onEvent?.(event);
  }

  /** Lets time pass up to `t`. Says whether the camera is still flying. */
  seek(t: number): boolean {
    const elapsed = Math.max(0, t - this.#clock);
    this.#clock += elapsed;
    return super.advance(elapsed);
  }

  perform(event: StudyEvent): void {
    this.#performed.push(event);
    this.seek(event.t);
    switch (event.type) {
      case "grab":
        return super.grab(event.x, event.y);
      case "pan":
        return super.drag(event.x, event.y, event.pinch);
      case "zoom":
        return super.zoom(event.x, event.y, event.factor);
      case "release":
        return super.release();
      case "hover":
        return this.#point(event.node);
      case "recenter":
        return event.node === null ? super.recentreAt(event.x, event.y) : void super.recentre(event.node);
      case "reset":
        return super.setCamera(null, true);
      case "resize":
        this.viewport = [event.width, event.height];
        return super.resize(event.width, event.height, event.animated);
    }
  }

  /** Jumps to a camera and a hovered node that another platform has recorded. */
  restore(camera: Camera | null, node: string | null): void {
    super.setCamera(camera, false);
    this.#point(node);
  }

  #now(): number {
    return Math.max(this.#clock, Math.floor(performance.now() - this.#onset));
  }

  #point(node: string | null): void {
    const [x, y] = (node === null ? undefined : this.screenPosition(node)) ?? [];
    super.hover(x ?? 0, y ?? 0, x === undefined ? 0 : 1);
    this.hovered = node;
  }

  override advance(): boolean {
    return this.seek(this.isLive ? this.#now() : this.#clock);
  }

  override resize(width: number, height: number, animated: boolean): void {
    if (this.#mode !== "waiting") return this.act({ type: "resize", width, height, animated });
    this.#first = { viewport: [width, height], animated };
    this.perform({ t: 0, type: "resize", width, height, animated });
  }

  override grab(x: number, y: number): void {
    this.#held = { x: rounded(x), y: rounded(y) };
    this.act({ type: "grab", ...this.#held });
  }

  override drag(x: number, y: number, spread: number): void {
    const pinch = this.#allowed.includes("zoom") ? rounded(spread, 1e4) : 1;
    if (!this.#held) return;
    if (this.#allowed.includes("pan")) this.act({ type: "pan", x: rounded(x), y: rounded(y), pinch }, "pan");
    else if (pinch !== 1) this.act({ type: "pan", ...this.#held, pinch }, "zoom");
  }

  override release(): void {
    this.#held = null;
    this.act({ type: "release" });
  }

  override zoom(x: number, y: number, factor: number): void {
    // Zooming in at one place and out at another is a way to pan.
    if (!this.#allowed.includes("pan")) [x, y] = [this.viewport[0] / 2, this.viewport[1] / 2];
    this.act({ type: "zoom", x: rounded(x), y: rounded(y), factor: rounded(factor, 1e4) }, "zoom");
  }

  override hover(x: number, y: number, slack: number): [Items, number] | null | undefined {
    const [before, node] = [this.hovered, (slack > 0 ? this.nodeAt(x, y, slack) : null) ?? null];
    if (node !== before) this.act({ type: "hover", node }, "hover");
    if (this.hovered === before) return undefined;
    return node === null ? null : ["nodes", 0];
  }

  override recentre(node: string): boolean {
    const [x = 0, y = 0] = this.screenPosition(node) ?? [];
    this.act({ type: "recenter", x: rounded(x), y: rounded(y), node }, "recenter");
    return true;
  }

  override recentreAt(x: number, y: number): void {
    this.act({ type: "recenter", x: rounded(x), y: rounded(y), node: null }, "recenter");
  }

  /** Gestures set the camera only to reset it. */
  override setCamera(): void {
    this.act({ type: "reset" }, "reset");
  }
}
