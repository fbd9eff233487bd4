//! GraphML, with yEd's labels and positions. Nested graphs are flattened.

use super::{Builder, Ids, SparseColumns};
use crate::data::ValueType;
use crate::error::{Result, Warning};
use crate::formats::limits;
use crate::formats::text::{is_directed, is_one_of};
use crate::formats::warnings::{WarningKind, WarningLog};
use crate::formats::xml::{Tag, Xml};

const HYPEREDGE: WarningKind = WarningKind("skipped {}, as only edges with two ends are read", "hyperedge");
const LOCATOR: WarningKind = WarningKind("did not follow {} to another GraphML file", "locator");

/// The attributes that a file declares for nodes, or for edges. GEXF declares them in the same way.
#[derive(Default)]
pub struct Keys {
    ids: Ids,
    names: Vec<String>,
    defaults: Vec<(usize, String)>,
}

impl Keys {
    pub fn declare(&mut self, id: &str, name: &str, default: &str) -> Result<()> {
        let key = self.ids.add(id) as usize;
        if key == self.names.len() {
            self.names.push(if name.is_empty() { id } else { name }.to_owned());
            self.defaults.extend((!default.trim().is_empty()).then(|| (key, default.to_owned())));
        }
        limits::COLUMNS.check(self.names.len())
    }

    /// A key that was never declared is its own name.
    pub fn name<'a>(&'a self, id: &'a str) -> &'a str {
        self.ids.find(id).map_or(id, |key| &self.names[key as usize])
    }

    pub fn set_defaults(&self, item: u32, columns: &mut SparseColumns) -> Result<()> {
        self.defaults.iter().try_for_each(|(key, value)| columns.set(item, &self.names[*key], value))
    }
}

/// The type that GraphML or GEXF calls by a name.
pub fn value_type(name: &str) -> Option<ValueType> {
    let types = [
        ("boolean", ValueType::Boolean),
        ("int long integer short byte", ValueType::Integer),
        ("float double", ValueType::Float),
        ("string", ValueType::Text),
    ];
    types.into_iter().find_map(|(names, value_type)| is_one_of(name, names).then_some(value_type))
}

/// The text of the `<default>` inside a declaration.
pub fn default_of(declaration: &Tag, xml: &mut Xml) -> Result<String> {
    let mut default = String::new();
    while let Some(tag) = xml.next_inside(declaration)? {
        if tag.name() == "default" {
            default = xml.text()?.0.into_owned();
        }
    }
    Ok(default)
}

/// What an open element is.
#[derive(Clone, Copy)]
enum Owner {
    Graph { directed: bool },
    Node(u32),
    Edge(u32),
    Hyperedge,
    Other,
}

pub fn read(text: &str, log: WarningLog) -> Result<Builder> {
    let mut builder = Builder::with_declarations(log);
    let [mut node_keys, mut edge_keys, mut graph_keys] = [(); 3].map(|()| Keys::default());
    let mut xml = Xml::new(text);
    let mut open: Vec<Owner> = Vec::new();
    let mut has_graph = false;
    while let Some(tag) = xml.next_tag()? {
        open.resize(tag.depth - 1, Owner::Other);
        let parent = open.last().copied().unwrap_or(Owner::Other);
        let mut owner = Owner::Other;
        match (tag.name(), parent) {
            ("key", _) => {
                let default = default_of(&tag, &mut xml)?;
                for (keys, columns, domain) in [
                    (&mut node_keys, &mut builder.node_values, "node"),
                    (&mut edge_keys, &mut builder.edge_values, "edge"),
                    (&mut graph_keys, &mut builder.graph_values, "graph"),
                ] {
                    if ["", "all", domain].contains(&&*tag.get("for")) {
                        keys.declare(&tag.get("id"), &tag.get("attr.name"), &default)?;
                        if let Some(value_type) = value_type(&tag.get("attr.type")) {
                            let (id, name) = (tag.get("id"), tag.get("attr.name"));
                            columns.declare(if name.is_empty() { &id } else { &name }, value_type);
                        }
                    }
                }
            }
            ("graph", Owner::Other) if has_graph => {
                builder.log.add(Warning::at(tag.line, "only the first graph of the file was read"));
                break;
            }
            ("graph", _) => {
                has_graph = true;
                owner = Owner::Graph { directed: is_directed(&tag.get("edgedefault")) == Some(true) };
            }
            ("node", _) => {
                if let Some(node) = builder.declare(&tag.get("id"), tag.line)? {
                    node_keys.set_defaults(node, &mut builder.node_values)?;
                    owner = Owner::Node(node);
                }
            }
            ("edge", _) => {
                let by_default = matches!(parent, Owner::Graph { directed: true });
                let directed = is_directed(&tag.get("directed")).unwrap_or(by_default);
                if let Some(edge) =
                    builder.edge([&tag.get("source"), &tag.get("target")], directed, tag.line)?
                {
                    edge_keys.set_defaults(edge, &mut builder.edge_values)?;
                    owner = Owner::Edge(edge);
                }
            }
            ("hyperedge", _) => {
                builder.log.count(HYPEREDGE, tag.line, "");
                owner = Owner::Hyperedge;
            }
            ("locator", _) => builder.log.count(LOCATOR, tag.line, ""),
            ("data", Owner::Node(node)) => {
                read_data(&tag, &mut xml, &node_keys, node, &mut builder.node_values)?
            }
            ("data", Owner::Edge(edge)) => {
                read_data(&tag, &mut xml, &edge_keys, edge, &mut builder.edge_values)?
            }
            ("data", Owner::Graph { .. }) if tag.depth == 3 => match xml.text()? {
                (value, None) => builder.graph_values.set(0, graph_keys.name(&tag.get("key")), &value)?,
                _ => while xml.next_inside(&tag)?.is_some() {},
            },
            ("data", _) => while xml.next_inside(&tag)?.is_some() {},
            _ => {}
        }
        open.push(owner);
    }
    builder.promote()
}

/// Reads a value, or what yEd has in its place: a drawing with a label, a box and a colour.
fn read_data(data: &Tag, xml: &mut Xml, keys: &Keys, item: u32, columns: &mut SparseColumns) -> Result<()> {
    let (value, mut inner) = xml.text()?;
    if inner.is_none() {
        return columns.set(item, keys.name(&data.get("key")), &value);
    }
    let mut has_label = false;
    while let Some(tag) = inner {
        match tag.name() {
            "NodeLabel" | "EdgeLabel" | "Label.Text" if !has_label => {
                let label = xml.text()?.0;
                has_label = !label.trim().is_empty();
                columns.set(item, "label", &label)?;
            }
            "Label" => columns.set(item, "label", &tag.get("Text"))?,
            "Fill" => columns.set(item, "color", &tag.get("color"))?,
            "Geometry" | "RectD" => {
                for (axis, extent) in [("x", "width"), ("y", "height")] {
                    if let Ok(corner) = tag.get(axis).parse::<f64>() {
                        let centre = corner + tag.get(extent).parse().unwrap_or(0.0) / 2.0;
                        columns.set(item, axis, &centre.to_string())?;
                    }
                }
            }
            _ => {}
        }
        inner = xml.next_inside(data)?;
    }
    Ok(())
}
