//! Chooses the reference speed or the unit of length, where the data leaves it open.

use super::faster_than_light::{is_impossible, suspects};
use super::metric::{PlaceMetric, Speed};
use super::{Link, round_up};
use crate::data::Place;
use crate::manifold::assumption::{Assumption, Topic};

/// Without a given speed, compares travel times with the fastest of them. With one, warns of those that beat it.
pub fn choose_reference_speed(metric: &mut PlaceMetric, links: &[Link]) -> Option<Assumption> {
    let km_per_s =
        |link: &Link| Some(1000.0 * metric.km(link.ends[0] as usize, link.ends[1] as usize) / link.rtt_ms?);
    let fastest = round_up(links.iter().filter_map(km_per_s).fold(1e-12, f64::max).min(1e12));
    let is_given = metric.speed.is_some();
    metric.speed.get_or_insert(Speed { km_per_s: fastest, one_way: true });
    let (faster, speed_name) =
        (links.iter().filter(|link| is_impossible(metric, link)).count(), metric.speed_name());
    if !is_given {
        return Some(
            Topic::Speed
                .note(format!("travel times are compared with {speed_name}, the speed of the fastest")),
        );
    }
    (faster > 0).then(|| {
        Topic::Speed.note(format!(
            "{faster} of {} travel times are faster than {speed_name}, so their residuals are negative; none is faster \
             than {fastest} km/s",
            links.iter().filter(|link| link.rtt_ms.is_some()).count()
        ))
    })
}

/// Plane coordinates are kilometres, unless many places would then have to be dropped. In that case the unit
/// is evidently smaller, and is taken to be the largest that no delay contradicts.
pub fn calibrate_plane_unit(
    places: &[Place],
    metric: &mut PlaceMetric,
    snapshots: &[Vec<Link>],
) -> Option<Assumption> {
    let links = || snapshots.iter().flatten();
    let mut is_dropped = vec![false; places.len()];
    suspects(places, metric, snapshots, &[]).iter().for_each(|at| is_dropped[at.place] = at.is_dropped);
    let places_of = |is_counted: &dyn Fn(&Link) -> bool| {
        let measured = links().filter(|link| link.rtt_ms.is_some() && is_counted(link));
        let mut is_end = vec![false; places.len()];
        measured.flat_map(|link| link.ends).for_each(|end| is_end[end as usize] = true);
        is_end.into_iter().filter(|&is_end| is_end).count()
    };
    if 3 * places_of(&|link| link.ends.iter().all(|&end| !is_dropped[end as usize]))
        >= 2 * places_of(&|_| true)
    {
        return None;
    }
    let slowness = |link: &Link| Some(link.rtt_ms? / metric.min_rtt_ms(link.ends));
    let km_per_unit = links().filter_map(slowness).fold(1.0, f64::min);
    metric.rescale(km_per_unit);
    Some(Topic::Data.note(format!(
        "the delays are too short for the coordinates to be kilometres, so one unit is taken as {km_per_unit:.3e} km, \
         at which the fastest pair runs as fast as {}",
        metric.speed_name()
    )))
}
