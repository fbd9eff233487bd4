//! The backbone in place of the residual graph: its links by load, a pair's likely route, and what an outage does.

mod analysis;
mod drawing;
mod inspector;
mod panel;

use analysis::{BackboneAnalysis, BackboneStages};

use super::layer::{LayerPlugin, MapLayer, Outdated};
use crate::error::Result;
use crate::manifold::backbone::{BackboneSettings, StoredBackbone, affected_csv, links_csv};
use crate::scene::Scene;
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::legend::Key;
use crate::scene::marks::Marks;
use crate::state::State;
use crate::task::Progress;
use crate::views::details::Details;
use crate::views::export::{Output, json};
use crate::views::manifold::manifolds::Manifolds;
use crate::views::manifold::map::Map;
use crate::views::query::{Payload, payload};
use crate::views::report::Action;

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "backbone",
    new: || Box::<BackboneLayer>::default(),
    #[cfg(test)]
    typescript: |all| {
        all.layer_panel::<panel::BackbonePanel>(LAYER.name);
    },
};

#[derive(Default)]
struct BackboneLayer {
    /// The user's state, from which the inspector's actions lead on.
    state: State,
    /// The settings of an opened result, which stand for the defaults.
    opened: Option<BackboneSettings>,
    /// They outlast the layer being turned off, so that it comes back at once.
    stages: Option<BackboneStages>,
    /// Whether the manifold was final when the delays were taken. `None` when they must be taken again.
    took_final: Option<bool>,
    /// Judged once for all snapshots, so that a sparse one does not change the kind of picture.
    is_dense: Option<bool>,
}

impl BackboneLayer {
    fn settings(&self) -> &BackboneSettings {
        let asked = &self.state.backbone;
        self.opened.as_ref().filter(|_| *asked == BackboneSettings::default()).unwrap_or(asked)
    }

    fn is_on(&self) -> bool {
        let BackboneSettings { shown, cut, without } = self.settings();
        shown.unwrap_or(!cut.is_empty() || !without.is_empty() || self.is_dense == Some(true))
    }

    /// `None` while the layer is off, and for a preview of other places than the backbone's.
    fn analysis(&self, map: Map) -> Option<BackboneAnalysis<'_>> {
        let analysis = self.stages.as_ref().filter(|_| self.is_on())?.analysis()?;
        let [own, shown] =
            [&analysis.data.places, &map.manifold.places].map(|all| all.iter().map(|at| &at.id));
        own.eq(shown).then_some(analysis)
    }
}

impl MapLayer for BackboneLayer {
    fn configure(&mut self, state: &State) -> Outdated {
        let before = std::mem::replace(&mut self.state, state.clone());
        self.took_final.take_if(|_| before.manifold != state.manifold);
        self.is_dense.take_if(|_| before.manifold.for_all_snapshots() != state.manifold.for_all_snapshots());
        if before.backbone == state.backbone { Outdated::Nothing } else { Outdated::Scene }
    }

    fn prepare(&mut self, manifolds: &Manifolds) -> Progress {
        let (is_final, stored) = (manifolds.result().is_some(), manifolds.backbone.as_deref());
        self.opened = stored.map(StoredBackbone::settings);
        if self.state.backbone.shown != Some(false) && self.took_final.replace(is_final) != Some(is_final) {
            self.stages =
                manifolds.delays().map(|data| BackboneStages::new(data, stored, self.stages.take()));
            self.is_dense = self.is_dense.or(self.stages.as_ref().map(|stages| stages.data.input.is_dense()));
        }
        let (is_on, settings) = (self.is_on(), self.settings().clone());
        self.stages.as_mut().filter(|_| is_on).map_or(Progress::Done, |stages| stages.prepare(&settings))
    }

    fn step(&mut self, _: Map) -> Progress {
        let is_on = self.is_on();
        self.stages.as_mut().filter(|_| is_on).map_or(Progress::Done, BackboneStages::rank)
    }

    fn graph(&self, map: Map, own: &AttributedGraph) -> Option<AttributedGraph> {
        Some(drawing::graph(own, self.analysis(map)?))
    }

    fn draw(&self, map: Map, scene: &mut Scene) {
        if let Some(analysis) = self.analysis(map) {
            drawing::draw(map, analysis, scene);
        }
    }

    fn mark_pair(&self, map: Map, ends: [u32; 2], marks: &mut Marks) -> Option<Key> {
        drawing::route(map, self.analysis(map)?, ends, marks)
    }

    fn inspect(&self, map: Map, places: &[u32], details: &mut Details) -> Vec<Action> {
        let Some(analysis) = self.analysis(map) else { return Vec::new() };
        let state = State { backbone: self.settings().clone(), ..self.state.clone() };
        match *places {
            // Two members of one cluster are one place too.
            [place] if state.selection.len() == 1 => inspector::place(analysis, &state, place, details),
            [a, b] => inspector::pair(analysis, &state, [a, b], details),
            _ => None,
        }
        .into_iter()
        .collect()
    }

    fn panel(&self, map: Map) -> Option<Payload> {
        Some(payload(panel::BackbonePanel::new(self.analysis(map)?, self.settings())))
    }

    fn export(&self, map: Map, output: Output) -> Option<Result<String>> {
        let write = match output {
            Output::BackboneJson => |result: &_| json(result) + "\n",
            Output::BackboneCsv => links_csv,
            Output::AffectedCsv => affected_csv,
            _ => return None,
        };
        Some(Ok(write(&self.analysis(map)?.result()?)))
    }
}
