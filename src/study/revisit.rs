//! A participant in reVISit's JSON export: its `ParticipantData`, from version 2.2 on.
//!
//! reVISit loads the page afresh for each question, and tells it nothing of the participant. So only the export
//! says which answers are one person's, and whether that person finished or was rejected.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::data::Sorting;

/// The URL parameters that describe a participant. `www/study/runner/progress.ts` records the same.
const PARAMETERS: [&str; 4] = ["participant", "PROLIFIC_PID", "STUDY_ID", "SESSION_ID"];

/// What reVISit has recorded about a participant, apart from the answers.
#[derive(Clone, Debug)]
pub struct RevisitParticipant {
    /// reVISit's id, which is random unless its configuration names a URL parameter.
    pub id: String,
    /// The URL parameters that describe the participant.
    pub parameters: BTreeMap<String, String>,
    /// Whether the participant reached the end.
    pub is_complete: bool,
    /// Why the participant was rejected. It is empty if no reason was given.
    pub rejection: Option<String>,
    /// The ids of the questions whose components were not submitted.
    pub unanswered: Vec<String>,
}

impl RevisitParticipant {
    /// Whether some JSON is a participant's data.
    pub(super) fn describes(value: &Value) -> bool {
        let has_status = ["completed", "rejected"].iter().any(|name| value.get(name).is_some());
        value["participantId"].is_string() && value["answers"].is_object() && has_status
    }

    /// The participant, and what was submitted in each component, in the order of submission. The rest of a
    /// component is left out, since its provenance repeats every option that was marked on the way.
    pub(super) fn with_answers(mut data: Value) -> (Self, Vec<Value>) {
        let mut components: Vec<Value> = match data["answers"].take() {
            Value::Object(components) => components.into_iter().map(|(_, component)| component).collect(),
            _ => Vec::new(),
        };
        components.order_by_key(|component| component["endTime"].as_i64());
        let unsubmitted = || components.iter().filter(|component| component["endTime"] == -1);
        let parameter = |name: &str| Some((name.to_owned(), data["searchParams"][name].as_str()?.to_owned()));
        let participant = Self {
            id: data["participantId"].as_str().unwrap_or_default().to_owned(),
            parameters: PARAMETERS.into_iter().filter_map(parameter).collect(),
            // In later versions, the copy that participants download themselves does not say.
            is_complete: data["completed"].as_bool().unwrap_or_else(|| unsubmitted().next().is_none()),
            unanswered: unsubmitted()
                .filter_map(|component| Some(component["parameters"]["question"].as_str()?.to_owned()))
                .collect(),
            rejection: match &data["rejected"] {
                Value::Null | Value::Bool(false) => None,
                rejected => Some(rejected["reason"].as_str().unwrap_or_default().to_owned()),
            },
        };
        let answer = |mut component: Value| component.get_mut("answer").map(Value::take).unwrap_or(component);
        (participant, components.into_iter().map(answer).collect())
    }

    /// Marks a `geodesica/responses` object as this participant's.
    pub(super) fn claim(&self, responses: &mut Value) {
        let parameters = self.parameters.iter().map(|(name, value)| (name.clone(), value.as_str().into()));
        responses["session"] = self.id.as_str().into();
        responses["participant"] = Value::Object(parameters.collect());
    }
}
