//! Example flags that messages about a table suggest. Callers also compare them to tell kinds of message apart.

pub const EDGE_COLUMNS: &str = "--columns source,target,weight";
pub const DELAY_COLUMNS: &str = "--columns source,target,delay";
pub const PLACE_COLUMNS: &str = "--columns id,latitude,longitude";
pub const SERIES_COLUMNS: &str = "--columns time,layer,value";
