//! What lowering must know of a format of `printf` or `scanf` that is written in the call.

use atomc_contract::format::{self, Family, Kind, conversions};
use atomc_sema::tree::ValueId;
use atomc_sema::types::TypeId;

use crate::call::Call;
use crate::function::Lowering;
use atomc_ir::Type;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};

impl Lowering<'_, '_> {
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
            let site = |kind, subject| Site {
                number: conversion.letter.into(),
                ..Site::new(kind, call.node.span, subject)
            };
            let Some(&id) = arguments.get(conversion.argument?) else {
                return Some(site(SiteKind::MissingArgument, call.callee.span));
            };
            let (argument, wants_float) = (&self.program[id], conversion.kind == Kind::Float);
            let is_long = argument.ty == TypeId::LONG_DOUBLE;
            let stride = match self.types.is_floating(argument.ty) {
                _ if family == Family::Scan => return None,
                is_float if is_float != wants_float => 0,
                true if is_long != (conversion.size() == 16) => 8 << u32::from(is_long),
                _ => return None,
            };
            Some(Site {
                stride,
                ..site(SiteKind::WrongArgument, argument.span)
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
