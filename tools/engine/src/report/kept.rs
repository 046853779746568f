//! Reads the variables that loops and recursive calls have kept in their frames.

use atomc_contract::report::{CallArguments, Calls, Report};
use atomc_contract::site::{MOST_VARIABLES, SiteKind};
use atomc_diagnostics::Span;
use atomc_ir::site::SiteId;

use super::Facts;
use crate::program::Function;

const MOST_LOOPS: usize = 3;
const FIRST_CALLS: usize = 5;
const LAST_CALLS: usize = 3;
/// How many frames at each end of the stack are searched.
const SEARCHED: usize = 32;

type Kept = (SiteId, [u64; MOST_VARIABLES]);

impl<'a> Facts<'a> {
    /// Shows the variables of the innermost loops that are running.
    pub(super) fn loops(self, report: &mut Report) {
        let mut shown = Vec::new();
        for (site, values) in self.kept(SiteKind::Loop, 0) {
            if shown.len() < MOST_LOOPS && !shown.contains(&site) {
                shown.push(site);
                report.running_loop(self.site(site).subject, &self.variables(site, &values));
            }
        }
    }

    pub(super) fn stack_overflow(self, report: &mut Report, calls: &Calls) {
        let describe = |(site, values): &Kept| {
            Some(CallArguments {
                function: self.site(*site).subject,
                arguments: self.variables(*site, values),
            })
        };
        // The innermost frame is the one that did not fit.
        let outermost = self.0.depth().saturating_sub(SEARCHED).max(1);
        let [outer, inner] = [outermost, 1].map(|it| self.kept(SiteKind::Arguments, it));
        let first = Vec::from_iter(outer.iter().rev().take(FIRST_CALLS).map(describe));
        let last = Vec::from_iter(inner.iter().take(LAST_CALLS).rev().map(describe));
        report.stack_overflow(calls, &first, &last);
    }

    /// Searches outwards, after some of the innermost frames.
    fn kept(self, kind: SiteKind, skipped: usize) -> Vec<Kept> {
        let (program, mut found) = (&self.0.program, Vec::new());
        let frames = self.0.stack.calls[1..].iter().rev();
        for (call, at) in frames.zip(self.running()).skip(skipped).take(SEARCHED) {
            let Function::Own(body) = &program.functions[call.function] else {
                continue;
            };
            self.activations(at, |_, position| {
                let here = program
                    .sources()
                    .resolve(Span::new(position.offset, position.offset + 1));
                for (&(id, inlined), &offset) in &body.kept {
                    let site = &program.declarations().sites[id];
                    let span = program.sources().resolve(site.span);
                    if (site.kind, inlined) == (kind, position.inlined.expand())
                        && (span.start..span.end).contains(&here.start)
                    {
                        let cell = |index| call.address + offset + 8 * index as u32;
                        found.push((
                            id,
                            std::array::from_fn(|it| self.0.memory.read(cell(it), 8)),
                        ));
                    }
                }
            });
        }
        found
    }
}
