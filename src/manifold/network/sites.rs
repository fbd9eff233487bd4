//! Decides which of a dataset's places can be used, and lays them on the mesh.

use super::Link;
use super::faster_than_light::{Suspect, is_impossible, suspects};
use super::input::{Links, ManifoldInput};
use super::linkage::Linkage;
use super::metric::{PlaceMetric, Speed};
use super::reference_speed::{calibrate_plane_unit, choose_reference_speed};
use crate::data::{Coordinates, Position, distinct_pairs};
use crate::error::{Error, Result, Warning};
use crate::manifold::findings::{Mislocated, Named};
use crate::manifold::result::{Dropped, MeshFrame};

/// A place that is used.
pub struct Site {
    pub id: String,
    pub label: String,
    pub position: Position,
}

/// The usable places of one snapshot or of a whole series, and what is known between them.
pub struct ValidatedSites {
    pub sites: Vec<Site>,
    /// Links between indices into `sites`, with repeats. In a series, each pair's median over the snapshots.
    pub links: Vec<Link>,
    /// In a series, each snapshot's own links.
    pub snapshots: Vec<Vec<Link>>,
    /// Whether the links are the edges of a graph, and not measurements to choose edges from.
    pub is_graph: bool,
    pub frame: MeshFrame,
    pub metric: PlaceMetric,
    pub linkage: Linkage,
    pub dropped: Vec<Dropped>,
    pub mislocated: Vec<Mislocated>,
    /// The nodes that had no position, and got one from their neighbours.
    pub unlocated: Vec<Named>,
    pub warnings: Vec<Warning>,
}

impl ValidatedSites {
    /// The reference speed. `None` is the RTT of light in fibre.
    pub fn speed(&self) -> Option<Speed> {
        self.metric.speed
    }
}

/// The state of the validation while places are being dropped.
struct SiteFilter {
    snapshots: Vec<Vec<Link>>,
    /// Why each place is dropped, if it is.
    reasons: Vec<Option<String>>,
    warnings: Vec<Warning>,
}

impl SiteFilter {
    fn links(&self) -> impl Iterator<Item = &Link> + Clone {
        self.snapshots.iter().flatten()
    }

    fn linked(&self) -> Vec<bool> {
        let mut is_linked = vec![false; self.reasons.len()];
        self.links().flat_map(|link| link.ends).for_each(|end| is_linked[end as usize] = true);
        is_linked
    }

    fn remove_links_of_dropped(&mut self) {
        for links in &mut self.snapshots {
            links.retain(|link| link.ends.iter().all(|&end| self.reasons[end as usize].is_none()));
        }
    }
}

impl ManifoldInput {
    /// Drops the places that have no position, no measurement or impossible ones.
    pub fn validate_sites(&self, snapshot: u32, speed_km_per_s: Option<f64>) -> Result<ValidatedSites> {
        let is_declared = matches!(self.links, Links::Declared(_));
        let positions = self.places.iter().map(|place| place.position);
        let mut metric = PlaceMetric::new(self.coordinates, positions.clone().map(Option::unwrap_or_default));
        let unplaced = if is_declared {
            "It has no position, and no path to a node that has one."
        } else {
            "It has no position."
        };
        let mut filter = SiteFilter {
            snapshots: self.snapshots(snapshot)?,
            reasons: positions.map(|position| position.is_none().then(|| unplaced.into())).collect(),
            warnings: self.placed_warning().into_iter().collect(),
        };
        let were_linked = filter.linked();
        filter.remove_links_of_dropped();
        if filter.links().next().is_none() {
            let what = if is_declared { "edge" } else { "measured delay" };
            return Err(Error::new(format!("there is no {what} between two places with positions")));
        }
        // Too wide a plane is refused before any distance is taken.
        self.frame(&self.sites(&filter.reasons))?;

        metric.speed = speed_km_per_s.map(|km_per_s| Speed { km_per_s, one_way: self.one_way });
        if self.one_way {
            filter.warnings.extend(choose_reference_speed(&mut metric, &filter.snapshots[0]));
        } else if self.coordinates == Coordinates::Plane {
            filter.warnings.extend(calibrate_plane_unit(&mut metric, &filter.snapshots));
        }
        let suspects = if is_declared { Vec::new() } else { self.drop_impossible(&mut filter, &metric)? };
        for (place, _) in filter.linked().into_iter().enumerate().filter(|&(_, is)| !is && !is_declared) {
            let reason = if were_linked[place] {
                "It was measured only against places that were dropped."
            } else {
                "No delay to or from it was measured."
            };
            filter.reasons[place].get_or_insert_with(|| reason.into());
        }

        let SiteFilter { mut snapshots, reasons, warnings } = filter;
        let kept: Vec<usize> = (0..self.places.len()).filter(|&place| reasons[place].is_none()).collect();
        let mut site_of = vec![0; self.places.len()];
        kept.iter().zip(0..).for_each(|(&place, site)| site_of[place] = site);
        for link in snapshots.iter_mut().flatten() {
            link.ends = link.ends.map(|end| site_of[end as usize]);
        }
        let links = match self.links {
            Links::Series(_) => medians(&snapshots),
            _ => snapshots.pop().unwrap_or_default(),
        };
        let sites = self.sites(&reasons);
        let frame = self.frame(&sites)?;
        let mislocated = suspects.iter().map(|suspect| self.mislocated(suspect, &metric, frame)).collect();
        let metric = metric.select(&kept);
        Ok(ValidatedSites {
            is_graph: is_declared && (!self.one_way || are_connections(sites.len(), &links)),
            linkage: Linkage::new(&metric),
            dropped: (self.places.iter().zip(reasons))
                .filter_map(|(place, reason)| {
                    Some(Dropped { reason: reason?, id: place.id.clone(), label: place.label.clone() })
                })
                .collect(),
            unlocated: self.placed.iter().map(|&place| self.named(place)).collect(),
            sites,
            links,
            snapshots,
            frame,
            metric,
            mislocated,
            warnings,
        })
    }

