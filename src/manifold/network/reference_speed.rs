//! Chooses the reference speed or the unit of length, where the data leaves it open.

use super::faster_than_light::{is_impossible, suspects};
use super::metric::{PlaceMetric, Speed};
use super::{Link, round_up};
use crate::error::Warning;

/// Without a given speed, compares travel times with the fastest of them. With one, warns of those that beat it.
pub fn choose_reference_speed(metric: &mut PlaceMetric, links: &[Link]) -> Option<Warning> {
    let km_per_s =
        |link: &Link| Some(1000.0 * metric.km(link.ends[0] as usize, link.ends[1] as usize) / link.rtt_ms?);
    let fastest = round_up(links.iter().filter_map(km_per_s).fold(1e-12, f64::max).min(1e12));
    let is_given = metric.speed.is_some();
    metric.speed.get_or_insert(Speed { km_per_s: fastest, one_way: true });
    let (faster, speed_name) =
        (links.iter().filter(|link| is_impossible(metric, link)).count(), metric.speed_name());
    if !is_given {
        return Some(Warning::new(format!(
            "travel times are compared with {speed_name}, the speed of the fastest"
        )));
    }
    (faster > 0).then(|| {
        Warning::new(format!(
            "{faster} of {} travel times are faster than {speed_name}, so their residuals are negative; none is faster \
             than {fastest} km/s",
            links.iter().filter(|link| link.rtt_ms.is_some()).count()
        ))
    })
}

/// Plane coordinates are kilometres, unless many places would then have to be dropped. In that case the unit
/// is evidently smaller, and is taken to be the largest that no delay contradicts.
pub fn calibrate_plane_unit(metric: &mut PlaceMetric, snapshots: &[Vec<Link>]) -> Option<Warning> {
    let links = || snapshots.iter().flatten();
    let mut measured: Vec<u32> =
        links().filter(|link| link.rtt_ms.is_some()).flat_map(|link| link.ends).collect();
    measured.sort_unstable();
    measured.dedup();
    if 3 * suspects(metric, snapshots).iter().filter(|suspect| suspect.is_dropped).count() <= measured.len() {
        return None;
    }
    let slowness = |link: &Link| Some(link.rtt_ms? / metric.min_rtt_ms(link.ends));
    let km_per_unit = links().filter_map(slowness).fold(1.0, f64::min);
    metric.points.iter_mut().for_each(|point| *point *= km_per_unit);
    Some(Warning::new(format!(
        "the delays are too short for the coordinates to be kilometres, so one unit is taken as {km_per_unit:.3e} km, \
         at which the fastest pair runs as fast as {}",
        metric.speed_name()
    )))
}
