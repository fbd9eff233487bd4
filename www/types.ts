// Generated from the Rust types by `npm run types`.

/**
 * How well an estimate serves the clients.
 */
export type Accuracy = {
/**
 * The fraction of the clients that choose a nearest mirror.
 */
nearest: number,
/**
 * The fraction whose choice is at most twice as far as the nearest.
 */
within_twice: number,
/**
 * The median size of the directional relative error, between clients and mirrors.
 */
median_error: number, };

/**
 * A button that goes to another state.
 */
export type Action = { label: string,
/**
 * The state to go to. Its `data` is empty, and stands for the data that is open.
 */
state: State, };

/**
 * What a user can choose.
 */
export type AggregationSettings = {
/**
 * The ids of the border nodes [default: the outermost by position, or else those of least degree]
 */
border: Array<string>,
/**
 * How many border nodes to take, if they are not named
 */
count: number,
/**
 * How many coordinates, or edges, to spend on each border node
 */
dimensions: number,
/**
 * How many times worse it is to understate a distance than to overstate it
 */
price: number, };

/**
 * Where a site may be added.
 */
export type Among = "measured" | "listed" | "cities";

/**
 * A network, with a layout of the part that one area shows.
 */
export type Anchored = {
/**
 * Always `geodesica/anchored`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * How to read the places.
 */
coordinates: Coordinates,
/**
 * All nodes, shown or not, in the network's order.
 */
nodes: Array<AnchoredNode>,
/**
 * All edges, without loops and repeats.
 */
edges: Array<AnchoredLink>,
/**
 * `None` until the layout is finished, and where crossings are too many to count.
 */
measures: AnchoredMeasures | null,
/**
 * The outcome of the search for a rectilinear drawing. `None` unless it was asked for.
 */
rectilinear: AnchoredRectilinear | null,
/**
 * The settings that gave this result.
 */
settings: AnchoredSettings,
/**
 * The area of interest that the layout is for.
 */
area: AnchoredArea, };

/**
 * The area of interest. The default is home, which holds every place.
 */
export type AnchoredArea = {
/**
 * East and north of home's centre, both in units of home's half-width.
 */
centre: [number, number],
/**
 * How many times narrower than home it is.
 */
zoom: number,
/**
 * How far it is turned over the map, anticlockwise, in radians.
 */
turn: number, };

/**
 * An edge, without direction.
 */
export type AnchoredLink = {
/**
 * The id of one end.
 */
source: string,
/**
 * The id of the other end.
 */
target: string, };

/**
 * The measures "at places" leave out unlocated nodes. A measure is `None` where there is nothing to measure.
 */
export type AnchoredMeasures = {
/**
 * The pairs of shown edges that cross.
 */
crossings: number,
/**
 * The crossings with each node at its place.
 */
crossings_at_places: number,
/**
 * The fraction of `crossings_at_places` that the layout removes, among the same edges. Below 0, it adds some.
 */
crossing_reduction: number | null,
/**
 * How even the edge lengths are, from 0 to 1, where all are equal.
 */
edge_homogeneity: number | null,
/**
 * The edge homogeneity with each node at its place.
 */
edge_homogeneity_at_places: number | null,
/**
 * The least distance between two nodes, over the diagonal of the layer's box.
 */
node_separation: number | null,
/**
 * The node separation with each node at its place.
 */
node_separation_at_places: number | null, };

/**
 * A node, on the map and on the logical layer.
 */
export type AnchoredNode = {
/**
 * The node's id in the file.
 */
id: string,
/**
 * The node's label, if it has one besides its id.
 */
label: string | null,
/**
 * Longitude and latitude, or `x` and `y`, as in the file.
 */
place: [number, number] | null,
/**
 * How uncertain the place is: in kilometres, or in the units of a plane.
 */
radius: number | null,
/**
 * Its `u` and `v` on the logical layer, from −1 to 1, if it is shown.
 */
at: [number, number] | null, };

/**
 * The measures of one drawing, as [`AnchoredMeasures`] defines them.
 */
export type AnchoredReadability = { crossings: number, edge_homogeneity: number | null, node_separation: number | null, };

/**
 * What came of the search for a rectilinear drawing.
 */
export type AnchoredRectilinear = {
/**
 * The squares' side, in the positions' units. It is 0 where there can be no squares.
 */
square: number,
/**
 * Whether the layout is such a drawing, and not the springs'.
 */
solved: boolean,
/**
 * Why there is no such drawing, in a sentence. It is empty when solved.
 */
reason: string,
/**
 * The ids of the nodes that prevent it.
 */
nodes: Array<string>,
/**
 * Edges that cannot all be drawn.
 */
edges: Array<AnchoredLink>, };

export type AnchoredReport = {
/**
 * The settings in force, which in a stored result are its own.
 */
settings: AnchoredSettings,
/**
 * How many nodes are shown, how many have no place, and how many there are.
 */
counts: [number, number, number],
/**
 * `None` until the layout is finished.
 */
measures: AnchoredMeasures | null,
/**
 * The layout without its unlocated nodes, which compares with the measures at places. `None` if none is shown.
 */
located: AnchoredReadability | null,
/**
 * The outcome of the search for a rectilinear drawing, if one was asked for.
 */
rectilinear: AnchoredRectilinear | null, };

/**
 * How the nodes are laid out.
 */
export type AnchoredSettings = {
/**
 * From 0, the true positions, to 1, the most readable.
 */
readability: number,
/**
 * Whether to look for a planar drawing with horizontal and vertical edges, and each node in its square.
 */
rectilinear: boolean,
/**
 * The squares' side, in the positions' units. `None` is the largest at which none overlap.
 */
square: number | null,
/**
 * The seed of the random moves.
 */
seed: number, };

/**
 * An application of an embedding.
 */
export type Application = "routing" | "centrality" | "spreading" | "aggregation" | "mirrors";

/**
 * The outcome of the application that is shown.
 */
export type ApplicationReport = { "kind": "routing",
/**
 * The means over all packets.
 */
routing: Routing,
/**
 * Some pairs of ids whose packet arrives.
 */
delivered: Array<[string, string]>,
/**
 * Some pairs of ids whose packet is lost.
 */
lost: Array<[string, string]>,
/**
 * The packet between the two selected nodes.
 */
packet: Packet | null, } | { "kind": "centrality",
/**
 * The rank correlation of each centrality with the distance from the centre.
 */
correlations: Array<[Centrality, number | null]>,
/**
 * The chosen centrality against the distance from the centre.
 */
plot: NodePlot, } | { "kind": "spreading",
/**
 * The label of the selected node.
 */
source: string | null,
/**
 * This outbreak's times against the distance from that node; or without one, the mean times against the
 * distance from the centre.
 */
plot: NodePlot, } | { "kind": "aggregation",
/**
 * The ids of the border nodes.
 */
border: Array<string>,
/**
 * The fidelity of the Big-Bang coordinates.
 */
big_bang: Fidelity,
/**
 * The fidelity of the baseline, which is spanning trees.
 */
spanning_trees: Fidelity, } | { "kind": "mirrors",
/**
 * The ids of the mirrors.
 */
mirrors: Array<string>,
/**
 * The ids of the tracers.
 */
tracers: Array<string>,
/**
 * The accuracy of the embedding, of paths through the tracers, and of the threshold rule.
 */
accuracies: [Accuracy, Accuracy, Accuracy], } | { "kind": "refused", cause: string, };

/**
 * Which application is shown, and the settings of each.
 */
export type ApplicationSettings = { shown: Application | null,
/**
 * The centrality that is plotted.
 */
centrality: Centrality,
/**
 * Counting it up sends the packet again, or starts another outbreak.
 */
round: number, aggregation: AggregationSettings, mirrors: MirrorSettings, };

/**
 * A choice that was made for the user, or a doubt about the data.
 */
export type Assumption = { topic: AssumptionTopic,
/**
 * Starts in lower case, and ends with no full stop.
 */
text: string, };

/**
 * What an assumption bears on. The app shows it beside that number.
 */
export type AssumptionTopic = "data" | "speed" | "clustering" | "base" | "prediction";

/**
 * A pair that is much slower in one direction.
 */
export type Asymmetry = { source: string, target: string,
/**
 * The least RTT that the source measured, which is the slower.
 */
rtt_ms: number,
/**
 * The least RTT that the target measured.
 */
back_ms: number, };

export type BackboneList = { name: string, hint: string, rows: Array<BackboneListRow>, };

export type BackboneListRow = {
/**
 * The places that a click selects.
 */
ids: Array<string>, title: string, value: string, note: string, };

/**
 * The backbone that is shown.
 */
export type BackbonePanel = {
/**
 * The settings in force, which for a result file are its own until the user changes one.
 */
settings: BackboneSettings,
/**
 * A sentence or two on what the backbone is, and how well it fits.
 */
summary: string,
/**
 * With an outage, a sentence or two on what it does.
 */
outage: string | null,
/**
 * Why some of the settings' cuts or places were skipped.
 */
skipped: Array<string>,
/**
 * None of them is empty.
 */
lists: Array<BackboneList>, };

/**
 * The settings of the backbone. A place is named by its id, its label, a name in the gazetteer, or `LAT,LON`.
 */
export type BackboneSettings = {
/**
 * Whether the map shows the backbone in place of the residual graph. `None` shows it if the data is dense.
 */
shown: boolean | null,
/**
 * The links that are cut, each by its two places.
 */
cut: Array<[string, string]>,
/**
 * The places that are taken out.
 */
without: Array<string>, };

/**
 * The base mesh under the heights.
 */
export type Base = "map" | "globe";

/**
 * What a frame is compared with.
 */
export type Baseline = "usual" | "previous" | { "snapshot": number };

/**
 * An edge that much depends on: a row of the paper's Table I.
 */
export type Bridge = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The Ollivier-Ricci curvature, which is negative.
 */
curvature: number,
/**
 * The least threshold at which it is an edge. `None` without a delay, as are the fields below.
 */
threshold_ms: number | null,
/**
 * The measured RTT.
 */
rtt_ms: number | null,
/**
 * The great circle's prediction, less the measured delay.
 */
great_circle_error_ms: number | null,
/**
 * The geodesic's prediction, less the measured delay.
 */
geodesic_error_ms: number | null,
/**
 * The fraction of nine thresholds, within a quarter of the one in force, at which it holds: it is an edge, with a
 * curvature of −0.1 or less. `None` without a threshold, as are the fields below.
 */
robustness: number | null,
/**
 * Whether it holds at most of them.
 */
is_robust: boolean | null,
/**
 * The least of them at which it holds, if any.
 */
from_ms: number | null,
/**
 * The greatest of them at which it holds, if any.
 */
to_ms: number | null,
/**
 * Its mean curvature at them, counting 0 where that is positive or it is no edge.
 */
mean_curvature: number | null,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string], };

/**
 * Where the user is looking. It is stored in sessions and links.
 */
export type Camera = {
/**
 * The point of the space in the middle of the picture.
 */
centre: [number, number],
/**
 * At 1, the space's natural size fills the viewport.
 */
zoom: number,
/**
 * Radians about the vertical of the terrain, or about the line of sight to the sphere.
 */
turn: number,
/**
 * Radians from looking straight down on the terrain.
 */
tilt: number, };

