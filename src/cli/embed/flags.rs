//! The flags that say how a graph is laid out.

use std::sync::LazyLock;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::cli::{Common, Failure};
use crate::data::Weights;
use crate::embedding::{LandmarkChoice, Method, Settings, Space, Weighting};

/// The heading, in the help, of the flags that only some methods read.
const METHODS: &str = "Settings of particular methods";

#[derive(Args)]
pub struct LayoutFlags {
    /// The space to draw in
    #[arg(long, value_enum, default_value_t = GeometryChoice(None))]
    geometry: GeometryChoice,
    /// How to compute the layout [default: sgd up to 5,000 nodes, then sparse; in other dimensions than 2, smacof
    /// up to 7,000, then landmark]
    #[arg(long, value_enum)]
    method: Option<Method>,
    /// What an edge's weight means [default: length for a distance matrix or latencies, else ignore]
    #[arg(long, value_enum)]
    weights: Option<Weights>,
    /// The dimensions of Euclidean space, from 1 to 100
    #[arg(long, value_name = "D")]
    pub dimensions: Option<u32>,
    /// sgd, sparse, tangent: end by minimising distortion, at some cost in stress
    #[arg(long, help_heading = METHODS)]
    polish: bool,
    /// smacof, landmark, lgs: how much a pair's error counts [default: equal; relative without --method]
    #[arg(long, value_enum, help_heading = METHODS)]
    weighting: Option<Weighting>,
    /// landmark: the number of landmarks [default: 1,000]
    #[arg(long, value_name = "N", help_heading = METHODS)]
    landmarks: Option<u32>,
    /// landmark: how the landmarks are chosen [default: random]
    #[arg(long, value_enum, value_name = "CHOICE", help_heading = METHODS)]
    landmark_choice: Option<LandmarkChoice>,
    /// lgs: to how many others each node keeps its distance; few is local, and many global [default: 64]
    #[arg(long, value_name = "K", help_heading = METHODS)]
    neighbours: Option<u32>,
    /// projection: the fraction of the disk or the sphere that the drawing covers [default: 0.8, or 0.5]
    #[arg(long, value_name = "SHARE", help_heading = METHODS)]
    coverage: Option<f64>,
    /// big-bang: the coefficient of friction [default: 0.7]
    #[arg(long, value_name = "MU", help_heading = METHODS)]
    friction: Option<f64>,
    /// big-bang: how many of its phases to run [default: 4]
    #[arg(long, value_name = "N", help_heading = METHODS)]
    phases: Option<u32>,
}

/// A space, or `None` for `auto`.
#[derive(Clone, Copy)]
struct GeometryChoice(Option<Space>);

impl ValueEnum for GeometryChoice {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<GeometryChoice>> =
            LazyLock::new(|| [None].into_iter().chain(Space::ALL.map(Some)).map(GeometryChoice).collect());
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self.0 {
            Some(space) => PossibleValue::new(space.name()).help(space.properties().help),
            None => PossibleValue::new("auto").help(
                "Try each space, and keep the plane unless another is clearly better; or the method's own",
            ),
        })
    }
}

impl LayoutFlags {
    /// Refuses a flag that the method would not read.
    pub(in crate::cli) fn settings(&self, common: &Common) -> Result<Settings, Failure> {
        self.in_dimensions(self.dimensions.unwrap_or(2), common)
    }

    /// The settings for a command that tries many dimensions.
    pub(super) fn for_any_dimension(&self, common: &Common) -> Result<Settings, Failure> {
        self.in_dimensions(100, common)
    }

    /// The settings for a command that runs every method.
    pub(super) fn for_any_method(&self, common: &Common) -> Result<Settings, Failure> {
        self.checked(self.dimensions.unwrap_or(2), common)
    }

    fn in_dimensions(&self, dimensions: u32, common: &Common) -> Result<Settings, Failure> {
        let settings = self.checked(dimensions, common)?;
        let method = self.method.unwrap_or(if dimensions == 2 { Method::Sgd } else { Method::Smacof });
        let flags = [
            ("polish", self.polish),
            ("weighting", self.weighting.is_some()),
            ("landmarks", self.landmarks.is_some()),
            ("landmark-choice", self.landmark_choice.is_some()),
            ("neighbours", self.neighbours.is_some()),
            ("coverage", self.coverage.is_some()),
            ("friction", self.friction.is_some()),
            ("phases", self.phases.is_some()),
        ];
        let Some((flag, _)) =
            flags.into_iter().find(|&(flag, is_given)| is_given && !method.reads_flag(flag))
        else {
            return Ok(settings);
        };
        let readers: Vec<String> =
            Method::ALL.iter().filter(|method| method.reads_flag(flag)).map(Method::to_string).collect();
        Err(Failure::Usage(format!("--{flag} needs --method {}", readers.join(" or "))))
    }

    fn checked(&self, dimensions: u32, common: &Common) -> Result<Settings, Failure> {
        let (&Self { method, weights, polish, weighting, landmarks, coverage, .. }, defaults) =
            (self, Settings::default());
        let settings = Settings {
            geometry: self.geometry.0,
            method,
            weights,
            polish,
            seed: common.short_seed(),
            dimensions,
            weighting,
            landmarks,
            landmark_choice: self.landmark_choice.unwrap_or_default(),
            neighbours: self.neighbours.unwrap_or(defaults.neighbours),
            coverage,
            friction: self.friction.unwrap_or(defaults.friction),
            phases: self.phases.unwrap_or(defaults.phases),
            ..defaults
        };
        settings.validate().map_err(|error| Failure::Usage(error.cause))?;
        Ok(settings)
    }
}
