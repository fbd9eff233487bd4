// A host that treats a "website" component as reVISit does, in its oldest supported release and in its newest.

import { readFileSync } from "node:fs";
import { inRepository } from "./study";

export const EXAMPLE = JSON.parse(readFileSync(inRepository("docs/study/revisit.json"), "utf8"));

/** What differs between the releases. */
export const RELEASES = {
  "2.2.0": { repliesWithAnswers: false, fillsEveryResponse: false, exportsProvenance: true },
  "2.4.4": { repliesWithAnswers: true, fillsEveryResponse: true, exportsProvenance: false },
};

/** Runs in a page with an iframe, and gives it `open(component, checkpoint)`, `next()` and `participant`. */
export function revisitHost([{ baseComponents, components }, release]) {
  const { path, response } = baseComponents.geodesica;
  const unreached = Object.keys(components)
    .filter((name) => components[name].baseComponent)
    .map((name) => [name, { answer: {}, startTime: 0, endTime: -1 }]);
  const answers = Object.fromEntries(unreached);
  const searchParams = { PROLIFIC_PID: "p1", STUDY_ID: "s1" };
  window.participant = { participantId: "uuid", searchParams, answers, completed: false, rejected: false };

  window.open = (name, checkpoint) => {
    const [frame, iframeId, startTime] = [document.querySelector("iframe"), crypto.randomUUID(), Date.now()];
    const send = (tag, message, id = iframeId) =>
      frame.contentWindow.postMessage({ error: false, type: `@REVISIT_COMMS/${tag}`, iframeId: id, message }, "*");
    const filled = response.slice(0, release.fillsEveryResponse ? undefined : 1);
    /** The form after each change. */
    const forms = [];
    Object.assign(window, { tags: [], given: null });
    addEventListener("message", ({ data }) => {
      if (data.iframeId !== iframeId || data.error !== false) return;
      const tag = data.type.replace("@REVISIT_COMMS/", "");
      window.tags.push(tag);
      if (tag === "ANSWERS") {
        window.given = data.message;
        forms.push(Object.fromEntries(filled.map(({ id }) => [id, data.message[id]])));
      }
      if (tag === "PROVENANCE") window.graph = data.message;
      if (tag !== "WINDOW_READY") return;
      send("STUDY_DATA", { question: "meant for another frame" }, "another");
      send("STUDY_DATA", components[name].parameters);
      if (!release.repliesWithAnswers) return;
      if (checkpoint) send("PROVENANCE", checkpoint);
      send("ANSWERS", answers);
    });
    /** Says whether the Next button was enabled. */
    window.next = () => {
      if (!response.every(({ id, required = true }) => !required || forms.at(-1)?.[id])) return false;
      const provenanceGraph = release.exportsProvenance ? { belowStimulus: forms, stimulus: window.graph } : undefined;
      answers[name] = { answer: window.given, startTime, endTime: Date.now(), provenanceGraph };
      window.participant.completed = Object.values(answers).every(({ endTime }) => endTime > 0);
      return true;
    };
    frame.src = `${path}?trialid=${name}&id=${iframeId}`;
  };
}