/**
 * A space that `auto` tried.
 */
export type Candidate = { geometry: Space,
/**
 * The quality of the best drawing in that space.
 */
quality: Quality, };

/**
 * A place where the user could have a site.
 */
export type CandidateSite = {
/**
 * Without a position, this or the label names the place. With one, it may be empty.
 */
id: string, label: string | null,
/**
 * The longitude and the latitude, or x and y in the plane.
 */
position: [number, number] | null, };

/**
 * A measure of how central a node is, scaled as NetworkX scales it.
 */
export type Centrality = "closeness" | "eigenvector" | "non_backtracking" | "katz" | "k_core" | "betweenness" | "pagerank" | "degree";

/**
 * A pair whose RTT departs from its baseline.
 */
export type Change = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * `None` when it is not measured now, though it was in each of the snapshots before, and both ends still are.
 */
rtt_ms: number | null,
/**
 * The baseline RTT: the median of up to 24 snapshots before.
 */
usual_ms: number,
/**
 * How many other changed pairs run through this one. They are not listed themselves.
 */
explains: number,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string], };

/**
 * How numbers become colours. Text is always categorical.
 */
export type ColorScale = "categorical" | "linear" | "logarithmic" | "diverging";

/**
 * An attribute, and the values that it takes.
 */
export type Column = { of: Items, name: string,
/**
 * The minimum and the maximum, if it holds numbers.
 */
range: [number, number] | null,
/**
 * How it is coloured unless the style says otherwise.
 */
scale: ColorScale, };

/**
 * The scores of one method's layout.
 */
export type ComparisonOutcome = {
/**
 * The space that it drew in.
 */
geometry: Space,
/**
 * The time from the graph to the measured layout, with nothing cached from other runs.
 */
seconds: number,
/**
 * Its stress and distortion.
 */
quality: Quality, measures: Measures, };

/**
 * How one method fared.
 */
export type ComparisonRow = { method: Method,
/**
 * The method's scores, unless it was refused.
 */
outcome?: ComparisonOutcome,
/**
 * Why it does not suit the graph or the settings.
 */
refusal?: string, };

/**
 * What is known once files are open, whatever the settings.
 */
export type Contents = {
/**
 * What `geodesica inspect` would say.
 */
summary: Summary,
/**
 * The name of a table that was ambiguous, and whose reading the user may want to correct.
 */
doubtful: string | null,
/**
 * The views that the data can have, in the order of the view switcher.
 */
views: Array<View>,
/**
 * The snapshots, if there are several.
 */
moments: Array<SnapshotLabel>,
/**
 * Whether the edges have weights.
 */
weighted: boolean,
/**
 * Whether any edge has a direction.
 */
directed: boolean, };

/**
 * How the positions of a dataset are to be read.
 */
export type Coordinates = "geographic" | "plane";

/**
 * The files of a session. When `files` is empty, they are fetched from `example` or `urls`.
 */
export type Data = { files: Array<DataFile>,
/**
 * What the user has said about how to read the tables.
 */
reading: ReadOptions,
/**
 * The id of the gallery's example, if the files are one.
 */
example: string | null,
/**
 * The URLs that the files came from.
 */
urls: Array<string>, };

/**
 * A file, in a form that JSON can hold.
 */
export type DataFile = { name: string,
/**
 * The file's text or, if `base64` is set, its bytes.
 */
content: string,
/**
 * Whether `content` is base64, as it is for a file that is not UTF-8.
 */
base64: boolean, };

/**
 * The decimal mark. The other mark may then group thousands.
 */
export type DecimalMark = "point" | "comma";

/**
 * What stands out in one snapshot's delays. Each list has the most extreme first, and equal items in order of their ids.
 */
export type DelayFindings = {
/**
 * The snapshot's name.
 */
name: string,
/**
 * The snapshot's time, in Unix seconds.
 */
time: number | null,
/**
 * The pairs whose RTT departs most from its baseline.
 */
changes: Array<Change>,
/**
 * How many pairs changed, listed or not.
 */
changed_pairs: number,
/**
 * The triangle inequality violations that would gain most from a relay.
 */
violations: Array<Violation>,
/**
 * How many pairs violate the triangle inequality, by however little, listed or not.
 */
violating_pairs: number,
/**
 * The violations that are above the margin.
 */
clear_violations: SlowPairs,
/**
 * The pairs whose two directions differ most.
 */
asymmetries: Array<Asymmetry>,
/**
 * How many pairs are asymmetric, listed or not.
 */
asymmetric_pairs: number, slow_pairs: Array<PairDelay>, fast_pairs: Array<PairDelay>, slow_places: Array<PlaceDelay>, fast_places: Array<PlaceDelay>,
/**
 * Says what was not sought, if anything.
 */
omission: string | null, };

/**
 * The findings that need no positions, with the names that they need.
 */
export type DelayFindingsReport = { findings: DelayFindings,
/**
 * The id and label of each place that has a label of its own.
 */
labels: Array<[string, string]>, };

/**
 * What the map says of a point on it.
 */
export type DelayPrediction = {
/**
 * The point in the data's coordinates, which are those of the style's `origin`.
 */
position: [number, number],
/**
 * The same as the name of a place: `LAT,LON`, `X,Y` in the plane, or the id of a place within reach.
 */
name: string,
/**
 * Where the point is, and its delay from the origin or to the nearest site.
 */
details: Details, };

/**
 * What each place weighs.
 */
export type DemandSource = "automatic" | "equal" | "population" | { "column": string };

/**
 * Facts under a heading, ready to show.
 */
export type Details = { title: string,
/**
 * Each fact's name and value.
 */
facts: Array<[string, string]>,
/**
 * What the facts assume, in sentences.
 */
notes: Array<string>,
/**
 * The first few neighbours of a node, by id and label.
 */
neighbours: Array<[string, string]>,
/**
 * The first members of a cluster, by id and name.
 */
members: Array<[string, string]>,
/**
 * How many more members it has.
 */
unlisted_members: number, };

/**
 * A pair that is much slower than its distance requires.
 */
export type Detour = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The measured RTT.
 */
rtt_ms: number,
/**
 * The part of the RTT that the distance does not account for.
 */
residual_ms: number,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string], };

/**
 * What the difference view shows.
 */
export type DifferenceSettings = {
/**
 * What is compared.
 */
of: Quantity,
/**
 * What it is compared with.
 */
from: Baseline, };

/**
 * Relative error against dimension.
 */
export type DimensionCurve = {
/**
 * The method by which the layouts were made.
 */
method: Method,
/**
 * Their weighting, if the method has one.
 */
weighting: Weighting,
/**
 * Each dimension that was tried, with the distortion there.
 */
errors: Array<[number, number]>,
/**
 * The fitted curve, once every dimension has been tried.
 */
fit: DimensionFit | null, };

/**
 * The curve `limit + size · dimension^−exponent`.
 */
export type DimensionFit = {
/**
 * The error that no number of dimensions removes.
 */
limit: number,
/**
 * How far the error in one dimension is above the limit.
 */
size: number,
/**
 * How fast the error falls with the dimension.
 */
exponent: number,
/**
 * The least dimension at which the curve is within 0.05 of its limit.
 */
optimal: number,
/**
 * The curve at each dimension that was tried.
 */
errors: Array<number>, };

/**
 * A place that could not be used.
 */
export type Dropped = {
/**
 * The place's id in the input.
 */
id: string, label: string,
/**
 * One sentence for the user.
 */
reason: string, };

/**
 * A point for each node, such that graph distance ≈ `scale` × distance in the space.
 */
export type Embedding = {
/**
 * Always `geodesica/embedding`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The space, which says how to read `coordinates`.
 */
geometry: Space,
/**
 * The nodes' ids.
 */
nodes: Array<string>,
/**
 * A point for each of `nodes`, in their order.
 */
coordinates: Array<Array<number>>,
/**
 * Graph distance for one unit of the space.
 */
scale: number,
/**
 * The two vectors by which a torus repeats: `[[width, 0], [0, height]]`.
 */
periods?: [[number, number], [number, number]] | null,
/**
 * The graph's diameter in units of the hyperbolic plane or the sphere: how much they curve under it.
 */
extent?: number | null,
/**
 * How the layout was computed.
 */
method: Method,
/**
 * How well the distances are kept, within components.
 */
quality: Quality,
/**
 * When `quality` is an estimate, from how many nodes of the largest component it was measured.
 */
quality_sources?: number | null,
/**
 * Further measures, which every method gives but `sgd` and `sparse`.
 */
measures?: Measures | null,
/**
 * From `big-bang`: how far the largest component's simulation has come.
 */
simulation?: Simulation | null,
/**
 * From `projection`, if it was the file's own drawing that was projected.
 */
projection?: Projection | null,
/**
 * Each space that `auto` tried.
 */
candidates?: Array<Candidate>,
/**
 * The simple undirected graph, as pairs of indices into `nodes`. Of a distance matrix or latencies,
 * only the minimum spanning forest and each node's three shortest edges.
 */
edges: Array<[number, number]>,
/**
 * The length of each of `edges`, unless all are 1.
 */
lengths?: Array<number> | null, };

export type EmbeddingQuery = { "kind": "scatter" } | { "kind": "candidates" } | { "kind": "compare-methods", restart: boolean, } | { "kind": "sweep-dimensions", restart: boolean, } | { "kind": "application" } | { "kind": "unplaced" } | { "kind": "delay-findings", snapshot: number, } | { "kind": "slow-pairs", snapshot: number, place: string | null, by_ratio: boolean, };

/**
 * The state of an embedding.
 */
export type EmbeddingReport = {
/**
 * `None` until the layout is final.
 */
quality: Quality | null,
/**
 * The method in force.
 */
method: Method,
/**
 * In a curved space: the extent in force, and its minimum and maximum.
 */
extent: [number, number, number] | null,
/**
 * The further measures of the final layout, if its method gives them.
 */
measures: Measures | null,
/**
 * How many nodes there are.
 */
nodes: number,
/**
 * What the layout took the edges' weights for.
 */
weights: Weights,
/**
 * A sentence that says what the layout's distances are.
 */
distances: string,
/**
 * The weighting in force.
 */
weighting: Weighting,
/**
 * The coverage in force.
 */
coverage: number,
/**
 * How many landmarks are in force.
 */
landmarks: number,
/**
 * Whether the picture is a projection of the file's own drawing.
 */
projects_file: boolean,
/**
 * How far a Big-Bang Simulation has come.
 */
simulation: Simulation | null,
/**
 * Whether the simulation has a recording, and can be played again.
 */
has_film: boolean,
/**
 * In more than two dimensions, the fraction of the variance that lies along the two axes that are shown.
 */
shown_variance: number | null, };

/**
 * Where a setting is `None`, it comes from the data. A method reads only the settings that concern it.
 */
