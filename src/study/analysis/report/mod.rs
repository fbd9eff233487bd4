//! The analysis as one HTML page, with no script.

mod comparisons;
mod markup;
mod participants;
mod plots;

use markup::section;

use super::{Grouping, StudyAnalysis};
use crate::formats::write::escape;

const METHOD: &str = "<p>Each participant’s answers are averaged within each condition, and those means are the \
    data. Intervals are 95% confidence intervals from Student’s <i>t</i>. Friedman’s test asks whether any condition \
    differs. Two-sided Wilcoxon signed-rank tests then compare each pair, with Holm’s correction within each \
    comparison but not across comparisons. A difference is named when both tests have <i>p</i> &lt; .05.</p>\
    <p>Time runs from the first drawn frame to the submitted answer, whether right or wrong. Effort is the number of \
    pans, zooms and recentrings. A question that was reloaded, or whose picture was lost for a while, counts for \
    accuracy only. Practice is left out.</p>";

impl StudyAnalysis<'_> {
    /// The whole report.
    pub fn html(&self) -> String {
        let title = escape(&self.study.setup.texts.title);
        let notice = match self.simulated {
            true => {
                "<p class=\"notice\"><b>Simulated responses.</b> This report counts answers that no person gave.</p>"
            }
            false => "",
        };
        let sections = [
            section(
                "By condition",
                "Faint dots are participants. The large dot is their mean, and the line its 95% confidence interval. \
                 A blue frame marks a plot in which two conditions differ.",
                &comparisons::plots(&self.comparisons, Grouping::All),
            ),
            section(
                "By task",
                "The plots of a column share their axis.",
                &comparisons::plots(&self.comparisons, Grouping::Task),
            ),
            section(
                "By the geometry that a graph fits",
                "Each graph is grouped under the condition in which its layout has the least distortion.",
                &comparisons::plots(&self.comparisons, Grouping::BestFit),
            ),
            section(
                "Interactions",
                "The mean number of uses in a question.",
                &participants::interactions(self),
            ),
            section(
                "Ratings",
                "Given after each block. The number is the mean, from 1 to 5.",
                &comparisons::ratings(&self.comparisons),
            ),
            section(
                "Participants",
                "From the closing questions, which were optional.",
                &participants::closing(self),
            ),
            section(
                "Submissions",
                "Each participant counts once, by their first complete session.",
                &participants::submissions(self),
            ),
            section("Method", "", METHOD),
        ];
        format!(
            "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{title}: results</title>\n\
             <style>\n{}</style>\n<main><header><p class=\"kicker\">Results of study {}</p><h1>{title}</h1>{notice}{}</header>\n{}</main></html>\n",
            include_str!("report.css"),
            escape(&self.study.id),
            participants::tiles(self),
            sections.concat()
        )
    }
}
