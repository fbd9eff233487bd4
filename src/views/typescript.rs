//! Collects the TypeScript form of the types that cross to the page. `session/typescript.rs` writes them out.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

/// The declarations of some types and of all that they refer to.
#[derive(Default)]
pub struct Declarations {
    by_name: BTreeMap<String, String>,
    /// The type of each view's panel, by the name of its plug-in.
    panels: BTreeMap<&'static str, String>,
    /// The type of each map layer's panel, by the layer's name.
    layer_panels: BTreeMap<&'static str, String>,
}

impl Declarations {
    pub fn add<T: TS + 'static>(&mut self) -> &mut Self {
        self.visit::<T>();
        self
    }

    /// Declares what a view's panel shows.
    pub fn panel<T: TS + 'static>(&mut self, view: &'static str) -> &mut Self {
        self.panels.insert(view, T::ident(&Config::default()));
        self.add::<T>()
    }

    /// Declares what the panel of a layer over the manifold's map shows.
    pub fn layer_panel<T: TS + 'static>(&mut self, layer: &'static str) -> &mut Self {
        self.layer_panels.insert(layer, T::ident(&Config::default()));
        self.add::<T>()
    }

    /// Each declaration, in the order of their names.
    pub fn into_sorted(self) -> impl Iterator<Item = String> {
        let Self { mut by_name, panels, layer_panels } = self;
        let panels =
            panels.iter().map(|(view, report)| format!("\n  | {{ view: {view:?}, report: {report} }}"));
        let layers = layer_panels.iter().map(|(layer, report)| format!(" {layer}?: {report},"));
        let (panels, layers): (String, String) = (panels.collect(), layers.collect());
        by_name.insert("ViewPanel".into(), format!("export type ViewPanel ={panels};\n"));
        by_name.insert("MapLayerPanels".into(), format!("export type MapLayerPanels = {{{layers} }};\n"));
        by_name.into_values()
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() && !self.by_name.contains_key(&T::ident(&config)) {
            let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
            self.by_name.insert(T::ident(&config), declaration);
            T::visit_dependencies(self);
        }
    }
}
