// The messages between the page and its worker.

import type { Contents, DataFile, Message, Report, State, Theme } from "../types";
import type { EngineCode } from "./parts";
import type { Questions } from "./questions";

export type { Questions };

/** A state to compute and draw. Its own `data.files` are left out, since they are large. */
export interface Show {
  kind: "show";
  job: number;
  state: State;
  theme: Theme;
  /** The files are sent only when the worker does not hold them yet. */
  files: DataFile[] | null;
  /** A saved result for this state, as JSON. */
  result: string | null;
  /** The canvas's size in CSS pixels, which a diagram is drawn for. */
  canvasSize: [number, number];
}

/** A part of the engine that one side has fetched, for the other to keep. */
export interface Part {
  kind: "part";
  url: string;
  bytes: ArrayBuffer;
}

export type Request =
  | { kind: "start"; code: EngineCode }
  | Part
  | Show
  | { kind: "ask"; id: number; question: keyof Questions; parameters: unknown[] };

/** A job's current picture and progress. Each update builds on the one before, so none may be dropped. */
export interface Frame {
  kind: "frame";
  job: number;
  update: Uint8Array<ArrayBuffer> | null;
  report: Report | null;
  /** Whether the frame only follows the camera or the pointer, with no change to the job. */
  isViewportOnly: boolean;
  /** The finished fraction, or null when the job is done. */
  progress: number | null;
  /** The final result as JSON, when it is new. */
  result: string | null;
}

/** Every `show` is answered by `taken`, and then by `failed`, or by `opened` (for new files) and a `frame`. */
export type JobReply =
  | { kind: "taken"; job: number }
  | { kind: "opened"; job: number; contents: Contents }
  | Frame
  | { kind: "failed"; job: number; problem: Message };

export type Reply =
  | { kind: "started" }
  /** The worker holds a Web Lock of this name for as long as it lives. */
  | { kind: "locked"; name: string }
  | Part
  | JobReply
  | { kind: "answer"; id: number; value: unknown }
  | { kind: "refused"; id: number; problem: Message }
  /** A question needed a part that cannot be had. Like a crash, that is the end of the worker. */
  | { kind: "missing-part"; id: number; url: string; cause: string }
  | { kind: "crashed"; cause: string };
