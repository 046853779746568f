//! What lowering must know of a format of `printf` or `scanf` that is written in the call.

use atomc_contract::format::{self, Family, Kind, conversions};
use atomc_sema::tree::ValueId;

use crate::call::Call;
use crate::function::Lowering;
use crate::symbols::Helper;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Effects, Type, Value};

/// Gives a copy of a format with `%Lf` turned into `%lf`.
const PLAIN_FORMAT: Helper = Helper {
    name: "__atomc_plain_format",
    parameters: &[Type::POINTER],
    result: Some(Type::POINTER),
    effects: Effects::Any,
};

impl Lowering<'_, '_> {
    /// Our `long double` is a `double`, so the library must not see `%Lf`. With checks, the
    /// runtime's wrappers see to that.
    pub(crate) fn unchecked_format(&mut self, id: ValueId) -> Value {
        let Some(literal) = self.literal_in(id) else {
            let format = self.scalar(id);
            return match self.unit.uses_long_double() {
                true => self.call_helper(&PLAIN_FORMAT, &[format]),
                false => format,
            };
        };
        let written = &self.program[literal];
        let mut long = conversions(written, Family::Print)
            .filter(|it| written.get(it.length_start) == Some(&b'L'))
            .peekable();
        let global = if long.peek().is_some() {
            let mut format = written.to_vec();
            long.for_each(|it| format[it.length_start] = b'l');
            self.unit.literal(format)
        } else {
            self.unit.string(literal)
        };
        self.global_address(global)
    }

    /// Whether this is a `printf` that gets a pointer for something other than `%s`. An address
    /// that is printed can be read back, and `%n` writes through its argument.
    pub(crate) fn may_store_count(&self, call: &Call) -> bool {
        let Some((Family::Print, format, rest)) = formatted(call) else {
            return call.import.starts_with('v') && call.import.ends_with("printf");
        };
        let strings = self.literal_in(format).map_or(0, |format| {
            conversions(&self.program[format], Family::Print)
                .filter(|it| it.kind == Kind::String)
                .count()
        });
        let is_pointer = |&&id: &&ValueId| self.types.is_pointer(self.program[id].ty);
        rest.iter().filter(is_pointer).count() > strings
    }

    /// A call that would take an argument which was never passed is a fault, if it is reached.
    /// The runtime cannot see that, since it does not know what the call has.
    pub(crate) fn check_format(&mut self, call: &Call) {
        if let Some(site) = self.first_misfit(call) {
            let failed = self.int(Type::BOOL, 1);
            self.check(failed, site, &[]);
        }
    }

    fn first_misfit(&self, call: &Call) -> Option<Site> {
        let (family, format, arguments) = formatted(call)?;
        let all = conversions(&self.program[self.literal_in(format)?], family);
        let mut known = all.take_while(|it| it.kind != Kind::Unknown);
        known.find_map(|conversion| {
            let (kind, subject) = match arguments.get(conversion.argument?) {
                None => (SiteKind::MissingArgument, call.callee.span),
                Some(&id) => {
                    let argument = &self.program[id];
                    let fits = family == Family::Scan
                        || self.types.is_floating(argument.ty) == (conversion.kind == Kind::Float);
                    (!fits).then_some((SiteKind::WrongArgument, argument.span))?
                }
            };
            Some(Site {
                number: conversion.letter.into(),
                ..Site::new(kind, call.node.span, subject)
            })
        })
    }
}

/// The format of a call, and the arguments after it.
fn formatted<'a>(call: &Call<'a>) -> Option<(Family, ValueId, &'a [ValueId])> {
    let (family, position) = format::of_function(call.import)?;
    let (&format, rest) = call.arguments.get(position..)?.split_first()?;
    Some((family, format, rest))
}