export type EmbeddingSettings = {
/**
 * The space to draw in. `None` tries each, and keeps the plane unless another is clearly better.
 */
geometry: Space | null,
/**
 * `None` chooses by size.
 */
method: Method | null,
/**
 * `None` takes lengths from a distance matrix or latencies, and ignores the weights of a graph.
 */
weights: Weights | null,
/**
 * Whether to end by minimising distortion, at some cost in stress.
 */
polish: boolean,
/**
 * The graph's diameter in units of the space, within [`Space::extents`]; `None` searches for the best.
 * It counts only when `geometry` is the hyperbolic plane or the sphere.
 */
extent: number | null,
/**
 * The seed of every random choice.
 */
seed: number,
/**
 * The dimensions of Euclidean space, from 1 to 100. Every other space has 2.
 */
dimensions: number,
/**
 * For `smacof`, `landmark` and `lgs`. `None` is equal, as in their papers, unless `method` is `None` too.
 */
weighting: Weighting | null,
/**
 * For `landmark`: the number of landmarks. `None` is 1,000, or as many as fit in memory.
 */
landmarks: number | null,
/**
 * For `landmark`: how the landmarks are chosen.
 */
landmark_choice: LandmarkChoice,
/**
 * For `lgs`: to how many others each node keeps its distance.
 */
neighbours: number,
/**
 * For `projection`: the fraction of the Poincaré disk, or of the sphere, that the drawing covers.
 */
coverage: number | null,
/**
 * For `big-bang`: the coefficient of dynamic friction.
 */
friction: number,
/**
 * For `big-bang`: how many of its four phases are run.
 */
phases: number,
/**
 * For `big-bang`: whether to start from the data's own drawing, or else from the default layout.
 */
warm_start: boolean,
/**
 * For `big-bang`: the fraction of its recording at which it is stopped. `None` is the end.
 */
moment: number | null, };

/**
 * Which events are shown, and how their similarity is measured.
 */
export type EventSettings = {
/**
 * Only events of at least this impact. `None` is 2 if more than 10 events have that, and otherwise 1.
 */
min_impact: number | null,
/**
 * Only events that some path was seen to show between these times.
 */
span: [number, number] | null,
/**
 * Only events that a probe in this autonomous system saw.
 */
probe_asn: number | null,
/**
 * Only events on paths to this address.
 */
target: string | null,
/**
 * Only events with this cause: an address, or a system such as `AS64496`.
 */
cause: string | null,
/**
 * The weight of shared probes in the similarity, from 0 to 1.
 */
by_probes: number,
/**
 * The weight of shared causes, from 0 to 1.
 */
by_causes: number,
/**
 * The weight of nearness in time, from 0 to 1.
 */
by_time: number,
/**
 * The period modulo which times are compared.
 */
period: Period,
/**
 * The least similarity that joins two events, from 0 to 1.
 */
threshold: number, };

/**
 * What became of an event's causes.
 */
export type EventType = "up" | "down" | "unknown";

export type EventsReport = {
/**
 * How many events are shown, how many pass the filters, and how many there are.
 */
counts: [number, number, number],
/**
 * The minimum impact in force, and the maximum of any event.
 */
impacts: [number, number],
/**
 * The times of the first traceroute and the last.
 */
span: [number, number],
/**
 * Whether times are Unix seconds.
 */
is_timed: boolean,
/**
 * The shown events of greatest impact.
 */
greatest: Array<ListEntry>,
/**
 * The targets that the filter can choose from, the most frequent first.
 */
targets: Array<string>,
/**
 * The probes' AS numbers, the most frequent first.
 */
probe_systems: Array<number>,
/**
 * The causes' ASes and then their addresses, the most frequent first.
 */
causes: Array<string>, };

/**
 * A place whose pairs are slow far more often than others are, or by far more.
 */
export type Fault = { id: string,
/**
 * How many slow pairs are put down to it. Each pair is put down to one place at most.
 */
pairs: number,
/**
 * The most that one of them loses.
 */
worst_ms: number,
/**
 * The greatest of their ratios.
 */
worst_ratio: number, };

/**
 * The errors over all pairs of border nodes whose distance is above zero.
 */
export type Fidelity = {
/**
 * The mean of how many times too long or too short a distance is.
 */
mean_distortion: number,
/**
 * The greatest overstatement times the greatest understatement.
 */
worst_distortion: number,
/**
 * The fraction of the distances that are underestimated by more than 1%.
 */
understated: number, };

/**
 * A test on one attribute. A filter on an attribute that the data lacks hides nothing.
 */
export type Filter = { of: Items, attribute: string,
/**
 * The least number that passes.
 */
min: number | null,
/**
 * The greatest number that passes.
 */
max: number | null,
/**
 * The texts that fail.
 */
hidden: Array<string>,
/**
 * If it is given, every other text fails too, and so does an item that has none.
 */
only?: Array<string>, };

/**
 * What stands out in a manifold. Each list has the worst first, and equal items in order of their ids.
 */
export type Findings = {
/**
 * In a frame of a series, the pairs whose RTT departs most from its baseline.
 */
changes: Array<Change>,
/**
 * How many pairs changed, listed or not.
 */
changed_pairs: number,
/**
 * The edges of most negative Ollivier-Ricci curvature, with those that are robust to the threshold first.
 */
bridges: Array<Bridge>,
/**
 * The pairs of greatest residual delay.
 */
detours: Array<Detour>,
/**
 * The triangle inequality violations that would gain most from a relay.
 */
violations: Array<Violation>,
/**
 * How many pairs violate the triangle inequality, by however little, listed or not.
 */
violating_pairs: number,
/**
 * The detours that are above the margin. `None` in a result of the first release, as is the next.
 */
clear_detours: SlowPairs | null,
/**
 * The triangle inequality violations that are above the margin.
 */
clear_violations: SlowPairs | null,
/**
 * Every place whose delays contradict its position.
 */
mislocated: Array<Mislocated>,
/**
 * Every node that had no position, and was placed from its neighbours.
 */
unlocated: Array<Named>, };

export type FindingsQuery = { "kind": "slow-pairs", violations: boolean, place: string | null, by_ratio: boolean, };

/**
 * A manifold's findings, with the names that they need.
 */
export type FindingsReport = {
/**
 * `None` in a preview.
 */
findings: Findings | null,
/**
 * The id and label of each place. A cluster's label says how many other places it stands for.
 */
labels: Array<[string, string]>,
/**
 * The id of each member that gave a cluster an RTT, and its label with that id.
 */
members: Array<[string, string]>,
/**
 * The snapshot of a series that the findings are about.
 */
snapshot: number, };

/**
 * The two predictors. Each field is `None` when too few pairs are measured, and in a preview.
 */
export type Fit = {
/**
 * The R² of `great_circle` on the pairs that it was fitted to.
 */
great_circle_r2: number | null,
/**
 * The R² of `geodesic`, with any access delays, on the pairs that it was fitted to.
 */
geodesic_r2: number | null,
/**
 * Predicts milliseconds from [`Pair::great_circle_km`].
 */
great_circle: Line | null,
/**
 * Predicts milliseconds from [`Pair::geodesic`].
 */
geodesic: Line | null,
/**
 * The cross-validation scores. In a series, every frame has those of the median RTTs.
 */
held_out: HeldOut | null, };

/**
 * What the surface is fitted to.
 */
export type Fitting = "curvature" | "latency";

/**
 * The map from the places' coordinates to the mesh's unit square, which is centred on the origin:
 * `(x, y) = scale · (p − centre)`. For geographic places `p` is Mercator's
 * `(longitude / 360, ln tan(π/4 + latitude · π/360) / 2π)`; in the plane it is the position itself.
 */
export type Frame = {
/**
 * Whether `p` is a Mercator position or a position in the plane.
 */
coordinates: Coordinates,
/**
 * The `p` at the middle of the mesh.
 */
centre: [number, number],
/**
 * Mesh units for one unit of `p`.
 */
scale: number,
/**
 * Unless 0, Mercator's map is bent into Lambert's conformal conic with this constant `n`. With
 * `(u, v) = 2πn · (p − centre)`, then `(x, y) = scale · (e⁻ᵛ sin u, 1 − e⁻ᵛ cos u) / 2πn`.
 */
cone: number,
/**
 * On the globe none of this applies: `(x, y)` is `(longitude, latitude) / 360`.
 */
globe: boolean, };

/**
 * A geometry that has been tried.
 */
export type GeometryCandidate = { geometry: Space, quality: Quality,
/**
 * An SVG picture, unless only the quality is known.
 */
thumbnail: string | null, };

/**
 * The predictors' scores under 4-fold cross-validation over the measured pairs.
 *
 * The curvature fit refits only the regression for each fold. All pairs shaped its surface, so its `geodesic` is
 * not a true held-out score. The latency fit refits the surface too, but by default chooses λ on the same folds,
 * so its score is slightly optimistic.
 */
export type HeldOut = {
/**
 * How many pairs were held out, a quarter of all at a time.
 */
pairs: number,
/**
 * The score of the geodesic, with access delays if the settings ask for them.
 */
geodesic: Score,
/**
 * The score of a baseline that is linear in the great-circle distance.
 */
great_circle: Score,
/**
 * The score of that baseline with an access delay for each place.
 */
great_circle_with_access_delays: Score,
/**
 * A sentence that says which predictor has the lowest RMSE, by how much, and with what uncertainty.
 */
verdict: string,
/**
 * The predictor that the verdict names as the best, or the two that it cannot tell apart.
 */
best: Array<PredictorKind>, };

/**
 * Counts in equal bins from 0. The last also has all that lie beyond it.
 */
export type Histogram = {
/**
 * The end of the last bin.
 */
high: number, counts: Array<number>, };

/**
 * A map of the hyperbolic plane. The shader knows these by their order.
 */
export type HyperbolicModel = "poincare" | "klein" | "half-plane";

/**
 * Nodes or edges.
 */
export type Items = "nodes" | "edges";

/**
 * A sample of a mark.
 */
export type Key = { label: string,
/**
 * As `#rrggbb`.
 */
color: string, shape: Shape,
/**
 * A dot's radius or a line's width, in CSS pixels.
 */
size: number, };

/**
 * How landmarks are chosen.
 */
export type LandmarkChoice = "random" | "max-min";

/**
 * One block of the legend. Parts that are empty are left out.
 */
export type Legend = { title: string,
/**
 * The stops of a colour bar, from left to right, as `#rrggbb`.
 */
ramp: Array<string>,
/**
 * Labels that are evenly spaced under the bar, from end to end.
 */
ticks: Array<string>,
/**
 * Samples with their meanings.
 */
keys: Array<Key>,
/**
 * A line of small print.
 */
note: string,
/**
 * Whether it explains the marks of a selection, and so comes and goes with that.
 */
is_of_selection: boolean, };

/**
 * A fitted line: `delay = intercept + slope · distance`.
 */
export type Line = {
/**
 * Milliseconds for a unit of distance.
 */
slope: number,
/**
 * The delay at distance 0, in milliseconds.
 */
intercept: number, };

/**
 * A line of a list in a panel, which selects an item.
 */
