//! The sections that tell who took part, and what they did and said.

use super::markup::{folded, table};
use super::plots::label;
use crate::formats::write::escape;
use crate::study::analysis::{Status, StudyAnalysis, distinct, name_of};
use crate::study::responses::Usage;

impl StudyAnalysis<'_> {
    pub(super) fn tiles(&self) -> String {
        let with = |status| {
            self.sessions.iter().filter(|session| session.status == status && !session.counted).count()
        };
        let tiles = [
            ("Participants counted", self.counted().count()),
            ("Answers", self.counted().map(|session| session.answered).sum()),
            ("Partial sessions left out", with(Status::Partial)),
            ("Repeat sessions left out", with(Status::Repeat)),
            ("Duplicate records dropped", self.sessions.iter().map(|session| session.duplicates).sum()),
        ];
        format!(
            "<dl class=\"tiles\">{}</dl>",
            tiles.map(|(name, count)| format!("<div><dt>{name}<dd>{count}</div>")).concat()
        )
    }

    pub(super) fn interactions(&self) -> String {
        let row = |&condition| {
            let trials = self.counted().flat_map(|session| &session.trials).map(|answer| &answer.trial);
            let uses: Vec<Usage> =
                trials.filter(|trial| trial.condition == condition).map(|trial| trial.usage()).collect();
            let counts: [fn(&Usage) -> u32; 5] =
                [|u| u.hovers, |u| u.pans, |u| u.zooms, |u| u.recenters, |u| u.resets];
            let means = counts.map(|count| {
                format!("{:.2}", f64::from(uses.iter().map(count).sum::<u32>()) / uses.len() as f64)
            });
            let name = format!("<span class=\"key {}\">{}</span>", name_of(condition), label(condition));
            let away = uses.iter().filter(|usage| usage.away_ms > 0.0).count();
            (!uses.is_empty()).then(|| [&[name], &means[..], &[format!("{away} of {}", uses.len())]].concat())
        };
        let rows: Vec<Vec<String>> = self.study.design.conditions.iter().filter_map(row).collect();
        let header =
            ["Condition", "Hovers", "Pans", "Zooms", "Recentrings", "Resets", "Questions with lost focus"];
        if rows.is_empty() { String::new() } else { table(&header, rows) }
    }

    pub(super) fn closing(&self) -> String {
        let (mut tallies, mut comments) = (String::new(), String::new());
        for question in self.closing_questions() {
            let answers: Vec<&String> =
                self.counted().filter_map(|session| session.closing.get(&question)).collect();
            let field = self.study.setup.texts.closing.iter().find(|field| field.text == question);
            match field.filter(|field| !field.options.is_empty()) {
                _ if answers.is_empty() => {}
                Some(field) => {
                    let bar = |option: &String| {
                        let count = answers.iter().filter(|&&answer| answer == option).count();
                        let share = 100 * count / answers.len();
                        format!(
                            "<li><span>{}</span><span><i style=\"width:{share}%\"></i></span>{count}",
                            escape(option)
                        )
                    };
                    let bars: String = distinct(field.options.iter().chain(answers.iter().copied()))
                        .iter()
                        .map(bar)
                        .collect();
                    tallies += &format!(
                        "<figure><h4>{}</h4><ul class=\"bars\">{bars}</ul></figure>",
                        escape(&question)
                    );
                }
                None => {
                    let quotes: String = answers
                        .iter()
                        .map(|text| format!("<blockquote>{}</blockquote>", escape(text)))
                        .collect();
                    comments += &folded(&format!("{} ({})", escape(&question), answers.len()), &quotes);
                }
            }
        }
        if tallies.is_empty() {
            comments
        } else {
            format!("<div class=\"figures\">{tallies}</div>{comments}")
        }
    }

    pub(super) fn submissions(&self) -> String {
        let header = ["Participant", "Started (UTC)", "Slot", "Answers", "Duplicates", "Status"];
        let rows = |counted: bool| {
            self.sessions.iter().filter(move |session| session.counted == counted).map(|session| {
                let started: String = session.started.replace('T', " ").chars().take(16).collect();
                let slot = session.slot.map_or(String::new(), |slot| slot.to_string());
                let (answered, duplicates) = (session.answered.to_string(), session.duplicates.to_string());
                vec![
                    escape(&session.participant),
                    escape(&started),
                    slot,
                    answered,
                    duplicates,
                    session.status.name().to_owned(),
                ]
            })
        };
        let mut orders = std::collections::BTreeMap::new();
        for (blocks, slot) in self.study.sequences.iter().zip(0..) {
            let order: Vec<&str> = blocks.iter().map(|block| label(block.condition)).collect();
            *orders.entry(order.join(" → ")).or_insert(0) +=
                self.counted().filter(|session| session.slot == Some(slot)).count();
        }
        let mut html = String::new();
        if rows(false).next().is_some() {
            html += &format!("<h3>Left out</h3>{}", table(&header, rows(false)));
        }
        html += &folded("Counted", &table(&header, rows(true)));
        let orders = orders.into_iter().map(|(order, count)| vec![order, count.to_string()]);
        html +=
            &folded("Balance of the orders", &table(&["Order of the conditions", "Participants"], orders));
        if !self.warnings.is_empty() {
            let rows = self.warnings.iter().map(|warning| vec![escape(&warning.to_string())]);
            html += &folded(&format!("Skipped input ({})", self.warnings.len()), &table(&["Cause"], rows));
        }
        html
    }
}
