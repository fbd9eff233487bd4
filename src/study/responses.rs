//! The `geodesica/responses` format, in which the runner posts, hands over and downloads what it has recorded.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::StudyChoice;
use crate::embedding::Space;

/// Some records of one session.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyResponses"))]
pub struct Responses {
    /// Always `geodesica/responses`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The study's id.
    pub study: String,
    /// The session's id, which is random and survives reloads.
    pub session: String,
    /// Those of `participant`, `PROLIFIC_PID`, `STUDY_ID` and `SESSION_ID` that the URL had.
    #[serde(default)]
    pub participant: BTreeMap<String, String>,
    /// The index of the session's sequence; none where another platform chooses the questions.
    pub slot: Option<u32>,
    /// Whether no person gave these answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub simulated: Option<bool>,
    /// In any order, and perhaps sent before.
    pub records: Vec<Record>,
}

/// One step of a session.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyRecord"))]
pub struct Record {
    /// The same whenever this step of this session is sent.
    pub id: String,
    /// When it ended by the participant's clock, in UTC as ISO 8601.
    pub at: String,
    #[serde(flatten)]
    pub content: StudyContent,
}

/// What a record says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum StudyContent {
    /// Consent was given.
    Start {
        /// The screen's width and height in CSS pixels.
        screen: [f64; 2],
        /// The user agent.
        browser: String,
    },
    /// An item of `training`.
    Practice(StudyTrial),
    /// An item of `questions`.
    Trial(StudyTrial),
    /// The Likert scale after a block.
    Ratings {
        /// The block's condition.
        condition: Space,
        /// From 1 to 5, by the statement's text.
        ratings: BTreeMap<String, u8>,
    },
    /// The closing questions.
    Finish {
        /// By the question's text, without those left blank.
        answers: BTreeMap<String, String>,
    },
}

/// A question as one participant met it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyTrial {
    /// The question's id.
    pub question: String,
    /// The space that it was drawn in.
    pub condition: Space,
    /// The option that was submitted.
    pub answer: StudyChoice,
    /// The time from the first drawn frame to the submission.
    pub time_ms: f64,
    /// How often the question had been shown before, in a page that was then reloaded or closed.
    pub reloads: u32,
    /// `webgpu` or `webgl`.
    pub renderer: String,
    /// The canvas's width and height at the first frame, in CSS pixels.
    pub viewport: [f64; 2],
    /// Device pixels for each CSS pixel.
    pub pixel_ratio: f64,
    /// Whether the camera flew to where it was sent, or jumped.
    pub animated: bool,
    /// The participant's actions, in order of time.
    pub events: Vec<StudyEvent>,
    /// Where the events left the camera; null at home.
    #[cfg_attr(test, ts(type = "Camera | null"))]
    pub camera: serde_json::Value,
    /// Each time that the GPU lost the picture: when it went and when it was back, on the clock of the events.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub outages: Option<Vec<[f64; 2]>>,
}

/// Something that a participant did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyEvent {
    /// Whole milliseconds from the first drawn frame.
    pub t: f64,
    #[serde(flatten)]
    pub action: StudyAction,
}

/// Positions are CSS pixels from the canvas's top left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum StudyAction {
    /// Takes hold of the drawing.
    Grab { x: f64, y: f64 },
    /// Drags what is held, at `pinch` times the zoom at which it was grabbed.
    Pan { x: f64, y: f64, pinch: f64 },
    /// One step of the wheel or one press of a key.
    Zoom { x: f64, y: f64, factor: f64 },
    /// Ends a drag, or a run of zooms.
    Release,
    /// The pointer has come onto a node, or left it.
    Hover { node: Option<String> },
    /// A double click, on a node or beside all.
    Recenter { x: f64, y: f64, node: Option<String> },
    /// Back to the first view.
    Reset,
    /// The canvas has a new size.
    Resize { width: f64, height: f64, animated: bool },
    /// The page is hidden, or another window has the focus.
    Blur,
    /// The page has the focus again.
    Focus,
    /// An option is marked, but not yet submitted.
    Choose { option: StudyChoice },
}

/// How often each interaction was used in a trial. A drag counts once, and so does a run of the wheel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub pans: u32,
    pub zooms: u32,
    pub recenters: u32,
    pub resets: u32,
    pub hovers: u32,
    /// The time for which the page did not have the focus.
    pub away_ms: f64,
}

impl Usage {
    /// The dissertation's measure of effort.
    pub fn effort(&self) -> u32 {
        self.pans + self.zooms + self.recenters
    }
}

impl StudyTrial {
    /// How often the picture was lost.
    pub fn outage_count(&self) -> usize {
        self.outages.as_ref().map_or(0, Vec::len)
    }

    /// The time for which there was no picture.
    pub fn outage_ms(&self) -> f64 {
        self.outages.iter().flatten().fold(0.0, |sum, [start, end]| sum + (end - start))
    }

    /// Counts the trial's interactions.
    pub fn usage(&self) -> Usage {
        let mut usage = Usage::default();
        let (mut is_panning, mut is_zooming, mut left) = (false, false, None);
        let begin = |is_going: &mut bool| u32::from(!std::mem::replace(is_going, true));
        for StudyEvent { t, action } in &self.events {
            match action {
                StudyAction::Grab { .. } | StudyAction::Release => (is_panning, is_zooming) = (false, false),
                StudyAction::Pan { pinch, .. } if *pinch == 1.0 => usage.pans += begin(&mut is_panning),
                StudyAction::Pan { .. } | StudyAction::Zoom { .. } => usage.zooms += begin(&mut is_zooming),
                StudyAction::Hover { node } => usage.hovers += u32::from(node.is_some()),
                StudyAction::Recenter { .. } => usage.recenters += 1,
                StudyAction::Reset => usage.resets += 1,
                StudyAction::Blur => left = left.or(Some(*t)),
                StudyAction::Focus => usage.away_ms += left.take().map_or(0.0, |left| t - left),
                StudyAction::Resize { .. } | StudyAction::Choose { .. } => {}
            }
        }
        usage.away_ms += left.map_or(0.0, |left| (self.time_ms - left).max(0.0));
        usage
    }
}
