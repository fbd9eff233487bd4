//! The analysis as tidy CSV: one observation in each row.

use super::{ParticipantSession, Status, StudyAnalysis};
use crate::embedding::Space;
use crate::formats::write::Cell::{Number, Text};
use crate::formats::write::Csv;

/// What a row stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum AnalysisTable {
    /// An answer to a question, in the sessions that count.
    #[default]
    Trials,
    /// A rating of a statement, in the sessions that count.
    Ratings,
    /// A session, whether it counts or not, with its demographics and comments.
    Sessions,
}

const TRIALS: &str = "participant,session,simulated,slot,block,position,condition,graph,best_fit,distortion,task,\
    question,answer,key,correct,time_s,effort,pans,zooms,recenters,resets,hovers,away_s,reloads,width,height,renderer,\
    outages,outage_s";
const SESSIONS: &str = "participant,session,simulated,slot,started,status,counted,answered,duplicates";
const PROLIFIC: [&str; 3] = ["PROLIFIC_PID", "STUDY_ID", "SESSION_ID"];

impl Status {
    pub(super) fn name(self) -> &'static str {
        ["complete", "partial", "repeat", "rejected"][self as usize]
    }
}

/// The cells that start every row.
fn session_cells<'a>(session: &'a ParticipantSession) -> [crate::formats::write::Cell<'a>; 4] {
    let slot = session.slot.map_or(f64::NAN, f64::from);
    [Text(&session.participant), Text(&session.session), Number(session.simulated.into()), Number(slot)]
}

impl StudyAnalysis<'_> {
    pub fn csv(&self, table: AnalysisTable) -> String {
        match table {
            AnalysisTable::Trials => self.trials_csv(),
            AnalysisTable::Ratings => self.ratings_csv(),
            AnalysisTable::Sessions => self.sessions_csv(),
        }
    }

    fn trials_csv(&self) -> String {
        let mut csv = Csv::new(TRIALS.split(','));
        for session in self.counted() {
            for answer in &session.trials {
                let (question, trial, usage) = (answer.question, &answer.trial, answer.trial.usage());
                let drawn = &self.study.graphs[&question.graph];
                let place = answer.place.map_or([f64::NAN; 2], |place| place.map(|number| number as f64));
                let (given, key) =
                    (trial.answer.to_string(), question.answer.as_ref().map(ToString::to_string));
                let asked = [
                    Text(trial.condition.name()),
                    Text(&question.graph),
                    Text(drawn.best_fit().map_or("", Space::name)),
                    Number(drawn.layout(trial.condition).map_or(f64::NAN, |layout| layout.distortion)),
                    Text(question.task.name()),
                    Text(&question.id),
                    Text(&given),
                    Text(key.as_deref().unwrap_or_default()),
                ];
                let counts =
                    [usage.effort(), usage.pans, usage.zooms, usage.recenters, usage.resets, usage.hovers];
                let numbers = ([answer.is_correct().into(), trial.time_ms / 1000.0].into_iter())
                    .chain(counts.map(f64::from))
                    .chain([usage.away_ms / 1000.0, trial.reloads.into()])
                    .chain(trial.viewport);
                let start = session_cells(session).into_iter().chain(place.map(Number)).chain(asked);
                let outages = [trial.outage_count() as f64, trial.outage_ms() / 1000.0].map(Number);
                csv.row(start.chain(numbers.map(Number)).chain([Text(&trial.renderer)]).chain(outages));
            }
        }
        csv.finish()
    }

    fn ratings_csv(&self) -> String {
        let mut csv = Csv::new("participant,session,simulated,slot,condition,statement,rating".split(','));
        for session in self.counted() {
            for (condition, ratings) in &session.ratings {
                for (statement, &rating) in ratings {
                    csv.row(session_cells(session).into_iter().chain([
                        Text(condition.name()),
                        Text(statement),
                        Number(rating.into()),
                    ]));
                }
            }
        }
        csv.finish()
    }

    fn sessions_csv(&self) -> String {
        let questions = self.closing_questions();
        let names: Vec<&str> = SESSIONS.split(',').chain(PROLIFIC).collect();
        let mut csv = Csv::new(names.into_iter().chain(questions.iter().map(String::as_str)));
        for session in &self.sessions {
            let counts =
                [session.counted.into(), session.answered as f64, session.duplicates as f64].map(Number);
            let texts = (PROLIFIC.into_iter().map(|name| session.parameters.get(name)))
                .chain(questions.iter().map(|question| session.closing.get(question)))
                .map(|text| Text(text.map_or("", String::as_str)));
            let start = session_cells(session)
                .into_iter()
                .chain([Text(&session.started), Text(session.status.name())]);
            csv.row(start.chain(counts).chain(texts));
        }
        csv.finish()
    }
}
