//! Reports about memory and the stack: that they have run out, or were not given back.

use super::text::{Count, Quoted};
use super::{Report, Trace, stopped, trace};
use crate::checked::table::Site;

/// Fewer calls than this from one place do not explain a full stack.
const RUNAWAY: u32 = 50;

/// The blocks from one call that were never freed.
#[derive(Clone, Copy, Default)]
pub struct Leak {
    pub call: u32,
    pub blocks: u32,
    pub bytes: u32,
}

pub fn out_of_memory() -> ! {
    stopped(
        Trace::here(),
        "the program has used all the 2 GiB that checks allow; build it with `--unchecked`",
    )
}

pub fn no_address_space() -> ! {
    let mut report = Report::new(
        format_args!("the checks cannot reserve their 4 GiB of addresses"),
        None,
    );
    report.help("lift the limit that `ulimit -v` shows, or build the program with `--unchecked`");
    report.exit()
}

pub fn array_too_large(site: &Site, size: usize) -> ! {
    let (name, size) = (Quoted(site.text(site.subject)), Count(size as u64, "byte"));
    Report::new(
        format_args!("there is no room for {name}, which needs {size}"),
        site.place(site.span),
    )
    .finish(Trace::here())
}

pub fn stack_overflow(trace: Trace) -> ! {
    let (busiest, innermost) = (
        trace.busiest().filter(|&(_, count)| count >= RUNAWAY),
        trace.innermost(),
    );
    let culprit = busiest.map(|(call, _)| call).or(innermost);
    let (name, place) = (
        Quoted(culprit.map_or(b"", |it| it.function)),
        culprit.map(|it| it.place),
    );
    if busiest.is_some() {
        let mut report = Report::new(
            format_args!("stack overflow: the recursion in {name} goes too deep"),
            place,
        );
        report.help("check that each call comes closer to a case that ends the recursion");
        report.finish(trace)
    }
    let mut report = Report::new(
        format_args!("stack overflow: the locals of {name} do not fit on the stack"),
        place,
    );
    report.help("make large arrays global or `static`, or get them from `malloc`");
    report.finish(trace)
}

pub fn leaks(total: Leak, leaks: &[Leak]) -> ! {
    let counts = |leak: &Leak| {
        (
            Count(leak.bytes.into(), "byte"),
            Count(leak.blocks.into(), "block"),
        )
    };
    let (bytes, blocks) = counts(&total);
    let first = leaks.first().and_then(|leak| trace::call_at(leak.call));
    let mut report = Report::new(
        format_args!("memory leak: {bytes} in {blocks} never freed"),
        first.map(|it| it.place),
    );
    for leak in leaks {
        let (bytes, blocks) = counts(leak);
        let place = trace::call_at(leak.call).map(|it| it.place);
        report.note_at(format_args!("{bytes} in {blocks} allocated"), place);
    }
    report.exit()
}
