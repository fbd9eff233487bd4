//! Messages on standard error. It may be closed or full, which must not cost the result, and `eprintln!` would panic.

use std::fmt::Display;
use std::io::{self, Write};

/// Prints a line, if it can.
pub fn say(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

pub fn warn(warning: impl Display) {
    say(format_args!("warning: {warning}"));
}
