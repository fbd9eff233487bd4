// What to ask RIPE Atlas for, in which order, to get files like those that a user would download.

import type { FileInput } from "../embed/api";
import { Problem } from "../problem";
import { counted } from "../ui/format";
import { address, listAddress, type Service } from "./service";

interface Anchor {
  probe: number;
  fqdn: string;
  is_disabled: boolean;
}

interface Measurement {
  id: number;
  type: string;
  target: string;
  /** The seconds between rounds, or null for a one-off measurement. */
  interval: number | null;
  start_time: number;
  stop_time: number | null;
  participant_count: number | null;
}

export interface Link {
  name: string;
  url: string;
  /** What to do with it, if it is not a file to save. */
  note?: string;
}

/** Receives the progress of a download. */
export interface Watcher {
  /** `fraction` is how much of the step is done, if that is known. */
  step(text: string, fraction?: number): void;
  /** What a user would have to download, as far as it is known by now. */
  links(links: Link[]): void;
}

/** The members of a result that the reader needs, which are a third of its size. */
const KEPT = ["fw", "type", "msm_id", "prb_id", "from", "dst_addr", "dst_name", "timestamp", "min"];
const KEPT_OF_TRACEROUTES = [...KEPT, "result", "hop", "rtt", "late", "dup"];
/** This many ping results are about 250 MB on the wire. */
const MAX_RESULTS = 500_000;
/** A traceroute is as long as about this many pings. */
const TRACEROUTE_SIZE = 6;
const REQUESTS_AT_ONCE = 3;
const PROBES_IN_ONE_ADDRESS = 300;
const MIN_ANCHORS = 3;

/** The pings between the anchors of some countries, over some `hours` or, for 0, of the latest round. */
export async function anchorMesh(
  service: Service,
  countries: string[],
  hours: number,
  watcher: Watcher,
): Promise<FileInput[]> {
  const lists = countries.map((country) => ({
    name: `Anchors in ${country}`,
    url: listAddress("anchors/", { country }),
  }));
  // A host name starts with its country's code, except that the United Kingdom's is uk.
  const meshes = countries.map((country) => ({
    name: `Mesh measurements in ${country}`,
    note: "Do not save this one: enter its ids above, for links to their results.",
    url: listAddress("measurements/", {
      description__startswith: `Anchoring Mesh Measurement: Ping IPv4 for anchor ${country.replace("GB", "UK").toLowerCase()}-`,
      status: 2,
    }),
  }));
  watcher.links([...lists, ...meshes]);
  watcher.step("Finding the anchors…");
  const anchors = (await all<Anchor>(service, lists, "the list of anchors")).filter((anchor) => !anchor.is_disabled);
  if (anchors.length < MIN_ANCHORS) {
    const found = `RIPE Atlas has ${counted(anchors.length, "working anchor")} in ${countries.join(", ")}`;
    throw new Problem({ cause: `${found}, but a map needs ${MIN_ANCHORS}: add a neighbouring country` });
  }
  watcher.step(`Finding the measurements of ${counted(anchors.length, "anchor")}…`);
  const hosts = new Set(anchors.map(({ fqdn }) => fqdn));
  const listed = await all<Measurement>(service, meshes, "the list of measurements");
  const measurements = listed.filter(({ target }) => hosts.has(target));
  const results = resultLinks(
    measurements,
    hours,
    anchors.map(({ probe }) => probe),
  );
  watcher.links([...lists, ...results]);
  const { lines } = await download(service, results, watcher);
  return files(countries.join("-"), lines, anchors);
}

