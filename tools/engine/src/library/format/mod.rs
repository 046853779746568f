//! The families of `printf` and `scanf`. Both get their conversions from the reader of formats that
//! the compiler uses too.

mod float;
mod print;
mod scan;

use std::fmt::{self, Formatter};

pub(super) use float::general;
pub(super) use scan::scan_number;

use super::Function;
use super::argument::{Character, WHOLE};
use crate::call::{Call, Outcome, Rest};

/// A name is made of an optional `v`, a letter or two for the target or source, an optional `w`
/// and the family.
pub(super) fn find(name: &str) -> Option<Function> {
    match name.strip_prefix('v') {
        Some(name) => in_either_width::<true>(name),
        None => in_either_width::<false>(name),
    }
}

fn in_either_width<const HAS_LIST: bool>(name: &str) -> Option<Function> {
    let (start, is_scan) = match name.strip_suffix("scanf") {
        Some(start) => (start, true),
        None => (name.strip_suffix("printf")?, false),
    };
    match (start.strip_suffix('w'), is_scan) {
        (None, false) => print::find::<u8, HAS_LIST>(start),
        (None, true) => scan::find::<u8, HAS_LIST>(start),
        // `swprintf` takes a size, as `snprintf` does.
        (Some("s"), false) => print::find::<u32, HAS_LIST>("sn"),
        (Some(start @ ("" | "f")), false) => print::find::<u32, HAS_LIST>(start),
        (Some(_), false) => None,
        (Some(start), true) => scan::find::<u32, HAS_LIST>(start),
    }
}

/// The format at this position, and the arguments that go with it.
fn format_at<C: Character, const HAS_LIST: bool>(
    call: &Call,
    position: usize,
) -> Outcome<(Vec<C>, Rest)> {
    let rest = match HAS_LIST {
        true => call.list(call.pointer(position + 1))?,
        false => call.rest(position + 1),
    };
    Ok((call.text_at(call.pointer(position), WHOLE)?, rest))
}

/// As `%g` does.
pub(crate) fn write_float(number: f64, out: &mut Formatter) -> fmt::Result {
    out.write_str(&String::from_utf8_lossy(&general(number)))
}
