//! Level of detail: which of a graph's marks wait until the camera comes closer.

use serde::{Deserialize, Serialize};

use super::color::Color;
use super::marks::Marks;

/// A mark fades in while the zoom grows by this factor. The shader has the same number.
const FADE_RATIO: f64 = 1.4;

/// The magnification from which each mark of a graph is drawn in full: a zoom, as a multiple of the home camera's. A
/// mark of 1 or less is always drawn, and so are those beyond the end of a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// One for each stroke. They never rise, since the main strokes come last and lie on top.
    pub strokes: Vec<f32>,
    /// One for each dot.
    pub dots: Vec<f32>,
}

/// The factor on a mark's opacity. No mark that waits shows at home, however soon its turn comes.
fn opacity(full_from: Option<&f32>, magnification: f64) -> f64 {
    let Some(end) = full_from.map(|&end| f64::from(end)).filter(|&end| end > 1.0) else { return 1.0 };
    let start = (end / FADE_RATIO).max(1.0);
    if magnification <= start { 0.0 } else { ((magnification - start) / (end - start)).min(1.0) }
}

impl Detail {
    /// Whether a stroke has faded in far enough to be picked.
    pub fn shows_stroke(&self, stroke: u32, magnification: f64) -> bool {
        opacity(self.strokes.get(stroke as usize), magnification) >= 0.5
    }

    /// Whether a dot has faded in far enough to be picked and labelled.
    pub fn shows_dot(&self, dot: u32, magnification: f64) -> bool {
        opacity(self.dots.get(dot as usize), magnification) >= 0.5
    }

    /// How many of the first strokes have not begun to fade in, so that a renderer can skip them.
    pub fn waiting_strokes(&self, magnification: f64) -> usize {
        self.strokes.iter().take_while(|&end| opacity(Some(end), magnification) == 0.0).count()
    }

    /// This detail, but with some nodes, their edges and their neighbours always drawn.
    pub fn showing(&self, graph: &Marks, nodes: &[u32]) -> Self {
        let show = |list: &mut [f32], mark: usize| list.get_mut(mark).into_iter().for_each(|end| *end = 0.0);
        let (mut detail, mut is_given) = (self.clone(), vec![false; graph.points.len()]);
        for &node in nodes {
            is_given[node as usize] = true;
            show(&mut detail.dots, node as usize);
        }
        for (index, stroke) in graph.strokes.iter().enumerate() {
            if stroke.ends.iter().any(|&end| is_given[end as usize]) {
                show(&mut detail.strokes, index);
                stroke.ends.iter().for_each(|&end| show(&mut detail.dots, end as usize));
            }
        }
        detail
    }

    /// A graph as it is drawn at one magnification. Strokes that wait are left out, and dots that wait have no size.
    pub fn applied(&self, graph: &Marks, magnification: f64) -> Marks {
        let faded = |color: Color, factor: f64| color.with_opacity(color.opacity() * factor);
        let (mut marks, mut ends) = (graph.clone(), self.strokes.iter());
        marks.strokes.retain_mut(|stroke| {
            let factor = opacity(ends.next(), magnification);
            stroke.color = faded(stroke.color, factor);
            factor > 0.0
        });
        for (dot, end) in marks.dots.iter_mut().zip(&self.dots) {
            let factor = opacity(Some(end), magnification);
            (dot.fill, dot.rim) = (faded(dot.fill, factor), faded(dot.rim, factor));
            dot.radius *= f32::from(factor > 0.0);
        }
        marks
    }
}
