//! Events in space and time, and beside that by their similarity (Di Bartolomeo, chapter 6).

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::f64::consts::TAU;

use glam::DVec2;

use crate::data::Sorting;
use crate::geometry::earth::{mercator, wrap_turns};
use crate::routing::events::similarity::{SPACING, Similarities};
use crate::routing::events::{EventType, RoutingEvent, RoutingEvents};
use crate::scene::color::Color;
use crate::scene::diagram::{CameraLimits, MapWindow, Painter, clock};
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::polyline::Bounds;

/// In pixels: the ring of time, the longest bar outside it, and the room that a marker needs along it.
const RING: f64 = 18.0;
const BAR: f64 = 34.0;
const MARKER: f64 = 7.0;
/// In radians, between the end of the period and its start.
const BREAK: f64 = 0.1;
/// More leaders than this from one marker are bundled.
const FEW_LEADERS: usize = 6;

/// The id of the event with an index.
pub fn id(index: usize) -> String {
    format!("event-{}", index + 1)
}

#[derive(Clone, Copy)]
pub struct EventsDrawing<'a> {
    pub all: &'a RoutingEvents,
    /// The events that are shown.
    pub set: &'a Similarities,
}

/// The map within its ring of time, at its place on screen.
struct Dial<'a> {
    drawing: EventsDrawing<'a>,
    centre: DVec2,
    /// The radius of the map, in pixels.
    radius: f64,
    /// For each shown event, its colour if it is picked or under the pointer.
    marks: Vec<Option<Color>>,
    greatest: usize,
}

impl EventsDrawing<'_> {
    fn event(&self, shown: usize) -> &RoutingEvent {
        &self.all.events[self.set.shown[shown]]
    }

    /// Whether an id is that of a shown event, or of a probe that saw it.
    pub fn concerns(&self, shown: usize, wanted: &str) -> bool {
        wanted == id(self.set.shown[shown])
            || self.event(shown).scope.iter().any(|[source, _]| source == wanted)
    }

    pub fn draw(self, painter: &mut Painter) {
        let ([low, high], size) = (painter.frame, painter.frame[1] - painter.frame[0]);
        let (ring, graph) = if size.x > size.y {
            // Clear of the legend, where there is room for that.
            let left = low.x + (size.x - 1.25 * size.y).clamp(0.0, 150.0);
            let split = (left + size.y).min(low.x + 0.7 * size.x);
            (
                [low.with_x(left), high.with_x(split)],
                [
                    DVec2::new(split + 12.0, low.y + (size.y - 420.0).clamp(24.0, 290.0)),
                    high - DVec2::new(40.0, 8.0),
                ],
            )
        } else {
            let split = low.y + size.x.min(0.68 * size.y);
            (
                [low, high.with_y(split)],
                [DVec2::new(low.x + 0.4 * size.x, split + 24.0), high - DVec2::X * 40.0],
            )
        };
        let hovered = painter.diagram.viewport.hovered.clone();
        let mark = |shown: usize| {
            let is_picked = painter.selection.iter().any(|picked| self.concerns(shown, picked));
            let is_hovered = hovered.as_ref().is_some_and(|hovered| self.concerns(shown, hovered));
            is_hovered
                .then_some(painter.palette.accent)
                .or(is_picked.then(|| painter.diagram.theme.diverging().at(0.1)))
        };
        let count = self.set.shown.len();
        let dial = Dial {
            drawing: self,
            centre: ring[0].midpoint(ring[1]),
            radius: ((ring[1] - ring[0]).min_element() / 2.0 - RING - BAR - 4.0).max(20.0),
            marks: (0..count).map(mark).collect(),
            greatest: (0..count).map(|shown| self.event(shown).impact).max().unwrap_or(1).max(2),
        };
        let probes = dial.map(painter);
        dial.ring(painter);
        dial.windows(painter);
        dial.leaders(painter, &probes);
        dial.probes(painter, &probes);
        dial.markers(painter);
        dial.graph(painter, graph);
        dial.legend(painter);
    }
}

/// Where a probe is shown, or `None` if that is outside the map; and the camera's centre for it.
type ProbePosition = (Option<DVec2>, DVec2);

impl<'a> Dial<'a> {
    fn angle(&self, time: f64) -> f64 {
        let [from, to] = self.drawing.set.span;
        BREAK / 2.0 + (TAU - BREAK) * ((time - from) / (to - from).max(1e-9)).clamp(0.0, 1.0)
    }

