//! Today's sites and the best additions, with the catchment of each.

mod catchments;
mod drawing;
mod panel;

use std::rc::Rc;

use catchments::Catchments;
use serde::Deserialize;

use super::layer::{LayerPlugin, MapLayer, Outdated};
use super::{places, pointer};
use crate::data::Network;
use crate::error::Result;
use crate::formats::File;
use crate::planning::{PlanQuestion, PlanResult, PlanSettings, Planner, read_candidates};
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::legend::Key;
use crate::scene::{Scene, Selection};
use crate::state::State;
use crate::task::{Computation, Progress, Stepper};
use crate::views::details::Details;
use crate::views::export::{Output, json};
use crate::views::manifold::delay_grid::DelayGrid;
use crate::views::manifold::manifolds::Manifolds;
use crate::views::manifold::map::{FlatPaint, Map};
use crate::views::query::{Payload, Query, payload};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "plan",
    new: || Box::<PlanLayer>::default(),
    #[cfg(test)]
    typescript: |all| {
        all.layer_panel::<panel::PlanPanel>(LAYER.name).add::<PlanQuery>();
    },
};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum PlanQuery {
    /// Gives each `CandidateSite` in a file.
    ReadCandidates { name: String, bytes: Vec<u8> },
}

#[derive(Default)]
struct PlanLayer {
    asked: PlanSettings,
    /// The user's settings, over an opened result's.
    settings: PlanSettings,
    seed: u32,
    /// It outlasts a change of the settings, since it has the candidates' delays.
    planner: Option<(Rc<DelayGrid>, Rc<Planner>)>,
    /// `None` until the work under the settings in force has begun.
    work: Option<Result<Computation<Catchments>>>,
    /// The last answer of the same planner, which lends the next one what is still true.
    last: Option<Rc<Catchments>>,
}

impl PlanLayer {
    fn catchments(&self) -> Option<&Catchments> {
        Some(self.work.as_ref()?.as_ref().ok()?.value()?)
    }

    /// A slice of the work that comes before the search, and at last the search's beginning.
    #[inline(never)]
    fn begin(&mut self, manifolds: &Manifolds) -> Result<Progress> {
        let Some(manifold) = manifolds.final_manifold() else { return Ok(Progress::Done) };
        let grid = match manifolds.predictions.grid(manifold.frame)? {
            Ok(grid) => grid,
            Err(working) => return Ok(working),
        };
        if self.planner.as_ref().is_none_or(|(own, _)| !Rc::ptr_eq(own, &grid)) {
            (self.planner, self.last) = (None, None);
        }
        let new = || (grid.clone(), Rc::new(Planner::new(grid.predictions.clone())));
        let (planner, last) = (self.planner.get_or_insert_with(new).1.clone(), self.last.clone());
        let earlier = last.as_ref().map(|last| &last.plan.question);
        let question = PlanQuestion::new(&grid.predictions.data, &self.settings, earlier)?;
        self.work = Some(Ok(Computation::new(async move |meter| {
            let plan = meter.part(0.7, planner.plan(question, meter)).await;
            Catchments::new(plan, grid, last.as_deref(), meter).await
        })));
        Ok(Progress::Working(0.0))
    }
}

impl MapLayer for PlanLayer {
    fn configure(&mut self, state: &State) -> Outdated {
        if (&self.asked, self.seed) == (&state.plan, state.prediction.seed) {
            return Outdated::Nothing;
        }
        (self.asked, self.seed, self.work) = (state.plan.clone(), state.prediction.seed, None);
        Outdated::Scene
    }

    fn prepare(&mut self, manifolds: &Manifolds) -> Progress {
        self.settings = self.asked.over(&manifolds.opened.plan);
        match &mut self.work {
            None if self.settings.is_shown() => self.begin(manifolds).unwrap_or_else(|error| {
                self.work = Some(Err(error));
                Progress::Done
            }),
            Some(Ok(work)) => {
                let progress = work.step();
                self.last = work.value().cloned().or(self.last.take());
                progress
            }
            _ => Progress::Done,
        }
    }

    fn restart(&mut self) {
        self.work = None;
    }

    fn flat_paint(&self, map: Map) -> Option<FlatPaint> {
        Some(drawing::paint(map, self.catchments()?))
    }

    fn is_exclusive(&self) -> bool {
        self.catchments().is_some()
    }

    fn graph(&self, _: Map, own: &AttributedGraph) -> Option<AttributedGraph> {
        self.catchments().map(|_| places::without_edges(own))
    }

    fn draw(&self, map: Map, scene: &mut Scene) {
        if let Some(catchments) = self.catchments() {
            drawing::draw(map, catchments, scene);
        }
    }

    fn mark_selection(&self, map: Map, selection: &mut Selection) -> Vec<Key> {
        if let Some(catchments) = self.catchments() {
            drawing::budget(map, catchments, selection);
        }
        Vec::new()
    }

    fn describe(&self, _: Map, id: &str, details: &mut Details) {
        if let Some(catchments) = self.catchments() {
            catchments.describe(id, details);
        }
    }

    fn panel(&self, map: Map) -> Option<Payload> {
        let problem = self.work.as_ref().and_then(|work| work.as_ref().err());
        self.settings
            .is_shown()
            .then(|| payload(panel::PlanPanel::new(map, &self.settings, self.catchments(), problem)))
    }

    fn table(&self, _: Map) -> Option<Network> {
        self.catchments()?.table()
    }

    fn export(&self, map: Map, output: Output) -> Option<Result<String>> {
        let write = match output {
            Output::PlanJson => |result: &_| json(result) + "\n",
            Output::PlanCsv => PlanResult::csv,
            _ => return None,
        };
        let catchments = self.catchments().filter(|own| !own.plan.sites.is_empty())?;
        Some(Ok(write(&PlanResult::new(
            &catchments.plan,
            catchments.data(),
            map.predictions?.used(catchments.data()),
        ))))
    }

    fn query(&self, map: Map, query: Query) -> Option<Result<Payload>> {
        if let Some(PlanQuery::ReadCandidates { name, bytes }) = query.parse() {
            return Some(read_candidates(&File { name, bytes }).map(payload));
        }
        let catchments = self.catchments()?;
        pointer::answer(map, query, &|at, details| catchments.describe_point(at, details))
    }
}
