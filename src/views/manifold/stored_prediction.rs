//! Opens a `geodesica/prediction` or a `geodesica/plan`. Each holds its measurements, and is made again from those.

use std::rc::Rc;

use serde::Deserialize;

use super::manifolds::OpenedQuestion;
use super::view::ManifoldView;
use crate::data::{Content, Dataset, Latencies};
use crate::error::Result;
use crate::planning::{PlanSettings, StoredPlan};
use crate::prediction::StoredDelays;
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const PREDICTION: ResultFormat = ResultFormat { kind: "prediction", version: 1, read: read_prediction };
pub const PLAN: ResultFormat = ResultFormat { kind: "plan", version: 1, read: read_plan };

struct StoredQuestion {
    data: Latencies,
    question: OpenedQuestion,
}

impl StoredQuestion {
    fn read(json: &[u8]) -> Result<Self> {
        let stored: StoredDelays = parse(json)?;
        let data = stored.latencies().map_err(damaged)?;
        Ok(Self { data, question: OpenedQuestion { used: stored.settings, ..OpenedQuestion::default() } })
    }
}

/// It opens on the first place that was asked about, or else on the first that has delays.
fn read_prediction(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    #[derive(Deserialize)]
    struct Asked {
        at: Vec<String>,
    }
    let (mut stored, Asked { at }) = (StoredQuestion::read(json)?, parse(json)?);
    let measured = &stored.data.places[stored.data.snapshots[0].measurements[0].source as usize];
    stored.question.origin = Some(at.first().unwrap_or(&measured.id).clone());
    Ok(Rc::new(stored))
}

fn read_plan(json: &[u8]) -> Result<Rc<dyn StoredResult>> {
    let (mut stored, own): (_, StoredPlan) = (StoredQuestion::read(json)?, parse(json)?);
    own.restore_demand(&mut stored.data).map_err(damaged)?;
    stored.question.plan = PlanSettings { shown: Some(true), ..own.plan };
    Ok(Rc::new(stored))
}

impl StoredResult for StoredQuestion {
    fn view(&self) -> ViewKind {
        ViewKind::Manifold
    }

    fn data(&self) -> LoadedData {
        Content::Dataset(Dataset::Latencies(self.data.clone())).into()
    }

    fn open(self: Rc<Self>, opening: &Opening, _: StoredIn) -> Result<Box<dyn View>> {
        opening.start(ManifoldView::new(opening.data, None)?.asking(self.question.clone()))
    }
}
