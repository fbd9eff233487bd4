//! The predictor that several layers share, fitted when the first of them needs it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::delay_grid::DelayGrid;
use crate::error::{Error, Result};
use crate::formats::Loaded;
use crate::manifold::{MeshFrame, Settings};
use crate::prediction::{PredictionData, Predictions, UsedDelays};
use crate::task::{Computation, Progress, Stepper};

/// The stages from one snapshot's delays to a map's predictions. Each is begun when it is first needed.
pub struct PredictionStages {
    loaded: Rc<Loaded>,
    /// Only those settings that the delays depend on differ from the defaults.
    settings: Settings,
    seed: u32,
    data: OnceCell<Result<Rc<PredictionData>>>,
    fit: RefCell<Option<Computation<Predictions>>>,
    grid: RefCell<Option<(MeshFrame, Computation<DelayGrid>)>>,
}

impl PredictionStages {
    pub fn new(loaded: Rc<Loaded>, settings: Settings, seed: u32) -> Self {
        Self {
            loaded,
            settings,
            seed,
            data: OnceCell::new(),
            fit: RefCell::default(),
            grid: RefCell::default(),
        }
    }

    /// Starts again if the delays or the seed are no longer the same.
    pub fn configure(&mut self, settings: &Settings, seed: u32) {
        let Settings { speed_km_per_s, keep, snapshot, .. } = settings.clone();
        let settings = Settings { speed_km_per_s, keep, snapshot, ..Settings::default() };
        if (&settings, seed) != (&self.settings, self.seed) {
            *self = Self::new(self.loaded.clone(), settings, seed);
        }
    }

    #[inline(never)]
    pub fn data(&self) -> Result<&Rc<PredictionData>> {
        let take = || PredictionData::new(&self.loaded, &self.settings, Some(self.settings.snapshot));
        self.data.get_or_init(|| take().map(Rc::new)).as_ref().map_err(Error::clone)
    }

    pub fn used(&self, data: &PredictionData) -> UsedDelays {
        UsedDelays::new(data, &self.settings, self.seed)
    }

    /// A slice of the work on the predictor, or why there can be none.
    pub fn fit(&self) -> Result<Progress> {
        let (data, seed) = (self.data()?.clone(), self.seed);
        data.check_size()?;
        let begin = || Computation::new(async move |meter| Predictions::fit(data, seed, meter).await);
        Ok(self.fit.borrow_mut().get_or_insert_with(begin).step())
    }

    /// The predictor, once it is fitted.
    pub fn predictions(&self) -> Option<Rc<Predictions>> {
        self.fit.borrow().as_ref()?.value().cloned()
    }

    /// Does a slice of the work on the grid over a map, and gives the grid when it is done.
    pub fn grid(&self, frame: MeshFrame) -> Result<std::result::Result<Rc<DelayGrid>, Progress>> {
        /// The fit's part of the whole work.
        const FIT_SHARE: f64 = 0.7;
        let scaled = |progress, start: f64, share: f64| match progress {
            Progress::Working(fraction) => Progress::Working(start + share * fraction),
            Progress::Done => Progress::Working(start + share),
        };
        let Some(predictions) = self.predictions() else {
            return Ok(Err(scaled(self.fit()?, 0.0, FIT_SHARE)));
        };
        let mut grid = self.grid.borrow_mut();
        grid.take_if(|(own, _)| *own != frame);
        let begin =
            || (frame, Computation::new(async move |meter| DelayGrid::new(predictions, frame, meter).await));
        let (_, work) = grid.get_or_insert_with(begin);
        let progress = work.step();
        Ok(work.value().cloned().ok_or(scaled(progress, FIT_SHARE, 1.0 - FIT_SHARE)))
    }
}
