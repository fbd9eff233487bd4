//! Gathers records into sessions, and decides which sessions count.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::Serialize;

use crate::embedding::Space;
use crate::error::Warning;
use crate::study::response_files::Submission;
use crate::study::responses::{Record, Responses, StudyContent, StudyTrial};
use crate::study::{Question, RevisitParticipant, Study};

/// Whether a session is complete, and its participant's first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Every question of its sequence is answered, or its platform says that it was finished.
    #[default]
    Complete,
    /// Some questions are unanswered.
    Partial,
    /// Its participant has another session, which is complete or earlier.
    Repeat,
    /// It was rejected on its platform.
    Rejected,
}

/// One run through the study.
#[derive(Debug, Default, Serialize)]
pub struct ParticipantSession<'a> {
    pub session: String,
    /// Prolific's id, or else the URL's `participant`, or else the session's.
    pub participant: String,
    /// The URL parameters that describe the participant.
    pub parameters: BTreeMap<String, String>,
    /// The index of its sequence.
    pub slot: Option<u32>,
    /// The time of its first record, or empty if it has none.
    pub started: String,
    pub status: Status,
    /// Why it was rejected on its platform, if it was. It is empty if no reason was given.
    pub rejection: Option<String>,
    /// Whether it is in the tables and the statistics.
    pub counted: bool,
    /// How many questions it has answered.
    pub answered: usize,
    /// In how many of those the picture was lost.
    pub interrupted: usize,
    /// How many records came again, and were dropped.
    pub duplicates: usize,
    /// Whether it is marked as simulated.
    pub simulated: bool,
    /// The closing questions' answers.
    pub closing: BTreeMap<String, String>,
    /// In the order in which they were asked.
    #[serde(skip)]
    pub trials: Vec<ScoredTrial<'a>>,
    /// Each block's condition, with its ratings by statement.
    #[serde(skip)]
    pub ratings: Vec<(Space, BTreeMap<String, u8>)>,
    #[serde(skip)]
    records: HashMap<String, Record>,
    /// Whether its platform says that it was finished, if it has one that says.
    #[serde(skip)]
    is_finished: Option<bool>,
}

/// A trial with its question.
#[derive(Debug)]
pub struct ScoredTrial<'a> {
    pub question: &'a Question,
    pub trial: StudyTrial,
    /// Its block and its place in that, from 1, if the session has a sequence.
    pub place: Option<[usize; 2]>,
    at: String,
}

impl ScoredTrial<'_> {
    /// Whether the answer is the key.
    pub fn is_correct(&self) -> bool {
        self.question.answer.as_ref() == Some(&self.trial.answer)
    }
}

/// A trial that claims more than about a year is refused.
const MAX_TRIAL_MS: f64 = 3.2e10;

impl<'a> ParticipantSession<'a> {
    fn new(session: &str, parameters: &BTreeMap<String, String>) -> Self {
        let mut names = ["PROLIFIC_PID", "participant"].into_iter().filter_map(|name| parameters.get(name));
        // A link that was not filled in has `{{%PROLIFIC_PID%}}` or `${e://…}` for everyone.
        let name = names.find(|name| !name.is_empty() && !name.contains('{'));
        Self {
            session: session.to_owned(),
            participant: name.map_or(session, String::as_str).to_owned(),
            parameters: parameters.clone(),
            ..Self::default()
        }
    }

    pub(super) fn has_records(&self) -> bool {
        !self.records.is_empty()
    }

    /// Takes in what one export says. Among several, in whatever order, a finish or a rejection in any one holds.
    fn note(&mut self, participant: RevisitParticipant) {
        self.is_finished = self.is_finished.max(Some(participant.is_complete));
        self.rejection = self.rejection.take().max(participant.rejection);
    }

    /// Orders and counts the trials, and gives the status that the session has on its own.
    fn conclude(&mut self, study: &Study) {
        self.trials.sort_by(|a, b| (a.place, &a.at).cmp(&(b.place, &b.at)));
        self.answered = self.trials.len();
        self.interrupted = self.trials.iter().filter(|answer| answer.trial.outage_count() > 0).count();
        let blocks = self.slot.and_then(|slot| study.sequences.get(slot as usize));
        let due = blocks.map_or(1, |blocks| blocks.iter().map(|block| block.questions.len()).sum());
        self.status = if self.rejection.is_some() {
            Status::Rejected
        } else if self.answered >= due && self.is_finished != Some(false) {
            Status::Complete
        } else {
            Status::Partial
        };
    }

