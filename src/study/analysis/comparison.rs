//! One measure compared across the conditions: its estimates, Friedman's test and the pairwise tests.

use serde::Serialize;

use super::sessions::ScoredTrial;
use super::statistics::{self, Estimate, Friedman, Wilcoxon};
use crate::embedding::Space;

/// What is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum StudyMeasure {
    /// The fraction of correct answers.
    Accuracy,
    /// Seconds for a question.
    Time,
    /// Pans, zooms and recentrings for a question.
    Effort,
    /// Agreement with a statement, from 1 to 5.
    Rating,
}

impl StudyMeasure {
    /// The measures that every trial has.
    pub(super) const OF_TRIALS: [Self; 3] = [Self::Accuracy, Self::Time, Self::Effort];

    /// After a reload, the time and effort spent before it are unknown. A lost picture adds to both.
    pub(super) fn of(self, answer: &ScoredTrial) -> Option<f64> {
        let is_whole = answer.trial.reloads == 0 && answer.trial.outage_count() == 0;
        match self {
            Self::Accuracy => Some(f64::from(answer.is_correct())),
            Self::Time => is_whole.then_some(answer.trial.time_ms / 1000.0),
            Self::Effort => is_whole.then(|| f64::from(answer.trial.usage().effort())),
            Self::Rating => None,
        }
    }
}

/// Which answers a comparison is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Grouping {
    /// Every question.
    All,
    /// The questions of one task.
    Task,
    /// The questions about the graphs whose distortion is least in one condition.
    BestFit,
    /// The ratings of one statement.
    Statement,
}

/// One measure across the conditions.
#[derive(Debug, Serialize)]
pub struct ConditionComparison {
    pub by: Grouping,
    /// The group's name, which is empty for [`Grouping::All`].
    pub group: String,
    /// What is compared.
    pub measure: StudyMeasure,
    /// An estimate for each condition, in the design's order.
    pub conditions: Vec<ConditionEstimate>,
    /// How many participants have a value in every condition. The tests use only them.
    pub paired: usize,
    /// `None` with fewer than three conditions or two participants, or if nobody's values differ.
    pub friedman: Option<Friedman>,
    /// A test for each pair of conditions, given at least two participants.
    pub pairs: Vec<PairwiseTest>,
}

/// A measure in one condition.
#[derive(Debug, Serialize)]
pub struct ConditionEstimate {
    pub condition: Space,
    /// The mean over the participants.
    #[serde(flatten)]
    pub estimate: Estimate,
    /// Each participant's mean.
    #[serde(skip)]
    pub values: Vec<f64>,
}

/// Two conditions against each other.
#[derive(Debug, Serialize)]
pub struct PairwiseTest {
    /// Differences are the first less the second.
    pub conditions: [Space; 2],
    /// The mean of the paired differences.
    pub difference: Estimate,
    #[serde(flatten)]
    pub wilcoxon: Wilcoxon,
    /// The p-value after Holm's correction for the pairs of this comparison.
    pub p_corrected: f64,
}

impl ConditionComparison {
    /// `rows` has a row for each participant, with a value for each condition that they have one in.
    pub(super) fn new(
        by: Grouping,
        group: &str,
        measure: StudyMeasure,
        conditions: &[Space],
        rows: &[Vec<Option<f64>>],
    ) -> Self {
        let level = |(column, &condition): (usize, &Space)| {
            let values: Vec<f64> = rows.iter().filter_map(|row| row[column]).collect();
            ConditionEstimate { condition, estimate: statistics::estimate(&values), values }
        };
        let whole: Vec<Vec<f64>> = rows.iter().filter_map(|row| row.iter().copied().collect()).collect();
        let columns = if whole.len() > 1 { conditions.len() } else { 0 };
        let pair = |(a, b): (usize, usize)| {
            let differences: Vec<f64> = whole.iter().map(|row| row[a] - row[b]).collect();
            let (difference, wilcoxon) =
                (statistics::estimate(&differences), statistics::wilcoxon(&differences));
            PairwiseTest {
                conditions: [conditions[a], conditions[b]],
                difference,
                wilcoxon,
                p_corrected: 1.0,
            }
        };
        let mut pairs: Vec<PairwiseTest> =
            (0..columns).flat_map(|a| (a + 1..columns).map(move |b| (a, b))).map(pair).collect();
        let corrected = statistics::holm(&pairs.iter().map(|pair| pair.wilcoxon.p).collect::<Vec<_>>());
        pairs.iter_mut().zip(corrected).for_each(|(pair, p)| pair.p_corrected = p);
        Self {
            by,
            group: group.to_owned(),
            measure,
            conditions: conditions.iter().enumerate().map(level).collect(),
            paired: whole.len(),
            friedman: statistics::friedman(&whole),
            pairs,
        }
    }

    /// The pairs that differ at the 5% level, provided that Friedman's test, if there is one, says that any do.
    pub fn findings(&self) -> impl Iterator<Item = &PairwiseTest> {
        self.pairs
            .iter()
            .filter(|pair| pair.p_corrected < 0.05 && self.friedman.is_none_or(|test| test.p < 0.05))
    }
}
