//! Countries, bubbles and lines round groups of points, after GMap (Gansner, Hu and Kobourov, 2010),
//! Bubble Sets (Collins, Penn and Carpendale, 2009) and LineSets (Alper et al., 2011).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cells::Discs;
use super::nearest::VantagePointTree;
use super::space::RegionSpace;
use crate::geometry::Point;
use crate::scene::color::{Color, Theme};
use crate::scene::marks::Marks;

/// The nodes that are shown, in their clusters.
pub struct Sites {
    pub space: RegionSpace,
    pub points: Vec<Point>,
    /// The cluster of each point, if it has one.
    pub clusters: Vec<Option<usize>>,
    /// The colour of each cluster.
    pub colors: Vec<Color>,
    pub theme: Theme,
}

impl Sites {
    /// Each node owns the land that is nearer to it than to any other, up to a coast.
    pub fn countries(&self) -> Marks {
        let radii = vec![self.spacing(&VantagePointTree::new(self.space, &self.points)); self.points.len()];
        let (discs, palette) = (Discs::new(self.space, &self.points, &radii), self.theme.palette());
        let mut marks = Marks::default();
        for (site, cluster) in self.clusters.iter().enumerate() {
            let Some(cluster) = *cluster else { continue };
            let color = self.colors[cluster];
            let border = |beyond: Option<usize>| match beyond.and_then(|other| self.clusters[other]) {
                None => Some((color.mix(palette.land, 0.25), 1.1)),
                Some(other) => (other > cluster).then_some((palette.line.mix(palette.land, 0.2), 1.3)),
            };
            discs.draw(site, &discs.cell(site, 0.0), color.with_opacity(0.3), &border, &mut marks);
        }
        marks
    }

    /// A cluster is a disc round each member, kept clear of other clusters, and necks along its spanning tree.
    pub fn bubbles(&self) -> Marks {
        /// About the most discs that all necks may be made of.
        const MAX_NECK_DISCS: f64 = 30_000.0;
        let (space, nearest) = (self.space, VantagePointTree::new(self.space, &self.points));
        let full = (0.5 * self.spacing(&nearest)).min(0.25 * space.max_radius());
        let groups: Vec<_> =
            self.groups().into_iter().map(|members| (self.tree(&members), members)).collect();
        let min_step =
            groups.iter().flat_map(|group| &group.0).map(|link| link.1).sum::<f64>() / MAX_NECK_DISCS;
        let neck = min_step.clamp(0.25 * full, full);
        let mut marks = Marks::default();
        for (cluster, (links, mut centres)) in groups.into_iter().enumerate() {
            let room = |&at: &Point| {
                let outsider = nearest.find(at, 2.0 * full, &|site| self.clusters[site] != Some(cluster));
                outsider.map_or(full, |(_, distance)| (0.5 * distance).max(1.6 * neck).min(full))
            };
            let mut radii: Vec<f64> = centres.iter().map(room).collect();
            let members = centres.len();
            for ([a, b], length) in links {
                // The neck widens smoothly into the disc at either end.
                let flare =
                    |end: f64, along: f64| (0.97 * end - neck) * (-0.75 * (along / end).powi(2)).exp();
                let (ends, mut along) = ([radii[a], radii[b]], 0.4 * radii[a]);
                while along < length - 0.2 * ends[1] {
                    let radius = neck + flare(ends[0], along).max(flare(ends[1], length - along));
                    centres.push(space.between(centres[a], centres[b], along / length));
                    radii.push(radius);
                    along += (if radius > 1.05 * neck { 0.35 } else { 0.9 } * radius).max(min_step);
                }
            }
            let (discs, color) = (Discs::new(space, &centres, &radii), self.colors[cluster]);
            let coast = (color.mix(self.theme.palette().land, 0.15), 1.1);
            for disc in 0..centres.len() {
                // Chords through the crossings of a neck's discs make one smooth line, where arcs would ripple.
                let cell = discs.cell(disc, if disc < members { 0.0 } else { 1.2 });
                let border = |beyond: Option<usize>| beyond.is_none().then_some(coast);
                discs.draw(disc, &cell, color.with_opacity(0.3), &border, &mut marks);
            }
        }
        marks
    }

