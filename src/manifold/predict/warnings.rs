//! Warnings about data from which predictions should not be trusted.

use super::samples;
use crate::data::Graph;
use crate::manifold::assumption::{Assumption, Topic};
use crate::manifold::network::{Clusters, quantile};
use crate::manifold::result::measured_members;

/// Warns of delays so long that they are more likely time-outs.
pub(in crate::manifold) fn outlier_warning(clusters: &Clusters) -> Option<Assumption> {
    /// An outlier is this many times both the 90th percentile and the delay that its distance needs.
    const OUTLIER_FACTOR: f64 = 10.0;
    let mut outliers = samples(clusters);
    let p90_ms = quantile(&mut outliers.iter().map(|sample| sample.ms).collect::<Vec<_>>(), 0.9)?;
    outliers.retain(|sample| {
        sample.ms > OUTLIER_FACTOR * p90_ms
            && sample.ms > OUTLIER_FACTOR * clusters.metric.min_rtt_ms(sample.ends)
    });
    let worst = outliers.iter().max_by(|a, b| a.ms.total_cmp(&b.ms))?;
    let places = worst.ends.map(|end| &clusters.places[end as usize]);
    let [a, b] = measured_members(places, &clusters.measured_between(worst.ends))?.map(|member| member.label);
    let count =
        if outliers.len() == 1 { "1 delay is".into() } else { format!("{} delays are", outliers.len()) };
    Some(Topic::Prediction.note(format!(
        "{count} over {OUTLIER_FACTOR} times as long as nearly all others, such as {} ms between {a:?} and {b:?}: \
         remove any time-outs, which only the latency fit's predictions resist",
        worst.ms
    )))
}

/// Warns when the measured pairs say nothing about most of the others.
pub(in crate::manifold) fn coverage_warning(clusters: &Clusters) -> Option<Assumption> {
    let (places, links) = (&clusters.places, &clusters.links);
    let hub = links.first()?.ends.into_iter().find(|end| links.iter().all(|link| link.ends.contains(end)));
    if let Some(hub) = hub.filter(|_| links.len() > 2) {
        return Some(Topic::Prediction.note(format!(
            "every delay is to or from {:?}, so the predictions between the other places are guesses",
            places[hub as usize].name()
        )));
    }
    let groups =
        1 + Graph::new(places.len(), links.iter().map(|link| link.ends)).components().into_iter().max()?;
    (groups > 1).then(|| {
        Topic::Prediction.note(format!(
            "the places form {groups} groups with no delay measured between them, so the predictions from one to \
             another are guesses"
        ))
    })
}
