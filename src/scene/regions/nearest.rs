//! A vantage-point tree (Yianilos, 1993), which finds near points by distances alone, and so in any space.

use std::ops::Range;

use super::space::RegionSpace;
use crate::geometry::Point;

/// A subtree is a range of `branches`: its vantage point, the nearer half of the rest, and the farther half.
pub struct VantagePointTree<'a> {
    space: RegionSpace,
    points: &'a [Point],
    branches: Vec<Branch>,
    /// The index of each point's branch.
    places: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Branch {
    point: usize,
    /// The distance that parts the halves.
    radius: f64,
    /// How many points of the subtree have not been removed.
    left: usize,
    is_removed: bool,
}

fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start + 1 + (range.len() - 1) / 2;
    [range.start + 1..middle, middle..range.end]
}

impl<'a> VantagePointTree<'a> {
    pub fn new(space: RegionSpace, points: &'a [Point]) -> Self {
        let branch = |point| Branch { point, radius: 0.0, left: 1, is_removed: false };
        let mut branches: Vec<Branch> = (0..points.len()).map(branch).collect();
        let mut ranges = Vec::from_iter((points.len() > 1).then_some(0..points.len()));
        while let Some(range) = ranges.pop() {
            let Some((vantage, rest)) = branches[range.clone()].split_first_mut() else { continue };
            for other in rest.iter_mut() {
                other.radius = space.distance(points[vantage.point], points[other.point]);
            }
            let median = rest.select_nth_unstable_by(rest.len() / 2, |a, b| a.radius.total_cmp(&b.radius)).1;
            (vantage.radius, vantage.left) = (median.radius, range.len());
            ranges.extend(halves(&range).into_iter().filter(|half| half.len() > 1));
        }
        let mut places = vec![0; points.len()];
        branches.iter().enumerate().for_each(|(place, branch)| places[branch.point] = place);
        Self { space, points, branches, places }
    }

    /// Calls `visit(point, distance)` for the points nearer than `reach`. Each call gives the reach from then on.
    pub fn search(&self, from: Point, mut reach: f64, visit: &mut dyn FnMut(usize, f64) -> f64) {
        // Each subtree with the least distance that a point of it can have.
        let mut waiting = vec![(0..self.branches.len(), 0.0)];
        while let Some((range, least)) = waiting.pop() {
            if range.is_empty() || least >= reach || self.branches[range.start].left == 0 {
                continue;
            }
            let Branch { point, radius, is_removed, .. } = self.branches[range.start];
            let distance = self.space.distance(from, self.points[point]);
            if distance < reach && !is_removed {
                reach = visit(point, distance);
            }
            let [inner, outer] = halves(&range);
            let (near, far) = if distance < radius { (inner, outer) } else { (outer, inner) };
            waiting.extend([(far, f64::max(least, (distance - radius).abs())), (near, least)]);
        }
    }

    /// The nearest point that passes a test and is nearer than `reach`, with its distance.
    pub fn find(&self, from: Point, mut reach: f64, passes: &dyn Fn(usize) -> bool) -> Option<(usize, f64)> {
        let mut found = None;
        self.search(from, reach, &mut |point, distance| {
            if passes(point) {
                (found, reach) = (Some((point, distance)), distance);
            }
            reach
        });
        found
    }

    /// The nearest point of all, with its distance.
    pub fn nearest(&self, from: Point) -> Option<(usize, f64)> {
        self.find(from, f64::INFINITY, &|_| true)
    }

    /// Leaves a point out from now on. Returns whether it was still there.
    pub fn remove(&mut self, point: usize) -> bool {
        let place = self.places[point];
        if std::mem::replace(&mut self.branches[place].is_removed, true) {
            return false;
        }
        let mut subtree = Some(0..self.branches.len());
        while let Some(range) = subtree {
            self.branches[range.start].left -= 1;
            subtree = halves(&range).into_iter().find(|half| half.contains(&place));
        }
        true
    }
}