export type ListEntry = {
/**
 * The id of the item.
 */
id: string, title: string,
/**
 * The one number that is shown beside the title, with its unit.
 */
value: string,
/**
 * A line of small print.
 */
note: string, };

/**
 * A named position on the Earth.
 */
export type Location = {
/**
 * The city with its state and country, or else the coordinates.
 */
name: string, latitude: number, longitude: number, };

/**
 * `total = curvature + λ · smoothness`. All are 0 in a preview that comes before the curvatures.
 */
export type Loss = {
/**
 * The mismatch between Gaussian and Ollivier-Ricci curvature along the edges.
 */
curvature: number,
/**
 * The variation of the principal curvatures.
 */
smoothness: number,
/**
 * The weighted sum of the two terms.
 */
total: number, };

/**
 * A surface fitted to a network's curvature or to its delays, with the predictions that it makes.
 */
export type Manifold = {
/**
 * Always `geodesica/manifold`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The settings in force, with those chosen from the data filled in.
 */
settings: UsedSettings,
/**
 * How `x` and `y` relate to the places' own coordinates.
 */
frame: Frame,
/**
 * One for each cluster, from west to east.
 */
places: Array<ManifoldPlace>,
/**
 * The places that could not be used, each with the reason.
 */
dropped: Array<Dropped>,
/**
 * The residual graph.
 */
edges: Array<ManifoldEdge>, mesh: Mesh,
/**
 * The terms of the paper's loss, without the ridge penalty. The latency fit does not minimise them.
 */
loss: Loss,
/**
 * Every pair of places, measured or not. Empty in a preview.
 */
pairs: Array<Pair>,
/**
 * How well each predictor fits the measured pairs.
 */
fit: Fit,
/**
 * Bridges, detours, triangle inequality violations and mislocated places. Empty in a preview.
 */
findings: Findings, };

/**
 * An edge of the residual graph.
 */
export type ManifoldEdge = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The minimum measured RTT; `None` in a graph without delays.
 */
rtt_ms: number | null,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string],
/**
 * `rtt_ms` less the RTT at the reference speed along the great circle.
 */
residual_ms: number | null,
/**
 * The Ollivier-Ricci curvature with idleness 0, unless the input gave its own.
 */
curvature: number, };

/**
 * A cluster of places, under the id and position of its representative.
 */
export type ManifoldPlace = {
/**
 * The id of the cluster's representative.
 */
id: string,
/**
 * The representative's label, as the data spells it.
 */
label: string,
/**
 * What the map calls the cluster, where that is not `label`: usually its city.
 */
name?: string,
/**
 * The latitude in degrees; `None` in the plane.
 */
latitude: number | null,
/**
 * The longitude in degrees; `None` in the plane.
 */
longitude: number | null,
/**
 * The eastward mesh coordinate.
 */
x: number,
/**
 * The northward mesh coordinate.
 */
y: number,
/**
 * The ids of all its places, the representative included.
 */
members: Array<string>,
/**
 * The label of each member, if there are several. A result of the first release has none.
 */
member_labels?: Array<string>,
/**
 * The place's access delay, relative to that of the best-connected place. `None` without access delays.
 */
access_ms: number | null, };

export type ManifoldQuery = { "kind": "scatter" } | { "kind": "history", ids: Array<string>, } | { "kind": "sweep-tile", settings: ManifoldSettings, threshold_ms: number, };

/**
 * The state of a manifold.
 */
export type ManifoldReport = {
/**
 * The settings in force, with the defaults that were chosen from the data.
 */
settings: UsedSettings,
/**
 * Whether the places are on the Earth, and not in a plane.
 */
geographic: boolean,
/**
 * The number of vertices along a side of the mesh.
 */
grid: number,
/**
 * The exaggeration of the display heights, before the style's own factor.
 */
exaggeration: number,
/**
 * The number of places after clustering.
 */
places: number,
/**
 * The number of pairs within the threshold.
 */
edges: number, dropped: Array<Dropped>,
/**
 * What was assumed or doubted under the settings in force.
 */
assumptions: Array<Assumption>,
/**
 * How well the great circle and the geodesic predict the RTTs.
 */
fit: Fit,
/**
 * The distribution of the pairs' residual delays, if there are any.
 */
residuals: Histogram | null,
/**
 * The thresholds of the sweep, in milliseconds.
 */
sweep: Array<number>,
/**
 * What the panels of the map's layers show.
 */
layers: MapLayerPanels, };

/**
 * The `geodesica/manifold-series` result.
 */
export type ManifoldSeries = {
/**
 * Always `geodesica/manifold-series`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The frames, in order of time.
 */
frames: Array<SeriesFrame>, };

/**
 * The settings of a manifold.
 */
export type ManifoldSettings = {
/**
 * Pairs whose residual delay is at most this become edges. `None` chooses it from the data.
 */
threshold_ms: number | null,
/**
 * Places nearer than this are merged by single linkage; 0 merges none. `None` merges each city: the places within
 * 80 km of a better-known one, or within another radius if that does not suit the data.
 */
cluster_km: number | null,
/**
 * Vertices along a side of the map. The globe's mesh grows with it.
 */
grid: number,
/**
 * The regularisation weight λ. `None` is the paper's 0.002 for the curvature fit, and is chosen by
 * cross-validation for the latency fit.
 */
smoothness: number | null,
/**
 * What the surface is fitted to.
 */
fit: Fitting,
/**
 * Whether the prediction adds a fitted access delay for each place.
 */
access_delays: boolean,
/**
 * `None` is the map, unless the places span more than it can show, or lie near a pole.
 */
base: Base | null,
/**
 * The reference speed. `None` is light in fibre or, for travel times, the speed of the fastest.
 */
speed_km_per_s: number | null,
/**
 * Whether the pairs that violate the triangle inequality are left out of the graph and the fit.
 */
without_violations: boolean,
/**
 * The ids or labels of places whose positions are right. None is dropped for an impossibly low RTT: the other
 * end of that RTT is dropped instead.
 */
keep: Array<string>,
/**
 * Which of the dataset's snapshots to use, counted from 0.
 */
snapshot: number,
/**
 * Whether an unset clustering distance and threshold are chosen as the first release chose them. Sessions and
 * links that it stored have this set, and so keep their pictures.
 */
first_defaults: boolean, };

export type MapLayerPanels = { backbone?: BackbonePanel, findings?: FindingsReport, plan?: PlanPanel, prediction?: PredictionPanel, };

export type MatchStatus = "region" | "city" | "approximate" | "ambiguous" | "contradicted" | "unknown" | "corrected";

/**
 * What the cells of a matrix mean.
 */
export type MatrixKind = "adjacency" | "distances" | "delays";

/**
 * Further measures of a layout's quality. A pair's drawn distance is taken at the result's `scale`.
 */
export type Measures = {
/**
 * NE: 1 less the mean Jaccard index of the nodes within two edges of a node, and equally many nearest to it.
 */
neighbourhood_error: number,
/**
 * CD: the stress between the centres of clusters. Only in Euclidean space, and with at least three clusters.
 */
cluster_distance: number | null,
/**
 * The mean symmetric pair distortion: the longer of a pair's two distances over the shorter.
 */
pair_distortion: number,
/**
 * The greatest symmetric pair distortion.
 */
worst_pair_distortion: number,
/**
 * The fraction of the pairs whose symmetric distortion is over 1.3.
 */
distorted_pairs: number,
/**
 * The 5th, 25th, 50th, 75th and 95th percentiles of the directional relative error.
 */
directional_error: [number, number, number, number, number], };

/**
 * Heights over a square grid. Vertex `i · grid + j` is at `x = i/(grid−1) − ½`, `y = j/(grid−1) − ½`,
 * and each cell is cut along `(i, j)`–`(i+1, j+1)`. Or heights over the unit sphere, in the order of `vertices`.
 */
export type Mesh = {
/**
 * Vertices along a side. The globe is an icosahedron with each edge cut into `12 + ⌊grid / 4⌋`.
 */
grid: number,
/**
 * The optimised heights. Every number in the result comes from these.
 */
heights: Array<number>,
/**
 * The heights post-processed for display: scaled by `exaggeration`, and 0 far from the network. For the
 * latency fit they equal `heights`.
 */
display_heights: Array<number>,
/**
 * How many times taller the relief of `display_heights` is than that of `heights`.
 */
exaggeration: number,
/**
 * On the globe, each at `1 + height` from the centre, with `z` to the north and `x` to longitude 0.
 */
vertices?: Array<[number, number, number]>,
/**
 * On the globe, the triangles, counter-clockwise from outside.
 */
faces?: Array<[number, number, number]>, };

/**
 * A cause, with the file and line that it concerns when there are any.
 */
export type Message = {
/**
 * The name of the file, as the user gave it.
 */
file: string | null,
/**
 * Counted from 1, as in an editor.
 */
line: number | null,
/**
 * What is wrong and, where possible, how to fix it. Starts in lower case, ends with no full stop.
 */
cause: string,
/**
 * An example of a command-line flag that could resolve the problem, by saying how to read the table
 * `file`.
 */
flag: string | null, };

/**
 * How the layout is computed.
 */
export type Method = "sgd" | "sparse" | "smacof" | "classical" | "landmark" | "big-bang" | "lgs" | "tangent" | "projection";

/**
 * One method's errors on hidden delays.
 */
export type MethodScore = { method: PredictionMethod,
/**
 * The mean squared error.
 */
mse_ms2: number,
/**
 * The median absolute error.
 */
median_error_ms: number, };

/**
 * What a user can choose.
 */
export type MirrorSettings = {
/**
 * The ids of the mirrors [default: random nodes]
 */
mirrors: Array<string>,
/**
 * How many mirrors to take, if they are not named
 */
count: number,
/**
 * How many nodes are tracers, which measure distances
 */
tracers: number,
/**
 * Which nodes become tracers
 */
placement: TracerPlacement,
/**
 * How many of its nearest tracers measure each node [default: all]
 */
measurements: number | null,
/**
 * The dimensions of the space that the nodes are placed in
 */
dimensions: number,
/**
 * Use the embedding's estimate only where it is below this fraction of the shortest path through the tracers
 */
threshold: number, };

/**
 * A place that is probably not where it is said to be.
 */
export type Mislocated = {
/**
 * The place's id in the input.
 */
id: string, label: string,
/**
 * The claimed latitude, in degrees; `None` in the plane.
 */
latitude: number | null,
/**
 * The claimed longitude, in degrees; `None` in the plane.
 */
longitude: number | null,
/**
 * Eastward, in mesh coordinates. It may lie beyond the mesh.
 */
x: number,
/**
 * Northward, in mesh coordinates. It may lie beyond the mesh.
 */
y: number,
/**
 * False for a place of a series that has impossible RTTs in most snapshots that measured it, but not in most
 * of all.
 */
dropped: boolean,
/**
 * How many of its RTTs are lower than the reference speed allows.
 */
impossible: number,
/**
 * The other end of the RTT that is too low by most.
 */
witness: Named,
/**
 * The RTT to the witness.
 */
rtt_ms: number,
/**
 * The lowest RTT to the witness that the reference speed allows.
 */
least_ms: number,
/**
 * The witness, if it could as well be dropped instead. It is a suspect too, but stays.
 */
tied_with: Array<Named>, };

