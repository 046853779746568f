//! What lowering must know of a format of `printf` or `scanf` that is written in the call.

use atomc_sema::tree::ValueId;

use crate::call::Call;
use crate::function::Lowering;
use crate::library;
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
            return match self.unit.survey().uses_long_double {
                true => self.call_helper(&PLAIN_FORMAT, &[format]),
                false => format,
            };
        };
        let written = &self.program[literal];
        let mut long = conversions(written)
            .filter(|it| it.modifiers.ends_with(b"L"))
            .peekable();
        let global = if long.peek().is_some() {
            let mut format = written.to_vec();
            long.for_each(|it| format[it.index - 1] = b'l');
            self.unit.literal(format)
        } else {
            self.unit.string(literal)
        };
        self.global_address(global)
    }

    /// Whether this is a `printf` that gets a pointer for something other than `%s`. An address
    /// that is printed can be read back, and `%n` writes through its argument.
    pub(crate) fn may_store_count(&self, call: &Call) -> bool {
        let Some((format, rest)) = formatted(call).filter(|_| call.import.ends_with("printf"))
        else {
            return false;
        };
        let strings = self.literal_in(format).map_or(0, |format| {
            conversions(&self.program[format])
                .filter(|it| it.letter == b's')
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
        let (format, rest) = formatted(call).filter(|_| !call.import.starts_with('v'))?;
        let format = &self.program[self.literal_in(format)?];
        let (is_printf, mut arguments) = (call.import.ends_with("printf"), rest.iter());
        // Arguments that are named by number, and sets of characters, need a closer reading.
        let is_simple = |it: &Conversion| it.letter != b'[' && !it.modifiers.contains(&b'$');
        for conversion in conversions(format).take_while(is_simple) {
            let stars = conversion
                .modifiers
                .iter()
                .filter(|&&it| it == b'*')
                .count();
            let wants_float = match conversion.letter.to_ascii_lowercase() {
                _ if stars > 0 && !is_printf => continue,
                b'a' | b'e' | b'f' | b'g' => is_printf,
                b'c' | b'd' | b'i' | b'n' | b'o' | b'p' | b's' | b'u' | b'x' => false,
                b'%' => continue,
                _ => break,
            };
            let (kind, subject) = match arguments.nth(stars).map(|&id| &self.program[id]) {
                None => (SiteKind::MissingArgument, call.callee.span),
                Some(it) if is_printf && self.types.is_floating(it.ty) != wants_float => {
                    (SiteKind::WrongArgument, it.span)
                }
                Some(_) => continue,
            };
            return Some(Site {
                number: conversion.letter.into(),
                ..Site::new(kind, call.node.span, subject)
            });
        }
        None
    }
}

/// The format of a call, and the arguments after it.
fn formatted<'a>(call: &Call<'a>) -> Option<(ValueId, &'a [ValueId])> {
    let position = library::format_position(call.import)?;
    let (&format, rest) = call.arguments.get(position..)?.split_first()?;
    Some((format, rest))
}

struct Conversion<'a> {
    /// What stands between the `%` and the letter.
    modifiers: &'a [u8],
    letter: u8,
    /// Where the letter is.
    index: usize,
}

fn conversions(literal: &[u8]) -> impl Iterator<Item = Conversion<'_>> {
    let format = literal.split(|&byte| byte == 0).next().unwrap_or_default();
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + format[at..].iter().position(|&byte| byte == b'%')? + 1;
        let is_modifier = |byte: &&u8| b"0123456789$-+ #'.*hlLjzt".contains(byte);
        let index = start + format[start..].iter().take_while(is_modifier).count();
        let letter = *format.get(index)?;
        at = index + 1;
        Some(Conversion {
            modifiers: &format[start..index],
            letter,
            index,
        })
    })
}
