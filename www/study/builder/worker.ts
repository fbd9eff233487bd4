// The builder's worker. The page ends it to drop a study that is no longer wanted.

import type { DataFile, Message, Study, StudyDesign, StudySetup } from "../../types";
import { checkSetup, studyDefaults, StudyMaker } from "../../wasm/engine";
import { bytesOf } from "../../worker/bytes";
import { type EngineCode, startEngine } from "../../worker/parts";

const verbs = {
  defaults: (): [StudyDesign, StudySetup] => studyDefaults(),
  check: (setup: StudySetup): void => checkSetup(setup),
  make(design: StudyDesign, files: DataFile[]): [Study, Message[]] {
    const maker = new StudyMaker(design, files.map(bytesOf));
    for (let reported = 0, progress; (progress = maker.step()) !== undefined; reported = progress) {
      if (progress !== reported) postMessage({ progress } satisfies Reply, {});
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