/**
 * How a name without coordinates was placed.
 */
export type NameMatch = { id: string, status: MatchStatus,
/**
 * Where it was put, if anywhere.
 */
location: Location | null,
/**
 * What else the name may mean, the likeliest first.
 */
alternatives: Array<Location>, };

/**
 * A place of the input, which need not be one of the manifold's.
 */
export type Named = {
/**
 * The place's id in the input.
 */
id: string, label: string, };

/**
 * Two numbers for each node.
 */
export type NodePlot = {
/**
 * Each node's id, x and y. A large graph is sampled evenly.
 */
points: Array<[string, number, number]>,
/**
 * The rank correlation over all nodes.
 */
correlation: number | null, };

/**
 * A kind of file to export.
 */
export type Output = "svg" | "legend" | "glb" | "csv" | "edges-csv" | "graphml" | "pairs-csv" | "findings-csv" | "backbone-json" | "backbone-csv" | "affected-csv" | "prediction-json" | "prediction-csv" | "plan-json" | "plan-csv";

/**
 * One packet's fate.
 */
export type Packet = {
/**
 * How many hops it made.
 */
hops: number,
/**
 * How many hops a shortest path has, if there is one.
 */
shortest_hops: number | null,
/**
 * The label of the node where it is lost, unless it arrives.
 */
stuck_at: string | null, };

/**
 * Two places, and the delay between them.
 */
export type Pair = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The minimum measured RTT, if the pair was measured.
 */
rtt_ms: number | null,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string],
/**
 * The great-circle distance or, in the plane, the straight one.
 */
great_circle_km: number,
/**
 * The length of the shortest path on the optimised surface, in mesh units; on the globe, in radii.
 */
geodesic: number,
/**
 * The prediction from `geodesic` and any access delays; `None` when too few pairs are measured to fit a line.
 */
predicted_ms: number | null, };

/**
 * A pair of places, with its least RTT.
 */
export type PairDelay = { source: string, target: string, rtt_ms: number, };

/**
 * A pair's RTT in each snapshot, in milliseconds.
 */
export type PairHistory = { labels: [string, string],
/**
 * The minimum of the two places' own measurements.
 */
measured: Array<number | null>,
/**
 * The least RTT between their clusters, with the members that gave it. Empty if those are always the two places.
 */
least: Array<[number, string] | null>,
/**
 * What the geodesic predicts.
 */
predicted: Array<number | null>, };

/**
 * What some unfinished work has found so far.
 */
export type PartialResult<T> = { found: T,
/**
 * The finished fraction, or `None` once all is done.
 */
progress: number | null, };

/**
 * The period modulo which times are compared.
 */
export type Period = "absolute" | "day" | "week";

/**
 * A place, with the median RTT of its pairs.
 */
export type PlaceDelay = { id: string, rtt_ms: number,
/**
 * How many places it was measured against.
 */
pairs: number, };

export type PlaceSuggestion = {
/**
 * What the settings call it.
 */
name: string, title: string,
/**
 * Whether it has delays of its own.
 */
measured: boolean, };

export type PlanAnswer = {
/**
 * The headline, and then what it rests on.
 */
summary: Array<string>,
/**
 * Why some of the settings' names were skipped.
 */
skipped: Array<string>,
/**
 * The demand in force, which is never `automatic`.
 */
demand: DemandSource,
/**
 * Names the places that lack a number for it.
 */
demand_warning: string | null, candidates: number,
/**
 * Whether the search proved that no other additions do better.
 */
optimal: boolean, before: PlanOutcome, sites: Array<PlanSiteRow>,
/**
 * The best plan for each number of additions.
 */
gains: Array<PlanGainRow>, };

export type PlanGainRow = {
/**
 * The labels of the additions.
 */
added: Array<string>, outcome: PlanOutcome, };

/**
 * How well some sites serve the demand.
 */
export type PlanOutcome = {
/**
 * The fraction of the demand that is within the budget, if there is one.
 */
covered: number | null,
/**
 * The mean delay, weighted by demand. `None` without a site.
 */
mean_ms: number | null, };

/**
 * There is one while a plan is asked for.
 */
export type PlanPanel = {
/**
 * The settings in force, which for a result file are its own until the user changes one.
 */
settings: PlanSettings,
/**
 * The places' columns that could be the demand.
 */
columns: Array<string>,
/**
 * Why there is no plan.
 */
problem: string | null,
/**
 * `None` until it is known.
 */
answer: PlanAnswer | null, };

export type PlanQuery = { "kind": "read-candidates", name: string, bytes: Array<number>, };

/**
 * The settings of a plan. A place is named by its id, its label, a name in the gazetteer, or `LAT,LON`.
 */
export type PlanSettings = {
/**
 * Whether the map shows the plan. `None` shows it if it has any site or addition.
 */
shown: boolean | null,
/**
 * Today's sites.
 */
sites: Array<string>,
/**
 * How many sites to add.
 */
add: number,
/**
 * The additions that the user has chosen. They count towards `add`.
 */
pinned: Array<string>,
/**
 * The budget of delay. With `None` the plan minimises the mean delay.
 */
within_ms: number | null, demand: DemandSource, among: Among,
/**
 * The user's own candidates, which are used if `among` says so.
 */
candidates: Array<CandidateSite>, };

export type PlanSiteRow = {
/**
 * What the settings call it, or would.
 */
name: string,
/**
 * The id of its node.
 */
id: string, label: string, role: SiteRole,
/**
 * As `#rrggbb`.
 */
color: string,
/**
 * Whether it has delays of its own.
 */
measured: boolean,
/**
 * The fraction of the demand for which it is the nearest site.
 */
share: number, if_lost: PlanOutcome, };

/**
 * A way to predict delays.
 */
export type PredictionMethod = "gaussian-process" | "great-circle" | "vivaldi" | "surface";

/**
 * There is one whenever the data is of a kind that delays can be predicted from.
 */
export type PredictionPanel = {
/**
 * The name of the origin in force, while the layer is on.
 */
origin: string | null,
/**
 * Why nothing is shown from that origin.
 */
problem: string | null,
/**
 * What the origin sees, in a sentence or two.
 */
answer: string | null,
/**
 * The places that are nearest to it.
 */
nearest: Array<ListEntry>,
/**
 * `None` unless a prediction or a plan is shown.
 */
validation: ValidationReport | null,
/**
 * Why the answer deserves less trust than its intervals suggest.
 */
caveat: string | null,
/**
 * Whether the surface has been tried for the validation.
 */
has_tried_surface: boolean, };

export type PredictionQuery = { "kind": "predict", x: number, y: number, reach: number, };

/**
 * The settings of the predictor, which a plan uses too.
 */
export type PredictionSettings = {
/**
 * The place from which the map shows delay: an id, a label, a name in the gazetteer, or `LAT,LON`. An empty name
 * shows none, not even that of an opened result.
 */
origin: string | null,
/**
 * Whether the validation scores the latency fit's surface too. `None` does so if that is quick.
 */
scores_surface: boolean | null,
/**
 * The seed of the validation's splits.
 */
seed: number, };

/**
 * A predictor, by the name of its score in [`HeldOut`].
 */
export type PredictorKind = "geodesic" | "great_circle" | "great_circle_with_access_delays";

/**
 * A source, as results describe it.
 */
export type Probe = {
/**
 * The probe's id in the data.
 */
id: string,
/**
 * A name for people, such as the city.
 */
label: string | null,
/**
 * The probe's public address.
 */
address: string | null,
/**
 * The autonomous system that hosts it.
 */
asn: number | null,
/**
 * The latitude in degrees.
 */
latitude: number | null,
/**
 * The longitude in degrees.
 */
longitude: number | null, };

/**
 * A probe with its traceroutes.
 */
export type ProbeRoutes = { probe: Probe,
/**
 * The time of each traceroute.
 */
times: Array<number>,
/**
 * An index into the result's `paths` for each traceroute.
 */
paths: Array<number>,
/**
 * The RTT to the target, for each traceroute that reached it.
 */
rtt_ms: Array<number | null>,
/**
 * The times at which the route had changed, load balancing apart.
 */
changes: Array<number>, };

/**
 * How the plane of a drawing lies in the space.
 */
export type Projection = {
/**
 * The point of the drawing that goes to the origin.
 */
centre: [number, number],
/**
 * The length in the space, near the origin, of one unit of the drawing.
 */
factor: number, };

/**
 * Means over pairs of nodes, with `r` = drawn distance / graph distance, each at its own best factor `s`.
 */
export type Quality = {
/**
 * The mean of `(s·r − 1)²`.
 */
stress: number,
/**
 * The mean of `|s·r − 1|`.
 */
distortion: number, };

/**
 * What can differ between frames.
 */
export type Quantity = "delay" | "height";

/**
 * How to read a set of files. The default guesses everything. It is stored in session files.
 */
export type ReadOptions = {
/**
 * Options by the table's name: that of its file, or `book.xlsx[Sheet]` for a workbook of several sheets.
 */
tables: { [key in string]: TableOptions },
/**
 * Whether a table of nodes puts a graph's nodes in the order of its rows, which changes the layout. Sessions and
 * links that were stored without this field were read so.
 */
rows_order_nodes?: boolean,
/**
 * Whether names are left unplaced, ids unlabelled and units as they were assumed. Sessions and links that were stored without this field were
 * read so.
 */
skips_gazetteer?: boolean,
/**
 * The latitude and longitude that the user has given some places, by their ids; or none, to leave a place out.
 */
places?: { [key in string]: [number, number] | null }, };

/**
 * How a cluster is drawn.
 */
export type RegionShape = "none" | "countries" | "bubbles" | "lines";

/**
 * Which clusters to draw, and how.
 */
export type RegionStyle = {
/**
 * How a picture shows clusters [default: only a GMap file's, with its own polygons if it is projected]
 */
shape: RegionShape | null,
/**
 * The node attribute whose values are the clusters [default: the likeliest]
 */
by: string | null, };

/**
 * What goes with each picture.
 */
export type Report = {
/**
 * The view that was asked for, or the default for the data.
 */
asked: View,
/**
 * The view on screen, which is never `auto`.
 */
shown: View,
/**
 * Whether the result came from a file.
 */
stored: boolean,
/**
 * Whether the picture is a diagram, which is drawn anew for each viewport, and not a scene.
 */
is_diagram: boolean,
/**
 * The legends of the picture and of its selection.
 */
legends: Array<Legend>,
/**
 * The analysis's own warnings.
 */
warnings: Array<string>,
/**
 * The attributes that can colour, size and filter.
 */
columns: Array<Column>,
/**
 * The ids of the selected nodes that exist, and of the selected members of clusters.
 */
selection: Array<string>,
/**
 * If the filters hide a selected node, those under which all would be shown.
 */
admitting_filters: Array<Filter> | null,
/**
 * The inspector's facts about the selection.
 */
details: Details | null,
/**
 * In a diagram, the tooltip of the item under the pointer.
 */
hovered: Details | null,
/**
 * What can be done with the selection.
 */
actions: Array<Action>,
/**
 * What the view's own panel shows.
 */
panel: ViewPanel, };

