//! Something that travels over a graph: a packet along its route, or a wave from node to node.

use serde::{Deserialize, Serialize};

use super::Scene;
use super::color::Theme;
use super::legend::{Key, KeyShape, Legend};
use super::marks::Marks;
use crate::numeric::format::rounded;

const ROUTE_WIDTH: f32 = 3.2;

/// An animation. Its last frame stays on screen, and is what a figure shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Animation {
    /// It starts again whenever anything in it changes, so counting this up plays the same once more.
    pub round: u32,
    pub traveller: Traveller,
}

/// What travels. Nodes are indices into the scene's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Traveller {
    /// It hops along a route.
    Packet {
        /// The nodes from its source to where it stops; never empty.
        route: Vec<u32>,
        /// Whether it stops at its target.
        arrived: bool,
        /// The shortest path, to compare with; may be empty.
        shortest: Vec<u32>,
    },
    /// It reaches each of some nodes once.
    Wave(Vec<Arrival>),
}

/// A wave at a node.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrival {
    pub node: u32,
    /// The neighbour that it came from; at the source, the node itself.
    pub from: u32,
    pub time: f32,
}

fn last_time(arrivals: &[Arrival]) -> f32 {
    arrivals.iter().map(|arrival| arrival.time).fold(f32::MIN_POSITIVE, f32::max)
}

impl Animation {
    /// How long it takes: slow enough to follow, but never tedious.
    pub fn duration_ms(&self) -> f64 {
        match &self.traveller {
            Traveller::Packet { route, .. } => (420.0 * (route.len() - 1) as f64).clamp(1.0, 5000.0),
            Traveller::Wave(_) => 4500.0,
        }
    }

    /// What its colours mean.
    pub fn legend(&self, theme: Theme) -> Legend {
        let palette = theme.palette();
        match &self.traveller {
            Traveller::Packet { arrived, shortest, .. } => {
                let keys = [
                    Some(Key::new("Greedy route", palette.accent, KeyShape::Line, ROUTE_WIDTH)),
                    (!shortest.is_empty())
                        .then(|| Key::new("Shortest path", palette.comparison, KeyShape::Line, 2.4)),
                    (!arrived).then(|| Key::new("Stuck here", theme.diverging().at(0.0), KeyShape::Dot, 5.0)),
                ];
                Legend { keys: keys.into_iter().flatten().collect(), ..Legend::default() }
            }
            Traveller::Wave(arrivals) => {
                let ticks = ["0".to_owned(), rounded(f64::from(last_time(arrivals)), 3)];
                let note = "An edge passes it on in a mean time of 1.".into();
                Legend { note, ..Legend::bar("Arrival time".into(), &theme.sequential(), &ticks) }
            }
        }
    }

    /// The marks at a fraction of its duration, from 0 to 1.
    pub fn marks(&self, scene: &Scene, progress: f64) -> Marks {
        match &self.traveller {
            Traveller::Packet { route, arrived, shortest } => {
                packet(scene, route, *arrived, shortest, progress)
            }
            Traveller::Wave(arrivals) => wave(scene, arrivals, progress),
        }
    }
}

fn packet(scene: &Scene, route: &[u32], arrived: bool, shortest: &[u32], progress: f64) -> Marks {
    let (theme, palette) = (scene.theme, scene.theme.palette());
    let at = |&node: &u32| scene.graph.points[node as usize];
    let hops = progress * (route.len() - 1) as f64;
    let mut trail: Vec<_> = route[..=hops as usize].iter().map(at).collect();
    let reached = trail.len();
    if let Some(next) = route.get(reached) {
        trail.push(scene.space.between(trail[reached - 1], at(next), hops.fract()));
    }
    let mut marks = Marks::geodesics();
    // Wider than the route, so that it shows on both sides where the two agree.
    marks.line(shortest.iter().map(at), palette.comparison.with_opacity(0.55), 2.0 * ROUTE_WIDTH);
    marks.line(trail.iter().copied(), palette.accent, ROUTE_WIDTH);
    trail[..reached].iter().for_each(|&hop| marks.dot(hop, 3.4, palette.accent, palette.land));
    let color = if progress >= 1.0 && !arrived { theme.diverging().at(0.0) } else { palette.accent };
    marks.dot(trail[trail.len() - 1], 12.0, color.with_opacity(0.25), color.with_opacity(0.0));
    marks.dot(trail[trail.len() - 1], 6.0, color, palette.land);
    marks
}

fn wave(scene: &Scene, arrivals: &[Arrival], progress: f64) -> Marks {
    /// The fraction of the whole time for which a node swells once it is reached.
    const SWELL: f64 = 0.1;
    let (graph, ramp, last) = (&scene.graph, scene.theme.sequential(), last_time(arrivals));
    let mut marks = Marks::geodesics();
    for &Arrival { node, from, time } in arrivals {
        let (dot, when) = (graph.dots[node as usize], f64::from(time / last));
        let age = progress * (1.0 + SWELL) - when;
        if age < 0.0 || dot.radius == 0.0 {
            continue;
        }
        let [start, end] = [from, node].map(|node| graph.points[node as usize]);
        if from != node && !scene.hides(from) {
            marks.line([start, end], ramp.at(when).with_opacity(0.7), (0.5 * dot.radius).clamp(0.7, 1.6));
        }
        let swelling = 1.0 + 0.9 * (1.0 - age / SWELL).max(0.0) as f32;
        marks.dot(end, dot.radius.max(1.5) * swelling, ramp.at(when), dot.rim);
    }
    marks
}
