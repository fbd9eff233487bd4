//! Where the manifold that is shown comes from: a stored result, the finished pipeline, or a preview.

use std::borrow::Cow;
use std::rc::Rc;

use super::map::Map;
use crate::error::Result;
use crate::formats::Loaded;
use crate::manifold::backbone::{BackboneData, BackboneSettings, StoredBackbone};
use crate::manifold::{Manifold, ManifoldSeries, SeriesPipeline, Settings};
use crate::state::State;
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
    /// The unfinished manifold of the last frame.
    preview: Option<Manifold>,
}

impl Manifolds {
    pub fn new(data: Rc<Loaded>, stored: Option<StoredSeries>) -> Self {
        Self {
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

    /// The state in force: under an opened backbone, what the user has left at its default is the backbone's own.
    pub fn in_force<'a>(&self, state: &'a State) -> Cow<'a, State> {
        let Some(StoredBackbone { result, .. }) = self.backbone.as_deref() else {
            return Cow::Borrowed(state);
        };
        let mut state = state.clone();
        let manifold = &mut state.manifold;
        // Its places are clusters already, whose least RTTs may be too low for their centres.
        manifold.cluster_km.get_or_insert(0.0);
        manifold.keep = result.places.iter().map(|place| place.id.clone()).collect();
        let speed = result.settings.speed.filter(|_| result.places[0].latitude.is_some());
        manifold.speed_km_per_s = manifold.speed_km_per_s.or(speed.map(|speed| speed.km_per_s));
        if state.backbone == BackboneSettings::default() {
            state.backbone = BackboneSettings {
                shown: Some(true),
                cut: result.cut.clone(),
                without: result.without.clone(),
            };
        }
        Cow::Owned(state)
    }

    /// After an error nothing has changed.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        let configured = match &mut self.pipeline {
            Some(pipeline) => pipeline.configure(settings),
            empty => {
                SeriesPipeline::new(&self.data.dataset).and_then(|new| empty.insert(new).configure(settings))
            }
        };
        let shows_stored = self.stored.as_ref().is_some_and(|stored| stored.stands_for(settings));
        if !shows_stored {
            configured?;
        }
        (self.settings, self.shows_stored, self.preview) = (Some(settings.clone()), shows_stored, None);
        Ok(())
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
            _ => BackboneData::of_manifold(self.shown(series)?),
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
        Some(Map { manifold, result, snapshot, data: &self.data.dataset, style, theme: *theme })
    }
}
