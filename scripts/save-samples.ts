// Has a release's app save a session and a link of every view into tests/stored/. freeze_release.py runs this.
//
//   save-samples.ts DIST RELEASE

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/support/chromium";
import { serve } from "../tests/browser/support/site";
import type { PartialState } from "../www/embed/api";
import type { DataFile } from "../www/types";

const [dist = "dist", release = ""] = process.argv.slice(2);
const START = 1_700_000_000;

function table(name: string, ...rows: string[]): DataFile {
  return { name, content: `${rows.join("\n")}\n`, base64: false };
}

// All of the data is made up.
const CITIES = [
  ["lis", "Lisbon", 38.7, -9.1],
  ["mad", "Madrid", 40.4, -3.7],
  ["par", "Paris", 48.9, 2.4],
  ["ams", "Amsterdam", 52.4, 4.9],
  ["zrh", "Zürich", 47.4, 8.5],
  ["rom", "Rome", 41.9, 12.5],
] as const;
const PLACES = table("places.csv", "id,name,latitude,longitude", ...CITIES.map(String));
const LINKS = table("links.csv", "source,target", "lis,par", "mad,ams", "par,rom", "ams,zrh", "lis,mad", "zrh,mad");
const GRAPH = [
  table("edges.csv", ..."ann;bo;1,5 bo;cy;2 cy;ann;1 cy;di;3 di;ed;1 ed;flo;2 flo;di;1 flo;gus;2,5".split(" ")),
  table("nodes.csv", ..."id,team,age ann,a,31 bo,a,9 cy,b,52 di,b,70 ed,c,45 flo,c,28 gus,a,60".split(" ")),
];
const LAYERS = table(
  "sales.csv",
  "year,tea,coffee,cocoa",
  ..."2019,4,9,1 2020,6,7,0 2021,5,12,3 2022,9,8,2".split(" "),
);

/** Rows of delays, with a detour of `detour` milliseconds over the Pyrenees. */
function delays(detour: number): string[] {
  return CITIES.flatMap(([source, , north, east], at) =>
    CITIES.slice(at + 1).map(([target, , otherNorth, otherEast]) => {
      const direct = 1.4 * Math.hypot(north - otherNorth, 0.7 * (east - otherEast));
      return `${source},${target},${(1 + direct + (east < 0 && otherEast > 0 ? detour : 0)).toFixed(1)}`;
    }),
  );
}

/** Three probes, of which two change their upstream in the third of four rounds. It is a file that is not text. */
function traceroutes(): DataFile[] {
  const lines = [0, 1, 2, 3].flatMap((round) =>
    [1, 2, 3].map((probe) => {
      const upstream = round >= 2 && probe < 3 ? 2 : 1;
      const hops = [`198.18.${10 + probe}.1`, `198.18.${upstream}.1`, `198.18.${upstream}.2`, "198.18.9.9"];
      return JSON.stringify({
        type: "traceroute",
        msm_id: 1,
        prb_id: probe,
        timestamp: START + 900 * round + probe,
        from: `198.18.${10 + probe}.7`,
        dst_addr: hops.at(-1),
        result: hops.map((from, hop) => ({ hop: hop + 1, result: [{ from, rtt: probe + 4 * hop * upstream }] })),
      });
    }),
  );
  return [
    { name: "results.jsonl.gz", content: gzipSync(lines.join("\n")).toString("base64"), base64: true },
    table("prefixes.tsv", ...[1, 2, 9, 11, 12, 13].map((third) => `198.18.${third}.0\t24\t${64500 + third}`)),
  ];
}

const camera = { centre: [0.1, 0.05] as [number, number], zoom: 1.25, turn: 0, tilt: 0 };
const graph: PartialState = {
  data: {
    files: GRAPH,
    reading: {
      tables: {
        "edges.csv": {
          columns: ["source", "target", "weight"],
          header: false,
          separator: "semicolon",
          decimal: "comma",
          matrix: null,
        },
      },
    },
  },
  camera,
  selection: ["cy", "flo"],
};

