//! Where the manifold that is shown comes from: a stored result, the finished pipeline, or a preview.

use std::rc::Rc;

use super::map::Map;
use super::predicting::PredictionStages;
use crate::error::Result;
use crate::formats::Loaded;
use crate::manifold::backbone::{BackboneData, StoredBackbone};
use crate::manifold::{Manifold, ManifoldSeries, SeriesPipeline, Settings, Speed};
use crate::planning::PlanSettings;
use crate::prediction::UsedDelays;
use crate::task::{Progress, Stepper};
use crate::views::graph::Presentation;

/// A result from a file, and the settings under which it is shown.
pub struct StoredSeries {
    pub series: Rc<ManifoldSeries>,
    pub settings: Settings,
}

impl StoredSeries {
    fn stands_for(&self, settings: &Settings) -> bool {
        match self.series.frames.len() {
            1 => self.settings == *settings,
            count => {
                (settings.snapshot as usize) < count
                    && self.settings.for_all_snapshots() == settings.for_all_snapshots()
            }
        }
    }
}

/// What an opened prediction or plan asked, which stands for the defaults of the user's own settings.
#[derive(Clone, Default)]
pub struct OpenedQuestion {
    pub used: UsedDelays,
    pub origin: Option<String>,
    pub plan: PlanSettings,
}

/// The manifold under the settings in force: stored, finished or in preview.
pub struct Manifolds {
    pub data: Rc<Loaded>,
    /// `None` until the first settings are accepted.
    pub settings: Option<Settings>,
    pub pipeline: Option<SeriesPipeline>,
    stored: Option<StoredSeries>,
    pub shows_stored: bool,
    /// The backbone that the data was taken from, if that is what was opened.
    pub backbone: Option<Rc<StoredBackbone>>,
    pub opened: OpenedQuestion,
    pub predictions: PredictionStages,
    /// The unfinished manifold of the last frame.
    preview: Option<Manifold>,
}

impl Manifolds {
    pub fn new(data: Rc<Loaded>, stored: Option<StoredSeries>) -> Self {
        Self {
            predictions: PredictionStages::new(data.clone(), Settings::default(), 0),
            opened: OpenedQuestion::default(),
            data,
            settings: None,
            pipeline: None,
            stored,
            shows_stored: false,
            backbone: None,
            preview: None,
        }
    }

    /// A slice of the work, or `None` if the result is there already.
    pub fn step(&mut self) -> Option<Progress> {
        let is_finished = self.result().is_some();
        self.pipeline.as_mut().filter(|_| !is_finished).map(Stepper::step)
    }

    /// Takes the pipeline's work so far as the manifold to show, unless it has none yet.
    pub fn take_preview(&mut self) -> Option<()> {
        self.preview = Some(self.pipeline.as_ref()?.current()?);
        Some(())
    }

    /// The settings for the pipeline. An opened result has its own, where the user has left the defaults.
    fn in_force(&self, asked: &Settings) -> Settings {
        let (mut settings, UsedDelays { speed, keep, .. }) = (asked.clone(), &self.opened.used);
        settings.speed_km_per_s = asked.speed_km_per_s.or(speed.map(Speed::round_trip_km_per_s));
        settings.keep.extend_from_slice(keep);
        if let Some(StoredBackbone { result, .. }) = self.backbone.as_deref() {
            // Its places are clusters already, whose least RTTs may be too low for their centres.
            settings.cluster_km.get_or_insert(0.0);
            settings.keep = result.places.iter().map(|place| place.id.clone()).collect();
            let speed = result.settings.speed.filter(|_| result.places[0].latitude.is_some());
            settings.speed_km_per_s = asked.speed_km_per_s.or(speed.map(|speed| speed.km_per_s));
        }
        settings
    }

    /// After an error nothing has changed.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        let in_force = self.in_force(settings);
        let configured = match &mut self.pipeline {
            Some(pipeline) => pipeline.configure(&in_force),
            empty => {
                SeriesPipeline::new(&self.data.dataset).and_then(|new| empty.insert(new).configure(&in_force))
            }
        };
        let shows_stored = self.stored.as_ref().is_some_and(|stored| stored.stands_for(settings));
        if !shows_stored {
            configured?;
        }
        (self.settings, self.shows_stored, self.preview) = (Some(settings.clone()), shows_stored, None);
        Ok(())
    }

    /// Turns the predictor to the settings in force, and to a seed.
    pub fn configure_predictions(&mut self, seed: u32) {
        let Some(settings) = self.settings.as_ref().map(|asked| self.in_force(asked)) else { return };
        self.predictions.configure(&settings, if seed == 0 { self.opened.used.seed } else { seed });
    }

    /// The manifold that is shown, unless it is a preview.
    pub fn final_manifold(&self) -> Option<&Manifold> {
        self.shown(self.result()?)
    }

    pub fn result(&self) -> Option<&ManifoldSeries> {
        match &self.stored {
            Some(stored) if self.shows_stored => Some(&*stored.series),
            _ => self.pipeline.as_ref()?.result(),
        }
    }

    /// The delays between the places of the manifold that is shown, which are known before its surface is. Until a
    /// series is finished, they are the medians of its snapshots.
    pub fn delays(&self) -> Option<BackboneData> {
        let Some(series) = self.result() else { return self.pipeline.as_ref()?.median_backbone_data() };
        match &self.pipeline {
            Some(pipeline) if !self.shows_stored => pipeline.backbone_data(),
            pipeline => {
                let mut data = BackboneData::of_manifold(self.shown(series)?)?;
                // A result with a threshold does not say whether it was made from a graph.
                data.input.is_graph |= pipeline.as_ref().is_some_and(SeriesPipeline::is_graph);
                Some(data)
            }
        }
    }

    fn shown<'a>(&self, series: &'a ManifoldSeries) -> Option<&'a Manifold> {
        Some(match &series.frames[..] {
            [only] => &only.manifold,
            frames => &frames[self.settings.as_ref()?.snapshot as usize].manifold,
        })
    }

    pub fn map<'a>(&'a self, Presentation { style, theme, .. }: &'a Presentation) -> Option<Map<'a>> {
        let (result, snapshot) = (self.result(), self.settings.as_ref()?.snapshot);
        let manifold = result.map_or(self.preview.as_ref(), |series| self.shown(series))?;
        Some(Map {
            manifold,
            result,
            snapshot,
            data: &self.data.dataset,
            predictions: Some(&self.predictions),
            style,
            theme: *theme,
        })
    }
}