    /// A cluster is one smooth curve through its members.
    pub fn lines(&self) -> Marks {
        let space = self.space;
        let width = (26.0 / (self.points.len() as f32).powf(0.3)).clamp(2.0, 7.0);
        let min_pieces = (40_000 / self.points.len()).clamp(2, 14);
        let mut marks = Marks::default();
        for (members, color) in self.groups().into_iter().zip(&self.colors) {
            let (stops, color) = (self.tour(&members), color.mix(self.theme.palette().land, 0.3));
            let heading = |stop: usize| {
                let direction = |other: Option<&Point>| {
                    other.map(|&to| space.toward(stops[stop], to).normalize_or_zero())
                };
                let [back, on] =
                    [stops[..stop].last(), stops.get(stop + 1)].map(|to| direction(to).unwrap_or_default());
                (on - back).normalize_or_zero()
            };
            let mut curve = Vec::new();
            for (stop, ends) in stops.windows(2).enumerate() {
                let length = space.distance(ends[0], ends[1]);
                let handle = (length / 3.0).min(space.max_radius());
                let [leaving, arriving] = [heading(stop) * handle, -heading(stop + 1) * handle];
                let controls =
                    [ends[0], space.offset(ends[0], leaving), space.offset(ends[1], arriving), ends[1]];
                let pieces = space.segments(length).max(min_pieces);
                curve.extend((0..pieces).map(|piece| self.bezier(controls, piece as f64 / pieces as f64)));
            }
            marks.line(curve.iter().chain(stops.last()).map(|&at| space.lower(at)), color, width);
            for &stop in &stops {
                marks.dot(space.lower(stop), 1.35 * width, color, color);
            }
        }
        marks
    }

    /// De Casteljau's construction, along geodesics.
    fn bezier(&self, mut controls: [Point; 4], t: f64) -> Point {
        for index in [0, 1, 2, 0, 1, 0] {
            controls[index] = self.space.between(controls[index], controls[index + 1], t);
        }
        controls[0]
    }

    fn groups(&self) -> Vec<Vec<Point>> {
        let mut groups = vec![Vec::new(); self.colors.len()];
        for (&point, cluster) in self.points.iter().zip(&self.clusters) {
            cluster.iter().for_each(|&cluster| groups[cluster].push(point));
        }
        groups
    }

    /// The index of the point that is farthest from another, and how far that is.
    fn farthest(&self, points: &[Point], from: Point) -> (usize, f64) {
        let distances = points.iter().map(|&to| self.space.distance(from, to)).enumerate();
        distances.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// The radius at which discs round the nodes leave few holes between them, yet follow the drawing's outline.
    fn spacing(&self, nearest: &VantagePointTree) -> f64 {
        let fourth = |&from: &Point| {
            // The point itself is the first.
            let mut least = [f64::INFINITY; 5];
            nearest.search(from, f64::INFINITY, &mut |_, distance| {
                least[4] = distance;
                least.sort_unstable_by(f64::total_cmp);
                least[4]
            });
            least[4]
        };
        let points = &self.points;
        let mut gaps: Vec<f64> = points.iter().step_by(points.len().div_ceil(400)).map(fourth).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        let width = self.farthest(points, points[self.farthest(points, points[0]).0]).1;
        let width = if width > 1e-9 { width } else { 1.0 };
        (1.25 * gaps[gaps.len() * 4 / 5]).max(0.012 * width).min(self.space.radius_for(width))
    }

    /// The links of a minimum spanning tree with their lengths, by Prim's method.
    fn tree(&self, points: &[Point]) -> Vec<([usize; 2], f64)> {
        let (mut outside, mut links) = (VantagePointTree::new(self.space, points), Vec::new());
        // For each point of the tree, the nearest one that was outside when it last looked.
        let mut candidates = BinaryHeap::from_iter(points.first().map(|_| Reverse((0, 0, 0))));
        while let Some(Reverse((length, from, to))) = candidates.pop() {
            let is_new = outside.remove(to);
            links.extend((is_new && from != to).then(|| ([from, to], f64::from_bits(length))));
            for end in [(from != to).then_some(from), is_new.then_some(to)].into_iter().flatten() {
                // Of points that coincide, one look is enough.
                let is_twin = is_new && length == 0 && from != to && end == from;
                let found = (!is_twin).then(|| outside.nearest(points[end])).flatten();
                candidates.extend(found.map(|(next, length)| Reverse((length.abs().to_bits(), end, next))));
            }
        }
        links
    }

    /// A short path through all points: from one end always on to the nearest, and then untangled by 2-opt.
    fn tour(&self, points: &[Point]) -> Vec<Point> {
        let Some(&first) = points.first() else { return Vec::new() };
        let (mut left, mut stops) = (VantagePointTree::new(self.space, points), Vec::new());
        let mut next = Some(self.farthest(points, first).0);
        while let Some(stop) = next {
            left.remove(stop);
            stops.push(points[stop]);
            next = left.nearest(points[stop]).map(|found| found.0);
        }
        let window = (400_000 / self.points.len()).max(8);
        for _ in 0..4 {
            for start in 0..stops.len() {
                for end in start + 1..stops.len().min(start + window) {
                    let leg = |outer: Option<&Point>, inner: usize| {
                        outer.map_or(0.0, |&outer| self.space.distance(outer, stops[inner]))
                    };
                    let (before, after) = (stops[..start].last(), stops.get(end + 1));
                    if leg(before, end) + leg(after, start) < leg(before, start) + leg(after, end) {
                        stops[start..=end].reverse();
                    }
                }
            }
        }
        stops
    }
}