    /// Drops the places with faster-than-light RTTs in most snapshots, and then any such RTTs that remain.
    fn drop_impossible(&self, filter: &mut SiteFilter, metric: &PlaceMetric) -> Result<Vec<Suspect>> {
        let suspects = suspects(metric, &filter.snapshots);
        let measured = filter.linked().iter().filter(|&&is_linked| is_linked).count();
        let dropped = || suspects.iter().filter(|suspect| suspect.is_dropped);
        for suspect in dropped() {
            filter.reasons[suspect.place] = Some(self.drop_reason(suspect, metric));
        }
        filter.remove_links_of_dropped();
        let rows = filter.links().count();
        // In a single snapshot no impossible row is left by now.
        if filter.snapshots.len() > 1 {
            filter.snapshots.iter_mut().for_each(|links| links.retain(|link| !is_impossible(metric, link)));
        }
        let (left, speed_name) = (filter.links().count(), metric.speed_name());
        const HINT: &str =
            "check that the delays are RTTs in milliseconds, and that latitude and longitude are not swapped";
        if left == 0 {
            let cause = format!("no delay is left once those faster than {speed_name} are removed: {HINT}");
            return Err(Error::new(cause));
        }
        if 2 * dropped().count() > measured {
            filter
                .warnings
                .push(Warning::new(format!("most places have delays faster than {speed_name}: {HINT}")));
        }
        if left < rows {
            filter.warnings.push(Warning::new(format!(
                "left out {} of {rows} delays as faster than {speed_name}; their places stay, since this happens in at \
                 most half of the snapshots",
                rows - left
            )));
        }
        Ok(suspects)
    }

    fn sites(&self, reasons_to_drop: &[Option<String>]) -> Vec<Site> {
        let kept = self.places.iter().zip(reasons_to_drop).filter(|(_, reason)| reason.is_none());
        kept.filter_map(|(place, _)| {
            Some(Site { id: place.id.clone(), label: place.label.clone(), position: place.position? })
        })
        .collect()
    }

    /// The frame of all places, dropped ones too, so that it stays put from one snapshot to the next. But if
    /// the sites would fill less than half of that, their own.
    fn frame(&self, sites: &[Site]) -> Result<MeshFrame> {
        let own = MeshFrame::around(self.coordinates, sites.iter().map(|site| site.position)).ok_or_else(|| {
            let [first, rest @ ..] = sites else { return Error::new("no place is left") };
            Error::new(if self.coordinates == Coordinates::Plane && rest.iter().any(|site| site.position != first.position) {
                "the places are too far apart or too close together to compute with: rescale the coordinates"
            } else {
                "all places are at one point of the map, and a manifold needs at least two different positions"
            })
        })?;
        let all = MeshFrame::around(self.coordinates, self.places.iter().filter_map(|place| place.position));
        Ok(all.filter(|all| 2.0 * all.scale >= own.scale).unwrap_or(own))
    }

