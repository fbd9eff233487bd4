//! What a drawing in unit squares must satisfy.
//!
//! The nodes of a vertical path share one `x`, and those of a horizontal path one `y`: these are the variables.
//! With all their values distinct, the only obstacle left is that a horizontal edge crosses a vertical one.

use glam::{DVec2, dvec2};

use super::order::{Clause, Less, VariableOrder};
use super::{Obstacle, SLACK, SearchEffort, Stop};
use crate::anchored::measures::ascending;

const HALF: f64 = 0.5 * (1.0 - SLACK);

/// A position for each node, in the unit square about its centre.
pub fn draw(centres: &[DVec2], edges: &[[u32; 2]], effort: &mut SearchEffort) -> Result<Vec<DVec2>, Stop> {
    effort.spend(10 * (centres.len() + edges.len()))?;
    // The horizontal edges, then the vertical ones, each from its lesser end.
    let mut along = [Vec::new(), Vec::new()];
    let mut next = vec![[None; 2]; centres.len()];
    let mut has_previous = vec![[false; 2]; centres.len()];
    for &[a, b] in edges {
        let (a, b) = (a as usize, b as usize);
        let offset = centres[b] - centres[a];
        if offset.abs().min_element() >= 2.0 * HALF {
            return Err(Stop::Blocked(Obstacle::Diagonal));
        }
        let axis = usize::from(offset.y.abs() > offset.x.abs());
        let [from, to] = if offset[axis] > 0.0 { [a, b] } else { [b, a] };
        if next[from][axis].replace(to).is_some() || std::mem::replace(&mut has_previous[to][axis], true) {
            return Err(Stop::Blocked(Obstacle::SameDirection));
        }
        along[axis].push([from, to]);
    }

    let (mut variables, mut ranges) = (vec![[0; 2]; centres.len()], Vec::new());
    for (axis, across) in [(0, 1), (1, 0)] {
        for first in (0..centres.len()).filter(|&node| !has_previous[node][axis]) {
            let (mut low, mut high) = (f64::MIN, f64::MAX);
            for node in std::iter::successors(Some(first), |&node| next[node][axis]) {
                variables[node][across] = ranges.len();
                (low, high) = (low.max(centres[node][across] - HALF), high.min(centres[node][across] + HALF));
            }
            if low >= high {
                return Err(Stop::Blocked(Obstacle::NoLine));
            }
            ranges.push([low, high]);
        }
    }

    let clauses = clauses(&along, &variables, &ranges, effort)?;
    let values = VariableOrder::new(ranges).satisfy(&clauses, effort)?;
    Ok(variables.iter().map(|&[x, y]| dvec2(values[x], values[y])).collect())
}

/// For each horizontal and vertical edge that may cross, a clause with the orders in which they miss each other.
fn clauses(
    [horizontal, vertical]: &[Vec<[usize; 2]>; 2],
    variables: &[[usize; 2]],
    ranges: &[[f64; 2]],
    effort: &mut SearchEffort,
) -> Result<Vec<Clause>, Stop> {
    let left = |node: usize| ranges[variables[node][0]][0];
    let order = ascending(&vertical.iter().map(|&[bottom, _]| left(bottom)).collect::<Vec<_>>());
    let vertical: Vec<[usize; 2]> = order.into_iter().map(|index| vertical[index]).collect();
    let mut clauses = Vec::new();
    for &[west, east] in horizontal {
        let ([west_x, y], [east_x, _]) = (variables[west], variables[east]);
        let up_to = |limit: f64| vertical.partition_point(|&[bottom, _]| left(bottom) < limit);
        let near = &vertical[up_to(ranges[west_x][0] - 1.0)..up_to(ranges[east_x][1])];
        effort.spend(near.len())?;
        for &[bottom, top] in near {
            let ([x, bottom_y], [_, top_y]) = (variables[bottom], variables[top]);
            let literals = [Less(y, bottom_y), Less(top_y, y), Less(x, west_x), Less(east_x, x)];
            let is_sure = |&Less(a, b): &Less| ranges[a][1] <= ranges[b][0];
            if literals.iter().any(is_sure) || [bottom, top].iter().any(|&end| end == west || end == east) {
                continue;
            }
            // At most two are left: one about `x` and one about `y` would need two squares to overlap.
            let mut open = literals.into_iter().filter(|&Less(a, b)| a != b && ranges[a][0] < ranges[b][1]);
            let first = open.next().ok_or(Stop::Blocked(Obstacle::Crossing))?;
            clauses.push([first, open.next().unwrap_or(first)]);
        }
    }
    Ok(clauses)
}
