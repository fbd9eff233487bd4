//! From responses to the `geodesica/study-analysis` result, its tables and its report.
//!
//! The unit of every estimate and test is a participant's mean in one condition.

mod comparison;
mod report;
mod sessions;
pub mod statistics;
mod tables;

use serde::Serialize;

pub use comparison::{ConditionComparison, ConditionEstimate, Grouping, PairwiseTest, StudyMeasure};
pub use sessions::{ParticipantSession, ScoredTrial, Status};

pub use tables::AnalysisTable;

use super::{Question, Study, response_files};
use crate::embedding::Space;
use crate::error::{Error, Result, Warning};
use crate::formats::File;

/// What the responses to a study say.
#[derive(Debug, Serialize)]
pub struct StudyAnalysis<'a> {
    /// Always `geodesica/study-analysis`.
    pub format: &'static str,
    /// The version of the format: 1.
    pub version: u32,
    /// Written as its id.
    #[serde(serialize_with = "study_id")]
    pub study: &'a Study,
    /// Whether any session that counts is marked as simulated.
    pub simulated: bool,
    /// Every session, whether it counts or not.
    pub sessions: Vec<ParticipantSession<'a>>,
    /// Over all questions, then by task, by the condition that a graph fits best, and by statement.
    pub comparisons: Vec<ConditionComparison>,
    /// What was skipped.
    pub warnings: Vec<Warning>,
}

fn study_id<S: serde::Serializer>(study: &&Study, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(&study.id)
}

impl<'a> StudyAnalysis<'a> {
    /// Scores the responses in some files against a study whose keys are known.
    pub fn new(study: &'a Study, files: &[File], include_partial: bool) -> Result<Self> {
        let (mut submissions, mut warnings) = (Vec::new(), Vec::new());
        for file in files {
            submissions.extend(response_files::read(file, serde_json::from_value, &mut warnings)?);
        }
        let sessions = sessions::gather(study, submissions, include_partial, &mut warnings);
        if !sessions.iter().any(ParticipantSession::has_records) {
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
            analysis.compare_trials(Grouping::BestFit, best.name(), &fits);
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

    /// How many sessions of one status do not count.
    fn left_out(&self, status: Status) -> usize {
        self.sessions.iter().filter(|session| session.status == status && !session.counted).count()
    }

    fn duplicates(&self) -> usize {
        self.sessions.iter().map(|session| session.duplicates).sum()
    }

    /// How many of the answers that count were given after a loss of the picture.
    fn interrupted(&self) -> usize {
        self.counted().map(|session| session.interrupted).sum()
    }

    /// What counts and what does not, in one line.
    pub fn summary(&self) -> String {
        let mut summary = format!(
            "participants counted: {}{}; partial sessions left out: {}; repeat sessions: {}; duplicate records: {}",
            self.counted().count(),
            if self.simulated { " (simulated responses)" } else { "" },
            self.left_out(Status::Partial),
            self.left_out(Status::Repeat),
            self.duplicates()
        );
        let rare = [
            ("rejected sessions left out", self.left_out(Status::Rejected)),
            ("answers with a lost picture, counted for accuracy only", self.interrupted()),
        ];
        for (name, count) in rare.into_iter().filter(|&(_, count)| count > 0) {
            summary += &format!("; {name}: {count}");
        }
        summary
    }

    /// The study's statements, then any that were rated under a text that has since been edited.
    fn statements(&self) -> Vec<String> {
        let own = self.study.setup.texts.statements.iter().map(|statement| &statement.text);
        distinct(
            own.chain(self.counted().flat_map(|session| &session.ratings).flat_map(|rated| rated.1.keys())),
        )
    }

    /// The study's closing questions, then any that were answered under a text that has since been edited.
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