/**
 * What a column holds.
 */
export type Role = "source" | "target" | "weight" | "delay" | "time" | "layer" | "value" | "id" | "label" | "latitude" | "longitude" | "x" | "y" | "attribute" | "skip";

/**
 * A value for each round.
 */
export type RouteCurve = {
/**
 * The id of a probe or an upstream.
 */
id: string,
/**
 * Its colour, as `#rrggbb`.
 */
color: string,
/**
 * `None` where there is no value.
 */
values: Array<number | null>, };

/**
 * Two vertices that follow each other.
 */
export type RouteEdge = {
/**
 * The id of the end nearer to the probe.
 */
source: string,
/**
 * The id of the next hop.
 */
target: string,
/**
 * How many traceroutes took this edge.
 */
traceroutes: number, };

/**
 * A vertex.
 */
export type RouteNode = {
/**
 * A unique id.
 */
id: string, kind: RouteNodeKind,
/**
 * The address of a router or the target; its name, if only that is known.
 */
address: string | null,
/**
 * The DNS name.
 */
name: string | null,
/**
 * The AS number, as a prefix table or the traceroute gives it.
 */
asn: number | null,
/**
 * The autonomous system or prefix, given or inferred.
 */
cluster: string | null,
/**
 * The target is at the origin, and a ring is 1 thick.
 */
x: number,
/**
 * The y axis points upward.
 */
y: number, };

/**
 * What a node is.
 */
export type RouteNodeKind = "target" | "probe" | "router" | "silent";

/**
 * Which routes are shown, and how.
 */
export type RouteSettings = {
/**
 * An address or a name. `None` is the target with most traceroutes.
 */
target: string | null,
/**
 * The ids of the probes. With none, all are shown or, if they are many, a sample that holds the greatest
 * events.
 */
probes: Array<string>,
/**
 * Only traceroutes between these times.
 */
span: [number, number] | null,
/**
 * The ids of the clusters whose routers are shown. `None` opens all in a small graph, and else none.
 */
open: Array<string> | null,
/**
 * The time that is shown. `None` is that at which most routes change.
 */
time: number | null, };

/**
 * The routes to one target.
 */
export type Routes = {
/**
 * Always `geodesica/routes`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The target's address. It is the first node.
 */
target: string,
/**
 * Whether times are Unix seconds, and not the order of the files.
 */
is_timed: boolean, nodes: Array<RouteNode>,
/**
 * The edges, directed towards the target.
 */
edges: Array<RouteEdge>,
/**
 * What the autonomous systems are called, by their numbers.
 */
names: { [key in number]: string },
/**
 * The distinct paths, as ids of nodes from the probe on.
 */
paths: Array<Array<string>>,
/**
 * The probes that were chosen, with their traceroutes.
 */
probes: Array<ProbeRoutes>, };

export type RoutesReport = {
/**
 * The ids of the clusters that can open.
 */
clusters: Array<string>,
/**
 * The end of each round.
 */
moments: Array<number>,
/**
 * The index of the round that is shown.
 */
moment: number,
/**
 * How many routes change in each round.
 */
changes: Array<number>,
/**
 * The routes that change in the round that is shown.
 */
changed: Array<ListEntry>,
/**
 * The RTTs of the probes that are selected or, with none, of those that have just changed.
 */
delays: Array<RouteCurve>,
/**
 * How many probes come through each upstream, from the bottom of a stream to its top.
 */
upstreams: Array<RouteCurve>,
/**
 * The lower edge of that stream.
 */
baseline: Array<number>,
/**
 * The address of the target that is shown.
 */
target: string,
/**
 * The address and the description of the targets with most traceroutes.
 */
targets: Array<[string, string]>,
/**
 * How many probes are shown, and how many there are for this target and period.
 */
probes: [number, number],
/**
 * The times of the data's first traceroute and its last.
 */
span: [number, number],
/**
 * Whether times are Unix seconds.
 */
is_timed: boolean,
/**
 * Whether clusters are autonomous systems, and not prefixes.
 */
has_asns: boolean, };

/**
 * Means over the packets between ordered pairs of nodes in the largest component.
 */
export type Routing = {
/**
 * The fraction of the packets that arrive.
 */
success_rate: number,
/**
 * The mean of one over the number of hops, with 0 for a lost packet.
 */
efficiency: number,
/**
 * The mean of the shortest path's length over the route's, with 0 for a lost packet.
 */
score: number,
/**
 * To how many nodes packets were sent, from every other. In a large graph they are a sample.
 */
targets: number, };

/**
 * Something that happened to the network.
 */
export type RoutingEvent = {
/**
 * The last time at which a path of the scope was still as before.
 */
start: number,
/**
 * The first time at which a path of the scope had changed.
 */
end: number,
/**
 * Whether the causes appeared or disappeared.
 */
type: EventType,
/**
 * The size of the scope.
 */
impact: number,
/**
 * The source and target of each path that changed.
 */
scope: Array<[string, string]>,
/**
 * The addresses that all of those paths left or took up.
 */
causes: Array<string>,
/**
 * The causes that the paths left.
 */
left: Array<string>,
/**
 * The causes, and their systems such as `AS64496`, that are neither wholly left nor wholly new: some path of
 * the scope uses one although it was left, or used it before it was taken up. Older results lack this.
 */
kept?: Array<string>,
/**
 * The median change in RTT over the scope, among the paths that reached their target both times.
 */
rtt_change_ms: number | null,
/**
 * The time by which the whole scope had been seen to change.
 */
settled: number, };

/**
 * The `geodesica/events` result.
 */
export type RoutingEvents = {
/**
 * Always `geodesica/events`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The events, in order of time.
 */
events: Array<RoutingEvent>,
/**
 * The times of the first traceroute and the last.
 */
span: [number, number],
/**
 * Whether times are Unix seconds, and not the order of the files.
 */
is_timed: boolean,
/**
 * The probes in the scope of some event, whatever its impact.
 */
probes: Array<Probe>,
/**
 * The autonomous system of each cause that has one.
 */
systems: { [key in string]: number }, };

/**
 * A pair of nodes in the plot of measured against predicted RTT, or in the Shepard diagram.
 */
export type ScatterPoint = { ids: [string, string],
/**
 * The measured RTT, or the distance in the graph.
 */
given: number,
/**
 * What the geodesic predicts for `given`.
 */
drawn: number,
/**
 * The baseline: the RTT that the great circle predicts.
 */
rival: number | null, };

/**
 * The errors of one predictor.
 */
export type Score = {
/**
 * The root-mean-square error (RMSE).
 */
rms_ms: number,
/**
 * The median absolute error.
 */
median_ms: number,
/**
 * R²: the fraction of the RTTs' variance that the predictor explains.
 */
r2: number, };

/**
 * The separator between the cells of a row.
 */
export type Separator = "tab" | "semicolon" | "comma" | "bar" | "space";

/**
 * The manifold of one snapshot.
 */
export type SeriesFrame = {
/**
 * In Unix seconds; `None` when the snapshots have only names.
 */
time: number | null,
/**
 * The file's name, or the value of its time column.
 */
name: string,
/**
 * The manifold, with only the places that this snapshot measured.
 */
manifold: Manifold, };

/**
 * A finished series, snapshot by snapshot.
 */
export type SeriesHistory = {
/**
 * How many pairs depart from their baseline RTT.
 */
changed_pairs: Array<number>,
/**
 * The two places that were asked for, if any snapshot has both.
 */
pair: PairHistory | null, };

/**
 * The form of a [`Key`].
 */
export type Shape = "dot" | "ring" | "line" | "dashes";

/**
 * A point in the course of a Big-Bang Simulation.
 */
export type Simulation = {
/**
 * How often the forces have been computed.
 */
steps: number,
/**
 * The phase, from 1 to 4.
 */
phase: number,
/**
 * For a frame before the end: the radius, along the first two axes, that holds the whole simulation.
 */
reach?: number | null, };

export type SiteRole = "existing" | "pinned" | "added";

/**
 * A pair that is clearly slower than it could be.
 */
export type SlowPair = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The measured RTT.
 */
rtt_ms: number,
/**
 * What it could be: the RTT at the reference speed or, for a violation, that via the relay.
 */
reference_ms: number,
/**
 * `rtt_ms` over `reference_ms`.
 */
ratio: number,
/**
 * For a violation, the id of the best third place.
 */
relay: string | null,
/**
 * The id of the end that is at fault, if either is.
 */
at_fault: string | null,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string],
/**
 * Likewise for the RTT from the source to the relay.
 */
first_leg_between?: [string, string],
/**
 * Likewise for the RTT from the relay to the target.
 */
second_leg_between?: [string, string], };

/**
 * All the detours, or all the triangle inequality violations, that are above the margin.
 */
export type SlowPairs = {
/**
 * How many there are, listed or not.
 */
pairs: number,
/**
 * Those that lose most milliseconds.
 */
by_ms: Array<SlowPair>,
/**
 * Those of the greatest ratio.
 */
by_ratio: Array<SlowPair>,
/**
 * Every place at fault, the worst first.
 */
places: Array<Fault>, };

/**
 * A snapshot on the timeline.
 */
export type SnapshotLabel = {
/**
 * In Unix seconds.
 */
time: number | null,
/**
 * What a snapshot without a time is called.
 */
name: string, };

/**
 * The spaces that a graph is drawn in. Their curvature is 0 or ±1.
 */
export type Space = "euclidean" | "hyperbolic" | "spherical" | "toroidal";

/**
 * The reference speed that delays are compared with, when that is not the RTT of light in fibre.
 */
export type Speed = {
/**
 * The speed along the great circle.
 */
km_per_s: number,
/**
 * Whether the delays are one-way travel times, and not RTTs.
 */
one_way: boolean, };

/**
 * A map of the sphere. The shader knows these by their order.
 */
export type SphereModel = "orthographic" | "stereographic" | "equal-earth";

/**
 * Data, settings, view, camera and selection.
 */
export type State = { data: Data,
/**
 * `None` is the default view for the data.
 */
view: View | null, manifold: ManifoldSettings, backbone: BackboneSettings, prediction: PredictionSettings, plan: PlanSettings,
/**
 * In a series, what the difference view shows. `None` turns it off.
 */
difference: DifferenceSettings | null,
/**
 * Its `geometry` is not read, since `view` decides that.
 */
embedding: EmbeddingSettings,
/**
 * Which application of an embedding is shown, with its settings.
 */
uses: ApplicationSettings,
/**
 * These also choose the traceroutes whose upstreams a streamgraph shows.
 */
routes: RouteSettings, events: EventSettings, stream: StreamSettings,
/**
 * In a streamgraph, the name of the one layer to show.
 */
isolated: string | null, anchored: AnchoredSettings,
/**
 * Whether `stream` and `anchored` apply to a result that is opened as a file even when they are the defaults,
 * which otherwise stand for the result's own settings.
 */
overrides_result: boolean, style: Style,
/**
 * `None` fits the picture to the viewport.
 */
camera: Camera | null,
/**
 * The ids of the selected nodes.
 */
selection: Array<string>, };

