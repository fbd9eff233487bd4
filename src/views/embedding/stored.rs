//! Opens a `geodesica/embedding` that was written earlier, or a result that holds one.

use std::rc::Rc;

use serde::Deserialize;

use super::view::{EmbeddingView, StoredEmbedding, settings_of};
use crate::data::{Content, Dataset, Network};
use crate::embedding::Embedding;
use crate::error::Result;
use crate::scene::attributed_graph::undirected;
use crate::state::{State, ViewKind};
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[
    ResultFormat { kind: "embedding", version: 1, read: |json| validated(parse(json)?) },
    ResultFormat { kind: "navigation", version: 1, read: read_application },
    ResultFormat { kind: "aggregation", version: 1, read: read_application },
    ResultFormat { kind: "mirrors", version: 1, read: read_application },
];

/// The result of an application opens as the embedding that it holds.
fn read_application(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    #[derive(Deserialize)]
    struct About {
        embedding: Embedding,
    }
    validated(parse::<About>(json)?.embedding)
}

fn validated(embedding: Embedding) -> Result<Rc<dyn StoredResult>> {
    embedding.validate().map_err(damaged)?;
    Ok(Rc::new(embedding))
}

impl StoredResult for Embedding {
    fn view(&self) -> ViewKind {
        ViewKind::Auto
    }

    fn data(&self) -> LoadedData {
        Content::Dataset(Dataset::Network(Network {
            ids: self.nodes.clone(),
            edges: self.edges.iter().copied().map(undirected).collect(),
            weights: self.lengths.clone().unwrap_or_default(),
            ..Network::default()
        }))
        .into()
    }

    fn open(self: Rc<Self>, opening: &Opening, origin: StoredIn) -> Result<Box<dyn View>> {
        let settings = match origin {
            StoredIn::File => [ViewKind::Auto, ViewKind::Geometry(self.geometry)]
                .map(|kind| settings_of(kind, &State::default()))
                .to_vec(),
            StoredIn::Session => vec![settings_of(opening.kind, opening.state)],
        };
        let stored = StoredEmbedding { embedding: self, settings };
        opening.start(EmbeddingView::new(opening.data.graph()?, Some(stored)))
    }
}
