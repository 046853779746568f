//! Collects the facts about a fault from memory, writes the report, and ends the program.
//!
//! The words are in [`atomc_contract::report`].

mod call;
mod object;
mod output;
mod trace;

use atomc_contract::report::{Calls, Name, Report, Variable};
use atomc_contract::site::{MOST_FAULT_VALUES, MOST_VARIABLES};

pub use call::{IN_LIST, KEPT, LibraryCall};
pub use trace::{Trace, place_of_call, program_call};

use super::origins;
use super::record::Pointer;
use super::table::Site;

/// Ends the program with the report that `write` starts, and the calls of `trace`.
#[inline(always)]
pub fn stop(trace: Trace, write: impl Fn(&mut Report, &Calls)) -> ! {
    output::report(trace, &write)
}

/// For a fault of which no more is known than where it happened.
pub fn stopped(trace: Trace, cause: &str) -> ! {
    stop(trace, |report, calls| {
        report.cause(format_args!("{cause}"), calls.innermost.place)
    })
}

pub const OUT_OF_MEMORY: &str = "the checks have no memory left, of the 2 GiB or of what `ulimit` \
    allows; build the program with `--unchecked`";

pub fn out_of_memory() -> ! {
    stopped(Trace::here(), OUT_OF_MEMORY)
}

/// A check in compiled code has failed. The site says how many of the values were really passed,
/// and how wide each is.
#[unsafe(export_name = "__atomc_fault")]
extern "C" fn fault(site: &Site, a: u64, b: u64, c: u64, d: u64, e: u64) -> ! {
    let values: [u64; MOST_FAULT_VALUES] = [a, b, c, d, e];
    stop(Trace::here(), |report, _| {
        let mut variables = [None; MOST_VARIABLES];
        for (shown, variable) in variables.iter_mut().zip(site.variables()) {
            *shown = Some(Variable {
                name: site.place(variable.name),
                notation: variable.notation,
                bytes: variable.bytes,
                bits: values[variable.position as usize],
            });
        }
        let copy = origins::copy_behind(site, [a, b]).map(Site::describe);
        let site = site.describe();
        let pointer = object::describe(Pointer(a), Name::Written(site.subject));
        report.failed_check(&site, [a, b], &pointer, &variables, copy);
    })
}
