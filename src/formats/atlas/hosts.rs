//! Lists of probes and of anchors, as tables of places.

use crate::data::Position;
use crate::error::Result;
use crate::formats::json::{Value, records};
use crate::formats::table::Grid;
use crate::formats::warnings::WarningLog;

/// Each column, with the keys that anchors and probes have for it. Results identify an anchor by its probe's
/// id.
const COLUMNS: [(&str, &str); 7] = [
    ("id", "probe id"),
    ("name", "city name description"),
    ("country", "country country_code"),
    ("asn", "as_v4 asn_v4"),
    ("address_v4", "ip_v4 address_v4"),
    ("address_v6", "ip_v6 address_v6"),
    ("fqdn", "fqdn"),
];
const AXES: [&str; 2] = ["longitude", "latitude"];
/// Names of the columns of a table of places that hold a target's address or host name.
pub const ADDRESSES: &str = "address addressv4 addressv6 addr ip ipv4 ipv6 ipaddress fqdn hostname host";

/// Reads a list into a grid with a header, and a row for each probe or anchor.
pub fn read(text: &str, log: &mut WarningLog) -> Result<Grid<'static>> {
    let mut grid = Grid::default();
    COLUMNS.iter().map(|column| column.0).chain(AXES).try_for_each(|name| grid.push(name))?;
    grid.end_row(1)?;
    records::each(text, 1, &["geometry", "latitude", "fqdn", "is_anchor"], log, &mut |record, line, _| {
        let Some(host) = serde_json::from_str(record).ok().and_then(Value::object) else { return Ok(false) };
        // The API has GeoJSON, and the archives have plain numbers.
        let point = host.get("geometry").and_then(|geometry| geometry.object()?.get("coordinates")?.array());
        let position =
            [0, 1].map(|axis| point.as_ref().map_or(host.get(AXES[axis]), |p| p.get(axis).copied()));
        for cell in COLUMNS.iter().map(|column| host.get(column.1)).chain(position) {
            grid.push(&cell.map(Value::text).unwrap_or_default())?;
        }
        grid.end_row(line).map(|()| true)
    })?;
    Ok(grid)
}

/// Old lists put a probe without a location near 0° N, 0° E, which is open sea.
pub fn is_null_island(position: Position) -> bool {
    position.x.abs() < 1.0 && position.y.abs() < 1.0
}
