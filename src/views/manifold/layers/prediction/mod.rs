//! The delay from one place to everywhere: measured where it can be, and otherwise predicted with an interval.

mod drawing;
mod outlook;
mod panel;
mod suggestions;

use std::rc::Rc;

use outlook::Outlook;

use super::layer::{LayerPlugin, MapLayer, Outdated};
use super::{places, pointer};
use crate::data::{Dataset, Network};
use crate::error::Result;
use crate::manifold::least_each_way_ms;
use crate::prediction::model::MethodScore;
use crate::prediction::{
    PredictionResult, PredictionSettings, Predictions, Snapping, ValidationReport, surface_score,
};
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::legend::Key;
use crate::scene::{Scene, Selection};
use crate::state::State;
use crate::task::{Computation, Progress, Stepper, block_on};
use crate::views::details::Details;
use crate::views::export::{Output, json};
use crate::views::manifold::manifolds::Manifolds;
use crate::views::manifold::map::{FlatPaint, Map};
use crate::views::query::{Payload, Query, payload};
use crate::views::report::Action;

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "prediction",
    new: || Box::<PredictionLayer>::default(),
    #[cfg(test)]
    typescript: |all| {
        all.layer_panel::<panel::PredictionPanel>(LAYER.name);
        all.add::<suggestions::SuggestionQuery>().add::<suggestions::PlaceSuggestion>();
    },
};

/// For the card of one unmeasured pair alone, no predictor of more places than this is fitted: it takes seconds.
const MAX_PLACES_FOR_A_CARD: usize = 300;

#[derive(Default)]
struct PredictionLayer {
    settings: PredictionSettings,
    selection: Vec<String>,
    /// Whether the user asks for a plan, unless that is left to an opened result.
    asks_for_plan: Option<bool>,
    /// Whether a plan is shown, whose predictor this layer validates.
    is_planning: bool,
    /// The name of the origin in force: the user's, or that of an opened result.
    origin: Option<String>,
    /// `None` while the layer is off or at work.
    outlook: Option<Result<Outlook>>,
    /// The score of the surface, with the predictor whose hidden pairs it is on.
    surface: Option<(Rc<Predictions>, Computation<Option<MethodScore>>)>,
}

impl PredictionLayer {
    fn outlook(&self) -> Option<&Outlook> {
        self.outlook.as_ref()?.as_ref().ok()
    }

    /// `None` until it is known, and if it is not wanted.
    fn surface_score(&self) -> Option<&Option<MethodScore>> {
        Some(self.surface.as_ref()?.1.value()?)
    }

    #[inline(never)]
    fn look(&mut self, manifolds: &Manifolds, name: &str) -> Result<Progress> {
        let Some(manifold) = manifolds.final_manifold() else { return Ok(Progress::Done) };
        let data = manifolds.predictions.data()?;
        data.check_size()?;
        let origin = data.find(name, Snapping::ToMeasured)?;
        let grid = match manifolds.predictions.grid(manifold.frame)? {
            Ok(grid) => grid,
            Err(working) => return Ok(working),
        };
        self.outlook = Some(Ok(Outlook::new(grid, origin)));
        Ok(Progress::Done)
    }

    /// A slice of the fit, if the card of the two selected places needs it.
    #[inline(never)]
    fn fit_for_card(&self, manifolds: &Manifolds) -> Option<Progress> {
        let Dataset::Latencies(own) = &manifolds.data.dataset else { return None };
        let (ids, snapshot) =
            ([0, 1].map(|end| &*self.selection[end]), manifolds.settings.as_ref()?.snapshot);
        let is_unmeasured =
            || least_each_way_ms(&manifolds.data.dataset, snapshot as usize, ids) == [None; 2];
        (own.places.len() <= MAX_PLACES_FOR_A_CARD && is_unmeasured())
            .then(|| manifolds.predictions.fit().ok())?
    }
}

impl MapLayer for PredictionLayer {
    fn configure(&mut self, state: &State) -> Outdated {
        self.asks_for_plan = state.plan.shown.or(state.plan.is_shown().then_some(true));
        let is_new_pair = std::mem::replace(&mut self.selection, state.selection.clone()) != self.selection;
        if self.settings == state.prediction {
            return if is_new_pair && self.selection.len() == 2 {
                Outdated::Report
            } else {
                Outdated::Nothing
            };
        }
        (self.settings, self.outlook) = (state.prediction.clone(), None);
        Outdated::Scene
    }

