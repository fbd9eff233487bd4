//! The jobs that apply embeddings, compare them, or make graphs for them.

use std::sync::LazyLock;
use std::time::Instant;

use geodesica::data::Weights;
use geodesica::data::generators::GeneratorSettings;
use geodesica::embedding::Settings;
use geodesica::embedding::applications::{Component, Work, aggregation, mirrors};
use geodesica::embedding::comparison::MethodComparison;
use geodesica::embedding::dimension::DimensionSweep;
use geodesica::error::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::background::Stop;
use crate::job::{Input, json};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ApplicationJob {
    Navigate(Settings),
    Aggregate { settings: aggregation::Settings, weights: Option<Weights>, seed: u32 },
    Mirrors { settings: mirrors::Settings, weights: Option<Weights>, seed: u32 },
    Compare(Settings),
    DimensionCurve(Settings),
    Generate { recipe: GeneratorSettings, seed: u64 },
}

impl ApplicationJob {
    pub fn run(self, input: &mut Input, stop: &Stop) -> Result<String> {
        match self {
            Self::Navigate(settings) => {
                written(component(input, settings.weights)?.navigate(&settings)?, stop)
            }
            Self::Aggregate { settings, weights, seed } => {
                written(component(input, weights)?.aggregate(&settings, seed)?, stop)
            }
            Self::Mirrors { settings, weights, seed } => {
                written(component(input, weights)?.choose_mirrors(&settings, seed)?, stop)
            }
            Self::Compare(settings) => {
                static START: LazyLock<Instant> = LazyLock::new(Instant::now);
                let clock = || START.elapsed().as_secs_f64();
                let mut comparison = MethodComparison::new(&input.load()?.dataset, &settings, clock)?;
                stop.finish(&mut comparison)?;
                Ok(json(&comparison.rows()))
            }
            Self::DimensionCurve(settings) => {
                let mut sweep = DimensionSweep::new(&input.load()?.dataset, &settings)?;
                stop.finish(&mut sweep)?;
                Ok(json(&sweep.curve()))
            }
            Self::Generate { recipe, seed } => {
                let network = recipe.network(seed)?;
                let ends: Vec<u32> =
                    network.edges.iter().flat_map(|edge| [edge.source, edge.target]).collect();
                let points: Vec<[f64; 2]> =
                    network.positions.iter().flatten().map(|at| [at.x, at.y]).collect();
                Ok(json(&json!({ "ends": ends, "weights": network.weights, "points": points })))
            }
        }
    }
}

fn component(input: &mut Input, weights: Option<Weights>) -> Result<Component> {
    let component = Component::largest(&input.load()?.dataset, weights)?;
    input.warn(component.warnings.clone());
    Ok(component)
}

fn written<T: Serialize + 'static>(mut work: Work<T>, stop: &Stop) -> Result<String> {
    stop.finish(&mut work)?;
    Ok(json(&work.into_outcome()))
}
