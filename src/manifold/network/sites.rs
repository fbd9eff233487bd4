//! Decides which of a dataset's places can be used, and lays them on the mesh.

use super::Link;
use super::faster_than_light::{is_impossible, suspects};
use super::input::{Links, ManifoldInput};
use super::linkage::Linkage;
use super::metric::{PlaceMetric, Speed};
use super::mislocated::Mislocation;
use super::plausibility::{asymmetry_warning, swap_warning};
use super::reference_speed::{calibrate_plane_unit, choose_reference_speed};
use crate::data::{Coordinates, Position, Sorting, distinct_pairs};
use crate::error::{Error, Result};
use crate::formats::natural_order;
use crate::manifold::assumption::{Assumption, Topic};
use crate::manifold::findings::{Mislocated, Named};
use crate::manifold::result::{Dropped, MeshFrame};
use crate::manifold::stage_settings::SiteSettings;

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
    /// The ids of the places whose positions the user vouches for.
    pub kept: Vec<String>,
    /// Whether the user asked that no place be named from the gazetteer.
    pub skips_gazetteer: bool,
    pub assumptions: Vec<Assumption>,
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
    assumptions: Vec<Assumption>,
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

    /// Drops the mislocated places, and then any faster-than-light RTTs that remain. `are_swapped` says whether all
    /// latitudes and longitudes seem to be exchanged.
    fn drop_impossible(&mut self, mislocation: &Mislocation, are_swapped: bool) -> Result<()> {
        let measured = self.linked().iter().filter(|&&is_linked| is_linked).count();
        let is_swapped = mislocation.cleared_by_a_swap(&self.snapshots);
        for suspect in mislocation.dropped() {
            let cause = match (are_swapped, is_swapped[suspect.place]) {
                (true, _) => " Latitude and longitude may be swapped for all places.",
                (_, true) => " None would be if its latitude and longitude were exchanged.",
                _ => "",
            };
            self.reasons[suspect.place] = Some(mislocation.reason(suspect) + cause);
        }
        self.remove_links_of_dropped();
        let (rows, were_linked, metric) = (self.links().count(), self.linked(), mislocation.metric);
        self.snapshots.iter_mut().for_each(|links| links.retain(|link| !is_impossible(metric, link)));
        let left = self.links().count();
        if left == 0 {
            return Err(mislocation.refusal());
        }
        for (place, _) in
            self.linked().into_iter().enumerate().filter(|&(place, is)| were_linked[place] && !is)
        {
            self.reasons[place] = Some(format!(
                "All its RTTs to the places that stay are faster than {}.",
                metric.speed_name()
            ));
        }
        self.assumptions.extend(mislocation.doubts(measured));
        if left < rows {
            let why = match self.snapshots.len() {
                1 => "both ends are to be kept",
                _ => "this happens in at most half of the snapshots, or both ends are to be kept",
            };
            self.assumptions.push(Topic::Data.note(format!(
                "left out {} of {rows} delays as faster than {}; their places stay, since {why}",
                rows - left,
                metric.speed_name()
            )));
        }
        Ok(())
    }
}