    fn prepare(&mut self, manifolds: &Manifolds) -> Progress {
        let opened = &manifolds.opened;
        self.is_planning = self.asks_for_plan.unwrap_or(opened.plan.is_shown());
        let opened_origin = opened.origin.clone().filter(|_| !self.is_planning);
        self.origin = self.settings.origin.clone().or(opened_origin).filter(|name| !name.is_empty());
        match self.origin.clone() {
            Some(name) if self.outlook.is_none() => self.look(manifolds, &name).unwrap_or_else(|error| {
                self.outlook = Some(Err(error));
                Progress::Done
            }),
            None if self.selection.len() == 2 => self.fit_for_card(manifolds).unwrap_or(Progress::Done),
            _ => Progress::Done,
        }
    }

    fn restart(&mut self) {
        self.outlook = None;
    }

    fn step(&mut self, map: Map) -> Progress {
        let predictions = map.predictions.and_then(|stages| stages.predictions());
        let is_wanted = |predictions: &Rc<Predictions>| {
            (self.origin.is_some() || self.is_planning)
                && self.settings.wants_surface(predictions.data.observations.metric.points.len())
        };
        let predictions = predictions.filter(is_wanted);
        self.surface.take_if(|(own, _)| predictions.as_ref().is_none_or(|now| !Rc::ptr_eq(own, now)));
        let Some(predictions) = predictions else { return Progress::Done };
        let begin = || {
            (
                predictions.clone(),
                Computation::new(async move |meter| surface_score(&predictions, meter).await),
            )
        };
        self.surface.get_or_insert_with(begin).1.step()
    }

    fn flat_paint(&self, map: Map) -> Option<FlatPaint> {
        Some(drawing::paint(map, self.outlook()?))
    }

    fn is_exclusive(&self) -> bool {
        self.outlook().is_some()
    }

    fn graph(&self, _: Map, own: &AttributedGraph) -> Option<AttributedGraph> {
        self.outlook().map(|_| places::without_edges(own))
    }

    fn draw(&self, map: Map, scene: &mut Scene) {
        if let Some(outlook) = self.outlook() {
            drawing::draw(map, outlook, scene);
        }
    }

    fn mark_selection(&self, map: Map, selection: &mut Selection) -> Vec<Key> {
        if let Some(outlook) = self.outlook() {
            drawing::isochrones(map, outlook, selection);
        }
        Vec::new()
    }

    fn describe(&self, _: Map, id: &str, details: &mut Details) {
        if let Some(outlook) = self.outlook() {
            outlook.describe(id, details);
        }
    }

    fn inspect(&self, map: Map, _: &[u32], details: &mut Details) -> Vec<Action> {
        if let ([a, b], Some(predictions)) =
            (&self.selection[..], map.predictions.and_then(|stages| stages.predictions()))
        {
            outlook::add_to_card(&predictions, [a, b], details);
        }
        Vec::new()
    }

    fn panel(&self, map: Map) -> Option<Payload> {
        // The surface's own delays suit a network's links better.
        let is_sparse = |network: &Network| network.edges.len() <= 3 * network.ids.len();
        if matches!(map.data, Dataset::Network(network) if is_sparse(network)) && self.origin.is_none() {
            return None;
        }
        let predictions =
            map.predictions?.predictions().filter(|_| self.origin.is_some() || self.is_planning);
        let surface = self.surface_score();
        let validation = predictions
            .map(|own| ValidationReport::new(own.predictor.validation(), surface.cloned().flatten()));
        Some(payload(panel::PredictionPanel::new(
            self.origin.clone(),
            self.outlook.as_ref(),
            validation,
            surface.is_some(),
        )))
    }

    fn table(&self, _: Map) -> Option<Network> {
        self.outlook().map(|outlook| places::table(outlook.data(), Vec::new(), &outlook.delays))
    }

    fn export(&self, map: Map, output: Output) -> Option<Result<String>> {
        let write = match output {
            Output::PredictionJson => |result: &_| json(result) + "\n",
            Output::PredictionCsv => PredictionResult::csv,
            _ => return None,
        };
        let (outlook, stages) = (self.outlook()?, map.predictions?);
        let (at, surface) = (std::slice::from_ref(&outlook.origin), self.surface_score().cloned().flatten());
        let (predictions, used) = (&outlook.grid.predictions, stages.used(outlook.data()));
        let result =
            || block_on(async |meter| PredictionResult::new(predictions, at, used, surface, meter).await);
        Some(PredictionResult::check_size(outlook.data(), at).map(|()| write(&result())))
    }

    fn query(&self, map: Map, query: Query) -> Option<Result<Payload>> {
        suggestions::answer(map, query).or_else(|| {
            let outlook = self.outlook()?;
            pointer::answer(map, query, &|at, details| outlook.describe_point(at, details))
        })
    }
}
