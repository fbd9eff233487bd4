//! What the views that draw a graph as a scene share: its presentation, details, columns and exports.

use serde::Serialize;

use super::details::{Details, MAX_NEIGHBOURS, degrees};
use super::export::ExportRequest;
use super::report::{Column, Report};
use super::table::{self, TablePage, TableQuery};
use crate::data::{Coordinates, Values};
use crate::scene::attributed_graph::{AttributedGraph, CURVATURE, cell};
use crate::scene::basemap::Basemap;
use crate::scene::color::{Color, Theme};
use crate::scene::encoding::{Scale, default_scale};
use crate::scene::export::{self, SceneFigure};
use crate::scene::legend::Legend;
use crate::scene::marks::Marks;
use crate::scene::projection::ScenePoint;
use crate::scene::style::{ColorScale, Items, Style};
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

    /// One page of the nodes or edges, under the filters.
    pub fn table(&self, attributed: &AttributedGraph, query: &TableQuery) -> TablePage {
        table::filtered_page(attributed, &self.style.filters, query)
    }
}

/// What the page was last sent of a scene, so that nothing is built or sent twice.
#[derive(Default)]
pub struct SentScene {
    is_current: bool,
    legends: Vec<Legend>,
    /// The nodes that the filters hide, in ascending order.
    hidden: Vec<u32>,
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
        self.hidden = (0..scene.ids.len() as u32).filter(|&node| scene.hides(node)).collect();
        Some(scene)
    }

    /// The lines of some selected nodes, which are built only if they are not the last ones.
    pub fn lines(&mut self, nodes: Vec<u32>, build: impl FnOnce(Vec<u32>) -> Selection) -> Selection {
        self.lines.take_if(|lines| lines.nodes != nodes);
        self.lines.get_or_insert_with(|| build(nodes)).clone()
    }

    /// The selection to send, which has no lines to a hidden node.
    pub fn selection(&mut self, selection: Selection) -> Option<Selection> {
        let selection = selection.unless_hidden(|node| self.hidden.binary_search(&node).is_ok());
        self.selection_legend =
            selection.legend.clone().map(|legend| Legend { is_of_selection: true, ..legend });
        Some(selection)
    }

    pub fn legends(&self) -> Vec<Legend> {
        self.legends.iter().chain(&self.selection_legend).cloned().collect()
    }

    /// Adds to a report the legends, the columns, the ids of the selected `nodes`, and how to show those that are hidden.
    pub fn describe(
        &self,
        report: Report,
        attributed: &AttributedGraph,
        nodes: &[u32],
        style: &Style,
    ) -> Report {
        Report {
            legends: self.legends(),
            columns: columns(attributed),
            selection: nodes.iter().map(|&node| attributed.network.ids[node as usize].clone()).collect(),
            admitting_filters: attributed.filters_admitting(nodes, &style.filters),
            ..report
        }
    }
}

fn columns(attributed: &AttributedGraph) -> Vec<Column> {
    let mut columns = Vec::new();
    for of in [Items::Nodes, Items::Edges] {
        for attribute in attributed.attributes(of) {
            let range = match &attribute.values {
                Values::Numbers(numbers) => Some(Scale::over(numbers)).map(|scale| [scale.low, scale.high]),
                Values::Text(_) => None,
            };
            columns.push(Column { of, name: attribute.name.clone(), range, scale: default_scale(attribute) });
        }
        // Ricci curvature is offered before it is known, since a style that uses it has it computed.
        if attributed.attribute(of, CURVATURE).is_none() {
            let range = Some([-2.0, 1.0]);
            columns.push(Column { of, name: CURVATURE.to_owned(), range, scale: ColorScale::Diverging });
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
        let [source, target] = [edge.source, edge.target].map(|end| attributed.label(end as usize));
        details.title = format!("{source} {} {target}", if edge.directed { '→' } else { '–' });
    } else {
        let id = network.ids.get(index)?;
        details.title = attributed.label(index).into_owned();
        if ![id, &details.title].iter().any(|name| *name == network.label(index)) {
            details.add("label", network.label(index).to_owned());
        }
        if *id != details.title {
            details.add("id", id.clone());
        }
        if let (Coordinates::Geographic, Some(Some(at))) = (network.coordinates, network.positions.get(index))
        {
            details.add("position", degrees(*at));
        }
        let name =
            |&node: &u32| (network.ids[node as usize].clone(), attributed.label(node as usize).into_owned());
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
    let [first, second] = ends.map(|node| attributed.label(node as usize));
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
    let selection = Some(&selection.clone().unless_hidden(|node| scene.hides(node)));
    export::svg(&SceneFigure { scene, basemap, selection, camera, viewport, legend: true })
}

/// A page in the proportions of the drawing, within reason, and of the area of a square 900 pixels wide.
fn page_size(scene: &Scene) -> glam::DVec2 {
    let extent = scene.space.extent(&scene.graph.points);
    let stretch = (extent.x / extent.y).clamp(0.7, 2.0).sqrt();
    (900.0 * glam::DVec2::new(stretch, 1.0 / stretch)).round()
}
