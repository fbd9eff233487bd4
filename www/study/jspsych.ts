// A jsPsych 8 plugin that asks one question of a published study, as the global `jsPsychGeodesica`.
//
// The study's page runs in a frame, so styles cannot clash, and its GPU goes when jsPsych empties the display.

import type { JsPsych, ParameterType } from "jspsych";
import type { StudyResponses } from "../types";
import { randomId } from "./runner/id";

interface Trial {
  page: string;
  question: string;
  condition: string;
  participant: string;
  width: string;
  height: string;
}

/** jsPsych's own numbers, since a classic script cannot import them. */
const STRING: ParameterType.STRING = 1;
const FLOAT: ParameterType.FLOAT = 3;
const OBJECT: ParameterType.OBJECT = 12;

/** All trials use one session, so that they count as one participant's. */
const session = randomId();

class GeodesicaPlugin {
  static readonly info = {
    name: "geodesica",
    version: "1.0.0",
    parameters: {
      page: { type: STRING, default: undefined },
      question: { type: STRING, default: undefined },
      condition: { type: STRING, default: undefined },
      participant: { type: STRING, default: "" },
      width: { type: STRING, default: "94vw" },
      height: { type: STRING, default: "90vh" },
    },
    data: {
      question: { type: STRING },
      condition: { type: STRING },
      response: { type: STRING },
      rt: { type: FLOAT },
      responses: { type: OBJECT },
    },
  };

  readonly #jsPsych: JsPsych;

  constructor(jsPsych: JsPsych) {
    this.#jsPsych = jsPsych;
  }

  trial(
    display: HTMLElement,
    { page, question, condition, participant, width, height }: Trial,
    onLoad: () => void,
  ): Promise<object> {
    const url = new URL(page, document.baseURI);
    const prolific = ["PROLIFIC_PID", "STUDY_ID", "SESSION_ID"].map((name) => [
      name,
      this.#jsPsych.data.getURLVariable(name),
    ]);
    for (const [name, value] of [...prolific, ...Object.entries({ question, condition, session, participant })]) {
      if (value) url.searchParams.set(name, value);
    }
    const frame = Object.assign(document.createElement("iframe"), { src: url.href, title: "Question" });
    Object.assign(frame.style, { display: "block", width, height, border: "0" });
    display.append(frame);

    return new Promise((resolve) => {
      const listen = ({ source, data }: MessageEvent<StudyResponses | null>): void => {
        if (source !== frame.contentWindow) return;
        if (data?.format === "geodesica/shown") onLoad();
        const record = data?.format === "geodesica/responses" ? data.records[0] : undefined;
        if (!record || !("answer" in record)) return;
        removeEventListener("message", listen);
        resolve({ question, condition, response: String(record.answer), rt: record.time_ms, responses: data });
      };
      addEventListener("message", listen);
    });
  }
}

Object.assign(window, { jsPsychGeodesica: GeodesicaPlugin });