    fn impact_color(&self, painter: &Painter, impact: usize) -> Color {
        painter.diagram.theme.sequential().at((impact as f64 - 1.0) / (self.greatest as f64 - 1.0))
    }

    /// Draws the map round the probes of all events, so that it stays still under the filters.
    fn map(&self, painter: &mut Painter) -> HashMap<&'a str, ProbePosition> {
        let located = self
            .drawing
            .all
            .probes
            .iter()
            .filter_map(|probe| Some((&*probe.id, mercator(probe.position()?))));
        let located: Vec<(&str, DVec2)> = located.map(|(id, at)| (id, at.into())).collect();
        let heading: DVec2 = located.iter().map(|(_, at)| DVec2::from_angle(TAU * at.x)).sum();
        let meridian = heading.to_angle() / TAU;
        let near = |at: DVec2| at.with_x(meridian + wrap_turns(at.x - meridian));
        let [low, high] = located
            .iter()
            .fold([DVec2::MAX, DVec2::MIN], |[a, b], (_, at)| [a.min(near(*at)), b.max(near(*at))]);
        let middle = if located.is_empty() { DVec2::new(0.03, 0.08) } else { low.midpoint(high) };
        let reach = located
            .iter()
            .map(|(_, at)| near(*at).distance(middle))
            .reduce(f64::max)
            .map_or(0.4, |most| 1.2 * most.max(0.02));
        let (origin, unit) = (self.centre, DVec2::splat(self.radius));
        let limits = CameraLimits {
            origin,
            unit,
            zooms: [(2.0 * reach).min(1.0), 300.0 * reach],
            reach: Some(0.5 / reach.min(0.5)),
            ..CameraLimits::default()
        };
        let camera = painter.limit_camera(limits);
        let locate = |point: DVec2| ((point - middle) / reach - DVec2::from(camera.centre)) * camera.zoom;
        let show = |point: DVec2| self.centre + point * DVec2::new(self.radius, -self.radius);
        painter.disc(self.centre, self.radius + 1.0, painter.palette.water);
        MapWindow { locate: &locate, confine: &|point| point.clamp_length_max(1.0), show: &show }
            .draw(painter);
        let position =
            |at: DVec2| (Some(locate(at)).filter(|at| at.length() < 0.99).map(show), (at - middle) / reach);
        located.into_iter().map(|(id, at)| (id, position(near(at)))).collect()
    }

    fn ring(&self, painter: &mut Painter) {
        let (palette, EventsDrawing { all, set }) = (painter.palette, self.drawing);
        let circle = |radius: f64| Painter::arc(self.centre, self.radius + radius, [0.0, TAU]);
        painter.line(&circle(RING / 2.0), palette.background.mix(palette.line, 0.13), RING);
        for radius in [0.0, RING] {
            painter.line(&circle(radius), palette.background.mix(palette.line, 0.45), 1.0);
        }
        let across = |angle: f64, radii: [f64; 2]| {
            radii.map(|out| self.centre + Painter::heading(angle) * (self.radius + out))
        };
        painter.line(
            &Painter::arc(self.centre, self.radius + RING / 2.0, [-BREAK / 2.0, BREAK / 2.0]),
            palette.background,
            RING + 2.0,
        );
        let arrow = [DVec2::new(-3.0, -5.0), DVec2::X * 3.0, DVec2::new(-3.0, 5.0)];
        painter.line(&arrow.map(|at| across(0.0, [RING / 2.0; 2])[0] + at), palette.line, 1.5);
        // Without times, the traceroutes are counted from 1.
        let first = if all.is_timed { 0.0 } else { 1.0 };
        let ticks = clock::ticks(set.span.map(|time| time + first), TAU * self.radius / 95.0, all.is_timed);
        for (time, name) in ticks.into_iter().filter(|tick| tick.0.fract() == 0.0) {
            let angle = self.angle(time - first);
            painter.line(&across(angle, [0.0, RING]), palette.background.mix(palette.line, 0.45), 1.0);
            let half = (Painter::width(&name, 10.0) / 2.0 + 4.0) / (self.radius + RING / 2.0);
            if angle + 2.0 * half < TAU - BREAK / 2.0 {
                painter.text_round(
                    &name,
                    across(angle + half, [RING / 2.0; 2])[0],
                    angle + half,
                    10.0,
                    palette.line,
                );
            }
        }
    }

    /// Along the ring, the window in which each marked event happened.
    fn windows(&self, painter: &mut Painter) {
        for (shown, color) in self.marked() {
            let event = self.drawing.event(shown);
            let angles = [event.start, event.end].map(|time| self.angle(time));
            let arc = Painter::arc(self.centre, self.radius + RING / 2.0, angles);
            painter.line(&arc, color.with_opacity(0.3), RING);
        }
    }

    fn marked(&self) -> impl Iterator<Item = (usize, Color)> {
        self.marks.iter().enumerate().filter_map(|(shown, mark)| Some((shown, (*mark)?)))
    }

    /// From each marked event to its probes. Those that leave in much the same direction share their first part.
    fn leaders(&self, painter: &mut Painter, probes: &HashMap<&str, ProbePosition>) {
        for (shown, color) in self.marked() {
            let event = self.drawing.event(shown);
            let inward = -Painter::heading(self.angle(event.end));
            let start = self.centre - inward * self.radius;
            let sources: BTreeSet<&str> = event.scope.iter().map(|[source, _]| &**source).collect();
            let ends: Vec<DVec2> = sources.into_iter().filter_map(|source| probes.get(source)?.0).collect();
            let mut bundles: BTreeMap<i64, Vec<DVec2>> = BTreeMap::new();
            for (&end, own) in ends.iter().zip(0..) {
                let bundle = if ends.len() > FEW_LEADERS {
                    (inward.angle_to(end - start) / 0.45).round() as i64
                } else {
                    own
                };
                bundles.entry(bundle).or_default().push(end);
            }
            for ends in bundles.into_values() {
                let fork = start.lerp(ends.iter().sum::<DVec2>() / ends.len() as f64, 0.75);
                let lead = start + inward * 0.4 * start.distance(fork);
                for end in ends {
                    let at = |piece: u8| {
                        let t = f64::from(piece) / 20.0;
                        let [a, b, c] = [start.lerp(lead, t), lead.lerp(fork, t), fork.lerp(end, t)];
                        a.lerp(b, t).lerp(b.lerp(c, t), t)
                    };
                    painter.line(&(0..=20).map(at).collect::<Vec<_>>(), color.with_opacity(0.6), 1.2);
                }
            }
        }
    }

    fn probes(&self, painter: &mut Painter, probes: &HashMap<&str, ProbePosition>) {
        let mut marks: BTreeMap<&str, Option<Color>> = BTreeMap::new();
        for (shown, &mark) in self.marks.iter().enumerate() {
            for [source, _] in &self.drawing.event(shown).scope {
                let own = marks.entry(source).or_default();
                *own = mark.or(*own);
            }
        }
        let (mut outside, mut unplaced, radius) = (0, 0, if marks.len() > 300 { 2.2 } else { 3.6 });
        for (&id, mark) in &marks {
            match probes.get(id) {
                Some(&(Some(at), focus)) => {
                    let item = painter.item(id, at, Some(focus));
                    painter.dot(
                        ("probe", item),
                        at,
                        radius,
                        [mark.unwrap_or(painter.palette.node), painter.palette.land],
                    );
                }
                Some(_) => outside += 1,
                None => unplaced += 1,
            }
        }
        let no_place = if probes.is_empty() { "unplaced: add a file of probes" } else { "at no known place" };
        let notes =
            [(outside, "outside the map"), (unplaced, no_place)].into_iter().filter(|note| note.0 > 0);
        let mut notes: Vec<String> =
            notes.map(|(count, what)| format!("{count} of {} probes {what}", marks.len())).collect();
        notes.extend(marks.is_empty().then(|| {
            if self.drawing.all.events.is_empty() {
                "No route changed"
            } else {
                "No event passes the filters"
            }
            .to_owned()
        }));
        for (note, row) in notes.iter().zip(0..) {
            let at = self.centre + DVec2::Y * (0.78 * self.radius - 15.0 * f64::from(row));
            painter.text(note, at, 11.0, painter.palette.ink).has_halo = true;
        }
    }

    /// Events that are too near each other share a marker, which shows and picks the greatest, and counts them.
    fn markers(&self, painter: &mut Painter) {
        let (palette, outer) = (painter.palette, self.radius + RING);
        let angle = |shown: usize| self.angle(self.drawing.event(shown).end);
        let mut all: Vec<usize> = (0..self.marks.len()).collect();
        all.order_by(|&a, &b| angle(a).total_cmp(&angle(b)));
        let slot = |shown: &usize| (angle(*shown) * outer / MARKER) as usize;
        for bundle in all.chunk_by(|a, b| slot(a) == slot(b)) {
            let leads = |shown: &&usize| (self.marks[**shown].is_some(), self.drawing.event(**shown).impact);
            let Some(&shown) = bundle.iter().max_by_key(leads) else { continue };
            let (event, heading) = (self.drawing.event(shown), Painter::heading(angle(shown)));
            let (at, id) =
                (|out: f64| self.centre + heading * (outer + out), id(self.drawing.set.shown[shown]));
            let item = painter.item(&id, at(0.0), None);
            let length = 6.0 + (BAR - 12.0) * event.impact as f64 / self.greatest as f64;
            let color = self.marks[shown].unwrap_or(self.impact_color(painter, event.impact));
            painter.line(&[at(0.0), at(length)], color, 4.5).named("bar", &id).of(item);
            let ink = self.marks[shown].unwrap_or(palette.ink);
            match event.kind {
                EventType::Down => painter.dot(("marker", item), at(0.0), 3.0, [ink, ink]),
                EventType::Up => painter.dot(("marker", item), at(0.0), 3.2, [palette.land, ink]),
                EventType::Unknown => {
                    painter.line(&[at(-4.0), at(1.0)], ink, 2.0).named("marker", &id).of(item);
                }
            }
            if bundle.len() > 1 {
                painter.label(
                    &format!("×{}", bundle.len()),
                    (at(length), 0.0),
                    &[heading],
                    9.0,
                    palette.line,
                );
            }
        }
    }

    fn graph(&self, painter: &mut Painter, [low, high]: Bounds) {
        let (palette, set) = (painter.palette, self.drawing.set);
        if set.shown.is_empty() || (high - low).min_element() < 50.0 {
            return;
        }
        let [from, to] =
            set.points.iter().fold([DVec2::MAX, DVec2::MIN], |[a, b], &at| [a.min(at), b.max(at)]);
        // It is turned to lie along its frame.
        let is_turned = (to.x - from.x > to.y - from.y) != (high.x - low.x > high.y - low.y);
        let turned = |at: DVec2| if is_turned { at.perp() } else { at };
        let scale =
            ((high - low - 24.0) / turned(to - from).abs().max(DVec2::splat(1e-6))).min_element().min(56.0);
        let at = |shown: usize| low.midpoint(high) + turned(set.points[shown] - from.midpoint(to)) * scale;
        let top = (0..set.shown.len()).map(|shown| at(shown).y).fold(f64::MAX, f64::min);
        painter.text("Similar events", low.midpoint(high).with_y(top - 28.0), 12.0, palette.line);
        let faint = (12.0 / (set.graph.edges().len() as f64).sqrt()).clamp(0.08, 0.5);
        for &[a, b] in set.graph.edges().iter().take(5000) {
            let name = format!("{} {}", set.shown[a as usize], set.shown[b as usize]);
            painter
                .line(&[at(a as usize), at(b as usize)], palette.line.with_opacity(faint), 1.2)
                .named("alike", &name);
        }
        for (shown, &mark) in self.marks.iter().enumerate() {
            let impact = self.drawing.event(shown).impact;
            let radius = (0.4 * SPACING * scale).clamp(2.5, 11.0)
                * (0.45 + 0.55 * (impact as f64 / self.greatest as f64).sqrt());
            let item = painter.item(&id(set.shown[shown]), at(shown), None);
            let fill = mark.unwrap_or(self.impact_color(painter, impact));
            painter.dot(
                ("alike", item),
                at(shown),
                radius,
                [fill, mark.map_or(palette.land, |_| palette.ink)],
            );
        }
    }

    fn legend(&self, painter: &mut Painter) {
        let keys = vec![
            Key::new("Down: routers left", painter.palette.ink, KeyShape::Dot, 3.5),
            Key::new("Up: routers came", painter.palette.ink, KeyShape::Ring, 3.5),
            Key::new("Unknown: some of each", painter.palette.ink, KeyShape::Line, 2.0),
            Key::new("Probe", painter.palette.node, KeyShape::Dot, 3.5),
        ];
        let bar = Legend::bar(
            "Paths that changed".to_owned(),
            &painter.diagram.theme.sequential(),
            &[1, self.greatest],
        );
        let note = format!("Bars: when first seen{}.", if self.drawing.all.is_timed { " (UTC)" } else { "" });
        painter.legends.push(Legend { keys, note, ..bar });
    }
}
