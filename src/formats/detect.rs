//! Tells a text's format from its first lines.

use super::atlas;
use super::graph::{self, Builder, without_comments};
use super::text::after;
use super::traces::{asn, mtr, scamper, text::is_traceroute};
use super::warnings::WarningLog;
use super::xml::Xml;
use crate::error::{Error, Result};

/// The formats of text.
pub enum Format {
    /// A format that always holds a graph, with its name and its reader.
    Graph(&'static str, fn(&str, WarningLog) -> Result<Builder>),
    Atlas(atlas::AtlasFileKind),
    Scamper,
    MtrJson,
    /// The printed output of traceroute or a similar tool.
    Traceroute,
    Prefixes,
    Json,
    Table,
}

impl Format {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Graph(name, _) => name,
            Self::Atlas(_) => "atlas",
            Self::Scamper => "scamper",
            Self::MtrJson => "mtr_json",
            Self::Traceroute => "traceroute",
            Self::Prefixes => "prefixes",
            Self::Json => "json",
            Self::Table => "table",
        }
    }
}

/// How many lines, other than comments, are looked at.
const TOP_LINES: usize = 40;

/// The format of a text. A recognised format that is not supported is refused, so that it is not misread as a
/// table.
pub fn format(text: &str) -> Result<Format> {
    let start = text.trim_start();
    if start.is_empty() {
        return Err(Error::new("the file is empty"));
    }
    if after(start.trim_start_matches(['%', ' ']), "matrixmarket").is_some() {
        return Ok(Format::Graph("matrix_market", graph::matrix_market::read));
    }
    let code = without_comments(start);
    if after(code, "<!doctype html").is_some() {
        return Err(web_page(code));
    }
    if code.starts_with('<') && !code.starts_with("<http") && code.contains("</")
        || code.starts_with("<?xml")
        || code.starts_with("<graphml")
    {
        return xml_format(text);
    }
    if let Some(kind) = atlas::kind(code).filter(|_| !is_dot(code)) {
        return Ok(Format::Atlas(kind));
    }
    let head = &code[..code.floor_char_boundary(1 << 14)];
    if code.starts_with(['{', '[']) && scamper::is_scamper(head) {
        return Ok(Format::Scamper);
    } else if code.starts_with(['{', '[']) && mtr::is_json(head) {
        return Ok(Format::MtrJson);
    }
    if let Some(inside) = code.strip_prefix(['{', '['])
        && (without_comments(inside).starts_with(['{', '[', '"', '\'', ']', '}']) || code.starts_with('{'))
    {
        return Ok(Format::Json);
    }
    if is_dot(code) {
        return Ok(Format::Graph("dot", graph::dot::read));
    }
    let lines: Vec<&str> = code
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']))
        .take(TOP_LINES)
        .map(|line| &line[..line.floor_char_boundary(1000)])
        .collect();
    if lines.iter().any(|line| after(line, "*vertices").is_some()) {
        return Ok(Format::Graph("pajek", graph::pajek::read));
    }
    let head = lines.join(" ");
    let opens_graph =
        |(at, _)| after(head[..at].trim_end().rsplit(' ').next().unwrap_or_default(), "graph") == Some("");
    if head.match_indices('[').take(3).any(opens_graph) {
        return Ok(Format::Graph("gml", graph::gml::read));
    }
    let rows = lines.iter().filter(|line| !line.starts_with(';'));
    if is_traceroute(&lines) {
        return Ok(Format::Traceroute);
    } else if 2 * rows.clone().filter(|line| asn::is_prefix(line)).count() > rows.count() {
        return Ok(Format::Prefixes);
    }
    refuse_others(&lines).map(|()| Format::Table)
}

fn xml_format(text: &str) -> Result<Format> {
    let root = Xml::new(text).next_tag()?;
    match root.as_ref().map(|root| root.name().to_ascii_lowercase()).as_deref() {
        Some("graphml") => Ok(Format::Graph("graphml", graph::graphml::read)),
        Some("gexf") => Ok(Format::Graph("gexf", graph::gexf::read)),
        Some("html") => Err(web_page(text)),
        _ => Err(Error::new("this XML is neither GraphML nor GEXF")),
    }
}

fn web_page(text: &str) -> Error {
    let top = &text[..text.floor_char_boundary(1 << 12)];
    Error::new(if text.contains(" data-session=\"") || top.contains("<title>Geodesica</title>") {
        "this is a page that Geodesica saved, and not data: open it in a browser"
    } else {
        "this is a web page, and not data: open it in a browser and, if it shows a file, download the raw file"
    })
}

/// Whether the text starts with `[strict] (graph | digraph) [name] {`.
fn is_dot(code: &str) -> bool {
    let code = after(code, "strict").map_or(code, without_comments);
    let Some(rest) = after(code, "digraph").or_else(|| after(code, "graph")) else { return false };
    let rest = without_comments(rest);
    let after_name = match rest.strip_prefix('"') {
        Some(name) => name.split_once('"').map_or("", |(_, rest)| rest),
        None => {
            rest.trim_start_matches(|c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || "_.-".contains(c))
        }
    };
    without_comments(after_name).starts_with('{')
}

fn refuse_others(lines: &[&str]) -> Result<()> {
    let any = |signs: &[&str]| lines.iter().any(|line| signs.iter().any(|sign| after(line, sign).is_some()));
    let what = if lines.iter().any(|line| line.contains(" bytes from ") || line.contains(" TTL=")) {
        "the output of ping"
    } else if any(&["version https://git-lfs"]) {
        "a Git LFS pointer"
    } else if any(&[
        "nodedef>",
        "(tlp ",
        "dl n=",
        "dl n =",
        "*node data",
        "leda.graph",
        "p edge ",
        "p sp ",
        "p col ",
    ]) {
        "a graph in another format (GDF, Tulip, UCINET, LEDA or DIMACS)"
    } else {
        return Ok(());
    };
    Err(Error::new(format!("this is {what}, which Geodesica does not read")))
}
