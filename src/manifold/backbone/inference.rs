//! Chooses the links whose shortest paths explain the measured delays.

use super::input::BackboneInput;
use crate::data::Sorting;
use crate::task::Meter;

/// Links with their delays, and each place's access delay.
pub struct DelayModel {
    /// In ascending order of their ends.
    pub links: Vec<([u32; 2], f64)>,
    pub access_ms: Vec<f64>,
}

/// A greedy spanner: by rising delay, a pair becomes a link if the links so far give it no path that is about as fast.
pub async fn infer(input: &BackboneInput, meter: &Meter) -> DelayModel {
    let count = input.places;
    let mut pairs: Vec<_> = input.pairs.iter().filter_map(|pair| Some((pair.ends, pair.rtt_ms?))).collect();
    pairs.order_by(|a, b| a.1.total_cmp(&b.1));
    let mut paths = vec![f64::INFINITY; count * count];
    (0..count).for_each(|place| paths[place * count + place] = 0.0);
    let mut links = Vec::new();
    for (ends, ms) in pairs {
        let [a, b] = ends.map(|end| end as usize);
        if paths[a * count + b] > 1.1 * ms + 2.0 {
            links.push((ends, ms));
            let [from_a, from_b] = [a, b].map(|end| paths[end * count..][..count].to_vec());
            for row in paths.chunks_mut(count) {
                let (to_a, to_b) = (row[a] + ms, row[b] + ms);
                for (place, path) in row.iter_mut().enumerate() {
                    *path = path.min(to_a + from_b[place]).min(to_b + from_a[place]);
                }
            }
            meter.spend(count * count).await;
        }
    }
    links.order_by_key(|link| link.0);
    DelayModel { links, access_ms: vec![0.0; count] }
}
