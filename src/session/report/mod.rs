//! What the page's panels show.

mod embedding;
mod findings;
mod manifold;

use serde::Serialize;

pub use embedding::EmbeddingReport;
pub use findings::FindingsReport;
pub use manifold::ManifoldReport;

use super::details::Details;
use super::diagrams::DiagramReport;
use super::time::Moment;
use super::workspace::Workspace;
use crate::data::{Dataset, Values};
use crate::formats::Summary;
use crate::scene::encoding::{Scale, by_frequency};
use crate::scene::legend::Legend;
use crate::scene::style::Items;
use crate::scene::subject::{Analysis, CURVATURE, Subject};
use crate::state::ViewKind;

/// What is known once files are open, whatever the settings.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Contents {
    /// As `geodesica inspect` gives it.
    pub summary: Summary,
    /// A table that was read by a guess which the user may want to correct.
    pub doubtful: Option<String>,
    /// The views that the data can have.
    pub views: Vec<ViewKind>,
    /// The snapshots, if there are several.
    pub moments: Vec<Moment>,
    /// Whether edges have weights to be read in one way or another.
    pub weighted: bool,
    /// Whether any edge has a direction.
    pub directed: bool,
}

/// What goes with each picture.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    /// The view that was asked for, or that the data suggested.
    pub asked: ViewKind,
    /// The view on screen, which is never `auto`.
    pub shown: ViewKind,
    /// Whether the result came from a file.
    pub stored: bool,
    /// For the picture and its selection.
    pub legends: Vec<Legend>,
    /// The analysis's own warnings.
    pub warnings: Vec<String>,
    /// What can colour, size and filter.
    pub columns: Vec<Column>,
    /// The ids of the selected nodes that exist, with a cluster's own id in place of a member's.
    pub selection: Vec<String>,
    /// About the one or two selected nodes.
    pub details: Option<Details>,
    /// In the manifold view.
    pub manifold: Option<ManifoldReport>,
    /// In the manifold view.
    pub findings: Option<FindingsReport>,
    /// In the four geometries.
    pub embedding: Option<EmbeddingReport>,
    /// In the flat views.
    pub diagram: Option<DiagramReport>,
}

impl Report {
    /// With nothing to tell of a view.
    pub(super) fn plain(view: ViewKind) -> Self {
        let (legends, warnings, columns, selection, details, manifold, findings, embedding, diagram) =
            Default::default();
        Self {
            asked: view,
            shown: view,
            stored: false,
            legends,
            warnings,
            columns,
            selection,
            details,
            manifold,
            findings,
            embedding,
            diagram,
        }
    }
}

/// An attribute, and the values that it takes.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Column {
    /// What it describes.
    pub of: Items,
    /// Its name.
    pub name: String,
    /// The least and the greatest, if it holds numbers.
    pub range: Option<[f64; 2]>,
    /// The commonest few, if it holds text.
    pub texts: Vec<String>,
}

impl Workspace {
    /// Describes the data.
    pub fn contents(&self) -> Contents {
        let (weighted, directed) = match &self.loaded.dataset {
            Dataset::Latencies(_) => (false, false),
            Dataset::Network(network) => {
                (!network.weights.is_empty(), network.edges.iter().any(|edge| edge.directed))
            }
        };
        let doubtful = self.loaded.warnings.iter().find(|w| w.flag.is_some()).and_then(|w| w.file.clone());
        Contents {
            summary: self.loaded.summary(),
            doubtful,
            views: self.views(),
            moments: self.moments(),
            weighted,
            directed,
        }
    }

    /// Describes the last [`Self::update`].
    pub fn report(&self) -> Option<Report> {
        let subject = self.subject.as_ref()?;
        let (shown, warnings, manifold, embedding) = match &subject.analysis {
            Analysis::Manifold(manifold) => {
                let warnings = self.manifold.as_ref().map(|pipeline| pipeline.warnings());
                (ViewKind::Manifold, warnings, Some(self.of_manifold(manifold)), None)
            }
            Analysis::Embedding(embedding) => {
                let warnings = self.embedding.as_ref().map(|pipeline| pipeline.warnings());
                (embedding.geometry.into(), warnings, None, Some(self.of_embedding(embedding)))
            }
        };
        let nodes = subject.nodes(&self.selection);
        Some(Report {
            asked: self.view(),
            shown,
            stored: self.is_stored(),
            legends: self.all_legends(),
            warnings: warnings.iter().flatten().map(ToString::to_string).collect(),
            columns: columns(subject),
            selection: nodes.iter().map(|&node| subject.network.ids[node as usize].clone()).collect(),
            details: match nodes[..] {
                [node] => self.details(Items::Nodes, node),
                [a, b] => Some(self.pair_details(subject, a, b)),
                _ => subject.outcast(&self.selection).and_then(|node| self.details(Items::Nodes, node)),
            },
            manifold,
            findings: match &subject.analysis {
                Analysis::Manifold(manifold) => Some(self.of_findings(manifold)),
                Analysis::Embedding(_) => None,
            },
            embedding,
            diagram: None,
        })
    }

    pub(super) fn all_legends(&self) -> Vec<Legend> {
        self.legends.iter().chain(&self.selection_legend).cloned().collect()
    }
}

fn columns(subject: &Subject) -> Vec<Column> {
    const TEXTS: usize = 24;
    let mut columns = Vec::new();
    for of in [Items::Nodes, Items::Edges] {
        for attribute in subject.attributes(of) {
            let (range, texts) = match &attribute.values {
                Values::Numbers(numbers) => (Some(Scale::over(numbers)).map(|s| [s.low, s.high]), Vec::new()),
                Values::Text(texts) => {
                    (None, by_frequency(texts).iter().take(TEXTS).map(|t| t.0.to_owned()).collect())
                }
            };
            columns.push(Column { of, name: attribute.name.clone(), range, texts });
        }
        // Asking for it is what has it computed.
        if subject.attribute(of, CURVATURE).is_none() {
            columns.push(Column {
                of,
                name: CURVATURE.to_owned(),
                range: Some([-2.0, 1.0]),
                texts: Vec::new(),
            });
        }
    }
    columns.extend(super::uses::columns(subject));
    columns
}
