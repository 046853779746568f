//! Collects the facts about a fault from memory, writes the report, and ends the program.
//!
//! The words are in [`atomc_contract::report`].

mod call;
pub mod kept;
mod object;
mod output;
mod trace;

use atomc_contract::report::{Calls, Halt, Name, Place, Report, Variable};
use atomc_contract::site::{MOST_ELEMENTS, MOST_FAULT_VALUES, MOST_VARIABLES, Notation, ROW_SHIFT};

pub use call::{IN_LIST, KEPT, LibraryCall};
pub use output::Ending;
pub use trace::{Trace, chain, place_of_call, program_call};

use super::details::EXTRAS;
use super::record::Pointer;
use super::table::{Site, SiteKind};
use super::{input, memory, origins, signals};

/// Ends the program with the report that `write` starts, and the calls of `trace`.
#[inline(always)]
pub fn stop(trace: Trace, write: impl Fn(&mut Report, &Calls)) -> ! {
    stop_with(Ending::Exit, trace, write)
}

#[inline(always)]
pub fn stop_with(ending: Ending, trace: Trace, write: impl Fn(&mut Report, &Calls)) -> ! {
    output::report(ending, trace, &write)
}

pub fn stopped(trace: Trace, halt: Halt) -> ! {
    stop(trace, |report, calls| {
        report.halt(halt, calls.innermost.place)
    })
}

pub fn out_of_memory() -> ! {
    stopped(Trace::here(), Halt::OutOfMemory)
}

/// A check in compiled code has failed. The site says how many of the values were really passed,
/// and how wide each is.
#[unsafe(export_name = "__atomc_fault")]
extern "C" fn fault(site: &Site, a: u64, b: u64, c: u64, d: u64, e: u64) -> ! {
    let values: [u64; MOST_FAULT_VALUES] = [a, b, c, d, e];
    if site.kind == SiteKind::Round {
        signals::stop_timer();
    }
    stop(Trace::here(), |report, _| {
        let place = site.place(site.span);
        match site.kind {
            SiteKind::Round => report.time_limit(place),
            SiteKind::End => report.early_end(place),
            SiteKind::WrongOutput => {
                report.wrong_output(EXTRAS.get().map_or(&[], |it| (it.written)()), place);
            }
            _ => return failed_check(report, site, values),
        }
        report.variables(&variables(site, &values));
        EXTRAS.get().inspect(|it| (it.stuck_loop)(report));
    })
}

fn failed_check(report: &mut Report, site: &Site, values: [u64; MOST_FAULT_VALUES]) {
    let [a, b, ..] = values;
    let (copy, facts) = (origins::copy_behind(site, [a, b]), site.describe());
    let pointer = object::describe(Pointer(a), Name::Written(facts.subject));
    let variables = variables(site, &values);
    report.failed_check(
        &facts,
        [a, b],
        &pointer,
        &variables,
        copy.map(Site::describe),
    );
    let unset = Pointer(a.wrapping_add(b));
    let failure = match site.kind {
        // An array that the optimiser has put in registers has no address.
        SiteKind::Unset if a == 0 => None,
        SiteKind::Unset => {
            elements(
                report,
                site,
                a as u32,
                site.number.saturating_mul(site.stride & 0xff),
            );
            input::failure_in(site, Some(unset.address()))
        }
        SiteKind::UnsetThroughPointer => {
            let record = unset.record();
            elements(report, site, record.start().get(), record.size());
            input::failure_at(unset)
        }
        _ => None,
    };
    let failure = failure.or_else(|| input::failure_in(copy?, None));
    failure.inspect(|it| it.explain(report));
}

/// Lists the array of `size` bytes at `start`, if it is short and the site says what it holds.
fn elements(report: &mut Report, site: &Site, start: u32, size: u32) {
    let (notation, bytes) = Notation::and_size(site.stride);
    if let Some(length @ 2..=MOST_ELEMENTS) = size.checked_div(bytes.into()) {
        report.rows(length, site.stride >> ROW_SHIFT, &|index| {
            let (address, name) = (start + index * u32::from(bytes), Place::default());
            let element = Variable {
                name,
                notation,
                bytes,
                bits: memory::read(address),
                target: None,
            };
            memory::is_set(address, bytes.into()).then_some(element)
        });
    }
}

pub fn variables(site: &Site, values: &[u64]) -> [Option<Variable<'static>>; MOST_VARIABLES] {
    core::array::from_fn(|index| {
        let variable = site.variables().get(index)?;
        let bits = values[variable.position as usize];
        let target = || object::describe(Pointer(bits), Name::Kept).object.origin;
        Some(Variable {
            name: site.place(variable.name),
            notation: variable.notation,
            bytes: variable.bytes,
            bits,
            target: (variable.notation == Notation::Pointer).then(target),
        })
    })
}
