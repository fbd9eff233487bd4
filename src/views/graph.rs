//! What the views that draw a graph as a scene share: its presentation, details, columns and exports.

use serde::Serialize;

use super::details::{Details, MAX_NEIGHBOURS, cell, degrees};
use super::export::ExportRequest;
use super::report::{Column, Report};
use super::table::{self, TablePage, TableQuery};
use crate::data::{Coordinates, Values};
use crate::scene::attributed_graph::{AttributedGraph, CURVATURE};
use crate::scene::basemap::Basemap;
use crate::scene::color::{Color, Theme};
use crate::scene::encoding::{Scale, by_frequency};
use crate::scene::export::{self, SceneFigure};
use crate::scene::legend::Legend;
use crate::scene::marks::Marks;
use crate::scene::projection::ScenePoint;
use crate::scene::style::{Items, Style};
use crate::scene::{Scene, Selection};
use crate::state::State;

/// The widths in CSS pixels of a selected pair's geodesic, and of the baseline that it is compared with.
pub const GEODESIC_WIDTH: f32 = 3.2;
pub const BASELINE_WIDTH: f32 = 2.4;

/// The most points in a scatter plot. More would only make it darker.
pub const MAX_SCATTER_POINTS: usize = 5000;

/// A pair of nodes in the plot of measured against predicted RTT, or in the Shepard diagram.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ScatterPoint {
    pub ids: [String; 2],
    /// The measured RTT, or the distance in the graph.
    pub given: f64,
    /// What the geodesic predicts for `given`.
    pub drawn: f64,
    /// The baseline: the RTT that the great circle predicts.
    pub rival: Option<f64>,
}

/// The part of the state that changes the picture and not the result.
#[derive(Default)]
pub struct Presentation {
    pub style: Style,
    pub theme: Theme,
    /// The ids that the user has selected, known or not.
    pub selection: Vec<String>,
}

impl Presentation {
    /// That of a thumbnail: the default style without labels.
    pub fn of_thumbnail(theme: Theme) -> Self {
        Self { style: Style { labels: false, ..Style::default() }, theme, selection: Vec::new() }
    }

    /// Turns to a state, and says whether the scene must be built again.
    pub fn configure(&mut self, state: &State, theme: Theme) -> bool {
        let changed = (&self.style, self.theme) != (&state.style, theme);
        *self = Self { style: state.style.clone(), theme, selection: state.selection.clone() };
        changed
    }

    /// One page of the nodes or edges that the filters let through.
    pub fn table(&self, attributed: &AttributedGraph, query: &TableQuery) -> TablePage {
        table::page(&attributed.network, Some(attributed.shown(query.of, &self.style.filters)), query)
    }
}

/// What the page was last sent of a scene, so that nothing is built or sent twice.
#[derive(Default)]
pub struct SentScene {
    is_current: bool,
    legends: Vec<Legend>,
    selection_legend: Option<Legend>,
    /// The geodesics or circles of the last selection, which are costly to find.
    lines: Option<Selection>,
}

impl SentScene {
    /// Whether the page's scene has the present nodes, edges and style.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    pub fn invalidate(&mut self) {
        (self.is_current, self.lines) = (false, None);
    }

    /// The scene to send, unless the page's is current.
    pub fn scene(&mut self, build: impl FnOnce() -> Scene) -> Option<Scene> {
        let scene = (!std::mem::replace(&mut self.is_current, true)).then(build)?;
        self.legends.clone_from(&scene.legends);
        Some(scene)
    }

    /// The lines of some selected nodes, which are built only if they are not the last ones.
    pub fn lines(&mut self, nodes: Vec<u32>, build: impl FnOnce(Vec<u32>) -> Selection) -> Selection {
        self.lines.take_if(|lines| lines.nodes != nodes);
        self.lines.get_or_insert_with(|| build(nodes)).clone()
    }

    /// Notes the selection that is being sent.
    pub fn selection(&mut self, selection: Selection) -> Option<Selection> {
        self.selection_legend.clone_from(&selection.legend);
        Some(selection)
    }

    pub fn legends(&self) -> Vec<Legend> {
        self.legends.iter().chain(&self.selection_legend).cloned().collect()
    }

    /// Adds to a report the legends, the columns, and the ids of the selected `nodes`.
    pub fn describe(&self, report: Report, attributed: &AttributedGraph, nodes: &[u32]) -> Report {
        Report {
            legends: self.legends(),
            columns: columns(attributed),
            selection: nodes.iter().map(|&node| attributed.network.ids[node as usize].clone()).collect(),
            ..report
        }
    }
}

