//! Puts places and links in an order that depends only on what they are.
//!
//! Every later stage goes by index: sums are rounded, folds are dealt and results are listed in this order. So the
//! order of a dataset's rows cannot reach a result.

use std::cmp::Ordering;

use super::Link;
use crate::data::{Place, Sorting};
use crate::formats::natural_order;

/// Sorts the places from west to east, then from south to north, then by id; those with no position come first.
/// Going by position means that renaming a place moves no pair to another fold.
///
/// Each snapshot's links are renumbered to match, and sorted by their pair of places and then by their values. They
/// keep their direction, which only the check for asymmetry reads.
pub fn put_in_order(places: &mut Vec<Place>, snapshots: &mut [Vec<Link>]) {
    let mut numbered: Vec<(Place, usize)> = places.drain(..).zip(0..).collect();
    numbered.order_by(|(a, _), (b, _)| {
        let by_position = match (a.position, b.position) {
            (Some(a), Some(b)) => a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)),
            (a, b) => a.is_some().cmp(&b.is_some()),
        };
        by_position.then_with(|| natural_order(&a.id, &b.id))
    });
    let mut index_of = vec![0; numbered.len()];
    for ((place, given), index) in numbered.into_iter().zip(0..) {
        index_of[given] = index;
        places.push(place);
    }
    let values = |link: &Link| [link.rtt_ms, link.curvature].map(|value| value.map(f64::to_bits));
    for links in snapshots {
        links.iter_mut().for_each(|link| link.ends = link.ends.map(|end| index_of[end as usize]));
        links.sort_unstable_by(|a, b| a.pair().cmp(&b.pair()).then_with(|| values(a).cmp(&values(b))));
    }
}

/// Orders pairs of places by the first of their ids, and then by the other.
pub fn pair_order(a: [&str; 2], b: [&str; 2]) -> Ordering {
    let [a, b] = [a, b].map(|[x, y]| if natural_order(x, y).is_le() { [x, y] } else { [y, x] });
    natural_order(a[0], b[0]).then_with(|| natural_order(a[1], b[1]))
}
