//! Reads the variables that compiled code has kept in its frames.

use atomc_contract::report::{CallArguments, Calls, Report};
use atomc_contract::site::MOST_VARIABLES;

use super::{Trace, variables};
use crate::checked::memory;
use crate::checked::table::{Site, SiteKind};

const MOST_LOOPS: usize = 3;
const FIRST_CALLS: usize = 5;
const LAST_CALLS: usize = 3;
/// How many frames at each end of the stack are searched for those calls.
const SEARCHED: usize = 32;

type Kept = (&'static Site, [u64; MOST_VARIABLES]);

/// Shows the variables of the innermost loops that are running.
pub fn loops(report: &mut Report, trace: Trace) {
    let (mut shown, mut count) = ([0; MOST_LOOPS], 0);
    let frames = trace.places().take(SEARCHED);
    visit(frames, SiteKind::Loop, &mut |(site, values)| {
        if count < MOST_LOOPS && !shown.contains(&site.address()) {
            shown[count] = site.address();
            count += 1;
            report.running_loop(site.place(site.subject), &variables(site, &values));
        }
    });
}

pub fn stack_overflow(report: &mut Report, trace: Trace, calls: &Calls) {
    let (mut first, mut last) = ([None; FIRST_CALLS], [None; LAST_CALLS]);
    let outer = trace.places().count().saturating_sub(SEARCHED).max(1);
    visit(trace.places().skip(outer), SiteKind::Arguments, &mut |it| {
        first.copy_within(..FIRST_CALLS - 1, 1);
        first[0] = Some(describe(it));
    });
    // The innermost frame is the one that did not fit.
    let (inner, mut free) = (trace.places().skip(1), last.iter_mut().rev());
    visit(inner.take(SEARCHED), SiteKind::Arguments, &mut |it| {
        _ = free.next().map(|call| *call = Some(describe(it)));
    });
    report.stack_overflow(calls, &first, &last);
}

fn describe((site, values): Kept) -> CallArguments<'static> {
    CallArguments {
        function: site.place(site.subject),
        arguments: variables(site, &values),
    }
}

/// Goes outwards.
fn visit(
    places: impl Iterator<Item = (usize, usize)>,
    kind: SiteKind,
    found: &mut dyn FnMut(Kept),
) {
    for (address, frame) in places.filter(|&(_, frame)| frame != 0) {
        Site::kept_at(address, &mut |site, below| {
            if site.kind == kind {
                found((site, memory::read(frame as u32 - below)));
            }
        });
    }
}
