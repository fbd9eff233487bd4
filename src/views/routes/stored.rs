//! Opens a `geodesica/routes` result that was written earlier.

use std::rc::Rc;

use super::model::RoutesModel;
use crate::data::{Content, Traceroutes};
use crate::error::Result;
use crate::routing::routes::Routes;
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::diagram::DiagramView;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[ResultFormat { kind: "routes", version: 1, read }];

/// The traceroutes that give the result again, since the routes are always laid out anew.
struct StoredRoutes(Traceroutes);

fn read(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    Ok(Rc::new(StoredRoutes(parse::<Routes>(json)?.traceroutes().map_err(damaged)?)))
}

impl StoredResult for StoredRoutes {
    fn view(&self) -> ViewKind {
        ViewKind::Routes
    }

    fn data(&self) -> LoadedData {
        Content::Traceroutes(self.0.clone()).into()
    }

    fn open(self: Rc<Self>, opening: &Opening, _: StoredIn) -> Result<Box<dyn View>> {
        Ok(DiagramView::open(RoutesModel::new(opening)?, opening))
    }
}
