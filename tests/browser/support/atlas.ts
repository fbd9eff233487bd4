// A stand-in for the API of RIPE Atlas on loopback, with made-up anchors and delays in the documented layouts.

import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export const ORIGIN = "https://atlas.ripe.net";
/** Lists are cut shorter than is asked, so that every one has several pages. */
const PAGE_SIZE = 4;
const INTERVAL_S = 240;

export const ANCHORS = (
  [
    ["DE", "Hamburg", 53.55, 9.99],
    ["DE", "Berlin", 52.52, 13.4],
    ["DE", "Cologne", 50.94, 6.96],
    ["DE", "Frankfurt", 50.11, 8.68],
    ["DE", "Leipzig", 51.34, 12.37],
    ["DE", "Munich", 48.14, 11.58],
    ["DE", "Kiel", 54.32, 10.13],
    ["GB", "London", 51.51, -0.13],
  ] as const
).map(([country, city, latitude, longitude], index) => ({
  id: 100 + index,
  fqdn: `${country === "GB" ? "uk" : "de"}-${city.toLowerCase()}-as64496.anchors.atlas.ripe.net`,
  probe: 6000 + index,
  ip_v4: `192.0.2.${index + 1}`,
  city,
  country,
  geometry: { type: "Point", coordinates: [longitude, latitude] },
  is_disabled: city === "Kiel",
}));

const PROBES = ANCHORS.map(({ probe, geometry }) => ({ id: probe, geometry, address_v4: null, is_anchor: true }));

/** 1000 and up are the mesh's pings, and 2000 and up its traceroutes. */
export const MEASUREMENTS = ["Ping", "Traceroute"].flatMap((type, kind) =>
  ANCHORS.map((anchor, index) => ({
    id: 1000 * (kind + 1) + index,
    type: type.toLowerCase(),
    description: `Anchoring Mesh Measurement: ${type} IPv4 for anchor ${anchor.fqdn}`,
    target: anchor.fqdn,
    is_oneoff: false,
    interval: INTERVAL_S,
    start_time: 1_600_000_000,
    stop_time: null,
    participant_count: ANCHORS.length,
    probes_scheduled: ANCHORS.length,
    probes_requested: ANCHORS.length,
  })),
);

/** The same both ways, and different for each pair. */
export function rttMs(probe: number, other: number): number {
  return 12 + (probe % 10) + (other % 10) + ((probe % 10) * (other % 10)) / 8;
}

function results(id: number, query: URLSearchParams, isLatest: boolean): object {
  const target = ANCHORS[id % 1000];
  const probes = query.get("probe_ids")?.split(",").map(Number) ?? ANCHORS.map(({ probe }) => probe);
  const start = Number(query.get("start") ?? Math.floor(Date.now() / 1000));
  const rounds = isLatest ? 1 : (Number(query.get("stop")) - start) / INTERVAL_S;
  const hops = (probe: number, rtt: number) =>
    [`198.51.100.${probe % 3}`, target.ip_v4].map((from, hop) => ({ hop: hop + 1, result: [{ from, rtt, size: 28 }] }));
  const pings = (probe: number) =>
    Array.from({ length: rounds }, (_, round) => {
      const min = rttMs(probe, target.probe);
      const timestamp = start + round * INTERVAL_S + (probe % 10);
      return {
        fw: 5020,
        type: id < 2000 ? "ping" : "traceroute",
        msm_id: id,
        prb_id: probe,
        dst_addr: target.ip_v4,
        timestamp,
        min,
        result: id < 2000 ? [{ rtt: min }] : hops(probe, min),
      };
    });
  // The manual shows `latest` as an object of probes, and the service also sends it as an array.
  return isLatest && id % 2 ? Object.fromEntries(probes.map((probe) => [probe, pings(probe)])) : probes.flatMap(pings);
}

function page(url: URL, items: object[]): object {
  const number = Number(url.searchParams.get("page") ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", String(number + 1));
  return {
    count: items.length,
    next: number * PAGE_SIZE < items.length ? next.href : null,
    results: items.slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE),
  };
}

function reply(url: URL): object | undefined {
  const [list, id, part] = url.pathname.replace("/api/v2/", "").split("/");
  const given = (name: string) => url.searchParams.get(name) ?? "";
  if (list === "anchors")
    return page(
      url,
      ANCHORS.filter(({ country }) => country.includes(given("country"))),
    );
  if (list === "probes")
    return page(
      url,
      PROBES.filter((probe) => given("id__in").split(",").includes(`${probe.id}`)),
    );
  if (!id)
    return page(
      url,
      MEASUREMENTS.filter(({ description }) => description.startsWith(given("description__startswith"))),
    );
  const measurement = MEASUREMENTS.find((other) => other.id === Number(id));
  return measurement && part ? results(measurement.id, url.searchParams, part === "latest") : measurement;
}

export async function serveAtlas() {
  const atlas = {
    origin: "",
    /** Every request, with when it came in milliseconds. */
    requests: [] as { path: string; at: number }[],
    /** Answers in place of the service, if it returns anything. */
    interfere: (_path: string, _response: ServerResponse): unknown => false,
    close: () => void server.close().closeAllConnections(),
  };
  const server = createServer((request, response) => {
    atlas.requests.push({ path: request.url, at: performance.now() });
    response.setHeader("access-control-allow-origin", "*").setHeader("access-control-expose-headers", "retry-after");
    if (atlas.interfere(request.url, response)) return;
    const body = reply(new URL(request.url, ORIGIN));
    response.writeHead(body ? 200 : 404, { "content-type": "application/json" });
    response.end(JSON.stringify(body ?? { error: { status: 404, title: "Not Found", detail: "Not found." } }));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  atlas.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return atlas;
}
