//! The forms of a result that the browser's export menu has too: SVG, glTF, GraphML, CSV and HTML.

use glam::DVec2;

use super::Failure;
use super::page::{self, Origin};
use crate::data::Dataset;
use crate::formats::write;
use crate::scene::Scene;
use crate::scene::basemap::Basemap;
use crate::scene::color::Theme;
use crate::scene::export::{self, SceneFigure};
use crate::scene::style::Style;
use crate::scene::subject::{Analysis, Subject};
use crate::state::State;

/// A form for a result of type `R`.
pub enum Form<R> {
    /// Written from the result alone.
    Plain(fn(&R) -> Vec<u8>),
    /// The picture.
    Svg,
    /// The manifold as a model.
    Glb,
    /// The graph, with the data's attributes and the result's.
    Graphml,
    /// The nodes of that graph, as CSV.
    Nodes,
    /// One page with the viewer, the data and the result.
    Html,
}

// Deriving these would ask the same of `R`.
impl<R> Copy for Form<R> {}
impl<R> Clone for Form<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Form<R> {
    /// A result in this form. `kind` is its variant of [`Analysis`], and `data` what it was made from.
    pub(super) fn bytes(
        self,
        result: R,
        kind: fn(R) -> Analysis,
        data: &Dataset,
        origin: &Origin,
    ) -> Result<Vec<u8>, Failure> {
        let subject = |result| Subject::new(kind(result), data, None);
        match self {
            Self::Plain(write) => Ok(write(&result)),
            Self::Graphml => Ok(write::graphml(&subject(result).exported()).into()),
            Self::Nodes => Ok(write::nodes_csv(&subject(result).exported()).into()),
            Self::Glb => {
                let (scene, basemap) = scene(&subject(result), &origin.state.style);
                Ok(export::glb(&scene, &basemap)?)
            }
            Self::Svg => Ok(seen(kind(result), data, &origin.state).into()),
            Self::Html => {
                let analysis = kind(result);
                let json = serde_json::to_string(&analysis).expect("results have only string keys");
                page::html(origin, &json, Some(&seen(analysis, data, &origin.state)))
            }
        }
    }
}

/// A result's picture as SVG, in the default style.
pub fn still(analysis: Analysis, data: &Dataset) -> String {
    seen(analysis, data, &State::default())
}

fn seen(analysis: Analysis, data: &Dataset, &State { ref style, camera, .. }: &State) -> String {
    let (scene, basemap) = &scene(&Subject::new(analysis, data, None), style);
    let (basemap, viewport) = (Some(basemap), viewport(scene));
    export::svg(&SceneFigure { scene, basemap, selection: None, camera, viewport, legend: true })
}

fn scene(subject: &Subject, style: &Style) -> (Scene, Basemap) {
    let basemap = match &subject.analysis {
        Analysis::Manifold(manifold) => Basemap::new(&manifold.frame),
        Analysis::Embedding(_) => Basemap::default(),
    };
    (Scene::new(subject, style, Theme::Light), basemap)
}

/// A page in the proportions of the drawing, within reason, and of the area of a square 900 pixels wide.
fn viewport(scene: &Scene) -> DVec2 {
    let extent = scene.stage.extent(&scene.graph.points);
    let stretch = (extent.x / extent.y).clamp(0.7, 2.0).sqrt();
    (900.0 * DVec2::new(stretch, 1.0 / stretch)).round()
}
