//! Legends: as a strip under a figure, or as a card of their own.

use glam::DVec2;

use super::document::{self, Short, fill, stroke};
use super::text;
use crate::scene::color::Theme;
use crate::scene::legend::{Key, KeyShape, Legend};

/// Sizes in CSS pixels.
const FONT_SIZE: f64 = 11.0;
const LINE: f64 = 17.0;
const BAR: DVec2 = DVec2::new(180.0, 9.0);
const MARGIN: f64 = 14.0;
const GAP: DVec2 = DVec2::new(34.0, 10.0);

/// Elements, and the size that they cover from the origin.
#[derive(Default)]
pub struct LegendBlock {
    pub content: String,
    pub size: DVec2,
}

/// The legends one below another on a card, as a file. With no legends it is one transparent pixel.
pub fn legend_svg(legends: &[Legend], theme: Theme) -> String {
    card(flow(legends, theme, 0.0, usize::MAX), theme)
}

/// As [`legend_svg`], but side by side, to lie along the bottom of a picture of some width.
pub fn legend_row_svg(legends: &[Legend], theme: Theme, width: f64) -> String {
    card(strip(legends, theme, width - 2.0 * MARGIN), theme)
}

fn card(LegendBlock { content, size }: LegendBlock, theme: Theme) -> String {
    let palette = theme.palette();
    if content.is_empty() {
        return document::file(DVec2::ONE, "");
    }
    let look = fill(palette.land.with_opacity(0.92)) + &stroke(palette.line.with_opacity(0.25), 1.0);
    document::file(
        size,
        &(document::rectangle(DVec2::splat(0.5), size - 1.0, &(look + " rx=\"8\"")) + &content),
    )
}

/// The legends side by side, in as many rows as a width needs.
pub fn strip(legends: &[Legend], theme: Theme, width: f64) -> LegendBlock {
    /// About as high as a colour bar with its ticks, in the width that eight categories need.
    const KEYS_IN_COLUMN: usize = 3;
    flow(legends, theme, width, if width < 640.0 { usize::MAX } else { KEYS_IN_COLUMN })
}

fn flow(legends: &[Legend], theme: Theme, width: f64, keys_in_column: usize) -> LegendBlock {
    let (mut whole, mut cursor) = (LegendBlock::default(), DVec2::new(MARGIN, MARGIN - 4.0));
    for (index, legend) in legends.iter().enumerate().filter(|(_, legend)| **legend != Legend::default()) {
        let LegendBlock { content, size } = block(legend, &format!("ramp-{index}"), theme, keys_in_column);
        if cursor.x > MARGIN && cursor.x + size.x + MARGIN > width {
            cursor = DVec2::new(MARGIN, whole.size.y + GAP.y);
        }
        whole.content += &document::moved(cursor, &content);
        whole.size = whole.size.max(cursor + size);
        cursor.x += size.x + GAP.x;
    }
    if !whole.content.is_empty() {
        let font = format!("{} font-size=\"{FONT_SIZE}\"", fill(theme.palette().ink));
        whole.content = document::layer("legend", &document::group(&font, &whole.content));
        whole.size = (whole.size + DVec2::new(MARGIN, MARGIN - 4.0)).ceil();
    }
    whole
}

fn block(legend: &Legend, id: &str, theme: Theme, keys_in_column: usize) -> LegendBlock {
    let mut block = LegendBlock::default();
    let quiet = fill(theme.palette().line);
    block.add_text(DVec2::ZERO, &legend.title, " font-weight=\"bold\"");
    // Bold type is wider.
    block.size.x *= 1.12;
    if !legend.ramp.is_empty() {
        let fraction = |index: usize, of: &[String]| index as f64 / (of.len().max(2) - 1) as f64;
        let stops =
            legend.ramp.iter().enumerate().map(|(i, color)| (fraction(i, &legend.ramp), color.clone()));
        let top = block.size.y + 3.0;
        block.content += &document::gradient("linear", id, "", stops);
        block.content += &document::rectangle(DVec2::Y * top, BAR, &format!(" rx=\"2\" fill=\"url(#{id})\""));
        for (index, tick) in legend.ticks.iter().enumerate() {
            let fraction = fraction(index, &legend.ticks);
            let anchor = if fraction == 0.0 {
                "start"
            } else if fraction == 1.0 {
                "end"
            } else {
                "middle"
            };
            let at = DVec2::new(fraction * BAR.x, top + BAR.y + 13.0);
            block.content += &text::element(at, tick, &format!("{quiet} text-anchor=\"{anchor}\""));
        }
        block.size = block.size.max(DVec2::Y * (top + LINE) + BAR);
    }
    let mut corner = DVec2::Y * block.size.y;
    for keys in legend.keys.chunks(keys_in_column) {
        let column = column(keys);
        block.content += &document::moved(corner, &column.content);
        block.size = block.size.max(corner + column.size);
        corner.x += column.size.x + MARGIN;
    }
    block.add_text(DVec2::Y * block.size.y, &legend.note, &quiet);
    block
}

fn column(keys: &[Key]) -> LegendBlock {
    let is_round = |key: &Key| matches!(key.shape, KeyShape::Dot | KeyShape::Ring);
    let extent = |key: &Key| if is_round(key) { 2.0 * f64::from(key.size) } else { 20.0 };
    let indent = keys.iter().map(extent).fold(0.0, f64::max);
    let mut column = LegendBlock::default();
    for key in keys {
        let height = if is_round(key) { LINE.max(extent(key) + 3.0) } else { LINE };
        let (middle, size, color) = (column.size.y + height / 2.0, f64::from(key.size), &key.color);
        column.content += &match key.shape {
            KeyShape::Dot => {
                document::circle(DVec2::new(indent / 2.0, -middle), size, &format!(" fill=\"{color}\""))
            }
            KeyShape::Ring => document::circle(
                DVec2::new(indent / 2.0, -middle),
                size,
                &format!(" fill=\"none\" stroke=\"{color}\""),
            ),
            KeyShape::Line | KeyShape::Dashes => format!(
                "<path d=\"M1 {}{}\" stroke=\"{color}\" stroke-width=\"{}\"/>\n",
                Short(middle),
                if key.shape == KeyShape::Line { "h18" } else { "h6m6 0h6" },
                Short(size),
            ),
        };
        column.add_text(DVec2::new(indent + 7.0, middle - LINE / 2.0), &key.label, "");
        column.size.y = middle + height / 2.0;
    }
    column
}

impl LegendBlock {
    /// Adds a line of text from its top left corner, cut to a length that leaves room for others.
    fn add_text(&mut self, corner: DVec2, words: &str, attributes: &str) {
        const MAX_CHARACTERS: usize = 48;
        let words = match words.char_indices().nth(MAX_CHARACTERS) {
            _ if words.is_empty() => return,
            Some((end, _)) => format!("{}…", &words[..end]),
            None => words.to_owned(),
        };
        self.content += &text::element(corner + DVec2::Y * 12.5, &words, attributes);
        self.size = self.size.max(corner + DVec2::new(text::width(&words, FONT_SIZE), LINE));
    }
}
