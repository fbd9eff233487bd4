//! GEXF 1.0 to 1.3. Nested nodes are flattened, and an attribute that changes with time keeps its last value.

use super::graphml::{Keys, default_of, value_type};
use super::{Builder, SparseColumns};
use crate::error::Result;
use crate::formats::text::is_directed;
use crate::formats::warnings::{WarningKind, WarningLog};
use crate::formats::xml::{Tag, Xml};

const TIMED: WarningKind =
    WarningKind("ignored the times of {}, keeping the last value of each attribute", "value");

/// The node or edge that an element describes.
#[derive(Clone, Copy)]
enum Owner {
    Node(u32),
    Edge(u32),
    None,
}

pub fn read(text: &str, log: WarningLog) -> Result<Builder> {
    let mut builder = Builder::with_declarations(log);
    let (mut node_keys, mut edge_keys) = (Keys::default(), Keys::default());
    let (mut by_default, mut declares_edges) = (false, false);
    let mut xml = Xml::new(text);
    let mut open: Vec<Owner> = Vec::new();
    while let Some(tag) = xml.next_tag()? {
        open.resize(tag.depth - 1, Owner::None);
        let mut owner = open.last().copied().unwrap_or(Owner::None);
        match tag.name() {
            "graph" => by_default = is_directed(&tag.get("defaultedgetype")) == Some(true),
            "attributes" => declares_edges = tag.get("class").eq_ignore_ascii_case("edge"),
            "attribute" => {
                let keys = if declares_edges { &mut edge_keys } else { &mut node_keys };
                let columns =
                    if declares_edges { &mut builder.edge_values } else { &mut builder.node_values };
                if let Some(value_type) = value_type(&tag.get("type")) {
                    columns.declare(&tag.get("title"), value_type);
                }
                keys.declare(&tag.get("id"), &tag.get("title"), &default_of(&tag, &mut xml)?)?;
            }
            "node" => owner = builder.declare(&tag.get("id"), tag.line)?.map_or(Owner::None, Owner::Node),
            "edge" => {
                let directed = is_directed(&tag.get("type")).unwrap_or(by_default);
                let edge = builder.edge([&tag.get("source"), &tag.get("target")], directed, tag.line)?;
                owner = edge.map_or(Owner::None, Owner::Edge);
            }
            "attvalue" if ["start", "end", "timestamp"].iter().any(|name| !tag.get(name).is_empty()) => {
                builder.log.count(TIMED, tag.line, "");
            }
            _ => {}
        }
        match owner {
            Owner::Node(node) => describe(&tag, &node_keys, node, &mut builder.node_values)?,
            Owner::Edge(edge) => describe(&tag, &edge_keys, edge, &mut builder.edge_values)?,
            Owner::None => {}
        }
        open.push(owner);
    }
    builder.promote()
}

/// Keeps what an element says about its node or edge.
fn describe(tag: &Tag, keys: &Keys, item: u32, columns: &mut SparseColumns) -> Result<()> {
    let mut copy = |names: &[&str]| names.iter().try_for_each(|name| columns.set(item, name, &tag.get(name)));
    match tag.name() {
        "node" | "edge" => {
            copy(&["label", "weight", "kind", "pid"])?;
            keys.set_defaults(item, columns)
        }
        "position" => copy(&["x", "y"]),
        "size" | "thickness" => columns.set(item, tag.name(), &tag.get("value")),
        "color" => match ["r", "g", "b"].map(|channel| tag.get(channel).parse::<u8>()) {
            [Ok(r), Ok(g), Ok(b)] => columns.set(item, "color", &format!("#{r:02x}{g:02x}{b:02x}")),
            _ => columns.set(item, "color", &tag.get("hex")),
        },
        "attvalue" => {
            // GEXF 1.0 has `id` in place of `for`.
            let key = Some(tag.get("for")).filter(|key| !key.is_empty()).unwrap_or_else(|| tag.get("id"));
            let name = keys.name(&key);
            columns.set(item, if name == "Weight" { "weight" } else { name }, &tag.get("value"))
        }
        _ => Ok(()),
    }
}
