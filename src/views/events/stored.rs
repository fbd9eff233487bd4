//! Opens a `geodesica/events` result that was written earlier.

use std::rc::Rc;

use super::model::EventsModel;
use crate::error::Result;
use crate::formats::Counts;
use crate::routing::events::{RoutingEvents, infer};
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::diagram::DiagramView;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[ResultFormat { kind: "events", version: 1, read }];

fn read(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    let result: RoutingEvents = parse(json)?;
    result.validate().map_err(damaged)?;
    Ok(Rc::new(result))
}

impl StoredResult for RoutingEvents {
    fn view(&self) -> ViewKind {
        ViewKind::Events
    }

    fn data(&self) -> LoadedData {
        LoadedData::none(Counts::Events { events: self.events.len() })
    }

    fn open(self: Rc<Self>, opening: &Opening, _: StoredIn) -> Result<Box<dyn View>> {
        // A stored result has only the events above its minimum impact, so traceroutes are the better source.
        let all = opening.data.traceroutes().map_or_else(|| Rc::unwrap_or_clone(self), |data| infer(data));
        let has_routes = opening.data.traceroutes().is_some();
        Ok(DiagramView::open(EventsModel::new(all, has_routes, &opening.state.events)?, opening))
    }
}
