//! A manifold as a stage: its shape as shown, and what colours it.

use super::color::{Ramp, Theme};
use super::encoding::Scale;
use super::isochrones::Delays;
use super::legend::Legend;
use super::projection::ScenePoint;
use super::relief::Relief;
use super::style::{Style, Surface};
use super::subject::Difference;
use super::{SceneSpace, Terrain};
use crate::manifold::{Fitting, Manifold};
use crate::numeric::format::{duration, rounded};

impl Style {
    /// The heights of a manifold as this style shows them.
    pub fn heights(&self, manifold: &Manifold) -> Vec<f64> {
        manifold.mesh.display_heights.iter().map(|height| height * self.bounded_relief()).collect()
    }

    /// Any taller, and hills would reach the camera.
    fn bounded_relief(&self) -> f64 {
        self.relief.clamp(0.0, 4.0)
    }
}

/// A share from 0 to 1 for each vertex, and the colours that the shares stand for.
struct Paint {
    tints: Vec<f64>,
    ramp: Option<Ramp>,
    legend: Legend,
}

/// The stage of a manifold. A difference, or else the delay from the style's origin, takes the place of its colours.
pub fn stage(
    manifold: &Manifold,
    difference: Option<&Difference>,
    style: &Style,
    theme: Theme,
    legends: &mut Vec<Legend>,
) -> SceneSpace {
    let delays = || Delays::from(manifold, style.origin_on(manifold)?);
    let Paint { tints, ramp, mut legend } = (difference.map(|difference| by_difference(difference, theme)))
        .or_else(|| Some(by_delay(&delays()?, theme)))
        .unwrap_or_else(|| match style.surface {
            Surface::Curvature => by_curvature(manifold, theme),
            surface => by_height(manifold, surface, theme),
        });
    legend.note = match rounded(manifold.mesh.exaggeration * style.bounded_relief(), 2).as_str() {
        "1" => "Relief at true scale".to_owned(),
        factor => format!("Relief exaggerated ×{factor}"),
    };
    legends.push(legend);
    let heights = style.heights(manifold);
    if manifold.is_globe() {
        let sampler = manifold.sampler();
        let at = |values: &[f64], point: ScenePoint| sampler.at(values, point.into());
        SceneSpace::Globe(Terrain { relief: Relief::of_globe(|p| at(&heights, p), |p| at(&tints, p)), ramp })
    } else {
        let mut relief = Relief::new(manifold.mesh.grid as usize, &heights, &tints);
        relief.is_rugged = manifold.settings.fit == Fitting::Latency;
        SceneSpace::Terrain(Terrain { relief, ramp })
    }
}

fn by_height(manifold: &Manifold, surface: Surface, theme: Theme) -> Paint {
    let heights = &manifold.mesh.display_heights;
    let span = Scale::over(heights);
    Paint {
        tints: heights.iter().map(|height| (height - span.low) / (span.high - span.low).max(1e-9)).collect(),
        ramp: (surface == Surface::Height).then(|| theme.altitude()),
        legend: Legend::bar("Height".into(), &theme.altitude(), &["low", "high"]),
    }
}

fn by_curvature(manifold: &Manifold, theme: Theme) -> Paint {
    let curvatures = manifold.gaussian_curvature();
    // The 98th percentile, so that a few sharp vertices do not wash out the rest.
    let mut sizes: Vec<f64> = curvatures.iter().map(|curvature| curvature.abs()).collect();
    let rank = sizes.len() * 98 / 100;
    let reach = sizes.select_nth_unstable_by(rank, f64::total_cmp).1.max(1e-3);
    let ticks = [format!("{} saddle", rounded(-reach, 2)), "0".into(), format!("dome {}", rounded(reach, 2))];
    signed(&curvatures, reach, "Surface curvature".into(), theme.bending(), &ticks)
}

fn by_difference(Difference { values, reach, title, ticks }: &Difference, theme: Theme) -> Paint {
    signed(values, *reach, title.clone(), theme.change(), ticks)
}

fn signed(values: &[f64], reach: f64, title: String, ramp: Ramp, ticks: &[String]) -> Paint {
    let tints = values.iter().map(|value| 0.5 + value / reach.max(f64::MIN_POSITIVE) / 2.0);
    Paint {
        tints: tints.map(|tint| tint.clamp(-1.0, 2.0)).collect(),
        ramp: Some(ramp),
        legend: Legend::bar(title, &ramp, ticks),
    }
}

fn by_delay(delays: &Delays, theme: Theme) -> Paint {
    let ticks = [0.0, 0.5, 1.0].map(|share| duration(share * delays.reach));
    Paint {
        tints: delays.at_vertices.iter().map(|delay| delay / delays.reach).collect(),
        ramp: Some(theme.nearness()),
        legend: Legend::bar("Predicted delay".into(), &theme.nearness(), &ticks),
    }
}
