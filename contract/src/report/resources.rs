//! Words reports about memory and the stack: that they have run out, or were not given back.

use core::fmt::from_fn;

use super::place::quoted;
use super::{Calls, Chain, Place, Report, Site, Variable, counted};
use crate::site::MOST_VARIABLES;
use crate::text::Escaped;

/// Fewer calls than this from one place do not explain a full stack.
const RUNAWAY: u32 = 50;

/// The blocks from one call that were never freed.
#[derive(Clone, Copy, Default)]
pub struct Leak<'a> {
    /// That of the first block, with its callers.
    pub call: Chain<'a>,
    pub blocks: u64,
    pub bytes: u64,
}

/// What one call of a recursion was given.
#[derive(Clone, Copy)]
pub struct CallArguments<'a> {
    /// The name in its definition.
    pub function: Place<'a>,
    pub arguments: [Option<Variable<'a>>; MOST_VARIABLES],
}

impl Report<'_> {
    pub fn array_too_large(&mut self, site: &Site, size: u64) {
        let (name, size) = (site.subject.expression(), counted(size, "byte"));
        let cause = format_args!("there is no room for {name}, which needs {size}");
        self.cause(cause, site.span);
    }

    /// `first` and `last` are the calls at the two ends of a recursion, each in the order in which
    /// they were made.
    pub fn stack_overflow(
        &mut self,
        calls: &Calls,
        first: &[Option<CallArguments>],
        last: &[Option<CallArguments>],
    ) {
        if let Some((call, RUNAWAY..)) = calls.busiest() {
            let name = quoted(call.function);
            let cause = format_args!("stack overflow: the recursion in {name} goes too deep");
            self.cause(cause, call.place);
            self.list_calls("first", first);
            self.list_calls("last", last);
            return self
                .help("check that each call comes closer to a case that ends the recursion");
        }
        let name = quoted(calls.innermost.function);
        let cause = format_args!("stack overflow: the locals of {name} do not fit on the stack");
        self.cause(cause, calls.innermost.place);
        self.help("make large arrays global or `static`, or get them from `malloc`");
    }

    fn list_calls(&mut self, which: &str, calls: &[Option<CallArguments>]) {
        if calls.iter().any(Option::is_some) {
            self.note(format_args!("the {which} calls were"));
        }
        for call in calls.iter().flatten() {
            self.listed_call(call.function, &call.arguments);
        }
    }

    fn listed_call(&mut self, function: Place, arguments: &[Option<Variable>]) {
        let write_float = self.write_float;
        let arguments = from_fn(|out| {
            for (index, it) in arguments.iter().flatten().enumerate() {
                let comma = if index == 0 { "" } else { ", " };
                write!(
                    out,
                    "{comma}{} = {}",
                    Escaped(it.name.spelling()),
                    it.value(write_float)
                )?;
            }
            Ok(())
        });
        self.line(format_args!(
            "        {}({arguments})",
            Escaped(function.spelling())
        ));
    }

    /// `total` has the place of the first leak.
    pub fn leaks(&mut self, total: &Leak, leaks: &[Leak], are_lost: bool) {
        let counts = |it: &Leak| (counted(it.bytes, "byte"), counted(it.blocks, "block"));
        let (bytes, blocks) = counts(total);
        let lost = if are_lost {
            ", with no pointer left"
        } else {
            ""
        };
        let cause = format_args!("memory leak: {bytes} in {blocks} never freed{lost}");
        self.cause(cause, total.call[0].place);
        for leak in leaks {
            let (bytes, blocks) = counts(leak);
            self.note_chain(format_args!("{bytes} in {blocks} allocated"), &leak.call);
        }
    }
}
