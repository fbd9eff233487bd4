//! Opens a `geodesica/anchored` result that was written earlier.

use std::rc::Rc;

use super::model::AnchoredModel;
use crate::anchored::Anchored;
use crate::data::{Content, Dataset};
use crate::error::Result;
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::diagram::DiagramView;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[ResultFormat { kind: "anchored", version: 1, read }];

fn read(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    let result: Anchored = parse(json)?;
    result.validate().map_err(damaged)?;
    Ok(Rc::new(result))
}

impl StoredResult for Anchored {
    fn view(&self) -> ViewKind {
        ViewKind::Anchored
    }

    fn data(&self) -> LoadedData {
        Content::Dataset(Dataset::Network(self.network())).into()
    }

    fn open(self: Rc<Self>, opening: &Opening, origin: StoredIn) -> Result<Box<dyn View>> {
        Ok(DiagramView::open(AnchoredModel::new(opening, Some((self, origin)))?, opening))
    }
}
