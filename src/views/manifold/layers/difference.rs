//! Colours a snapshot of a series by how it differs from a baseline.

use std::cell::OnceCell;

use super::layer::{LayerPlugin, MapLayer, Outdated};
use crate::manifold::{DifferenceBaseline, DifferenceField, DifferenceSettings, Quantity};
use crate::numeric::format::rounded;
use crate::state::State;
use crate::views::manifold::map::{Map, SurfacePaint};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "difference",
    new: || Box::<DifferenceLayer>::default(),
    #[cfg(test)]
    typescript: |_| {},
};

#[derive(Default)]
struct DifferenceLayer {
    /// `None` while the layer is off.
    settings: Option<DifferenceSettings>,
    field: OnceCell<Option<DifferenceField>>,
}

impl MapLayer for DifferenceLayer {
    fn configure(&mut self, state: &State) -> Outdated {
        if self.settings == state.difference {
            return Outdated::Nothing;
        }
        *self = Self { settings: state.difference, field: OnceCell::new() };
        Outdated::Scene
    }

    fn restart(&mut self) {
        self.field.take();
    }

    fn paint(&self, map: Map) -> Option<SurfacePaint> {
        let (series, settings) = (map.series()?, self.settings?);
        let field = self.field.get_or_init(|| series.difference(map.snapshot as usize, settings)).as_ref()?;
        let baseline = match settings.from {
            DifferenceBaseline::Median => "the baseline".into(),
            DifferenceBaseline::Previous => "the previous snapshot".into(),
            DifferenceBaseline::Snapshot(other) => format!("snapshot {}", other + 1),
        };
        let (name, ticks) = match settings.of {
            Quantity::Delay => {
                let ms = rounded(field.reach, 2);
                ("Delay", [format!("−{ms} ms"), "same".into(), format!("+{ms} ms")])
            }
            Quantity::Height => ("Height", ["lower", "same", "higher"].map(Into::into)),
        };
        let title = format!("{name}, against {baseline}");
        Some(SurfacePaint::diverging(&field.values, field.reach, title, map.theme.change(), &ticks))
    }
}
