//! Words reports about memory and the stack: that they have run out, or were not given back.

use core::fmt::from_fn;

use super::place::quoted;
use super::{Calls, Chain, Place, Report, Site, Variable, counted};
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

impl Report<'_> {
    pub fn array_too_large(&mut self, site: &Site, size: u64) {
        let (name, size) = (site.subject.expression(), counted(size, "byte"));
        let cause = format_args!("there is no room for {name}, which needs {size}");
        self.cause(cause, site.span);
    }

    /// `arguments` lists the first and last calls, if the program has kept them.
    pub fn stack_overflow(&mut self, calls: &Calls, arguments: Option<fn(&mut Report)>) {
        if let Some((call, RUNAWAY..)) = calls.busiest() {
            let name = quoted(call.function);
            let cause = format_args!("stack overflow: the recursion in {name} goes too deep");
            self.cause(cause, call.place);
            self.help("check that each call comes closer to a case that ends the recursion");
            return match arguments {
                Some(list) => list(self),
                None => self.help("to see the arguments, build with `--detailed-reports`"),
            };
        }
        let name = quoted(calls.innermost.function);
        let cause = format_args!("stack overflow: the locals of {name} do not fit on the stack");
        self.cause(cause, calls.innermost.place);
        self.help("make large arrays global or `static`, or get them from `malloc`");
    }

    pub fn list_calls(&mut self, which: &str) {
        self.note(format_args!("the {which} calls were"));
    }

    pub fn listed_call(&mut self, function: Place, arguments: &[Option<Variable>]) {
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