/** The pings or traceroutes of some measurements, with their probes and all anchors, since any may be a target. */
export async function givenMeasurements(
  service: Service,
  ids: number[],
  hours: number,
  watcher: Watcher,
): Promise<FileInput[]> {
  const anchorList = { name: "Anchors", url: listAddress("anchors/") };
  const lists = [anchorList, { name: "Probes", url: listAddress("probes/") }];
  watcher.links([...ids.map((id) => resultLink(id, "latest")), ...lists]);
  const measurements: Measurement[] = [];
  for (const id of ids) {
    watcher.step(`Looking up measurement ${id}…`, measurements.length / ids.length);
    const measurement = (await service.get(address(`measurements/${id}/`), `measurement ${id}`)) as Measurement;
    const allowed = measurements[0] ? [measurements[0].type] : ["ping", "traceroute"];
    if (!allowed.includes(measurement.type)) {
      const wanted = measurements[0]
        ? "the first has another: fetch them apart"
        : "only pings and traceroutes are read";
      throw new Problem({ cause: `measurement ${id} has the type "${measurement.type}", but ${wanted}` });
    }
    measurements.push(measurement);
  }
  const results = resultLinks(measurements, hours);
  watcher.links([...results, ...lists]);
  const { lines, probeIds } = await download(service, results, watcher);
  const probeLists = Array.from({ length: Math.ceil(probeIds.length / PROBES_IN_ONE_ADDRESS) }, (_, part) => {
    const some = probeIds.slice(part * PROBES_IN_ONE_ADDRESS, (part + 1) * PROBES_IN_ONE_ADDRESS);
    return { name: `Probes ${some[0]} to ${some.at(-1)}`, url: listAddress("probes/", { id__in: some.join() }) };
  });
  watcher.links([...results, ...probeLists, anchorList]);
  watcher.step(`Finding where ${counted(probeIds.length, "probe")} and their targets are…`);
  const probes = await all<object>(service, probeLists, "the list of probes");
  const anchors = await all<object>(service, [anchorList], "the list of anchors");
  const name = ids.length > 1 ? `${ids[0]}-and-${ids.length - 1}-more` : String(ids[0]);
  return files(name, lines, [...anchors, ...probes], measurements[0]?.type);
}

async function all<T>(service: Service, lists: Link[], subject: string): Promise<T[]> {
  const items: T[] = [];
  for (const { url } of lists) items.push(...(await service.list<T>(url, subject)));
  return items;
}

function resultLink(id: number, part: "latest" | "results", query: Record<string, string | number> = {}): Link {
  return { name: `Results of measurement ${id}`, url: address(`measurements/${id}/${part}/`, query) };
}

/** Results are not paged, so each address has a period, which ends when its measurement did. */
function resultLinks(measurements: Measurement[], hours: number, probes?: number[]): Link[] {
  const now = Math.floor(Date.now() / 1000);
  const some: Record<string, string> = probes ? { probe_ids: probes.join() } : {};
  let expected = 0;
  const links = measurements.map(({ id, interval, start_time, stop_time, participant_count }) => {
    const stop = Math.min(stop_time ?? now, now);
    const start = interval ? Math.max(start_time, stop - Math.max(3600 * hours, interval)) : start_time;
    expected += (probes?.length ?? participant_count ?? 0) * (interval ? (stop - start) / interval : 1);
    if (hours > 0 || stop < now) return resultLink(id, "results", { start, stop, ...some });
    // Without a limit, a probe that has long been down gives its last result.
    return resultLink(id, "latest", { lookback_days: Math.ceil((now - start + 1) / 86_400), ...some });
  });
  const limit = measurements[0]?.type === "traceroute" ? Math.floor(MAX_RESULTS / TRACEROUTE_SIZE) : MAX_RESULTS;
  if (expected <= limit) return links;
  const size = `that is about ${counted(Number(expected.toPrecision(2)), "result")}`;
  throw new Problem({ cause: `${size}, and the most is ${limit.toLocaleString("en")}: ask for less` });
}

/** The results at some addresses as lines of JSON, in the order of the addresses, and the ids of their probes. */
async function download(
  service: Service,
  links: Link[],
  watcher: Watcher,
): Promise<{ lines: string; probeIds: number[] }> {
  const [texts, probeIds, queue] = [links.map(() => ""), new Set<number>(), links.entries()];
  let done = 0;
  const tell = (): void =>
    watcher.step(`Fetched ${done} of ${counted(links.length, "measurement")}…`, done / (links.length || 1));
  async function work(): Promise<void> {
    for (const [index, { name, url }] of queue) {
      // `latest` may be an object with a list for each probe.
      const items = Object.values(await service.get(url, `the ${name.toLowerCase()}`)).flat();
      const results: { prb_id: number; type?: string }[] = items.filter((item) => typeof item?.prb_id === "number");
      for (const result of results) probeIds.add(result.prb_id);
      texts[index] = results
        .map((result) => `${JSON.stringify(result, result.type === "traceroute" ? KEPT_OF_TRACEROUTES : KEPT)}\n`)
        .join("");
      done++;
      tell();
    }
  }
  tell();
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
  if (probeIds.size === 0) throw new Problem({ cause: "RIPE Atlas has no results for that period" });
  return { lines: texts.join(""), probeIds: [...probeIds].toSorted((a, b) => a - b) };
}

function files(name: string, lines: string, hosts: object[], type = "ping"): FileInput[] {
  return [
    { name: `atlas-${name}-${type}s.jsonl`, content: lines },
    { name: `atlas-${name}-places.jsonl`, content: hosts.map((host) => `${JSON.stringify(host)}\n`).join("") },
  ];
}