/**
 * Layers stacked on a baseline.
 */
export type Stream = {
/**
 * Always `geodesica/stream`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The times, distinct and ascending.
 */
times: Array<number>,
/**
 * Whether the times are Unix seconds, and not plain numbers such as years.
 */
are_dates: boolean,
/**
 * What the values measure.
 */
quantity: string,
/**
 * The lower boundary of the lowest layer at each time.
 */
baseline: Array<number>,
/**
 * The layers, from bottom to top.
 */
layers: Array<StreamLayer>,
/**
 * The total weighted 1-norm wiggle, whichever baseline was asked for.
 */
wiggle: number,
/**
 * The settings that gave this result.
 */
settings: StreamSettings, };

/**
 * What the lowest layer rests on.
 */
export type StreamBaseline = "one-norm" | "two-norm" | "centred" | "flat";

/**
 * One band of a streamgraph.
 */
export type StreamLayer = { name: string,
/**
 * One for each time, finite and at least zero.
 */
values: Array<number>, };

/**
 * How the layers are stacked.
 */
export type StreamOrder = "two-opt" | "best-first" | "onset" | "inside-out" | "given";

export type StreamReport = {
/**
 * What the layers measure.
 */
quantity: string,
/**
 * The settings in force, which in a stored result are its own.
 */
settings: StreamSettings,
/**
 * The wiggle, as a fraction of that of the file's order on a flat baseline.
 */
calm: number | null,
/**
 * For a stream of upstreams, the traceroutes that it counts.
 */
traceroutes: TracerouteChoice | null, };

/**
 * The same series and settings give the same streamgraph.
 */
export type StreamSettings = {
/**
 * What the lowest layer rests on.
 */
baseline: StreamBaseline,
/**
 * How the layers are stacked.
 */
order: StreamOrder,
/**
 * The seed of the shuffles of [`StreamOrder::TwoOpt`].
 */
seed: number, };

/**
 * All that is needed to run a study and to score it.
 */
export type Study = {
/**
 * Always `geodesica/study`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * Responses name their study by this. It follows from everything but the setup.
 */
id: string,
/**
 * The part that may be edited.
 */
setup: StudySetup,
/**
 * What the rest was made from.
 */
design: StudyDesign,
/**
 * Ordered by graph, then task, then instance.
 */
questions: Array<StudyQuestion>,
/**
 * Practice items, one for each task and condition. Participants are told their answers.
 */
training: Array<StudyQuestion>,
/**
 * The blocks of each participant in a full rotation.
 */
sequences: Array<Array<StudyBlock>>,
/**
 * The graphs of `questions`, by name.
 */
graphs: { [key in string]: StudyGraph },
/**
 * The graphs of `training`, by name.
 */
training_graphs: { [key in string]: StudyGraph }, };

/**
 * The questions that a participant gets in one condition.
 */
export type StudyBlock = {
/**
 * The space that they are drawn in.
 */
condition: Space,
/**
 * Indices into the study's questions, in the order in which they are asked.
 */
questions: Array<number>, };

/**
 * One of a question's options.
 */
export type StudyChoice = number | string;

/**
 * What a question about size asks for.
 */
export type StudyCounted = "nodes" | "edges";

/**
 * The defaults are the dissertation's design.
 */
export type StudyDesign = {
/**
 * Every participant sees each, in a block of its own.
 */
conditions: Array<Space>,
/**
 * The graphs to generate, beside any of the user's.
 */
generated: Array<StudyFamily>,
/**
 * What is asked about each graph.
 */
tasks: Array<StudyTask>,
/**
 * How many of the tasks one participant gets.
 */
tasks_each: number,
/**
 * Questions for each graph and task; at least one for each condition, so that nobody meets one twice.
 */
instances: number,
/**
 * How stimuli are drawn.
 */
look: StudyLook,
/**
 * The seed of every random choice.
 */
seed: number, };

/**
 * Something that a participant did.
 */
export type StudyEvent = {
/**
 * Whole milliseconds from the first drawn frame.
 */
t: number, } & ({ "type": "grab", x: number, y: number, } | { "type": "pan", x: number, y: number, pinch: number, } | { "type": "zoom", x: number, y: number, factor: number, } | { "type": "release" } | { "type": "hover", node: string | null, } | { "type": "recenter", x: number, y: number, node: string | null, } | { "type": "reset" } | { "type": "resize", width: number, height: number, animated: boolean, } | { "type": "blur" } | { "type": "focus" } | { "type": "choose", option: StudyChoice, });

/**
 * A kind of graph that a study can generate.
 */
export type StudyFamily = "plane-small" | "plane-large" | "mesh" | "hyperbolic-small" | "hyperbolic-large" | "tree" | "sphere-small" | "sphere-large" | "dodecahedron" | "torus-small" | "torus-large";

/**
 * A closing question, which may be left blank.
 */
export type StudyField = { text: string,
/**
 * With none, the answer is free text.
 */
options: Array<string>, };

/**
 * A simple undirected graph, with a frozen layout for each condition.
 */
export type StudyGraph = {
/**
 * The nodes' ids.
 */
nodes: Array<string>,
/**
 * Pairs of ids.
 */
edges: Array<[string, string]>,
/**
 * A layout for each condition.
 */
layouts: Array<StudyLayout>, };

/**
 * Something that a participant may do to a stimulus.
 */
export type StudyInteraction = "hover" | "pan" | "zoom" | "recenter" | "reset";

/**
 * Where a graph's nodes are in one space.
 */
export type StudyLayout = {
/**
 * The space, which says how to read `coordinates`.
 */
geometry: Space,
/**
 * In the order of the graph's nodes.
 */
coordinates: Array<Array<number>>,
/**
 * The two vectors by which a torus repeats.
 */
periods?: [[number, number], [number, number]],
/**
 * The distortion of these coordinates, as defined for an embedding's quality.
 */
distortion: number, };

/**
 * How stimuli are drawn.
 */
export type StudyLook = "clear" | "dissertation";

/**
 * A task about one graph.
 */
export type StudyQuestion = {
/**
 * Its graph, task and number, with dots between.
 */
id: string,
/**
 * The name of its graph.
 */
graph: string,
/**
 * What is asked.
 */
task: StudyTask,
/**
 * The ids of the nodes that it is about.
 */
highlighted: Array<string>,
/**
 * The degree, or the number of steps.
 */
parameter: number | null,
/**
 * What a question about size asks for.
 */
counted?: StudyCounted,
/**
 * The options, in ascending order.
 */
options: Array<StudyChoice>,
/**
 * The correct option. A published study omits it.
 */
answer?: StudyChoice, };

/**
 * One step of a session.
 */
export type StudyRecord = {
/**
 * The same whenever this step of this session is sent.
 */
id: string,
/**
 * When it ended by the participant's clock, in UTC as ISO 8601.
 */
at: string, } & ({ "kind": "start",
/**
 * The screen's width and height in CSS pixels.
 */
screen: [number, number],
/**
 * The user agent.
 */
browser: string, } | { "kind": "practice" } & StudyTrial | { "kind": "trial" } & StudyTrial | { "kind": "ratings",
/**
 * The block's condition.
 */
condition: Space,
/**
 * From 1 to 5, by the statement's text.
 */
ratings: { [key in string]: number }, } | { "kind": "finish",
/**
 * By the question's text, without those left blank.
 */
answers: { [key in string]: string }, });

/**
 * Some records of one session.
 */
export type StudyResponses = {
/**
 * Always `geodesica/responses`.
 */
format: string,
/**
 * The version of the format: 1.
 */
version: number,
/**
 * The study's id.
 */
study: string,
/**
 * The session's id, which is random and survives reloads.
 */
session: string,
/**
 * Those of `participant`, `PROLIFIC_PID`, `STUDY_ID` and `SESSION_ID` that the URL had.
 */
participant: { [key in string]: string },
/**
 * The index of the session's sequence; none where another platform chooses the questions.
 */
slot: number | null,
/**
 * Whether no person gave these answers.
 */
simulated?: boolean,
/**
 * In any order, and perhaps sent before.
 */
records: Array<StudyRecord>, };

/**
 * How a study is run.
 */
export type StudySetup = {
/**
 * The interactions that are allowed.
 */
interactions: Array<StudyInteraction>,
/**
 * The least width and height of the window, in CSS pixels.
 */
least_window: [number, number],
/**
 * Where responses are posted: an address, which may be relative to the page.
 */
receiver: string | null,
/**
 * Prolific's code, shown with its link once all is saved.
 */
completion_code: string | null,
/**
 * What participants read.
 */
texts: StudyTexts, };

/**
 * An item of the Likert scale.
 */
export type StudyStatement = { text: string,
/**
 * It is left out unless this interaction is allowed.
 */
about: StudyInteraction | null, };

/**
 * T1 to T6 of the dissertation.
 */
export type StudyTask = "neighbours-of-degree" | "common-neighbours" | "path-length" | "size" | "most-frequent-degree" | "reachable";

/**
 * Plain text, in which an empty line starts a paragraph.
 */
export type StudyTexts = { title: string,
/**
 * What participants agree to.
 */
consent: string,
/**
 * Shown before the first block.
 */
instructions: string,
/**
 * The introduction to each condition.
 */
conditions: Record<Space, string>,
/**
 * The wording of each task. `{parameter}`, `{count}` (of highlighted nodes) and `{counted}` are filled in.
 */
tasks: Record<StudyTask, string>,
/**
 * Rated after each block, from 1 (strongly disagree) to 5.
 */
statements: Array<StudyStatement>,
/**
 * Demographics and comments, asked at the end.
 */
closing: Array<StudyField>,
/**
 * Shown once all is saved.
 */
thanks: string, };

/**
 * A question as one participant met it.
 */
export type StudyTrial = {
/**
 * The question's id.
 */
question: string,
/**
 * The space that it was drawn in.
 */
condition: Space,
/**
 * The option that was submitted.
 */
answer: StudyChoice,
/**
 * The time from the first drawn frame to the submission.
 */
time_ms: number,
/**
 * How often the question had been shown before, in a page that was then reloaded or closed.
 */
reloads: number,
/**
 * `webgpu` or `webgl`.
 */
renderer: string,
/**
 * The canvas's width and height at the first frame, in CSS pixels.
 */
viewport: [number, number],
/**
 * Device pixels for each CSS pixel.
 */
pixel_ratio: number,
/**
 * Whether the camera flew to where it was sent, or jumped.
 */
animated: boolean,
/**
 * The participant's actions, in order of time.
 */
events: Array<StudyEvent>,
/**
 * Where the events left the camera; null at home.
 */
camera: Camera | null,
/**
 * Each time that the GPU lost the picture: when it went and when it was back, on the clock of the events.
 */
outages?: Array<[number, number]>, };

/**
 * Choices that change the picture and not the result.
 */
