//! The point that the most discs hold. Landmarks whose discs miss it are taken to be mislocated themselves.
//!
//! The way from any point to a deeper one enters a disc that misses the first, and at the last such edge it is as deep
//! already. So it is enough to sweep the edges of the discs that miss the best point so far.

use glam::DVec3;

use super::disc::Reach;
use crate::data::Sorting;

/// The search starts from the best of this many of the nearest landmarks.
const MAX_STARTS: usize = 16;
/// A sweep sorts the crossings of all discs, so hopeless data must not get one for each disc.
const MAX_SWEEPS: usize = 24;

/// The discs are in the order of their radii. Of equally deep points, that in the smaller discs wins.
pub fn deepest_point(discs: &[Reach]) -> Option<DVec3> {
    // The misses, and then a penalty that is greater for a miss of a small disc.
    let misses = |point: DVec3| {
        let missed = discs.iter().enumerate().filter(|(_, disc)| !disc.holds(point));
        missed.fold((0, 0), |(count, penalty), (rank, _)| (count + 1, penalty + discs.len() - rank))
    };
    let mut best =
        discs.iter().take(MAX_STARTS).map(|disc| disc.centre).min_by_key(|&point| misses(point))?;
    let mut is_swept = vec![false; discs.len()];
    for _ in 0..MAX_SWEEPS {
        let Some(next) = (0..discs.len()).find(|&disc| !is_swept[disc] && !discs[disc].holds(best)) else {
            break;
        };
        is_swept[next] = true;
        if let Some(point) = deepest_on_edge(&discs[next], discs, misses(best).0)
            && misses(point) < misses(best)
        {
            best = point;
        }
    }
    Some(best)
}

/// The middle of the arc of a disc's edge that the most discs hold, unless more than `max_misses` miss all of it.
fn deepest_on_edge(disc: &Reach, discs: &[Reach], max_misses: usize) -> Option<DVec3> {
    let first = disc.centre.any_orthonormal_vector();
    let second = disc.centre.cross(first);
    let (mut events, mut misses) = (Vec::new(), 0);
    for other in discs {
        if let Some([entry, exit]) = disc.crossings(other) {
            let angle = |direction: DVec3| libm::atan2(direction.dot(second), direction.dot(first));
            events.extend([(angle(entry), 1), (angle(exit), -1)]);
        } else if !other.holds(disc.edge(first)) {
            misses += 1;
            if misses > max_misses {
                return None;
            }
        }
    }
    events.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut depth, mut deepest, mut middle) = (0, i32::MIN, 0.0);
    for (index, &(angle, change)) in events.iter().enumerate() {
        depth += change;
        if depth > deepest {
            let end = events.get(index + 1).map_or(events[0].0 + std::f64::consts::TAU, |next| next.0);
            (deepest, middle) = (depth, angle.midpoint(end));
        }
    }
    let (sine, cosine) = libm::sincos(middle);
    Some(disc.edge(first * cosine + second * sine))
}