    /// Adds a record, or returns why it is refused.
    fn add(&mut self, record: Record, study: &'a Study) -> Result<(), &'static str> {
        if let Some(known) = self.records.get(&record.id) {
            self.duplicates += 1;
            return if known.content == record.content {
                Ok(())
            } else {
                Err("was received again with different content")
            };
        }
        match record.content.clone() {
            StudyContent::Trial(trial) => self.answer(trial, &record.at, study)?,
            StudyContent::Ratings { condition, ratings } => {
                if !ratings.values().all(|rating| (1..=5).contains(rating)) {
                    return Err("has a rating outside 1 to 5");
                } else if self.ratings.iter().any(|rated| rated.0 == condition) {
                    return Err("rates a condition for the second time");
                }
                self.ratings.push((condition, ratings));
            }
            StudyContent::Finish { answers } => self.closing = answers,
            StudyContent::Start { .. } | StudyContent::Practice(_) => {}
        }
        if self.records.is_empty() || record.at < self.started {
            self.started = record.at.clone();
        }
        self.records.insert(record.id.clone(), record);
        Ok(())
    }

    fn answer(&mut self, trial: StudyTrial, at: &str, study: &'a Study) -> Result<(), &'static str> {
        let index = study.questions.iter().position(|question| question.id == trial.question);
        let index = index.filter(|_| study.design.conditions.contains(&trial.condition));
        let index = index.ok_or("names a question or condition that the study does not have")?;
        let question = &study.questions[index];
        let place = self.slot.map(|slot| {
            let blocks = study.sequences.get(slot as usize)?;
            let block = blocks.iter().position(|block| block.condition == trial.condition)?;
            Some([block + 1, blocks[block].questions.iter().position(|&other| other as usize == index)? + 1])
        });
        let is_time = |time: &f64| (0.0..MAX_TRIAL_MS).contains(time);
        let is_timed = is_time(&trial.time_ms)
            && trial.outages.iter().flatten().all(|[start, end]| is_time(start) && is_time(&(end - start)));
        if place == Some(None) {
            return Err("answers a question that is not in its session's sequence");
        } else if !question.options.contains(&trial.answer) || !is_timed {
            return Err("has an answer that is not among the options, or an impossible time");
        } else if self
            .trials
            .iter()
            .any(|old| old.question.id == question.id && old.trial.condition == trial.condition)
        {
            self.duplicates += 1;
            return Err("answers a question for the second time");
        }
        self.trials.push(ScoredTrial { question, trial, place: place.flatten(), at: at.to_owned() });
        Ok(())
    }
}

/// The sessions in the order of their starts. Each participant counts once at most: by their first complete
/// session or, with none and `include_partial`, by their first with an answer. A rejected session never counts,
/// and makes no other a repeat.
pub fn gather<'a>(
    study: &'a Study,
    submissions: Vec<Submission<Responses>>,
    include_partial: bool,
    warnings: &mut Vec<Warning>,
) -> Vec<ParticipantSession<'a>> {
    let mut sessions: BTreeMap<String, ParticipantSession> = BTreeMap::new();
    let mut other_studies: BTreeMap<(String, String), usize> = BTreeMap::new();
    for Submission { responses, participant, file, line } in submissions {
        let is_ours = responses.is_empty() || responses.iter().any(|responses| responses.study == study.id);
        if let Some(participant) = participant.filter(|_| is_ours) {
            if participant.is_complete && !participant.unanswered.is_empty() {
                let cause = format!(
                    "the participant {:?} finished, but reVISit has no answer to {}: the sequence skipped it, or \
                     it came last in reVISit 2.3.1, which does not save that",
                    participant.id,
                    participant.unanswered.join(", ")
                );
                warnings.push(Warning { line, ..Warning::new(cause).in_file(&file) });
            }
            let new = || ParticipantSession::new(&participant.id, &participant.parameters);
            sessions.entry(participant.id.clone()).or_insert_with(new).note(participant);
        }
        for Responses { study: id, session, participant, slot, simulated, records, .. } in responses {
            if id != study.id {
                *other_studies.entry((file.clone(), id)).or_default() += records.len();
                continue;
            }
            for record in records {
                let new = || ParticipantSession { slot, ..ParticipantSession::new(&session, &participant) };
                let known = sessions.entry(session.clone()).or_insert_with(new);
                known.simulated |= simulated == Some(true);
                let id = record.id.clone();
                if let Err(reason) = known.add(record, study) {
                    let warning = Warning::new(format!("the record {id:?} {reason}, so it is skipped"));
                    warnings.push(Warning { line, ..warning.in_file(&file) });
                }
            }
        }
    }
    for ((file, id), count) in other_studies {
        let cause = format!(
            "{count} of its records belong to the study {id:?} and not to {:?}, so they are skipped",
            study.id
        );
        warnings.push(Warning::new(cause).in_file(&file));
    }

    let mut sessions: Vec<ParticipantSession> = sessions.into_values().collect();
    sessions.iter_mut().for_each(|session| session.conclude(study));
    sessions.sort_by_key(|session| {
        (session.status != Status::Complete, session.answered == 0, session.started.clone())
    });
    let mut seen = HashSet::new();
    for session in &mut sessions {
        if session.status != Status::Rejected && !seen.insert(session.participant.clone()) {
            session.status = Status::Repeat;
        }
        let is_admitted = include_partial && session.status == Status::Partial && session.answered > 0;
        session.counted = session.status == Status::Complete || is_admitted;
    }
    sessions.sort_by(|a, b| a.started.cmp(&b.started));
    sessions
}