export type Style = {
/**
 * What colours the manifold.
 */
surface: Surface,
/**
 * A factor on the manifold's display heights.
 */
relief: number,
/**
 * Whether the latency fit's relief is shown as fitted, and not damped.
 */
true_scale: boolean,
/**
 * How a manifold over the globe is shown.
 */
world: WorldModel,
/**
 * Whether a crowded manifold shows its main edges first, and the rest as the camera comes closer.
 */
thinned: boolean,
/**
 * The point from which the manifold shows predicted delay: longitude and latitude, or x and y in the plane.
 */
origin: [number, number] | null,
/**
 * The attribute that colours nodes.
 */
node_color: string | null,
/**
 * How numbers become the nodes' colours. `None` chooses by the attribute's name and values.
 */
node_scale: ColorScale | null,
/**
 * The attribute that names nodes, or `id`. `None` is the file's own label, or else the id.
 */
node_label: string | null,
/**
 * The attribute that sizes nodes.
 */
node_size: string | null,
/**
 * The attribute that colours edges. Without one, the manifold's are coloured by curvature.
 */
edge_color: string | null,
/**
 * As `node_scale`, for the edges.
 */
edge_scale: ColorScale | null,
/**
 * A node or an edge is shown if it passes all of these.
 */
filters: Array<Filter>,
/**
 * Clusters, drawn as on a map.
 */
regions: RegionStyle,
/**
 * Whether nodes are named where there is room.
 */
labels: boolean,
/**
 * Whether directed edges have arrowheads, which a shortest path then follows.
 */
arrows: boolean,
/**
 * Whether a grid or tiling shows the space's own shape.
 */
graticule: boolean,
/**
 * Whether a selected node has circles of equal distance round it, or on the manifold lines of equal delay.
 */
circles: boolean,
/**
 * How the hyperbolic plane is flattened.
 */
hyperbolic: HyperbolicModel,
/**
 * How the sphere is flattened.
 */
sphere: SphereModel,
/**
 * How the torus is shown.
 */
torus: TorusModel, };

export type SuggestionQuery = { "kind": "suggest-places", text: string, };

/**
 * The result of `geodesica inspect`.
 */
export type Summary = {
/**
 * What was understood, in one sentence.
 */
description: string,
/**
 * What was skipped, merged, added or assumed, each with its file and line.
 */
warnings: Array<string>,
/**
 * How each place that lacked coordinates was placed.
 */
matches?: Array<NameMatch>, } & ({ "kind": "network",
/**
 * Nodes that are declared, or named by an edge.
 */
nodes: number,
/**
 * Edges as declared, with self-loops and parallel edges.
 */
edges: number,
/**
 * Edges without directions, self-loops or parallel edges.
 */
simple_edges: number, } | { "kind": "latencies",
/**
 * All places, whether measured or not.
 */
places: number,
/**
 * Unordered pairs of places with a delay in some snapshot.
 */
pairs: number,
/**
 * Files of delays, distinct values of their time column, or rounds of pings.
 */
snapshots: number,
/**
 * The time of the first snapshot, in Unix seconds, if they have times.
 */
start: number | null,
/**
 * The time of the last snapshot.
 */
end: number | null, } | { "kind": "traceroutes",
/**
 * All traceroutes, whether answered or not.
 */
traceroutes: number,
/**
 * Probes or other senders.
 */
sources: number,
/**
 * Distinct target addresses.
 */
targets: number,
/**
 * Distinct hops that answered.
 */
addresses: number, } | { "kind": "events",
/**
 * All events, whatever their impact.
 */
events: number, } | { "kind": "series", layers: number, times: number, });

/**
 * What colours the manifold.
 */
export type Surface = "map" | "height" | "curvature";

/**
 * One of the threshold sweep's small pictures.
 */
export type SweepTile = {
/**
 * How many pairs are within its threshold.
 */
edges: number,
/**
 * The picture as SVG.
 */
thumbnail: string, };

/**
 * How to read one table. Whatever is left out is guessed.
 */
export type TableOptions = {
/**
 * The role of each column from the left; further columns are attributes. Empty to guess.
 */
columns: Array<Role>,
/**
 * Whether the first row names the columns.
 */
header: boolean | null,
/**
 * The separator between cells.
 */
separator: Separator | null,
/**
 * The decimal mark.
 */
decimal: DecimalMark | null,
/**
 * Reads the table as a matrix of this kind, and not by `columns`.
 */
matrix: MatrixKind | null, };

/**
 * A page of the rows that were asked for.
 */
export type TablePage = {
/**
 * Each column's name, and whether it holds numbers.
 */
columns: Array<[string, boolean]>, rows: Array<TableRow>,
/**
 * How many rows there are on all pages.
 */
total: number,
/**
 * How many rows match the search and are hidden by the filters, whether or not they were asked for.
 */
hidden: number, };

/**
 * How a table is understood, whether by guess or by [`crate::formats::TableOptions`].
 */
export type TablePreview = {
/**
 * The table's key in [`crate::formats::ReadOptions::tables`], and the `file` of messages about it.
 */
name: string,
/**
 * The names of the columns, if it has any.
 */
header: Array<string> | null,
/**
 * The first rows of data, each as long as `roles`. Long cells are cut.
 */
rows: Array<Array<string>>,
/**
 * How many rows of data there are in all.
 */
row_count: number,
/**
 * The role of each of the first columns.
 */
roles: Array<Role>,
/**
 * What divides the cells, unless it is a sheet or JSON.
 */
separator: Separator | null,
/**
 * What its cells mean, if it is a matrix. A matrix of distances becomes one of delays beside places.
 */
matrix: MatrixKind | null, };

/**
 * Which rows are wanted.
 */
export type TableQuery = { of: Items,
/**
 * Only rows with this in an id, a label or an attribute; an edge is found by its ends too. Without `sort`, the
 * closest come first, and names before attributes.
 */
search: string,
/**
 * Whether the rows that the filters hide are wanted too.
 */
with_hidden: boolean,
/**
 * Whether a search on a manifold also finds the members of clusters and the dropped places. Their rows have only a
 * name and an id.
 */
with_members?: boolean,
/**
 * Asks for the frequency table of a text attribute instead: a row of a value and its count for each value that
 * matches `search`, the commonest first.
 */
values_of: string | null,
/**
 * The index of the column to sort by.
 */
sort: number | null,
/**
 * Whether the greatest come first. Missing values come last either way.
 */
descending: boolean, offset: number,
/**
 * The most rows to give.
 */
limit: number, };

/**
 * A node or an edge.
 */
export type TableRow = {
/**
 * What to select for it: the node's id, or those of the edge's ends.
 */
ids: Array<string>,
/**
 * The cells as they are shown.
 */
cells: Array<string>,
/**
 * The name and the value of the attribute in which the search was found, unless it was in the first two cells.
 */
matched: [string, string] | null,
/**
 * Whether the filters hide it.
 */
is_hidden: boolean,
/**
 * For a hidden node, the filters under which it would be shown.
 */
admitting_filters: Array<Filter> | null, };

/**
 * Light or dark.
 */
export type Theme = "light" | "dark";

/**
 * A picture of the torus. The shader knows these by their order.
 */
export type TorusModel = "tile" | "tiling" | "doughnut";

/**
 * Which nodes become tracers.
 */
export type TracerPlacement = "transit" | "stub";

/**
 * The target and the probes that are shown, among those that there are.
 */
export type TracerouteChoice = {
/**
 * The address of the target that is shown.
 */
target: string,
/**
 * The address and the description of the targets with most traceroutes.
 */
targets: Array<[string, string]>,
/**
 * How many probes are shown, and how many there are for this target and period.
 */
probes: [number, number],
/**
 * The times of the data's first traceroute and its last.
 */
span: [number, number],
/**
 * Whether times are Unix seconds.
 */
is_timed: boolean,
/**
 * Whether clusters are autonomous systems, and not prefixes.
 */
has_asns: boolean, };

/**
 * Why some data has no map.
 */
export type UnplacedReport = { "kind": "delays", cause: string, template: string, } | { "kind": "matrix" };

/**
 * The settings that gave a [`Manifold`].
 */
export type UsedSettings = {
/**
 * `None` when the input's edges are taken as they are.
 */
threshold_ms: number | null,
/**
 * 0 when clustering is off.
 */
cluster_km: number,
/**
 * Whether `cluster_km` is a radius around each cluster's best-known member, and not the distance of single linkage.
 */
bounded_clusters: boolean,
/**
 * The regularisation weight λ: the paper's, or that of the latency fit.
 */
smoothness: number,
/**
 * What the surface was fitted to.
 */
fit: Fitting,
/**
 * Whether the prediction adds a fitted access delay for each place.
 */
access_delays: boolean,
/**
 * The base mesh under the heights.
 */
base: Base,
/**
 * The reference speed. `None` is the RTT of light in fibre.
 */
speed: Speed | null,
/**
 * Whether the pairs that violate the triangle inequality were left out of the graph and the fit.
 */
without_violations: boolean,
/**
 * The ids of the places that were not to be dropped as mislocated.
 */
keep: Array<string>, };

/**
 * Either part is `None` if there are too few delays to hide any.
 */
export type ValidationReport = {
/**
 * On pairs of places that have other delays.
 */
pairs: ValidationScores | null,
/**
 * On the pairs of places that were hidden whole.
 */
places: ValidationScores | null, };

/**
 * The scores on one kind of hidden delays. No step of the fits that predicted them saw them.
 */
export type ValidationScores = {
/**
 * How many pairs were hidden.
 */
hidden: number,
/**
 * The predictor's own score comes first.
 */
methods: Array<MethodScore>,
/**
 * The fraction of them that the 90% intervals held.
 */
coverage: number, median_width_ms: number, };

/**
 * The name of a view. `views::plugin` says which plug-in shows it.
 */
export type View = "routes" | "events" | "stream" | "manifold" | "auto" | "anchored" | Space;

export type ViewPanel =
  | { view: "anchored", report: AnchoredReport }
  | { view: "embedding", report: EmbeddingReport }
  | { view: "events", report: EventsReport }
  | { view: "manifold", report: ManifoldReport }
  | { view: "routes", report: RoutesReport }
  | { view: "stream", report: StreamReport };

/**
 * A triangle inequality violation: a pair that would be faster via a third place.
 */
export type Violation = {
/**
 * The id of a place.
 */
source: string,
/**
 * The id of a place.
 */
target: string,
/**
 * The measured RTT.
 */
rtt_ms: number,
/**
 * The id of the best third place.
 */
relay: string,
/**
 * The sum of the RTTs to and from the relay.
 */
relayed_ms: number,
/**
 * The members that gave `rtt_ms`, unless they are `source` and `target`.
 */
measured_between?: [string, string],
/**
 * Likewise for the RTT from the source to the relay.
 */
first_leg_between?: [string, string],
/**
 * Likewise for the RTT from the relay to the target.
 */
second_leg_between?: [string, string], };

/**
 * How much the error of a pair counts.
 */
export type Weighting = "equal" | "relative";

/**
 * What an edge's weight means.
 */
export type Weights = "ignore" | "length" | "strength";

/**
 * A picture of a manifold over the globe.
 */
export type WorldModel = "equal-earth" | "globe";