const SAMPLES: Record<string, PartialState> = {
  manifold: {
    view: "manifold",
    data: { files: [PLACES, table("delays.csv", "source,target,rtt", ...delays(9))] },
    manifold: { threshold_ms: 14, cluster_km: 0, grid: 10, smoothness: 0.001, base: "map", access_delays: true },
    style: { surface: "curvature", relief: 1.5, origin: [0.1, 0.1], graticule: false },
    camera: { ...camera, turn: 0.3, tilt: 0.5 },
    selection: ["par"],
  },
  series: {
    view: "manifold",
    data: {
      files: [
        PLACES,
        table(
          "delays.csv",
          "time,source,target,rtt",
          ...[6, 7, 20].flatMap((detour, day) => delays(detour).map((row) => `2024-03-0${day + 1},${row}`)),
        ),
      ],
    },
    manifold: { threshold_ms: 12, grid: 8, speed_km_per_s: 210_000, without_violations: true, snapshot: 2 },
    difference: { of: "height", from: { snapshot: 0 } },
    style: { surface: "height" },
    camera: { ...camera, tilt: 0.2 },
    selection: ["mad", "rom"],
  },
  auto: {
    ...graph,
    view: "auto",
    embedding: { weights: "length", seed: 3 },
    style: { node_color: "team", node_size: "age", labels: false },
  },
  euclidean: {
    ...graph,
    view: "euclidean",
    embedding: { method: "smacof", dimensions: 3, weighting: "relative", weights: "strength" },
    uses: { shown: "centrality", centrality: "pagerank" },
    style: { regions: { shape: "bubbles", by: "team" } },
  },
  hyperbolic: {
    ...graph,
    view: "hyperbolic",
    embedding: { method: "sgd", extent: 3, polish: true, seed: 5 },
    uses: { shown: "routing" },
    style: { hyperbolic: "half-plane", edge_color: "curvature", circles: true },
  },
  spherical: {
    ...graph,
    view: "spherical",
    embedding: { method: "projection", coverage: 0.4 },
    style: { sphere: "equal-earth", filters: [{ of: "nodes", attribute: "age", min: 20, max: 65, hidden: [] }] },
  },
  toroidal: { ...graph, view: "toroidal", embedding: { seed: 2 }, style: { torus: "tiling", arrows: false } },
  anchored: {
    view: "anchored",
    data: { files: [PLACES, LINKS] },
    anchored: { readability: 0.8, seed: 4 },
    camera,
    selection: ["zrh"],
  },
  routes: {
    view: "routes",
    data: { files: traceroutes() },
    routes: {
      target: "198.18.9.9",
      probes: ["1", "3"],
      span: [START + 600, START + 3000],
      open: ["AS64501"],
      time: START + 2000,
    },
    camera,
    selection: ["1"],
  },
  events: {
    view: "events",
    data: { files: traceroutes() },
    events: { min_impact: 2, target: "198.18.9.9", by_time: 0.5, period: "day", threshold: 0.4 },
    camera,
    selection: ["event-1"],
  },
  stream: {
    view: "stream",
    data: { files: [LAYERS] },
    stream: { baseline: "two-norm", order: "inside-out", seed: 6 },
    isolated: "tea",
    camera,
    selection: ["tea"],
  },
};

const site = await serve(pathToFileURL(`${dist}/`));
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 480, height: 320 }, reducedMotion: "reduce" });
const exported = (kind: "session" | "link"): Promise<string> =>
  page.evaluate(async (given) => (await window.geodesica.export(given)).text(), kind);
await page.goto(`${site.url}?ui=none&renderer=webgl&example=unemployment`);
const saved = new Map<string, string>();
for (const [name, state] of Object.entries(SAMPLES)) {
  // As a session without a result, so that nothing is left of the sample before.
  const content = JSON.stringify({ format: "geodesica/session", version: 1, state });
  await page.evaluate((file) => window.geodesica.load([file]), { name, content });
  saved.set(`${name}-session.json`, await exported("session"));
  saved.set(`${name}-link.txt`, `${new URL(await exported("link")).hash}\n`);
}
await browser.close();
site.close();
for (const [name, text] of saved) {
  writeFileSync(new URL(`../tests/stored/v1-${release}-${name}`, import.meta.url), text, { flag: "wx" });
}
