//! Chooses the links whose shortest paths explain the measured delays.
//!
//! A pair's delay is modelled as its shortest path, plus an access delay at each end, plus noise. `cost` says how
//! unlikely a backbone is: by its errors, and by a price for each link. From the greedy spanner of `start`, rounds of
//! `fit` and `moves` lower that cost, the one by changing the delays and the other the links.

mod cost;
mod delays;
mod draft;
mod fit;
mod moves;
mod start;

use super::input::BackboneInput;
use crate::data::Sorting;
use crate::task::Meter;
use cost::Cost;
use delays::Delays;
use fit::RouteTrees;
use moves::LinkSearch;

/// By this round the first guess is mended, and the errors that remain are the data's own.
const SETTLED_ROUND: usize = 2;

/// Links with their delays, and each place's access delay.
#[derive(Clone)]
pub struct DelayModel {
    /// In ascending order of their ends.
    pub links: Vec<([u32; 2], f64)>,
    pub access_ms: Vec<f64>,
}

/// Two places are joined by a path if and only if a chain of measured pairs joins them.
pub async fn infer(input: &BackboneInput, meter: &Meter) -> DelayModel {
    let delays = Delays::new(input);
    // Later rounds change little, and each takes time in the square of the places.
    let rounds = if delays.places <= 200 { 8 } else { 4 };
    let mut draft = start::spanner(&delays, meter).await;
    for round in 0..=rounds {
        let cost = Cost::estimate(&delays, &draft, false);
        RouteTrees::new(&mut draft, meter).await.fit(&mut draft, &cost, meter).await;
        if round == rounds {
            break;
        }
        draft.renew_paths(meter, |_, _, _| {}).await;
        let cost = Cost::estimate(&delays, &draft, round >= SETTLED_ROUND);
        let mut search = LinkSearch { draft: &mut draft, cost: &cost, meter };
        search.prune().await;
        search.exchange().await;
        search.grow().await;
        search.prune().await;
        meter.set_progress((round + 1) as f64 / (rounds + 1) as f64);
    }
    let mut links: Vec<_> = (draft.links().into_iter())
        .map(|link| (link.ends.map(|end| end as u32), link.delay * delays.unit_ms))
        .collect();
    links.order_by_key(|link| link.0);
    DelayModel { links, access_ms: draft.access.iter().map(|delay| delay * delays.unit_ms).collect() }
}
