//! The files that a user can take away from the page.

use glam::DVec2;
use serde::Deserialize;

use super::workspace::Workspace;
use crate::error::{Error, Result};
use crate::formats::write;
use crate::manifold::SeriesFrame;
use crate::manifold::findings::{findings_csv, pairs_csv};
use crate::scene::Scene;
use crate::scene::basemap::Basemap;
use crate::scene::export::{self, SceneFigure};
use crate::scene::projection::Camera;
use crate::scene::subject::Analysis;
use crate::task::Progress;

/// What the worker can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Output {
    /// The picture as vectors.
    Svg,
    /// The legend alone, as SVG, for the page to put on a PNG.
    Legend,
    /// The manifold as binary glTF.
    Glb,
    /// The nodes with their coordinates and attributes.
    Csv,
    /// The edges with their curvatures and attributes.
    EdgesCsv,
    /// Both.
    Graphml,
    /// A manifold's pairs, in every snapshot.
    PairsCsv,
    /// A manifold's findings, in every snapshot.
    FindingsCsv,
}

impl Workspace {
    /// The final result as a file. A picture is seen through `camera` in a viewport of CSS pixels.
    pub fn export(&mut self, output: Output, camera: Option<Camera>, viewport: DVec2) -> Result<Vec<u8>> {
        if self.is_solved && matches!(output, Output::Csv | Output::EdgesCsv | Output::Graphml) {
            while self.step_curvatures(true) != Progress::Done {}
        }
        let subject = self.result().ok_or_else(|| Error::new("there is no finished result to export yet"))?;
        let scene = || Scene::new(subject, &self.style, self.theme);
        let basemap = || match &subject.analysis {
            Analysis::Manifold(manifold) => Some(Basemap::new(&manifold.frame)),
            Analysis::Embedding(_) => None,
        };
        let text = match output {
            Output::Glb => return export::glb(&scene(), &basemap().unwrap_or_default()),
            Output::Svg => {
                let selection = self.picked(subject, &mut None);
                let (scene, basemap, selection) = (&scene(), basemap(), Some(&selection));
                export::svg(&SceneFigure {
                    scene,
                    basemap: basemap.as_ref(),
                    selection,
                    camera,
                    viewport,
                    legend: true,
                })
            }
            Output::Legend => export::legend_svg(&self.all_legends(), self.theme),
            Output::Csv => write::nodes_csv(&subject.exported()),
            Output::EdgesCsv => write::edges_csv(&subject.exported()),
            Output::Graphml => write::graphml(&subject.exported()),
            Output::PairsCsv => self.tabulate(&subject.analysis, pairs_csv)?,
            Output::FindingsCsv => self.tabulate(&subject.analysis, findings_csv)?,
        };
        Ok(text.into_bytes())
    }

    fn tabulate(&self, shown: &Analysis, table: fn(&[SeriesFrame]) -> String) -> Result<String> {
        match (self.series(), shown) {
            (Some(series), _) => Ok(table(&series.frames)),
            (None, Analysis::Manifold(manifold)) => {
                Ok(table(&[SeriesFrame { time: None, name: String::new(), manifold: manifold.clone() }]))
            }
            (None, _) => Err(Error::new("only a manifold has this table: choose the manifold view")),
        }
    }
}
