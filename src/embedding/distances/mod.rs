//! The target distances of a layout: which distances are meant, and the tables that hold them.

pub(super) mod metric;
pub(super) mod pairs;
pub(super) mod ranks;
pub(super) mod slots;
pub mod table;
