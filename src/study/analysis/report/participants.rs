//! The sections that tell who took part, and what they did and said.

use super::markup::{folded, table};
use crate::formats::write::escape;
use crate::study::analysis::{Status, StudyAnalysis, distinct};
use crate::study::responses::Usage;

pub fn tiles(analysis: &StudyAnalysis) -> String {
    let always = [
        ("Participants counted", analysis.counted().count()),
        ("Answers", analysis.counted().map(|session| session.answered).sum()),
        ("Partial sessions left out", analysis.left_out(Status::Partial)),
        ("Repeat sessions left out", analysis.left_out(Status::Repeat)),
        ("Duplicate records dropped", analysis.duplicates()),
    ];
    let rare = [
        ("Rejected sessions left out", analysis.left_out(Status::Rejected)),
        ("Answers with a lost picture", analysis.interrupted()),
    ];
    let tiles = always.into_iter().chain(rare.into_iter().filter(|&(_, count)| count > 0));
    let tiles: String = tiles.map(|(name, count)| format!("<div><dt>{name}<dd>{count}</div>")).collect();
    format!("<dl class=\"tiles\">{tiles}</dl>")
}

pub fn interactions(analysis: &StudyAnalysis) -> String {
    let row = |&condition| {
        let trials = analysis.counted().flat_map(|session| &session.trials).map(|answer| &answer.trial);
        let uses: Vec<Usage> =
            trials.filter(|trial| trial.condition == condition).map(|trial| trial.usage()).collect();
        let counts: [fn(&Usage) -> u32; 5] =
            [|u| u.hovers, |u| u.pans, |u| u.zooms, |u| u.recenters, |u| u.resets];
        let means = counts.map(|count| {
            format!("{:.2}", f64::from(uses.iter().map(count).sum::<u32>()) / uses.len() as f64)
        });
        let name = format!("<span class=\"key {}\">{}</span>", condition.name(), condition.label());
        let away = uses.iter().filter(|usage| usage.away_ms > 0.0).count();
        (!uses.is_empty()).then(|| [&[name], &means[..], &[format!("{away} of {}", uses.len())]].concat())
    };
    let rows: Vec<Vec<String>> = analysis.study.design.conditions.iter().filter_map(row).collect();
    let header =
        ["Condition", "Hovers", "Pans", "Zooms", "Recentrings", "Resets", "Questions with lost focus"];
    if rows.is_empty() { String::new() } else { table(&header, rows) }
}

pub fn closing(analysis: &StudyAnalysis) -> String {
    let (mut charts, mut comments) = (String::new(), String::new());
    for question in analysis.closing_questions() {
        let answers: Vec<&String> =
            analysis.counted().filter_map(|session| session.closing.get(&question)).collect();
        let field = analysis.study.setup.texts.closing.iter().find(|field| field.text == question);
        match field.filter(|field| !field.options.is_empty()) {
            _ if answers.is_empty() => {}
            Some(field) => {
                let bar = |option: &String| {
                    let count = answers.iter().filter(|&&answer| answer == option).count();
                    let percent = 100 * count / answers.len();
                    format!(
                        "<li><span>{}</span><span><i style=\"width:{percent}%\"></i></span>{count}",
                        escape(option)
                    )
                };
                let bars: String =
                    distinct(field.options.iter().chain(answers.iter().copied())).iter().map(bar).collect();
                charts +=
                    &format!("<figure><h4>{}</h4><ul class=\"bars\">{bars}</ul></figure>", escape(&question));
            }
            None => {
                let quotes: String =
                    answers.iter().map(|text| format!("<blockquote>{}</blockquote>", escape(text))).collect();
                comments += &folded(&format!("{} ({})", escape(&question), answers.len()), &quotes);
            }
        }
    }
    if charts.is_empty() { comments } else { format!("<div class=\"figures\">{charts}</div>{comments}") }
}

/// The answers that count, but were given after a loss of the picture.
fn outages(analysis: &StudyAnalysis) -> String {
    if analysis.interrupted() == 0 {
        return String::new();
    }
    let rows = analysis.counted().flat_map(|session| {
        let trials = session.trials.iter().map(|answer| &answer.trial);
        trials.filter(|trial| trial.outage_count() > 0).map(|trial| {
            vec![
                escape(&session.participant),
                escape(&trial.question),
                trial.condition.label().to_owned(),
                trial.outage_count().to_string(),
                format!("{:.1}", trial.outage_ms() / 1000.0),
            ]
        })
    });
    let header = ["Participant", "Question", "Condition", "Losses", "Seconds without a picture"];
    let title =
        format!("Answers with a lost picture, counted for accuracy only ({})", analysis.interrupted());
    folded(&title, &table(&header, rows))
}

pub fn submissions(analysis: &StudyAnalysis) -> String {
    let header = ["Participant", "Started (UTC)", "Slot", "Answers", "Duplicates", "Status"];
    let rows = |counted: bool| {
        analysis.sessions.iter().filter(move |session| session.counted == counted).map(|session| {
            let started: String = session.started.replace('T', " ").chars().take(16).collect();
            let slot = session.slot.map_or(String::new(), |slot| slot.to_string());
            let (answered, duplicates) = (session.answered.to_string(), session.duplicates.to_string());
            let status = match session.rejection.as_deref() {
                None | Some("") => session.status.name().to_owned(),
                Some(reason) => format!("{}: {}", session.status.name(), escape(reason)),
            };
            vec![escape(&session.participant), escape(&started), slot, answered, duplicates, status]
        })
    };
    let mut orders = std::collections::BTreeMap::new();
    for (blocks, slot) in analysis.study.sequences.iter().zip(0..) {
        let order: Vec<&str> = blocks.iter().map(|block| block.condition.label()).collect();
        *orders.entry(order.join(" → ")).or_insert(0) +=
            analysis.counted().filter(|session| session.slot == Some(slot)).count();
    }
    let mut html = String::new();
    if rows(false).next().is_some() {
        html += &format!("<h3>Left out</h3>{}", table(&header, rows(false)));
    }
    html += &folded("Counted", &table(&header, rows(true)));
    html += &outages(analysis);
    let orders = orders.into_iter().map(|(order, count)| vec![order, count.to_string()]);
    // Where a platform chose the order, there are no slots to count.
    if analysis.counted().any(|session| session.slot.is_some()) {
        html +=
            &folded("Balance of the orders", &table(&["Order of the conditions", "Participants"], orders));
    }
    if !analysis.warnings.is_empty() {
        let rows = analysis.warnings.iter().map(|warning| vec![escape(&warning.to_string())]);
        html += &folded(&format!("Skipped input ({})", analysis.warnings.len()), &table(&["Cause"], rows));
    }
    html
}
