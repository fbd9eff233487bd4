//! RIPE Atlas: results, and the lists of probes and anchors that say where they were measured.
//!
//! A list becomes a table of places, by [`hosts`]. Each of the [`results`] is read by its type, with its
//! [`packets`], and [`mesh`] joins the pings of all files to their places.

pub mod hosts;
pub mod mesh;
mod packets;
pub mod results;

/// What a file of RIPE Atlas holds.
#[derive(Clone, Copy)]
pub enum AtlasFileKind {
    Results,
    Hosts,
}

/// Tells the kind by the keys near the top, so that a broken first line does not hide it.
pub fn kind(text: &str) -> Option<AtlasFileKind> {
    let head = &text[..text.floor_char_boundary(1 << 14)];
    let has = |keys: &str| {
        keys.split(' ').any(|key| {
            head.split(&format!("\"{key}\"")).skip(1).any(|rest| rest.trim_start().starts_with(':'))
        })
    };
    // A graph may have these keys among its attributes.
    if !head.contains('{') || has("nodes links edges source") {
        None
    } else if has("prb_id") && has("msm_id fw") {
        Some(AtlasFileKind::Results)
    } else {
        let are_anchors = has("probe") && has("fqdn ip_v4 geometry");
        let are_probes =
            has("is_anchor asn_v4 address_v4") || has("results") && has("count") && has("geometry");
        (has("id") && has("geometry latitude") && (are_anchors || are_probes)).then_some(AtlasFileKind::Hosts)
    }
}
