// The builder's worker. The page ends it to drop a study that is no longer wanted.

import type { DataFile, Message, Study, StudyDesign, StudyResponses, StudySetup } from "../../types";
import { checkSetup, readResponses, readStudy, studyDefaults, StudyMaker } from "../../wasm/engine";
import { bytesOf } from "../../worker/bytes";
import { type EngineCode, startEngine } from "../../worker/parts";

/** How often progress is reported. The page takes a long silence for a failure. */
const REPORT_MS = 100;

const verbs = {
  defaults: (): [StudyDesign, StudySetup] => studyDefaults(),
  check: (setup: StudySetup, isForPublishing: boolean): void => checkSetup(setup, isForPublishing),
  readStudy: (file: DataFile): Study => readStudy(...bytesOf(file)),
  readResponses: (file: DataFile): StudyResponses[] => readResponses(...bytesOf(file)),
  make(design: StudyDesign, files: DataFile[]): [Study, Message[]] {
    const maker = new StudyMaker(design, files.map(bytesOf));
    for (let reportedAt = 0, progress; (progress = maker.step()) !== undefined;) {
      if (performance.now() - reportedAt < REPORT_MS) continue;
      reportedAt = performance.now();
      postMessage({ progress } satisfies Reply, {});
    }
    return maker.finish();
  },
};

export type Verbs = typeof verbs;
export interface Request {
  code: EngineCode;
  verb: keyof Verbs;
  parameters: unknown[];
}
export type Reply = { progress: number } | { value: unknown } | { problem: Partial<Message> & { cause: string } };

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  try {
    await startEngine(data.code);
    const verb = verbs[data.verb] as (...parameters: unknown[]) => unknown;
    postMessage({ value: verb(...data.parameters) } satisfies Reply, {});
  } catch (thrown) {
    postMessage(
      { problem: thrown instanceof Error ? { cause: thrown.message } : (thrown as Message) } satisfies Reply,
      {},
    );
  }
});
