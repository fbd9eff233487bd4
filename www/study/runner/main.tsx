// The page that participants get.

import { Problem } from "../../problem";
import { fetchBlob } from "../../session/fetch";
import type { Study } from "../../types";
import { studyOf } from "../file";
import { startPage } from "../page";
import { revisit } from "./revisit";
import { run } from "./run";
// oxlint-disable-next-line import/no-unassigned-import -- A style sheet.
import "./runner.css";

const address = new URLSearchParams(location.search);

/** The study inside the page, or else the one that the address names. */
async function opened(): Promise<Study> {
  const [own, url] = [document.querySelector("#study")?.textContent, address.get("study")];
  if (own) return studyOf(own, "this page");
  if (!url) throw new Problem({ cause: "it holds no study: publish one, or name its address with ?study=" });
  return studyOf(await (await fetchBlob(url)).text(), url);
}

void startPage(async (stage) => {
  const study = await opened();
  document.title = study.setup.texts.title;
  const isRevisit = parent !== window && address.has("trialid") && address.has("id");
  const Page = await (isRevisit ? revisit : run)(study, stage, address);
  stage.state.subscribe((state) => (document.documentElement.dataset.state = state));
  return Page;
});
