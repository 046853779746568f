//! Collects the facts about a fault, and has [`atomc_contract::report`] word them.

mod facts;
mod kept;
mod unset;

use atomc_contract::report::{
    Calls, FutileReads, Halt, Leak, LibraryCall, Misuse, Name, Place, Report,
};
use atomc_ir::site::SiteId;
use unicode_width::UnicodeWidthChar;

use crate::call::{Argument, IN_LIST, KEPT};
use crate::library::write_float;
use crate::machine::{Interruption, Machine};
use crate::memory::{Object, Origin, Pointer};
use crate::runtime::leaks::Rule;
use crate::runtime::reads::Sight;
use facts::Facts;

/// Leaks from further calls count only in the total.
const MOST_LEAKS: usize = 10;

pub(crate) enum Fault {
    /// With the values of the check.
    Check(SiteId, Vec<u64>),
    Misuse(Argument, Misuse<'static>),
    /// With the text of its condition.
    Assertion(Vec<u8>),
    ArrayTooLarge(SiteId, u64),
    StackOverflow,
    EndlessReading(Sight),
    Leaks(Vec<Object>, Rule),
    Interrupted(Interruption),
    Halt(Halt),
}

pub(crate) fn write(machine: &Machine, fault: &Fault) -> String {
    let (facts, mut text) = (Facts(machine), String::new());
    let mut report = Report {
        out: &mut text,
        colour: machine.colour,
        width: |character| character.width().unwrap_or(1),
        write_float,
    };
    let calls = match fault {
        Fault::Leaks(..) => Calls::default(),
        _ => facts.calls(),
    };
    facts.fault(&mut report, fault, &calls);
    if let Some((call, sight, count)) = machine.runtime.reads.futile() {
        report.futile_reads(&FutileReads {
            call: facts.place_of_call(call),
            count,
            obstacle: sight.obstacle(),
        });
    }
    report.calls(&calls);
    text
}

impl Facts<'_> {
    fn fault(self, report: &mut Report, fault: &Fault, calls: &Calls) {
        let place = calls.innermost.place;
        match fault {
            Fault::Check(site, values) => self.failed_check(report, *site, values),
            Fault::Misuse(argument, misuse) => self.misuse(report, *argument, *misuse, place),
            Fault::Assertion(condition) => {
                report.failed_assertion(condition, place);
                if let Some((site, values)) = &self.0.runtime.assertion {
                    report.variables(&self.variables(*site, values));
                }
            }
            Fault::ArrayTooLarge(site, size) => report.array_too_large(&self.site(*site), *size),
            Fault::StackOverflow => self.stack_overflow(report, calls),
            Fault::EndlessReading(sight) => report.endless_reading(sight.obstacle(), place),
            Fault::Leaks(blocks, rule) => self.leaks(report, blocks, *rule),
            Fault::Interrupted(why) => {
                match why {
                    Interruption::CtrlC => report.interrupted(place),
                    Interruption::TimeLimit => report.time_limit(place),
                }
                self.loops(report);
            }
            Fault::Halt(halt) => report.halt(*halt, place),
        }
    }

    fn failed_check(self, report: &mut Report, id: SiteId, values: &[u64]) {
        let (site, own) = (
            self.site(id),
            [0, 1].map(|it| *values.get(it).unwrap_or(&0)),
        );
        let pointer = self.pointer(Pointer(own[0]), Name::Written(site.subject));
        let (copy, variables) = (self.copy_behind(site.kind, own), self.variables(id, values));
        let described = copy.map(|it| self.site(it));
        report.failed_check(&site, own, &pointer, &variables, described);
        self.explain_unset(report, id, own, copy);
    }

    fn misuse(self, report: &mut Report, argument: Argument, mut misuse: Misuse, place: Place) {
        let name = match argument.position {
            KEPT => Name::Kept,
            position @ IN_LIST.. => Name::InList(position - IN_LIST),
            position => Name::Argument(position),
        };
        let pointer = self.pointer(argument.pointer, name);
        let call = LibraryCall { place, pointer };
        let unset = match misuse {
            Misuse::UnsetByte { offset, .. } => argument.pointer.add(offset),
            Misuse::Unset => argument.pointer,
            _ => return report.misuse(call, misuse),
        };
        let failure = self.failure_at(unset);
        // What such a string lacks is not just its end.
        if let (Misuse::UnsetByte { is_in_string, .. }, Some(_)) = (&mut misuse, failure) {
            *is_in_string = false;
        }
        report.misuse(call, misuse);
        let copy = self.copy_of(unset.address());
        copy.inspect(|&copy| report.copied(&self.site(copy)));
        self.explain_failure(report, failure, copy);
    }

    fn leaks(self, report: &mut Report, blocks: &[Object], rule: Rule) {
        let (mut calls, mut leaks, mut total) = (Vec::new(), Vec::new(), Leak::default());
        for block in blocks {
            let Origin::Block(call) = block.origin else {
                continue;
            };
            if calls.len() < MOST_LEAKS && !calls.contains(&call) {
                calls.push(call);
                leaks.push(Leak {
                    call: self.chain(self.0.runtime.log.callers(block.pointer, call)),
                    ..Leak::default()
                });
            }
            let own = (calls.iter().position(|&it| it == call)).map(|it| &mut leaks[it]);
            for leak in own.into_iter().chain([&mut total]) {
                leak.blocks += 1;
                leak.bytes += u64::from(block.size);
            }
        }
        total.call = leaks[0].call;
        report.leaks(&total, &leaks, rule == Rule::Lost);
    }
}
