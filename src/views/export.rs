//! The files that a view can write.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::scene::projection::Camera;

/// A kind of file to export.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Output {
    Svg,
    /// The legend alone, as SVG, for the page to put on a PNG.
    Legend,
    /// The manifold as binary glTF.
    Glb,
    /// The nodes with their coordinates and attributes.
    Csv,
    /// The edges with their curvatures and attributes.
    EdgesCsv,
    Graphml,
    /// A manifold's pairs, in every snapshot.
    PairsCsv,
    /// A manifold's findings, in every snapshot.
    FindingsCsv,
    /// The backbone that is shown, as a `geodesica/backbone`.
    BackboneJson,
    /// Its links.
    BackboneCsv,
    /// The pairs that its outage slows or separates.
    AffectedCsv,
    /// The delay of every pair and from the origin that is shown, as a `geodesica/prediction`.
    PredictionJson,
    /// The delay from that origin to each place.
    PredictionCsv,
    /// The plan that is shown, as a `geodesica/plan`.
    PlanJson,
    /// Each place with its site.
    PlanCsv,
}

impl Output {
    /// The error of a view that does not write this kind of file.
    pub fn refusal(self) -> Error {
        let format = match self {
            Self::Svg | Self::Legend => "SVG",
            Self::Glb => "glTF, which only the manifold view writes",
            Self::Csv | Self::EdgesCsv => "CSV",
            Self::Graphml => "GraphML",
            Self::PairsCsv => "a CSV of pairs, which only the manifold view writes",
            Self::FindingsCsv => "a CSV of findings, which only the manifold view writes",
            Self::BackboneJson | Self::BackboneCsv | Self::AffectedCsv => {
                "a backbone, which only the manifold view writes, while it shows one"
            }
            Self::PredictionJson | Self::PredictionCsv => {
                "a prediction, which only the manifold view writes, while it shows the delay from a place"
            }
            Self::PlanJson | Self::PlanCsv => {
                "a plan, which only the manifold view writes, while it shows one with a site"
            }
        };
        Error::new(format!("this view cannot be exported as {format}"))
    }
}

#[derive(Clone, Copy)]
pub struct ExportRequest {
    pub output: Output,
    /// `None` fits the picture to the page.
    pub camera: Option<Camera>,
    /// The size of a picture in CSS pixels. With `None`, the view chooses one that suits its drawing.
    pub size: Option<DVec2>,
    /// Whether a table of an embedding gets its edges' Ricci curvatures, however long they take.
    pub computes_curvatures: bool,
}

impl ExportRequest {
    /// As the command exports: the result as it is, on a page that suits it.
    pub fn plain(output: Output, camera: Option<Camera>) -> Self {
        Self { output, camera, size: None, computes_curvatures: false }
    }

    /// As the app exports: what is on a screen of this size.
    pub fn of_screen(output: Output, camera: Option<Camera>, size: DVec2) -> Self {
        Self { output, camera, size: Some(size), computes_curvatures: true }
    }
}

pub fn unfinished() -> Error {
    Error::new("there is no finished result to export yet")
}

/// A result as one line of JSON.
pub fn json(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("results have only string keys")
}
