//! The sections that compare the conditions: plots, verdicts and tests.

use super::markup::{folded, table};
use super::plots::{self, PlotAxis};
use crate::embedding::Space;
use crate::formats::write::escape;
use crate::study::analysis::statistics::Estimate;
use crate::study::analysis::{ConditionComparison, Grouping, PairwiseTest, StudyMeasure};

const HEADINGS: [&str; 3] = [
    "Accuracy <small>% right</small>",
    "Time <small>seconds a question</small>",
    "Effort <small>moves a question</small>",
];
const SCALE: [&str; 5] = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];

fn p_text(p: f64) -> String {
    if p < 0.001 { "&lt;\u{a0}.001".to_owned() } else { format!("{p:.3}").trim_start_matches('0').to_owned() }
}

fn p_clause(p: f64) -> String {
    format!("<i>p</i>\u{a0}{}{}", if p < 0.001 { "" } else { "=\u{a0}" }, p_text(p))
}

/// The conditions of a pair, the one with the higher ranks first.
fn ordered(pair: &PairwiseTest) -> [&'static str; 2] {
    let [a, b] = pair.conditions.map(Space::label);
    if pair.wilcoxon.effect >= 0.0 { [a, b] } else { [b, a] }
}

/// A plot over the verdict of its tests.
fn figure(heading: &str, comparison: &ConditionComparison, plot: &str) -> String {
    let finding = |pair: &PairwiseTest| {
        format!("<b>{}</b> {}", ordered(pair).join("\u{a0}&gt;\u{a0}"), p_clause(pair.p_corrected))
    };
    let findings: Vec<String> = comparison.findings().map(finding).collect();
    let verdict = match comparison.friedman {
        _ if !findings.is_empty() => findings.join("<br>"),
        _ if comparison.pairs.is_empty() => "Too few participants or conditions for a test".to_owned(),
        Some(test) => format!("No pair is shown to differ (Friedman {})", p_clause(test.p)),
        None => "No pair is shown to differ".to_owned(),
    };
    let class = if findings.is_empty() { "" } else { " class=\"differs\"" };
    format!("<figure{class}><h4>{heading}</h4>{plot}<figcaption>{verdict}</figcaption></figure>")
}

fn title_of(comparison: &ConditionComparison) -> String {
    let group = &comparison.group;
    match comparison.by {
        Grouping::All => "All questions".to_owned(),
        Grouping::Task => group[..1].to_uppercase() + &group[1..].replace('-', " "),
        Grouping::BestFit => {
            let level = comparison.conditions.iter().find(|level| level.condition.name() == group);
            format!("Best fit: {}", level.map_or("", |level| level.condition.label()).to_lowercase())
        }
        Grouping::Statement => escape(group),
    }
}

/// Every estimate and test of some comparisons.
fn numbers(comparisons: &[&ConditionComparison]) -> String {
    let (mut estimates, mut tests) = (Vec::new(), Vec::new());
    for &comparison in comparisons {
        let start = || vec![title_of(comparison), format!("{:?}", comparison.measure)];
        let spread = |estimate: &Estimate| {
            let text = |value| comparison.measure.text(value);
            let interval = estimate
                .interval
                .map_or(String::new(), |[low, high]| format!("{} to {}", text(low), text(high)));
            vec![estimate.n.to_string(), estimate.mean.map_or(String::new(), text), interval]
        };
        for level in &comparison.conditions {
            estimates
                .push([start(), vec![level.condition.label().to_owned()], spread(&level.estimate)].concat());
        }
        if let Some(test) = comparison.friedman {
            let name = format!("Friedman, χ²({})", comparison.conditions.len() - 1);
            let cells = [
                name,
                comparison.paired.to_string(),
                String::new(),
                String::new(),
                format!("{:.2}", test.statistic),
            ];
            tests.push(
                [
                    start(),
                    cells.to_vec(),
                    vec![format!("W = {:.2}", test.concordance), p_text(test.p), String::new()],
                ]
                .concat(),
            );
        }
        for pair in &comparison.pairs {
            let test = pair.wilcoxon;
            let effect = format!("r = {:.2}", test.effect).replace('-', "−");
            let cells = vec![test.statistic.to_string(), effect, p_text(test.p), p_text(pair.p_corrected)];
            tests.push(
                [
                    start(),
                    vec![pair.conditions.map(Space::label).join(" − ")],
                    spread(&pair.difference),
                    cells,
                ]
                .concat(),
            );
        }
    }
    let header =
        ["Group", "Measure", "Test", "n", "Difference", "95% CI", "Statistic", "Effect", "p", "Holm’s p"];
    folded(
        "Means and intervals",
        &table(&["Group", "Measure", "Condition", "n", "Mean", "95% CI"], estimates),
    ) + &folded("Friedman and Wilcoxon tests", &table(&header, tests))
}

fn grouped(all: &[ConditionComparison], by: Grouping) -> Vec<&ConditionComparison> {
    all.iter().filter(|comparison| comparison.by == by).collect()
}

pub fn plots(all: &[ConditionComparison], by: Grouping) -> String {
    let (comparisons, show_participants) = (grouped(all, by), by == Grouping::All);
    let axes = StudyMeasure::OF_TRIALS.map(|measure| {
        PlotAxis::spanning(
            &comparisons.iter().copied().filter(|one| one.measure == measure).collect::<Vec<_>>(),
            show_participants,
        )
    });
    let row = |group: &[&ConditionComparison]| {
        let plot = |&one: &&ConditionComparison| {
            figure(
                HEADINGS[one.measure as usize],
                one,
                &plots::intervals(one, axes[one.measure as usize], show_participants),
            )
        };
        let (title, figures) = (title_of(group[0]), group.iter().map(plot).collect::<String>());
        format!(
            "<h3>{title} <small>n = {}</small></h3><div class=\"figures\">{figures}</div>",
            group[0].paired
        )
    };
    let rows: String = comparisons.chunk_by(|a, b| a.group == b.group).map(row).collect();
    if rows.is_empty() { rows } else { rows + &numbers(&comparisons) }
}

pub fn ratings(all: &[ConditionComparison]) -> String {
    let comparisons = grouped(all, Grouping::Statement);
    if comparisons.is_empty() {
        return String::new();
    }
    let keys: String = SCALE
        .iter()
        .zip(1..)
        .map(|(name, rating)| format!("<span class=\"key r{rating}\">{name}</span>"))
        .collect();
    let figures: String =
        comparisons.iter().map(|one| figure(&title_of(one), one, &plots::ratings(one))).collect();
    format!("<p class=\"legend\">{keys}</p><div class=\"figures\">{figures}</div>{}", numbers(&comparisons))
}
