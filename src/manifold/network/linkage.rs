//! Single-linkage clustering at any distance, from one minimum spanning tree (Gower and Ross, 1969).

use super::metric::PlaceMetric;
use crate::data::Sorting;

/// A minimum spanning tree of the places.
pub struct Linkage {
    /// Every place but the first, each after its parent.
    branches: Vec<Branch>,
}

struct Branch {
    place: usize,
    parent: usize,
    km: f64,
}

impl Linkage {
    /// Builds the tree with Prim's algorithm.
    pub fn new(metric: &PlaceMetric) -> Self {
        // Each place outside the tree, with its point, and the squared chord to its nearest place inside.
        let mut outside: Vec<_> =
            (1..metric.points.len()).map(|place| (place, metric.points[place], f64::INFINITY, 0)).collect();
        let (mut branches, mut latest) = (Vec::new(), 0);
        while !outside.is_empty() {
            let (mut nearest, mut least, newest_point) = (0, f64::INFINITY, metric.points[latest]);
            for (index, (_, point, chord, parent)) in outside.iter_mut().enumerate() {
                let to_latest = point.distance_squared(newest_point);
                if to_latest < *chord {
                    (*chord, *parent) = (to_latest, latest);
                }
                if *chord < least {
                    (nearest, least) = (index, *chord);
                }
            }
            let (place, _, _, parent) = outside.swap_remove(nearest);
            branches.push(Branch { place, parent, km: metric.km(place, parent) });
            latest = place;
        }
        Self { branches }
    }

    /// The groups that steps shorter than `km` connect. They and their members are in the order of the places.
    pub fn clusters(&self, km: f64) -> Vec<Vec<usize>> {
        let mut clusters = vec![vec![0]];
        let mut cluster_of = vec![0; self.branches.len() + 1];
        for branch in &self.branches {
            cluster_of[branch.place] =
                if branch.km < km { cluster_of[branch.parent] } else { clusters.len() };
            match clusters.get_mut(cluster_of[branch.place]) {
                Some(members) => members.push(branch.place),
                None => clusters.push(vec![branch.place]),
            }
        }
        clusters.iter_mut().for_each(|members| members.sort_unstable());
        clusters.sort_unstable();
        clusters
    }

    /// A distance, a little above the least, that leaves at most `count` clusters; 0 if there are no more places.
    pub fn distance_for(&self, count: usize) -> f64 {
        let mut lengths: Vec<f64> = self.branches.iter().map(|branch| branch.km).collect();
        lengths.order_by(|a, b| b.total_cmp(a));
        // Never 0, so that places at one point merge too.
        lengths.get(count - 1).map_or(0.0, |km| super::round_up((km * 1.001).max(1e-9)))
    }
}
