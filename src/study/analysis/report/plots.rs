//! The report's plots, as SVG that takes its colours from the page.

use crate::numeric::format::{round_step, rounded};
use crate::study::analysis::{ConditionComparison, ConditionEstimate, StudyMeasure};

const WIDTH: f64 = 320.0;
/// Where the axis starts and ends, between the names and the means.
const LEFT: f64 = 78.0;
const RIGHT: f64 = 262.0;

impl StudyMeasure {
    /// A value with its unit.
    pub(super) fn text(self, value: f64) -> String {
        let text = match self {
            Self::Accuracy => format!("{:.1}%", 100.0 * value),
            Self::Time => format!("{value:.1}\u{a0}s"),
            Self::Effort | Self::Rating => format!("{value:.2}"),
        };
        text.replace('-', "−")
    }
}

/// The top of the values that a column of plots spans, and the step between its ticks.
#[derive(Clone, Copy)]
pub struct PlotAxis {
    high: f64,
    step: f64,
}

impl PlotAxis {
    /// From zero to beyond every interval, and with `show_participants`, beyond every participant.
    pub fn spanning(comparisons: &[&ConditionComparison], show_participants: bool) -> Self {
        if comparisons.iter().all(|comparison| comparison.measure == StudyMeasure::Accuracy) {
            return Self { high: 1.0, step: 0.25 };
        }
        let reach = |level: &ConditionEstimate| {
            let mean = level.estimate.mean.unwrap_or(0.0);
            // The interval of two or three participants would leave no room for the rest.
            let top = level.estimate.interval.map_or(mean, |[_, high]| high.min(3.0 * mean));
            level.values.iter().filter(|_| show_participants).fold(top, |top, &value| top.max(value))
        };
        let top =
            comparisons.iter().flat_map(|comparison| &comparison.conditions).map(reach).fold(1.0, f64::max);
        let step = round_step(top / 5.0);
        Self { high: (top / step).ceil() * step, step }
    }

    fn x(self, value: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * (value / self.high).clamp(0.0, 1.0)
    }
}

/// A row for each condition, `pitch` apart: its name, what `marks` draws about a height, and its mean.
fn rows(
    comparison: &ConditionComparison,
    pitch: f64,
    under: &str,
    marks: impl Fn(&ConditionEstimate, f64) -> String,
) -> String {
    let (mut content, mut spoken) = (under.to_owned(), Vec::new());
    for (level, row) in comparison.conditions.iter().zip(0..) {
        let (y, name) = ((f64::from(row) + 0.5) * pitch, level.condition.label());
        let mean = level.estimate.mean.map_or("none".to_owned(), |mean| comparison.measure.text(mean));
        content += &format!(
            "<g class=\"{}\"><text y=\"{1}\">{name}</text>{2}<text class=\"mean\" x=\"{WIDTH}\" y=\"{1}\">{mean}</text></g>",
            level.condition.name(),
            y + 4.0,
            marks(level, y)
        );
        spoken.push(format!("{name} {mean}"));
    }
    let height = comparison.conditions.len() as f64 * pitch + if under.is_empty() { 0.0 } else { 18.0 };
    format!(
        "<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{}\">{content}</svg>",
        spoken.join(", ")
    )
}

/// Means with their confidence intervals; with `show_participants`, over a dot for every participant.
pub fn intervals(comparison: &ConditionComparison, axis: PlotAxis, show_participants: bool) -> String {
    let pitch = if show_participants { 40.0 } else { 19.0 };
    let floor = comparison.conditions.len() as f64 * pitch;
    let tick = |index: u32| {
        let value = f64::from(index) * axis.step;
        let text =
            rounded(if comparison.measure == StudyMeasure::Accuracy { 100.0 * value } else { value }, 3);
        let x = axis.x(value);
        format!(
            "<path class=\"grid\" d=\"M{x:.1} 0V{floor}\"/><text class=\"tick\" x=\"{x:.1}\" y=\"{}\">{text}</text>",
            floor + 13.0
        )
    };
    let grid: String = (0..=(axis.high / axis.step).round() as u32).map(tick).collect();
    rows(comparison, pitch, &grid, |level, y| {
        let mut marks = String::new();
        for (&value, index) in level.values.iter().zip(0..).filter(|_| show_participants) {
            // The golden ratio spreads the dots evenly, in any number.
            let y = y + 26.0 * ((f64::from(index) * 0.618_034 + 0.5).fract() - 0.5);
            marks += &format!("<circle class=\"one\" cx=\"{:.1}\" cy=\"{y:.1}\" r=\"2\"/>", axis.x(value));
        }
        if let Some([low, high]) = level.estimate.interval {
            marks += &format!("<path class=\"interval\" d=\"M{:.1} {y}H{:.1}\"/>", axis.x(low), axis.x(high));
        }
        if let Some(mean) = level.estimate.mean {
            marks += &format!("<circle class=\"middle\" cx=\"{:.1}\" cy=\"{y}\" r=\"4.2\"/>", axis.x(mean));
        }
        marks
    })
}

/// The fraction of each rating, as a stacked bar.
pub fn ratings(comparison: &ConditionComparison) -> String {
    rows(comparison, 19.0, "", |level, y| {
        let (mut marks, mut x) = (String::new(), LEFT);
        for rating in 1..=5 {
            let count = level.values.iter().filter(|&&value| value == f64::from(rating)).count();
            if count > 0 {
                let width = (RIGHT + 20.0 - LEFT) * count as f64 / level.values.len() as f64;
                marks += &format!(
                    "<rect class=\"r{rating}\" x=\"{x:.1}\" y=\"{}\" width=\"{width:.1}\" height=\"13\"><title>{count} gave {rating}</title></rect>",
                    y - 6.5
                );
                x += width;
            }
        }
        marks
    })
}
