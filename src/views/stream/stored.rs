//! Opens a `geodesica/stream` result that was written earlier.

use std::rc::Rc;

use super::model::StreamModel;
use crate::data::Content;
use crate::error::Result;
use crate::state::ViewKind;
use crate::stream::Streamgraph;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::diagram::DiagramView;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[ResultFormat { kind: "stream", version: 1, read }];

fn read(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    let result: Streamgraph = parse(json)?;
    result.validate().map_err(damaged)?;
    Ok(Rc::new(result))
}

impl StoredResult for Streamgraph {
    fn view(&self) -> ViewKind {
        ViewKind::Stream
    }

    fn data(&self) -> LoadedData {
        Content::Series(self.series()).into()
    }

    fn open(self: Rc<Self>, opening: &Opening, origin: StoredIn) -> Result<Box<dyn View>> {
        Ok(DiagramView::open(StreamModel::new(opening, Some((self, origin)))?, opening))
    }
}
