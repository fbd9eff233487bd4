//! What can be changed in a study without making its questions again: texts, interactions and addresses.

use serde::{Deserialize, Serialize};

use super::design::has_repeats;
use crate::error::{Error, Result};
use crate::geometry::Space;

/// Something that a participant may do to a stimulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyInteraction"))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Interaction {
    /// Point at a node to see its edges and neighbours.
    Hover,
    /// Drag the drawing.
    Pan,
    /// Scroll or pinch.
    Zoom,
    /// Double-click to bring a place to the middle.
    Recenter,
    /// Go back to the first view.
    Reset,
}

/// How a study is run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudySetup"))]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// The interactions that are allowed.
    pub interactions: Vec<Interaction>,
    /// The least width and height of the window, in CSS pixels.
    pub least_window: [u32; 2],
    /// Where responses are posted: an address, which may be relative to the page.
    pub receiver: Option<String>,
    /// Prolific's code, shown with its link once all is saved.
    pub completion_code: Option<String>,
    /// What participants read.
    pub texts: Texts,
}

/// Plain text, in which an empty line starts a paragraph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyTexts"))]
#[serde(default, deny_unknown_fields)]
pub struct Texts {
    pub title: String,
    /// What participants agree to.
    pub consent: String,
    /// Shown before the first block.
    pub instructions: String,
    /// The introduction to each condition.
    #[cfg_attr(test, ts(type = "Record<Space, string>"))]
    pub conditions: Named,
    /// The wording of each task. `{parameter}`, `{count}` (of highlighted nodes) and `{counted}` are filled in.
    #[cfg_attr(test, ts(type = "Record<StudyTask, string>"))]
    pub tasks: Named,
    /// Rated after each block, from 1 (strongly disagree) to 5.
    pub statements: Vec<Statement>,
    /// Demographics and comments, asked at the end.
    pub closing: Vec<StudyField>,
    /// Shown once all is saved.
    pub thanks: String,
}

type Named = std::collections::BTreeMap<String, String>;

/// An item of the Likert scale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyStatement"))]
pub struct Statement {
    pub text: String,
    /// It is left out unless this interaction is allowed.
    pub about: Option<Interaction>,
}

/// A closing question, which may be left blank.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyField {
    pub text: String,
    /// With none, the answer is free text.
    #[serde(default)]
    pub options: Vec<String>,
}

impl Default for Setup {
    fn default() -> Self {
        use Interaction::*;
        Self {
            interactions: vec![Hover, Pan, Zoom, Recenter, Reset],
            least_window: [801, 500],
            receiver: None,
            completion_code: None,
            texts: Texts::default(),
        }
    }
}

const CONSENT: &str = "This study compares ways to draw a network. You will see drawings and answer short questions \
    about them.\n\nIt records your answers, how long they take, how you move the drawings, the size of your screen \
    and your browser's name, and any participant id in the link that brought you here. The closing questions about \
    yourself are optional.\n\nTaking part is voluntary. You can stop at any time by closing this page; answers that \
    you have given by then may already have been sent.";

/// Every study file introduces this many of the spaces. Any that were added later are missing from older files.
const REQUIRED_INTRODUCTIONS: usize = 4;

const TASKS: [(&str, &str); 6] = [
    ("neighbours-of-degree", "How many of the highlighted node’s neighbours have degree {parameter}?"),
    ("common-neighbours", "How many nodes are neighbours of both highlighted nodes?"),
    ("path-length", "How many edges long is the shortest path from one highlighted node to the other?"),
    ("size", "Without counting: about how many {counted} does this network have?"),
    ("most-frequent-degree", "Which degree is the most common among the {count} highlighted nodes?"),
    ("reachable", "How many other nodes are at most {parameter} steps away from the highlighted node?"),
];

