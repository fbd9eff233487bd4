//! A plan in sentences.

use super::plan::{Plan, PlanOutcome};
use super::settings::Among;
use crate::formats::counted;
use crate::numeric::format::{duration, rounded, share};

/// The names of some sites, as in `Lagos, Lima and Perth`.
fn names(labels: &[&str]) -> String {
    const MAX_NAMED: usize = 5;
    match labels {
        [only] => (*only).to_owned(),
        [most @ .., last] if labels.len() <= MAX_NAMED => format!("{} and {last}", most.join(", ")),
        _ => counted(labels.len(), "site"),
    }
}

/// The answer: what to add, and what that achieves.
pub fn headline(plan: &Plan) -> String {
    let (before, after, noun) = (plan.before(), plan.after(), plan.question.demand.noun());
    let Some(mean) = after.mean_ms.map(duration) else { return "There is no site yet.".into() };
    let labels: Vec<&str> = plan.additions().iter().map(|site| site.place.name()).collect();
    let today = before.mean_ms.filter(|_| !labels.is_empty());
    let achieved = match plan.within_ms().map(duration).zip(after.covered.zip(before.covered)) {
        Some((budget, (covered, earlier))) => {
            let change = today.map(|_| format!(", against {} today", share(earlier))).unwrap_or_default();
            format!("{} of the {noun} within {budget}{change}", share(covered))
        }
        None => format!(
            "a mean delay of {mean}{}",
            today.map(|ms| format!(", against {} today", duration(ms))).unwrap_or_default()
        ),
    };
    if labels.is_empty() {
        return format!("With today's {}: {achieved}.", counted(plan.sites.len(), "site"));
    }
    format!("Add {}: {achieved}.", names(&labels))
}

/// The [`headline`], and then what it rests on and what fell short.
pub fn summary(plan: &Plan) -> Vec<String> {
    let caveat = plan.caveat.clone().filter(|_| plan.predicted_share() > 0.0);
    let notes = [unmet_budget(plan), too_few_candidates(plan), mean(plan), basis(plan), caveat];
    [headline(plan)].into_iter().chain(notes.into_iter().flatten()).collect()
}

fn mean(plan: &Plan) -> Option<String> {
    let after = duration(plan.within_ms().and(plan.after().mean_ms)?);
    Some(match plan.before().mean_ms.filter(|_| !plan.additions().is_empty()) {
        Some(before) => format!("The mean delay goes from {} to {after}.", duration(before)),
        None => format!("The mean delay is {after}."),
    })
}

/// Says how much of the answer is predicted, and how far that could move it.
fn basis(plan: &Plan) -> Option<String> {
    let (predicted, noun) = (plan.predicted_share(), plan.question.demand.noun());
    if predicted == 0.0 {
        return (!plan.sites.is_empty()).then(|| "Every place's delay to its site was measured.".into());
    }
    let [best, worst]: [PlanOutcome; 2] = plan.extremes();
    let range = match (worst.covered.zip(best.covered), best.mean_ms.zip(worst.mean_ms)) {
        (Some((low, high)), _) if share(low) == share(high) => "the coverage is the same".into(),
        (Some((low, high)), _) => format!("the coverage is {} to {}", share(low), share(high)),
        (None, means) => format!("the mean is {} to {}", duration(means?.0), duration(means?.1)),
    };
    Some(format!(
        "The delays of {} of the {noun} are predicted. At the ends of their 90% intervals {range}.",
        share(predicted)
    ))
}

/// Says so if the budget takes in no place but the sites' own.
fn unmet_budget(plan: &Plan) -> Option<String> {
    let is_other = |place: usize, site: usize| plan.sites[site].place.index != Some(place as u32);
    let others = plan
        .assignments
        .iter()
        .enumerate()
        .filter(|&(place, own)| is_other(place, own.site) && plan.weights()[place] > 0.0);
    let least_ms =
        others.map(|(_, own)| own.delay.ms()).reduce(f64::min).filter(|&ms| !plan.is_covered(ms))?;
    Some(format!(
        "Nobody meets the budget of {} but the sites' own places: the least other delay is {}. Raise the budget.",
        duration(plan.within_ms()?),
        duration(least_ms)
    ))
}

fn too_few_candidates(plan: &Plan) -> Option<String> {
    let (asked, added) = (plan.question.settings.add, plan.additions().len());
    let is_empty = plan.question.settings.among == Among::Listed && plan.question.candidates.is_empty();
    (added < asked as usize).then(|| match is_empty {
        true => "There is no candidate yet.".into(),
        false => format!(
            "Only {added} of the {} could be added, since every candidate is now a site.",
            rounded(asked.into(), 3)
        ),
    })
}
