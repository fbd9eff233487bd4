// What to ask RIPE Atlas for, in which order, to get files like those that a user would download.

import type { FileInput } from "../embed/api";
import { Problem } from "../problem";
import { counted } from "../ui/format";
import { address, listAddress, Missing, type Service } from "./service";

interface Anchor {
  probe: number;
  fqdn: string;
  is_disabled: boolean;
}

interface Measurement {
  id: number;
  type: string;
  target: string;
  is_oneoff: boolean;
  /** The seconds between rounds. A one-off measurement may have one too, which means nothing. */
  interval: number | null;
  start_time: number;
  stop_time: number | null;
  participant_count: number | null;
  probes_scheduled: number | null;
  /** It is −1 for all probes. */
  probes_requested: number | null;
}

interface Result {
  prb_id: number;
  type?: string;
}

export interface Fetched {
  files: FileInput[];
  /** Why each measurement that the files lack was left out. */
  skipped: string[];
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
/** More probes than the service has connected at any time. */
const ALL_PROBES = 15_000;
const REQUESTS_AT_ONCE = 3;
const PROBES_IN_ONE_ADDRESS = 300;
const MIN_ANCHORS = 3;

/** The pings between the anchors of some countries, over some `hours` or, for 0, of the latest round. */
export async function anchorMesh(
  service: Service,
  countries: string[],
  hours: number,
  watcher: Watcher,
): Promise<Fetched> {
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
  const probes = anchors.map(({ probe }) => probe);
  const results = await resultLinks(service, measurements, hours, probes);
  watcher.links([...lists, ...results]);
  const { lines, skipped } = await download(service, results, watcher);
  return { files: files(countries.join("-"), lines, anchors), skipped };
}

/** The pings or traceroutes of some measurements, with their probes and all anchors, since any may be a target. */
export async function givenMeasurements(
  service: Service,
  ids: number[],
  hours: number,
  watcher: Watcher,
): Promise<Fetched> {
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
  const results = await resultLinks(service, measurements, hours);
  watcher.links([...results, ...lists]);
  const { lines, probeIds, skipped } = await download(service, results, watcher);
  const probeLists = Array.from({ length: Math.ceil(probeIds.length / PROBES_IN_ONE_ADDRESS) }, (_, part) => {
    const some = probeIds.slice(part * PROBES_IN_ONE_ADDRESS, (part + 1) * PROBES_IN_ONE_ADDRESS);
    return { name: `Probes ${some[0]} to ${some.at(-1)}`, url: listAddress("probes/", { id__in: some.join() }) };
  });
  watcher.links([...results, ...probeLists, anchorList]);
  watcher.step(`Finding where ${counted(probeIds.length, "probe")} and their targets are…`);
  const probes = await all<object>(service, probeLists, "the list of probes");
  const anchors = await all<object>(service, [anchorList], "the list of anchors");
  const name = ids.length > 1 ? `${ids[0]}-and-${ids.length - 1}-more` : String(ids[0]);
  return { files: files(name, lines, [...anchors, ...probes], measurements[0]?.type), skipped };
}

async function all<T>(service: Service, lists: Link[], subject: string): Promise<T[]> {
  const items: T[] = [];
  for (const { url } of lists) items.push(...(await service.list<T>(url, subject)));
  return items;
}

function resultLink(id: number, part: "latest" | "results", query: Record<string, string | number> = {}): Link {
  return { name: `Results of measurement ${id}`, url: address(`measurements/${id}/${part}/`, query) };
}

async function resultsAt(service: Service, { name, url }: Link): Promise<Result[]> {
  // `latest` may be an object with a list for each probe.
  const items = Object.values(await service.get(url, `the ${name.toLowerCase()}`)).flat();
  return items.filter((item) => typeof item?.prb_id === "number");
}

/** The address of a measurement's results over some `hours`, and how many rounds it holds. */
function resultRequest(measurement: Measurement, hours: number, probes?: number[]): { link: Link; rounds: number } {
  const { id, is_oneoff: isOneOff, interval, start_time, stop_time } = measurement;
  const some: Record<string, string> = probes ? { probe_ids: probes.join() } : {};
  if (isOneOff || !interval) return { link: resultLink(id, "results", some), rounds: 1 };
  // Results are not paged, so the address has a period, which ends when the measurement did.
  const now = Math.floor(Date.now() / 1000);
  const stop = Math.min(stop_time ?? now, now);
  const start = Math.min(stop, Math.max(start_time, stop - Math.max(3600 * hours, interval)));
  // Without a limit, `latest` gives the last result of a probe that has long been down.
  const link =
    hours > 0 || stop < now
      ? resultLink(id, "results", { start, stop, ...some })
      : resultLink(id, "latest", { lookback_days: Math.ceil((now - start + 1) / 86_400), ...some });
  return { link, rounds: Math.max(1, (stop - start) / interval) };
}

/** How many probes a measurement has. Where it does not say, and that matters, those of its latest round count. */
async function probeCount(service: Service, measurement: Measurement, rounds: number): Promise<number> {
  const counts = [measurement.participant_count, measurement.probes_scheduled, measurement.probes_requested];
  const stated = counts.find((count) => count !== null && count > 0);
  if (stated || rounds === 1) return stated ?? ALL_PROBES;
  const latest = await resultsAt(service, resultRequest(measurement, 0).link);
  return new Set(latest.map((result) => result.prb_id)).size || ALL_PROBES;
}

/** The addresses of the results of some measurements, unless they would be too many. */
async function resultLinks(
  service: Service,
  measurements: Measurement[],
  hours: number,
  probes?: number[],
): Promise<Link[]> {
  const links: Link[] = [];
  let expected = 0;
  for (const measurement of measurements) {
    const { link, rounds } = resultRequest(measurement, hours, probes);
    expected += rounds * (probes?.length ?? (await probeCount(service, measurement, rounds)));
    links.push(link);
  }
  const limit = measurements[0]?.type === "traceroute" ? Math.floor(MAX_RESULTS / TRACEROUTE_SIZE) : MAX_RESULTS;
  if (expected <= limit) return links;
  const size = `that is about ${counted(Number(expected.toPrecision(2)), "result")}`;
  throw new Problem({ cause: `${size}, and the most is ${limit.toLocaleString("en")}: ask for less` });
}

/**
 * The results at some addresses as lines of JSON, in the order of the addresses, and the ids of their probes. An
 * address that the service does not have is skipped.
 */
async function download(
  service: Service,
  links: Link[],
  watcher: Watcher,
): Promise<{ lines: string; probeIds: number[]; skipped: string[] }> {
  const [texts, probeIds, queue] = [links.map(() => ""), new Set<number>(), links.entries()];
  const missing: Missing[] = [];
  let done = 0;
  const tell = (): void =>
    watcher.step(`Fetched ${done} of ${counted(links.length, "measurement")}…`, done / (links.length || 1));
  async function work(): Promise<void> {
    for (const [index, link] of queue) {
      const results = await resultsAt(service, link).catch((thrown: unknown) => {
        if (!(thrown instanceof Missing)) throw thrown;
        missing.push(thrown);
        return [];
      });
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
  if (probeIds.size === 0) throw missing[0] ?? new Problem({ cause: "RIPE Atlas has no results for that period" });
  const skipped = missing.map(({ message }) => message).toSorted();
  return { lines: texts.join(""), probeIds: [...probeIds].toSorted((a, b) => a - b), skipped };
}

function files(name: string, lines: string, hosts: object[], type = "ping"): FileInput[] {
  return [
    { name: `atlas-${name}-${type}s.jsonl`, content: lines },
    { name: `atlas-${name}-places.jsonl`, content: hosts.map((host) => `${JSON.stringify(host)}\n`).join("") },
  ];
}