const STATEMENTS: [(&str, Option<Interaction>); 10] = [
    ("Pointing at nodes helped me to answer.", Some(Interaction::Hover)),
    ("Dragging helped me to answer.", Some(Interaction::Pan)),
    ("Zooming helped me to answer.", Some(Interaction::Zoom)),
    ("Double-clicking helped me to answer.", Some(Interaction::Recenter)),
    ("The reset button helped me to answer.", Some(Interaction::Reset)),
    ("Taken together, the controls let me do what I needed.", None),
    ("I could read these drawings easily.", None),
    ("I liked the look of these drawings.", None),
    ("This kind of drawing suited the questions.", None),
    ("I enjoyed working with these drawings.", None),
];

const CLOSING: [(&str, &[&str]); 7] = [
    ("Your age", &["18–25", "26–35", "36–45", "46–55", "Over 55"]),
    ("Your gender", &["Woman", "Man", "Another gender"]),
    (
        "How well do you know network drawings?",
        &["Not at all", "Seen in passing", "Studied them", "Use them", "Expert"],
    ),
    ("What did you point with?", &["Mouse", "Trackpad", "Touch screen", "Something else"]),
    ("How did you go about finding the answers?", &[]),
    ("Did anything get in your way?", &[]),
    ("Is there anything else that you want to tell us?", &[]),
];

impl Default for Texts {
    fn default() -> Self {
        let named = |pairs: &[(&str, &str)]| {
            let mut named = Named::new();
            named.extend(pairs.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())));
            named
        };
        let field = |&(text, options): &(&str, &[&str])| StudyField {
            text: text.to_owned(),
            options: options.iter().map(|&option| option.to_owned()).collect(),
        };
        Self {
            title: "Reading networks".to_owned(),
            consent: CONSENT.to_owned(),
            instructions: "Each part shows one kind of drawing, and starts with some practice. Answer as accurately \
                as you can, and then as quickly as you can. Take breaks between the parts, not during a question."
                .to_owned(),
            conditions: named(&Space::ALL.map(|space| (space.name(), space.properties().introduction))),
            tasks: named(&TASKS),
            statements: STATEMENTS.iter().map(|&(text, about)| Statement { text: text.to_owned(), about }).collect(),
            closing: CLOSING.iter().map(field).collect(),
            thanks: "Thank you for taking part.".to_owned(),
        }
    }
}

impl Setup {
    /// Refuses what participants must not be given. A study without consent text can still be opened and analysed.
    pub fn validate_for_publishing(&self) -> Result<()> {
        if self.texts.consent.trim().is_empty() {
            return Err(Error::new(
                "the consent text is empty, so participants would agree to nothing: write it before publishing",
            ));
        }
        self.validate()
    }

    /// Refuses what would fail only once participants have come.
    pub fn validate(&self) -> Result<()> {
        let Texts { conditions, tasks, statements, closing, .. } = &self.texts;
        let lacks = |named: &Named, name: &str| named.get(name).is_none_or(|text| text.trim().is_empty());
        let mut spaces = Space::ALL[..REQUIRED_INTRODUCTIONS].iter().map(|space| space.name());
        let missing = (spaces.find(|name| lacks(conditions, name)))
            .or_else(|| TASKS.iter().map(|task| task.0).find(|name| lacks(tasks, name)));
        let is_address = |text: &str| {
            ["https://", "http://", "/", "./", "../"].iter().any(|start| text.starts_with(start))
        };
        let asked: Vec<&String> =
            statements.iter().map(|item| &item.text).chain(closing.iter().map(|item| &item.text)).collect();
        let cause = if let Some(name) = missing {
            format!("the text for {name} is missing")
        } else if let Some(receiver) = self.receiver.as_ref().filter(|receiver| !is_address(receiver)) {
            format!("the receiver is {receiver:?}, but it must start with https://, http://, / or ./")
        } else if has_repeats(&asked) {
            "two statements or closing questions have the same text, so their answers could not be told apart"
                .to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(cause))
    }
}