fn columns(attributed: &AttributedGraph) -> Vec<Column> {
    const MAX_TEXTS: usize = 24;
    let mut columns = Vec::new();
    for of in [Items::Nodes, Items::Edges] {
        for attribute in attributed.attributes(of) {
            let (range, texts) = match &attribute.values {
                Values::Numbers(numbers) => (Some(Scale::over(numbers)).map(|s| [s.low, s.high]), Vec::new()),
                Values::Text(texts) => {
                    (None, by_frequency(texts).iter().take(MAX_TEXTS).map(|t| t.0.to_owned()).collect())
                }
            };
            columns.push(Column { of, name: attribute.name.clone(), range, texts });
        }
        // Ricci curvature is offered before it is known, since a style that uses it has it computed.
        if attributed.attribute(of, CURVATURE).is_none() {
            let range = Some([-2.0, 1.0]);
            columns.push(Column { of, name: CURVATURE.to_owned(), range, texts: Vec::new() });
        }
    }
    columns
}

/// The facts about the node or the edge with an index.
pub fn details(attributed: &AttributedGraph, of: Items, item: u32) -> Option<Details> {
    let (network, index) = (&attributed.network, item as usize);
    let mut details = Details::default();
    if of == Items::Edges {
        let edge = network.edges.get(index)?;
        let [source, target] = [edge.source, edge.target].map(|end| network.label(end as usize));
        details.title = format!("{source} {} {target}", if edge.directed { '→' } else { '–' });
    } else {
        let id = network.ids.get(index)?;
        network.label(index).clone_into(&mut details.title);
        if *id != details.title {
            details.add("id", id.clone());
        }
        if let (Coordinates::Geographic, Some(Some(at))) = (network.coordinates, network.positions.get(index))
        {
            details.add("position", degrees(*at));
        }
        let name =
            |&node: &u32| (network.ids[node as usize].clone(), network.label(node as usize).to_owned());
        details.neighbours =
            attributed.graph.neighbours(item).iter().take(MAX_NEIGHBOURS).map(name).collect();
    }
    for attribute in attributed.attributes(of) {
        details.add(&attribute.name, cell(&attribute.values, index));
    }
    Some(details)
}

/// The heading of the facts about two nodes.
pub fn pair_details(attributed: &AttributedGraph, ends: [u32; 2]) -> Details {
    let [first, second] = ends.map(|node| attributed.network.label(node as usize));
    Details::titled(format!("{first} to {second}"))
}

/// Draws a line on a wider one of the land's colour, which parts it from the edges under it.
pub fn cased_line(marks: &mut Marks, points: &[ScenePoint], color: Color, width: f32, theme: Theme) {
    marks.line(points.iter().copied(), theme.palette().land.with_opacity(0.75), width + 2.5);
    marks.line(points.iter().copied(), color, width);
}

/// A scene as an SVG figure, with its legend.
pub fn svg(
    scene: &Scene,
    basemap: Option<&Basemap>,
    selection: &Selection,
    request: &ExportRequest,
) -> String {
    let (camera, viewport) = (request.camera, request.size.unwrap_or_else(|| page_size(scene)));
    export::svg(&SceneFigure { scene, basemap, selection: Some(selection), camera, viewport, legend: true })
}

/// A page in the proportions of the drawing, within reason, and of the area of a square 900 pixels wide.
fn page_size(scene: &Scene) -> glam::DVec2 {
    let extent = scene.space.extent(&scene.graph.points);
    let stretch = (extent.x / extent.y).clamp(0.7, 2.0).sqrt();
    (900.0 * glam::DVec2::new(stretch, 1.0 / stretch)).round()
}
