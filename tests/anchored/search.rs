//! The truth about rectilinear drawings, by trying every position on a grid.

use glam::DVec2;

/// Whether two edges, each horizontal or vertical, share any point but a common end.
fn clash(points: &[DVec2], one: [u32; 2], other: [u32; 2]) -> bool {
    let [[a, b], [c, d]] = [one, other].map(|ends| ends.map(|end| points[end as usize]));
    let (low, high) = (a.min(b).max(c.min(d)), a.max(b).min(c.max(d)));
    low.cmple(high).all() && (low != high || !one.iter().any(|end| other.contains(end)))
}

fn is_straight(points: &[DVec2], [a, b]: [u32; 2]) -> bool {
    points[a as usize].cmpeq(points[b as usize]).any()
}

pub fn is_drawing(places: &[DVec2], edges: &[[u32; 2]], side: f64, points: &[DVec2]) -> bool {
    places.iter().zip(points).all(|(&place, &point)| (point - place).abs().max_element() < side / 2.0)
        && edges.iter().all(|&edge| is_straight(points, edge))
        && (0..edges.len()).all(|at| edges[..at].iter().all(|&other| !clash(points, edges[at], other)))
}

/// Whether there is a drawing at whole-numbered positions. Places and half the side must be whole.
pub fn exists(places: &[DVec2], edges: &[[u32; 2]], side: f64) -> bool {
    // The nodes in an order in which each is joined to an earlier one, if any can be.
    let mut order: Vec<u32> = Vec::new();
    loop {
        let open = || edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).filter(|[_, b]| !order.contains(b));
        let Some([_, next]) = open().find(|[a, _]| order.contains(a)).or(open().next()) else { break };
        order.push(next);
    }
    let rank = |node: u32| order.iter().position(|&other| other == node);
    let mut edges = edges.to_vec();
    edges.sort_by_key(|&[a, b]| rank(a).max(rank(b)));
    let ready = |at: usize| edges.iter().filter(|&&[a, b]| rank(a).max(rank(b)) <= Some(at)).count();
    let steps: Vec<(usize, usize)> =
        order.iter().enumerate().map(|(at, &node)| (node as usize, ready(at))).collect();
    Search { places, edges: &edges, reach: side as i32 / 2 - 1 }.extend(&mut places.to_vec(), &steps, 0)
}

struct Search<'a> {
    places: &'a [DVec2],
    edges: &'a [[u32; 2]],
    reach: i32,
}

impl Search<'_> {
    /// Each step is a node, and how many edges have both ends once it is placed.
    fn extend(&self, points: &mut [DVec2], steps: &[(usize, usize)], checked: usize) -> bool {
        let Some((&(node, ready), later)) = steps.split_first() else { return true };
        let offsets = -self.reach..=self.reach;
        offsets.clone().flat_map(|x| offsets.clone().map(move |y| DVec2::new(x.into(), y.into()))).any(
            |offset| {
                points[node] = self.places[node] + offset;
                let fits = |at: usize| {
                    is_straight(points, self.edges[at])
                        && self.edges[..at].iter().all(|&other| !clash(points, self.edges[at], other))
                };
                (checked..ready).all(fits) && self.extend(points, later, ready)
            },
        )
    }
}
