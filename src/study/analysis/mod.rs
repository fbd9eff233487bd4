//! From responses to the `geodesica/study-analysis` result, its tables and its report.
//!
//! The unit of every estimate and test is a participant's mean in one condition.

mod inbox;
mod report;
mod sessions;
pub mod statistics;
mod tables;

use serde::Serialize;

pub use sessions::{ParticipantSession, ScoredTrial, Status};
use statistics::{Estimate, Friedman, Wilcoxon};
pub use tables::AnalysisTable;

use super::{Question, Study};
use crate::embedding::Space;
use crate::error::{Error, Result, Warning};
use crate::formats::File;

/// What the responses to a study say.
#[derive(Debug, Serialize)]
pub struct StudyAnalysis<'a> {
    /// Always `geodesica/study-analysis`.
    pub format: &'static str,
    /// Of this form: 1.
    pub version: u32,
    /// Written as its id.
    #[serde(serialize_with = "study_id")]
    pub study: &'a Study,
    /// Whether any session that counts is marked as simulated.
    pub simulated: bool,
    /// All of them, whether they count or not.
    pub sessions: Vec<ParticipantSession<'a>>,
    /// Over all questions, then by task, by the condition that a graph fits best, and by statement.
    pub comparisons: Vec<ConditionComparison>,
    /// What was skipped.
    pub warnings: Vec<Warning>,
}

fn study_id<S: serde::Serializer>(study: &&Study, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(&study.id)
}

/// What is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum StudyMeasure {
    /// The share of right answers.
    Accuracy,
    /// Seconds for a question.
    Time,
    /// Pans, zooms and recentrings for a question.
    Effort,
    /// Agreement with a statement, from 1 to 5.
    Rating,
}

impl StudyMeasure {
    /// Those that every trial has.
    const OF_TRIALS: [Self; 3] = [Self::Accuracy, Self::Time, Self::Effort];

    /// After a reload, the time and effort spent before it are unknown.
    fn of(self, answer: &ScoredTrial) -> Option<f64> {
        let is_whole = answer.trial.reloads == 0;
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
    /// Those of one task.
    Task,
    /// Those about the graphs whose distortion is least in one condition.
    BestFit,
    /// The ratings of one statement.
    Statement,
}

/// One measure across the conditions.
#[derive(Debug, Serialize)]
pub struct ConditionComparison {
    /// The kind of group.
    pub by: Grouping,
    /// Its name; empty for all.
    pub group: String,
    /// What is compared.
    pub measure: StudyMeasure,
    /// In the design's order.
    pub conditions: Vec<Level>,
    /// How many participants have a value in every condition. The tests use only them.
    pub paired: usize,
    /// `None` with fewer than three conditions or two participants, or if nobody's values differ.
    pub friedman: Option<Friedman>,
    /// Every two conditions, given two participants.
    pub pairs: Vec<PairwiseTest>,
}

/// A measure in one condition.
#[derive(Debug, Serialize)]
pub struct Level {
    /// Which.
    pub condition: Space,
    /// Over the participants.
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
    /// Of those differences.
    pub difference: Estimate,
    /// Their test.
    #[serde(flatten)]
    pub wilcoxon: Wilcoxon,
    /// Its p, by Holm's correction for the pairs of this comparison.
    pub p_corrected: f64,
}

impl ConditionComparison {
    /// From a row for each participant, with a value for each condition that they have one in.
    fn new(
        by: Grouping,
        group: &str,
        measure: StudyMeasure,
        conditions: &[Space],
        rows: &[Vec<Option<f64>>],
    ) -> Self {
        let level = |(column, &condition): (usize, &Space)| {
            let values: Vec<f64> = rows.iter().filter_map(|row| row[column]).collect();
            Level { condition, estimate: statistics::estimate(&values), values }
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

/// As files spell a condition.
fn name_of(condition: Space) -> &'static str {
    ["euclidean", "hyperbolic", "spherical", "toroidal"][condition as usize]
}

impl<'a> StudyAnalysis<'a> {
    /// Scores the responses in some files against a study whose keys are known.
    pub fn new(study: &'a Study, files: &[File], include_partial: bool) -> Result<Self> {
        let (mut deliveries, mut warnings) = (Vec::new(), Vec::new());
        for file in files {
            deliveries.extend(inbox::read(file, &mut warnings)?);
        }
        let sessions = sessions::gather(study, deliveries, include_partial, &mut warnings);
        if sessions.is_empty() {
            return Err(warnings.pop().unwrap_or_else(|| Error::new("there are no responses to analyse")));
        }
        let simulated = sessions.iter().any(|session| session.counted && session.simulated);
        let mut analysis = Self {
            format: "geodesica/study-analysis",
            version: 1,
            study,
            simulated,
            sessions,
            comparisons: Vec::new(),
            warnings,
        };
        analysis.compare_trials(Grouping::All, "", &|_| true);
        for &task in &study.design.tasks {
            analysis.compare_trials(Grouping::Task, task.name(), &|question| question.task == task);
        }
        for &best in &study.design.conditions {
            let fits = |question: &Question| study.graphs[&question.graph].best_fit() == Some(best);
            analysis.compare_trials(Grouping::BestFit, name_of(best), &fits);
        }
        for statement in analysis.statements() {
            analysis.compare(Grouping::Statement, &statement, StudyMeasure::Rating, &|session, condition| {
                session
                    .ratings
                    .iter()
                    .find(|rated| rated.0 == condition)?
                    .1
                    .get(&statement)
                    .copied()
                    .map(f64::from)
            });
        }
        Ok(analysis)
    }

    /// The sessions that count: one for each participant.
    pub fn counted(&self) -> impl Iterator<Item = &ParticipantSession<'a>> {
        self.sessions.iter().filter(|session| session.counted)
    }

    /// The study's statements, then any that were rated under a text that has since been edited.
    fn statements(&self) -> Vec<String> {
        let own = self.study.setup.texts.statements.iter().map(|statement| &statement.text);
        distinct(
            own.chain(self.counted().flat_map(|session| &session.ratings).flat_map(|rated| rated.1.keys())),
        )
    }

    /// Likewise, the closing questions.
    fn closing_questions(&self) -> Vec<String> {
        let own = self.study.setup.texts.closing.iter().map(|field| &field.text);
        distinct(own.chain(self.counted().flat_map(|session| session.closing.keys())))
    }

    fn compare_trials(&mut self, by: Grouping, group: &str, is_in: &dyn Fn(&Question) -> bool) {
        for measure in StudyMeasure::OF_TRIALS {
            self.compare(by, group, measure, &|session, condition| {
                let answers = session
                    .trials
                    .iter()
                    .filter(|answer| answer.trial.condition == condition && is_in(answer.question));
                let values: Vec<f64> = answers.filter_map(|answer| measure.of(answer)).collect();
                (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
            });
        }
    }

    /// Adds a comparison, unless nobody has a value for it.
    fn compare(
        &mut self,
        by: Grouping,
        group: &str,
        measure: StudyMeasure,
        value: &dyn Fn(&ParticipantSession, Space) -> Option<f64>,
    ) {
        let conditions = &self.study.design.conditions;
        let row = |session: &ParticipantSession| {
            conditions.iter().map(|&condition| value(session, condition)).collect()
        };
        let rows: Vec<Vec<Option<f64>>> = self.counted().map(row).collect();
        if rows.iter().flatten().any(Option::is_some) {
            self.comparisons.push(ConditionComparison::new(by, group, measure, conditions, &rows));
        }
    }
}

fn distinct<'a>(texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    texts.filter(|&text| seen.insert(text)).cloned().collect()
}
