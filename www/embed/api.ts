// The types of the browser API. Their names are a contract, and the npm package ships them, so this file
// imports nothing but the generated types, by the name that Node's resolution needs.

import type {
  Anchored,
  Camera,
  Embedding,
  Manifold,
  ManifoldSeries,
  Routes,
  RoutingEvents,
  State,
  Stream,
  Theme,
  View,
} from "../types.js";
import type * as Generated from "../types.js";

/** `minimal` leaves out the side panel, and `none` every control. */
export type Ui = "full" | "minimal" | "none";

export type Renderer = "webgl" | "webgpu";

export interface Options {
  ui?: Ui;
  /** By default WebGPU, which falls back to WebGL2. */
  renderer?: Renderer;
  /** By default the theme follows the system's. */
  theme?: Theme;
  /** The view for whatever data is loaded. */
  view?: View;
  /** The URLs of files to open at once. */
  data?: string[];
  /** The id of an example to open at once, if there is no `data`. */
  example?: string;
}

/** A file, or its name and content. */
export type FileInput = File | { name: string; content: string | ArrayBuffer | Uint8Array<ArrayBuffer> | Blob };

/** Any part of a state. */
export type PartialState = { [K in keyof State]?: K extends "selection" ? State[K] : Partial<State[K]> };

export type ExportKind =
  | "png"
  | "svg"
  | "glb"
  | "csv"
  | "edges-csv"
  | "pairs-csv"
  | "findings-csv"
  | "backbone-json"
  | "backbone-csv"
  | "affected-csv"
  | "prediction-json"
  | "prediction-csv"
  | "plan-json"
  | "plan-csv"
  | "graphml"
  | "json"
  | "session"
  | "html"
  | "link";

export interface ExportOptions {
  /** The width of a PNG, in pixels. By default it is twice the canvas's in CSS pixels. */
  width?: number;
}

/** Each event, with what its handler is given. */
export interface Events {
  /** The final result is drawn. */
  ready: undefined;
  /** `result()` has changed. */
  result: undefined;
  error: Error;
  /** The ids of the picked nodes. */
  select: string[];
  /** A gesture or a flight has moved the camera; null is the default camera. */
  camera: Camera | null;
}

/** Each promise resolves when `data-state` is `ready` again, and rejects with the message that is shown. */
export interface Viewer {
  load(files: FileInput | Iterable<FileInput>): Promise<void>;
  setView(name: View): Promise<void>;
  select(ids: string[]): Promise<void>;
  recenter(id: string): Promise<void>;
  /** In CSS pixels from the canvas's top left; null when the node is hidden or unknown. */
  screenPosition(id: string): { x: number; y: number } | null;
  getState(): State;
  /** Parts that are left out stay as they are. */
  setState(state: PartialState): Promise<void>;
  result(): Manifold | ManifoldSeries | Embedding | Routes | RoutingEvents | Stream | Anchored | null;
  export(kind: ExportKind, options?: ExportOptions): Promise<Blob>;
  /** Gives a function that removes the handler. */
  on<E extends keyof Events>(event: E, handler: (detail: Events[E]) => void): () => void;
  /** Ends the worker, frees the GPU and empties the element. Calls that are under way reject. */
  destroy(): void;
}

/** What a message can call. */
export type Verb = Exclude<keyof Viewer, "on">;

export interface FrameEvents extends Events {
  /** The frame has begun to listen: once when it has loaded, and again whenever it is loaded anew. */
  start: undefined;
}

/** A viewer in a frame. Every answer has to cross a message, so each is a promise. */
export type FramedViewer = {
  [V in Verb]: (...given: Parameters<Viewer[V]>) => Promise<Awaited<ReturnType<Viewer[V]>>>;
} & {
  on<E extends keyof FrameEvents>(event: E, handler: (detail: FrameEvents[E]) => void): () => void;
};

/** From the host to the frame. `geodesica` is the protocol's version; `ping` only asks for an answer. */
export interface Call {
  geodesica: 1;
  /** Any value, which the answer repeats. */
  id?: unknown;
  call: Verb | "ping";
  arguments?: unknown[];
}

/** From the frame to the host. The detail of an `error` event is its message. */
export type Notice =
  | { geodesica: 1; id: unknown; value: unknown }
  | { geodesica: 1; id: unknown; error: string }
  | { geodesica: 1; event: keyof FrameEvents; detail: unknown };

// Earlier releases exported the generated types below under these names.

/** @deprecated Use `Action`. */
export type Offer = Generated.Action;
/** @deprecated Use `DelayPrediction`. */
export type Sounding = Generated.DelayPrediction;
/** @deprecated Use `GeometryCandidate`. */
export type Tried = Generated.GeometryCandidate;
/** @deprecated Use `SnapshotLabel`. */
export type Moment = Generated.SnapshotLabel;
/** @deprecated Use `SeriesHistory`. */
export type Course = Generated.SeriesHistory;
/** @deprecated Use `PairHistory`. */
export type PairCourse = Generated.PairHistory;
/** @deprecated Use `SweepTile`. */
export type Tile = Generated.SweepTile;
/** @deprecated Use `Application`. */
export type Use = Generated.Application;
/** @deprecated Use `ApplicationSettings`. */
export type UseSettings = Generated.ApplicationSettings;
/** @deprecated Use `ApplicationReport`. */
export type UseReport = Generated.ApplicationReport;
/** @deprecated Use `ListEntry`. */
export type Entry = Generated.ListEntry;
/** @deprecated Use `PartialResult`. */
export type SoFar<T> = Generated.PartialResult<T>;
/** @deprecated Use `ViewPanel`, which holds each view's report in a field of its own. */
export type DiagramPanel =
  | ({ view: "routes" } & Generated.RoutesReport)
  | ({ view: "events" } & Generated.EventsReport)
  | ({ view: "stream" } & Generated.StreamReport)
  | ({ view: "anchored" } & Generated.AnchoredReport);
/** @deprecated Use the fields `hovered`, `actions` and `panel` of `Report`. */
export type DiagramReport = { hovered: Generated.Details | null; offers: Generated.Action[]; panel: DiagramPanel };
