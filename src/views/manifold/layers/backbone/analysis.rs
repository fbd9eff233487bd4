//! Keeps the backbone, the impact of the outage and the harm of each link in step with the delays and the settings.

use std::rc::Rc;

use crate::error::Error;
use crate::manifold::backbone::{
    Backbone, BackboneData, BackboneOutage, BackboneResult, BackboneSettings, Harm, Impact, Loads,
    StoredBackbone, link_harms,
};
use crate::task::{Computation, Progress, Stepper};

/// An outage, with what it does.
pub struct WhatIf {
    pub outage: BackboneOutage,
    /// The links that carry nothing, in ascending order.
    pub down: Vec<usize>,
    pub impact: Impact,
}

/// The stages of one backbone, each begun when it is first needed.
pub struct BackboneStages {
    pub data: BackboneData,
    backbone: Computation<Backbone>,
    /// The settings that the outage was last resolved from, and the names in them that were skipped.
    resolved: Option<(BackboneSettings, Vec<Error>)>,
    /// `None` when nothing is out.
    what_if: Option<Computation<WhatIf>>,
    harms: Option<Computation<Vec<Harm>>>,
}

impl BackboneStages {
    /// Keeps the `previous` backbone and its harms if the delays are the same. A `stored` one of the same places has
    /// the links.
    pub fn new(mut data: BackboneData, stored: Option<&StoredBackbone>, previous: Option<Self>) -> Self {
        let model = stored.filter(|stored| stored.restore(&mut data)).map(|stored| stored.model.clone());
        if let Some(previous) = previous.filter(|previous| previous.data.input == data.input) {
            return Self { data, resolved: None, ..previous };
        }
        let input = data.input.clone();
        let backbone = Computation::new(async move |meter| match model {
            Some(model) => Backbone::of_model(&input, model, meter).await,
            None => Backbone::infer(&input, meter).await,
        });
        Self { data, backbone, resolved: None, what_if: None, harms: None }
    }

    /// A slice of the work that the picture needs.
    pub fn prepare(&mut self, settings: &BackboneSettings) -> Progress {
        let progress = self.backbone.step();
        let Some(backbone) = self.backbone.value().cloned() else { return progress };
        if self.resolved.as_ref().is_none_or(|(resolved, _)| resolved != settings) {
            let (outage, skipped) = BackboneOutage::resolve_leniently(settings, &self.data, &backbone);
            self.resolved = Some((settings.clone(), skipped));
            self.what_if = (!outage.is_empty()).then(|| {
                Computation::new(async move |meter| {
                    let impact = Impact::of(&backbone, &outage, meter).await;
                    WhatIf { down: outage.down(&backbone), outage, impact }
                })
            });
        }
        self.what_if.as_mut().map_or(Progress::Done, Stepper::step)
    }

    /// A slice of the work on the links' harms.
    pub fn rank(&mut self) -> Progress {
        let Some(backbone) = self.backbone.value().cloned() else { return Progress::Done };
        let begin = || Computation::new(async move |meter| link_harms(&backbone, meter).await);
        self.harms.get_or_insert_with(begin).step()
    }

    /// What is known so far. `None` until the backbone is.
    pub fn analysis(&self) -> Option<BackboneAnalysis<'_>> {
        Some(BackboneAnalysis {
            data: &self.data,
            backbone: self.backbone.value()?,
            what_if: self.what_if.as_ref().and_then(Computation::value).map(Rc::as_ref),
            skipped: self.resolved.as_ref().map_or(&[], |(_, skipped)| skipped),
            harms: self.harms.as_ref().and_then(Computation::value).map(|harms| &harms[..]),
        })
    }
}

/// A backbone as its drawing and its panel see it. Its places are the manifold's, in the same order.
#[derive(Clone, Copy)]
pub struct BackboneAnalysis<'a> {
    pub data: &'a BackboneData,
    pub backbone: &'a Backbone,
    pub what_if: Option<&'a WhatIf>,
    /// Why some of the settings' cuts or places were skipped.
    pub skipped: &'a [Error],
    /// `None` until the manifold is final.
    pub harms: Option<&'a [Harm]>,
}

impl<'a> BackboneAnalysis<'a> {
    /// The loads as they are now: during the outage, if there is one.
    pub fn loads(self) -> &'a Loads {
        self.what_if.map_or(&self.backbone.loads, |what_if| &what_if.impact.loads)
    }

    pub fn down(self) -> &'a [usize] {
        self.what_if.map_or(&[], |what_if| &what_if.down)
    }

    /// How much the outage adds to a place's delay, in the mean over all the others that it still reaches.
    pub fn mean_added_ms(self, place: usize) -> f64 {
        let Some(WhatIf { impact, outage, .. }) = self.what_if else { return 0.0 };
        let own = impact.places[place];
        let others = self.data.places.len().saturating_sub(1 + outage.without.len() + own.cut_off as usize);
        own.added_ms / others.max(1) as f64
    }

    pub fn id(self, place: u32) -> String {
        self.data.places[place as usize].id.clone()
    }

    pub fn label(self, place: u32) -> &'a str {
        self.data.places[place as usize].name()
    }

    /// The labels of some places, as the stops of a route.
    pub fn stops(self, places: &[u32]) -> String {
        places.iter().map(|&place| self.label(place)).collect::<Vec<_>>().join(" – ")
    }

    /// `None` until the harms are known.
    pub fn result(self) -> Option<BackboneResult> {
        let outage = self.what_if.map(|what_if| (&what_if.outage, &what_if.impact));
        Some(BackboneResult::new(self.data, self.backbone, self.harms?, outage))
    }
}