impl ManifoldInput {
    /// Drops the places that have no position, no measurement or impossible ones.
    pub fn validate_sites(&self, settings: &SiteSettings) -> Result<ValidatedSites> {
        let is_declared = matches!(self.links, Links::Declared(_));
        let positions = self.places.iter().map(|place| place.position);
        let mut metric = PlaceMetric::new(self.coordinates, positions.clone().map(Option::unwrap_or_default));
        let unplaced = if is_declared {
            "It has no position, and no path to a node that has one."
        } else {
            "It has no position."
        };
        let mut filter = SiteFilter {
            snapshots: self.snapshots(settings.snapshot)?,
            reasons: positions.map(|position| position.is_none().then(|| unplaced.into())).collect(),
            assumptions: self.placed_warning().into_iter().collect(),
        };
        let were_linked = filter.linked();
        filter.remove_links_of_dropped();
        if filter.links().next().is_none() {
            let what = if is_declared { "edge" } else { "measured delay" };
            return Err(Error::new(format!("there is no {what} between two places with positions")));
        }
        // Too wide a plane is refused before any distance is taken.
        self.frame(&self.sites(&filter.reasons))?;

        metric.speed = settings.speed_km_per_s.map(|km_per_s| Speed { km_per_s, one_way: self.one_way });
        let is_on_earth = self.coordinates == Coordinates::Geographic;
        let swap = is_on_earth.then(|| swap_warning(&self.places, &metric, &filter.snapshots)).flatten();
        let are_swapped = swap.is_some();
        filter.assumptions.extend(swap);
        if self.one_way {
            filter.assumptions.extend(choose_reference_speed(&mut metric, &filter.snapshots[0]));
        } else if !is_on_earth {
            filter.assumptions.extend(calibrate_plane_unit(&self.places, &mut metric, &filter.snapshots));
        }
        let kept = self.find_kept(&settings.keep, &mut filter.assumptions);
        let (places, coordinates) = (&self.places[..], self.coordinates);
        let mut mislocation = Mislocation { places, coordinates, metric: &metric, suspects: Vec::new() };
        if !is_declared {
            mislocation.suspects = suspects(places, &metric, &filter.snapshots, &kept);
            filter.drop_impossible(&mislocation, are_swapped)?;
        }
        filter.assumptions.extend(asymmetry_warning(places, &filter.snapshots));
        for (place, _) in filter.linked().into_iter().enumerate().filter(|&(_, is)| !is && !is_declared) {
            let reason = if were_linked[place] {
                "It was measured only against places that were dropped."
            } else {
                "No delay to or from it was measured."
            };
            filter.reasons[place].get_or_insert_with(|| reason.into());
        }

        let SiteFilter { mut snapshots, reasons, assumptions } = filter;
        let used: Vec<usize> = (0..self.places.len()).filter(|&place| reasons[place].is_none()).collect();
        let mut site_of = vec![0; self.places.len()];
        used.iter().zip(0..).for_each(|(&place, site)| site_of[place] = site);
        for link in snapshots.iter_mut().flatten() {
            link.ends = link.ends.map(|end| site_of[end as usize]);
        }
        let links = match self.links {
            Links::Series(_) => medians(&snapshots),
            _ => snapshots.pop().unwrap_or_default(),
        };
        let sites = self.sites(&reasons);
        let frame = self.frame(&sites)?;
        let mislocated = mislocation.findings(frame);
        let metric = metric.select(&used);
        Ok(ValidatedSites {
            is_graph: is_declared && (!self.one_way || are_connections(sites.len(), &links)),
            linkage: Linkage::new(&metric),
            dropped: (self.places.iter().zip(reasons))
                .filter_map(|(place, reason)| {
                    Some(Dropped { reason: reason?, id: place.id.clone(), label: place.label.clone() })
                })
                .collect(),
            unlocated: self.placed.iter().map(|&place| Named::from(&places[place])).collect(),
            kept: kept.iter().map(|&place| places[place].id.clone()).collect(),
            skips_gazetteer: self.skips_gazetteer,
            sites,
            links,
            snapshots,
            frame,
            metric,
            mislocated,
            assumptions,
        })
    }

    /// The places that some ids or labels name, in order of their ids. It warns of the names that match none, which
    /// are no error since settings outlive their data.
    fn find_kept(&self, names: &[String], assumptions: &mut Vec<Assumption>) -> Vec<usize> {
        let mut kept = Vec::new();
        for name in names {
            let by_id = self.places.iter().position(|place| place.id == *name);
            let before = kept.len();
            match by_id {
                Some(place) => kept.push(place),
                None => {
                    kept.extend((0..self.places.len()).filter(|&place| self.places[place].label == *name))
                }
            }
            if kept.len() == before {
                assumptions.push(Topic::Data.note(format!("there is no place {name:?} to keep")));
            }
        }
        kept.order_by(|&a, &b| natural_order(&self.places[a].id, &self.places[b].id));
        kept.dedup();
        kept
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
        let positions: Vec<Position> = sites.iter().map(|site| site.position).collect();
        let own = MeshFrame::around(self.coordinates, positions.iter().copied());
        if let Some(globe) = MeshFrame::beyond_the_map(self.coordinates, &positions).filter(|_| own.is_none())
        {
            return Ok(globe);
        }
        let own = own.ok_or_else(|| {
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

    fn placed_warning(&self) -> Option<Assumption> {
        const MAX_NAMES: usize = 8;
        let names: Vec<String> = self
            .placed
            .iter()
            .take(MAX_NAMES)
            .map(|&place| Named::from(&self.places[place]).to_string())
            .collect();
        let (count, names) = (self.placed.len(), names.join(", "));
        Some(Topic::Data.note(match count {
            0 => return None,
            1 => format!("1 node has no coordinates, and is placed from its neighbours: {names}"),
            _ => format!(
                "{count} nodes have no coordinates, and are placed from their neighbours: {names}{}",
                if count > MAX_NAMES { " and others" } else { "" }
            ),
        }))
    }
}

/// For each pair, the median over the snapshots of its minimum RTT.
pub(super) fn medians(snapshots: &[Vec<Link>]) -> Vec<Link> {
    // Each pair's delays in order of time, and the snapshot of the last.
    let mut delays: hashbrown::HashMap<[u32; 2], (Vec<f64>, usize)> = hashbrown::HashMap::new();
    for (snapshot, links) in snapshots.iter().enumerate() {
        for (link, ms) in links.iter().filter_map(|link| Some((link, link.rtt_ms?))) {
            let (all, latest) = delays.entry(link.pair()).or_default();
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
pub(super) fn are_connections(places: usize, links: &[Link]) -> bool {
    /// A planar graph has fewer edges than this for each node.
    const PLANAR: usize = 3;
    let pairs = distinct_pairs(places, links.iter().map(|link| link.ends));
    pairs <= PLANAR * places && 2 * pairs <= places * (places - 1) / 2
}