    fn named(&self, place: usize) -> Named {
        Named { id: self.places[place].id.clone(), label: self.places[place].label.clone() }
    }

    fn placed_warning(&self) -> Option<Warning> {
        const MAX_NAMES: usize = 8;
        let names: Vec<String> =
            self.placed.iter().take(MAX_NAMES).map(|&place| self.named(place).to_string()).collect();
        let (count, names) = (self.placed.len(), names.join(", "));
        Some(Warning::new(match count {
            0 => return None,
            1 => format!("1 node has no coordinates, and is placed from its neighbours: {names}"),
            _ => format!(
                "{count} nodes have no coordinates, and are placed from their neighbours: {names}{}",
                if count > MAX_NAMES { " and others" } else { "" }
            ),
        }))
    }

    fn mislocated(&self, suspect: &Suspect, metric: &PlaceMetric, frame: MeshFrame) -> Mislocated {
        let position = self.places[suspect.place].position.unwrap_or_default();
        let on_earth = |degrees: f64| (self.coordinates == Coordinates::Geographic).then_some(degrees);
        let (Named { id, label }, [x, y]) = (self.named(suspect.place), frame.to_mesh(position));
        Mislocated {
            id,
            label,
            latitude: on_earth(position.y),
            longitude: on_earth(position.x),
            x,
            y,
            dropped: suspect.is_dropped,
            impossible: suspect.count as u32,
            witness: self.named(suspect.witness),
            rtt_ms: suspect.rtt_ms,
            least_ms: metric.min_rtt_ms([suspect.place, suspect.witness].map(|end| end as u32)),
            tied_with: suspect.tied_with.iter().map(|&place| self.named(place)).collect(),
        }
    }

    fn drop_reason(&self, suspect: &Suspect, metric: &PlaceMetric) -> String {
        let &Suspect { place, count, witness, rtt_ms, .. } = suspect;
        let (km, name, speed_name) = (metric.km(place, witness), self.named(witness), metric.speed_name());
        let least_ms = metric.min_rtt_ms([place as u32, witness as u32]);
        let verb = if count == 1 { "is" } else { "are" };
        let alternatives: Vec<String> =
            suspect.tied_with.iter().map(|&other| self.named(other).to_string()).collect();
        let alternatives = if alternatives.is_empty() {
            String::new()
        } else {
            format!(", or that of {},", alternatives.join(" or "))
        };
        format!(
            "Its position{alternatives} is probably wrong: {count} of its RTTs {verb} faster than {speed_name}, such as \
             {rtt_ms:.2} ms to {name}, which is {km:.0} km away and so needs at least {least_ms:.2} ms."
        )
    }
}

/// For each pair, the median over the snapshots of its minimum RTT.
fn medians(snapshots: &[Vec<Link>]) -> Vec<Link> {
    // Each pair's delays in order of time, and the snapshot of the last.
    let mut delays: hashbrown::HashMap<[u32; 2], (Vec<f64>, usize)> = hashbrown::HashMap::new();
    for (snapshot, links) in snapshots.iter().enumerate() {
        for (&Link { ends: [a, b], .. }, ms) in links.iter().filter_map(|link| Some((link, link.rtt_ms?))) {
            let (all, latest) = delays.entry([a.min(b), a.max(b)]).or_default();
            match all.last_mut().filter(|_| *latest == snapshot) {
                Some(least) => *least = least.min(ms),
                None => all.push(ms),
            }
            *latest = snapshot;
        }
    }
    let mut links: Vec<Link> = (delays.into_iter())
        .map(|(ends, (mut all, _))| Link { ends, rtt_ms: super::quantile(&mut all, 0.5), curvature: None })
        .collect();
    links.sort_unstable_by_key(|link| link.ends);
    links
}

/// Whether so few pairs have a time that they are the lines of a network, and not journeys across it.
fn are_connections(places: usize, links: &[Link]) -> bool {
    /// A planar graph has fewer edges than this for each node.
    const PLANAR: usize = 3;
    let pairs = distinct_pairs(places, links.iter().map(|link| link.ends));
    pairs <= PLANAR * places && 2 * pairs <= places * (places - 1) / 2
}
