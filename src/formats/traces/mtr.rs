//! mtr's summaries of hops: the columns of its tables, and its JSON.

use super::{Collector, TraceHeading, address, asn};
use crate::error::{Error, Result};
use crate::formats::json::{self, Value};
use crate::formats::text::is_one_of;
use crate::formats::time;
use crate::formats::warnings::WarningLog;

const NUMBERS: &str =
    "loss% % drop rcv recv snt sent last best avg avrg wrst stdev gmean jttr javg jmax jint";
/// Each row costs as much as its header is long. mtr's has fewer than 30 columns.
const MAX_COLUMNS: usize = 100;

/// The header of a table, whose user may have chosen and ordered its columns.
pub struct MtrColumns {
    /// The columns' names in lower case. A printed table has only those of its numeric columns here.
    names: Vec<String>,
    /// `|` in WinMTR's table, `,` in CSV, or a space.
    separator: char,
}

/// One hop.
pub struct MtrRow<'a> {
    pub host: &'a str,
    pub rtt_ms: Option<f64>,
    pub loss_percent: f64,
    /// Only CSV has the hop and the time among its columns.
    pub hop: Option<u8>,
    pub time: Option<f64>,
}

impl MtrColumns {
    /// Parses a line if it is a header.
    pub fn of(line: &str) -> Option<Self> {
        let separator = ['|', ','].into_iter().find(|&mark| line.contains(mark)).unwrap_or(' ');
        let words =
            line.split([' ', '\t', separator]).filter(|word| separator == ',' || is_one_of(word, NUMBERS));
        let names: Vec<String> = words.map(str::to_ascii_lowercase).collect();
        let is_header = names.iter().filter(|name| is_one_of(name, NUMBERS)).count() > 1;
        let columns = is_header.then(|| match separator {
            ',' => Self {
                names: line.split(',').map(|name| name.trim().to_ascii_lowercase()).collect(),
                separator,
            },
            _ => Self { names, separator },
        });
        columns.filter(|columns| columns.names.len() <= MAX_COLUMNS)
    }

    /// mtr's default columns, for rows that were copied without their header.
    pub fn standard() -> Self {
        Self {
            names: "loss% snt last avg best wrst stdev".split(' ').map(str::to_owned).collect(),
            separator: ' ',
        }
    }

    /// Parses a row that has a host and then the numbers.
    pub fn row<'a>(&self, text: &'a str) -> Option<MtrRow<'a>> {
        let (marks, mut cells) = ([' ', '\t', '|'], vec![""; self.names.len()]);
        let mut host = text;
        for cell in cells.iter_mut().rev() {
            (host, *cell) = host.trim_end_matches(marks).rsplit_once(marks)?;
            number(cell)?;
        }
        Some(self.of_cells(host.trim_matches([' ', '|', '-']), &cells))
    }

    /// Parses a row of WinMTR or of CSV.
    pub fn unnumbered_row<'a>(&self, line: &'a str) -> Option<MtrRow<'a>> {
        if self.separator != ',' {
            return self.row(line).filter(|_| self.separator == '|' && line.trim().starts_with('|'));
        }
        let cells: Vec<&str> = line.split(',').collect();
        let hop = self.cell(&cells, "hop")?.parse().ok().filter(|&hop| hop > 0)?;
        let time = self.cell(&cells, "start_time").and_then(number).and_then(time::unix);
        Some(MtrRow { hop: Some(hop), time, ..self.of_cells(self.cell(&cells, "ip")?, &cells) })
    }

    fn cell<'a>(&self, cells: &[&'a str], names: &str) -> Option<&'a str> {
        let column = names.split(' ').find_map(|name| self.names.iter().position(|own| own == name))?;
        cells.get(column).copied()
    }

    fn of_cells<'a>(&self, host: &'a str, cells: &[&str]) -> MtrRow<'a> {
        let value = |names| self.cell(cells, names).and_then(number);
        let (rtt_ms, loss_percent) = (value("avg avrg best last"), value("loss% %").unwrap_or(0.0));
        MtrRow { host, rtt_ms, loss_percent, hop: None, time: None }
    }
}

fn number(cell: &str) -> Option<f64> {
    cell.trim_end_matches('%').replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether the top of a JSON text is that of a report.
pub fn is_json(head: &str) -> bool {
    let has = |key: &str| head.contains(&format!("\"{key}\""));
    has("hubs") && has("report") || has("hops") && has("ipaddr")
}

/// Adds each report in a text: one, several in a row, or an array of them.
pub fn read_json(text: &str, traces: &mut Collector, log: &WarningLog) -> Result<()> {
    traces.start_file(log);
    let text = json::strict(text)?;
    let values = json::parse(&text)?.into_iter().flat_map(|value| value.array().unwrap_or(vec![value]));
    let before = traces.len();
    for root in values.filter_map(Value::object) {
        let report = root.get("report").and_then(Value::object).unwrap_or(root);
        let Some(hubs) = report.get("hubs hops").and_then(Value::array) else { continue };
        for (hub, place) in hubs.into_iter().filter_map(Value::object).zip(1..=u8::MAX) {
            let value = |names| hub.get(names).and_then(|value| number(&value.text()));
            let hop = value("count hop").map_or(place, |hop| hop.clamp(1.0, 254.0) as u8);
            traces.record_hop(hop);
            let (host, listed) = (hub.get("host").map(Value::text), hub.get("ipaddr").map(Value::text));
            // With `-b` it is `name (address)`.
            let mut words =
                host.as_deref().unwrap_or_default().split([' ', '(', ')']).filter(|w| !w.is_empty());
            let name = words.next().filter(|name| !is_one_of(name, "??? unresolved"));
            let Some(id) = listed.as_deref().filter(|id| address(id).is_some()).or(words.next()).or(name)
            else {
                continue;
            };
            let (host, loss) = (traces.host(id), value("Loss% losspercent").unwrap_or(0.0));
            traces.describe(host, name, hub.get("asn").and_then(|asn| asn::parse_asn(&asn.text())));
            traces.reply(hop, host, value("avg best last").filter(|_| loss < 100.0), loss);
        }
        let about = report.get("mtr").and_then(Value::object).unwrap_or(report);
        let (source, named) = (about.get("src").map(Value::text), about.get("dst").map(Value::text));
        // A target that is given by name answers under its address.
        let target = match named.as_deref().filter(|target| address(target).is_some()) {
            Some(target) => traces.host(target),
            None => traces.last_host(),
        };
        traces.describe(target, named.as_deref(), None);
        traces.end_with_heading(TraceHeading {
            source: source.map(String::from),
            target: Some(target),
            time: None,
        })?;
    }
    (traces.len() > before)
        .then_some(())
        .ok_or_else(|| Error::at(1, "this report of mtr has no list of hops"))
}
