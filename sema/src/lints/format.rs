//! `printf` and `scanf` formats, checked against the arguments (C11 7.21.6).
//!
//! The types after a `...` are invisible to the function, which trusts its format blindly. Only
//! the compiler sees both, so it reads the format as the library will.

use atomc_contract::format::{Conversion, Family, Kind, Length, conversions};
use atomc_diagnostics::Span;
use atomc_lexer::Symbol;

use super::Linter;
use crate::errors::{self, FormatSuggestion, Replacement};
use crate::show::Show;
use crate::tree::{PlaceKind, ValueId, ValueKind};
use crate::types::{Rank, TypeId, TypeKind};

/// Each warning searches the format for its place, so a huge format is checked only so far.
const MOST_CONVERSIONS: usize = 256;

struct Format<'a> {
    function: &'a str,
    family: Family,
    bytes: Vec<u8>,
    span: Span,
}

/// What a conversion prints, or what it stores through its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Number(TypeId),
    Text,
    Pointer,
    /// Valid, but too rare to check.
    Anything,
}

/// `None` for a conversion that does not exist.
fn wanted(conversion: &Conversion, family: Family) -> Option<Wanted> {
    let integer = |signed, unsigned| match conversion.letter {
        b'd' | b'i' => Wanted::Number(signed),
        _ => Wanted::Number(unsigned),
    };
    let is_rare = conversion.allocates || conversion.size() > 1;
    Some(match (conversion.kind, conversion.length) {
        (Kind::Integer, Length::Char) => integer(TypeId::SIGNED_CHAR, TypeId::UNSIGNED_CHAR),
        (Kind::Integer, Length::Short) => integer(TypeId::SHORT, TypeId::UNSIGNED_SHORT),
        (Kind::Integer, Length::Plain) => integer(TypeId::INT, TypeId::UNSIGNED_INT),
        (Kind::Integer, Length::Long) => integer(TypeId::LONG, TypeId::UNSIGNED_LONG),
        (Kind::Integer, _) => integer(TypeId::LONG_LONG, TypeId::UNSIGNED_LONG_LONG),
        (Kind::Float, Length::Plain) if family == Family::Scan => Wanted::Number(TypeId::FLOAT),
        (Kind::Float, Length::Plain | Length::Long) => Wanted::Number(TypeId::DOUBLE),
        (Kind::Float, Length::LongLong) => Wanted::Number(TypeId::LONG_DOUBLE),
        (Kind::Character | Kind::String, Length::Plain | Length::Long) if is_rare => {
            Wanted::Anything
        }
        (Kind::Character, Length::Plain) => Wanted::Number(TypeId::CHAR),
        (Kind::String, Length::Plain) => Wanted::Text,
        (Kind::Pointer, Length::Plain) => Wanted::Pointer,
        (Kind::Fixed, Length::Plain) | (Kind::Count, _) => Wanted::Anything,
        _ => return None,
    })
}

impl Linter<'_> {
    /// `arguments` starts with the format.
    pub(super) fn lint_format(
        &mut self,
        function: &str,
        family: Family,
        arguments: &[ValueId],
        call: Span,
    ) {
        let [format, arguments @ ..] = arguments else {
            return;
        };
        let Some(bytes) = self.literal_text(*format) else {
            return;
        };
        let format = Format {
            function,
            family,
            bytes: bytes.to_vec(),
            span: self.program[*format].span,
        };
        self.lint_format_text(&format);
        if self.lint_misplaced_quotes(&format, arguments) {
            return;
        }
        let mut used = 0;
        for (count, conversion) in conversions(&format.bytes, family).enumerate() {
            if count == MOST_CONVERSIONS
                || self
                    .lint_directive(&format, &conversion, arguments, call)
                    .is_none()
            {
                return;
            }
            let taken = conversion.stars().chain(conversion.argument);
            used = taken.fold(used, |used, index| used.max(index + 1));
        }
        let extra = arguments.get(used).copied();
        if let Some(extra) = extra.filter(|&extra| !self.type_of(extra).is_error()) {
            let ty = self.type_of(extra);
            let subject = if family == Family::Scan {
                self.types().pointee(ty)
            } else {
                Some(ty)
            };
            let conversion = subject.and_then(|it| self.conversion_for(it, family));
            self.warn(errors::format_ignores_argument(
                function,
                &self.show(extra),
                conversion,
            ));
        }
    }

    /// `scanf("%d", "%d", &a, &b)` and `scanf("%d, &a")`. Returns whether it gave a warning.
    fn lint_misplaced_quotes(&mut self, format: &Format, arguments: &[ValueId]) -> bool {
        let taken = |text: &[u8]| {
            let all = conversions(text, format.family);
            all.filter(|it| it.argument.is_some()).count()
        };
        let count = taken(&format.bytes);
        let last = conversions(&format.bytes, format.family).last();
        let Some(last) = last.filter(|_| count > 0) else {
            return false;
        };
        let warning = if let [first, values @ ..] = arguments {
            let pieces = arguments.iter().map_while(|&it| self.literal_text(it));
            let further: usize = pieces.map(taken).sum();
            if further == 0 || values.len() < count + further {
                return false;
            }
            values.iter().for_each(|&it| self.excuse_unset(it));
            errors::second_format(format.function, self.program[*first].span)
        } else {
            let tail = String::from_utf8_lossy(&format.bytes[last.text.end..]);
            let names = tail
                .split(',')
                .skip(1)
                .map(|it| it.trim_start_matches([' ', '&']));
            let names: Option<Vec<_>> = names.map(|it| self.interner.get(it)).collect();
            let Some(names) = names.filter(|it| it.len() == count && !it.contains(&Symbol::EMPTY))
            else {
                return false;
            };
            self.quoted_targets
                .extend(names.into_iter().filter(|_| format.family == Family::Scan));
            errors::arguments_in_format(format.function, format.span)
        };
        self.warn(warning);
        true
    }

    /// `None` if the conversions after this one cannot be matched with their arguments.
    fn lint_directive(
        &mut self,
        format: &Format,
        directive: &Conversion,
        arguments: &[ValueId],
        call: Span,
    ) -> Option<()> {
        let family = format.family;
        let text = || String::from_utf8_lossy(&format.bytes[directive.text.clone()]);
        let Some(wanted) = wanted(directive, family) else {
            let span = self
                .span_in_format(format, directive, 0)
                .unwrap_or(format.span);
            self.warn(match family == Family::Scan && text().ends_with('.') {
                true => errors::precision_in_scanf(format.function, span),
                false => errors::unknown_conversion(&text(), span),
            });
            return None;
        };
        let stars = directive
            .stars()
            .map(|index| (index, Wanted::Number(TypeId::INT)));
        for (index, wanted) in stars.chain(directive.argument.map(|index| (index, wanted))) {
            let Some(&argument) = arguments.get(index) else {
                let span = self.span_in_format(format, directive, 0).unwrap_or(call);
                self.warn(errors::format_needs_argument(
                    format.function,
                    &text(),
                    span,
                ));
                return None;
            };
            if !self.fits_format(self.type_of(argument), wanted, family) {
                let is_width = directive.argument != Some(index);
                self.wrong_argument(format, directive, wanted, argument, is_width);
                if family == Family::Scan {
                    self.excuse_unset(argument);
                }
            } else if (wanted, family) == (Wanted::Text, Family::Scan)
                && self.is_one_character(argument)
            {
                self.warn(errors::string_into_character(&self.show(argument)));
            }
        }
        Some(())
    }

    /// Looks at what stands between the conversions.
    fn lint_format_text(&mut self, format: &Format) {
        let first = format
            .bytes
            .split(|&byte| byte == b'%')
            .next()
            .unwrap_or_default();
        let is_prompt = first.ends_with(b": ") && first.trim_ascii().contains(&b' ');
        if format.function == "scanf" && is_prompt {
            self.warn(errors::prompt_in_scanf(format.span));
        } else if format.function == "printf"
            && format.bytes.ends_with(b"/n")
            && !format.bytes.to_ascii_lowercase().ends_with(b"y/n")
        {
            self.warn(errors::slash_for_backslash(format.span));
        }
    }

    fn is_one_character(&self, argument: ValueId) -> bool {
        let ValueKind::Address(place) = self.program[argument].kind else {
            return false;
        };
        let place = self.program[place];
        matches!(place.kind, PlaceKind::Local(_) | PlaceKind::Global(_))
            && self.types().is_character(place.ty)
    }

    /// Signedness does not matter, nor the difference between `long` and `long long`.
    fn is_same_number(&self, one: TypeId, other: TypeId) -> bool {
        let types = self.types();
        match types.is_integer(other) {
            true => types.is_integer(one) && types.size(one) == types.size(other),
            false => one.unqualified() == other,
        }
    }

    fn fits_without_address(&self, object: TypeId, wanted: Wanted, family: Family) -> bool {
        match self.types().array(object) {
            Some((element, _)) => wanted == Wanted::Text && self.types().is_character(element),
            None => self.fits_format(object, wanted, family),
        }
    }

    fn fits_format(&self, ty: TypeId, wanted: Wanted, family: Family) -> bool {
        let types = self.types();
        match (wanted, family, types.pointee(ty)) {
            _ if ty.is_error() => true,
            (Wanted::Number(number), Family::Print, _) => {
                self.is_same_number(types.promoted_argument(ty), types.promoted_argument(number))
            }
            (Wanted::Number(number), Family::Scan, Some(target)) => {
                target.is_void() || self.is_same_number(target, number)
            }
            (Wanted::Text, _, Some(target)) => target.is_void() || types.is_character(target),
            (Wanted::Pointer, ..) => types.is_pointer(ty),
            (wanted, ..) => wanted == Wanted::Anything,
        }
    }

    fn wrong_argument(
        &mut self,
        format: &Format,
        directive: &Conversion,
        wanted: Wanted,
        argument: ValueId,
        is_width: bool,
    ) {
        let (ty, family) = (self.type_of(argument), format.family);
        let text = String::from_utf8_lossy(&format.bytes[directive.text.clone()]);
        let wanted_noun = match (wanted, family) {
            (Wanted::Number(number), Family::Print) => self.noun(number),
            (Wanted::Number(number), Family::Scan) => {
                format!("the address of {}", self.noun(number))
            }
            (Wanted::Text, Family::Print) => "a string".to_string(),
            (Wanted::Text, Family::Scan) => self.array_noun(TypeId::CHAR),
            _ => "a pointer".to_string(),
        };
        let other = |subject| {
            self.other_conversion(format, directive, subject)
                .filter(|_| !is_width)
        };
        let (types, is_scan) = (self.types(), family == Family::Scan);
        let suggestion = match self.program[argument].kind {
            ValueKind::Load(_) if is_scan && types.is_arithmetic(ty) => match wanted {
                Wanted::Number(number) if self.is_same_number(ty, number) => {
                    FormatSuggestion::TakeAddress(None)
                }
                Wanted::Number(_) => other(ty).map_or(FormatSuggestion::None, |it| {
                    FormatSuggestion::TakeAddress(Some(it))
                }),
                _ => FormatSuggestion::None,
            },
            ValueKind::Address(place)
                if self.fits_without_address(self.program[place].ty, wanted, family) =>
            {
                FormatSuggestion::DropAmpersand(self.program[place].span)
            }
            ValueKind::Address(_) if !is_scan => FormatSuggestion::None,
            _ => {
                let subject = if is_scan { types.pointee(ty) } else { Some(ty) };
                subject
                    .and_then(other)
                    .map_or(FormatSuggestion::None, FormatSuggestion::Use)
            }
        };
        let mut shown = self.show(argument);
        if let ValueKind::Address(place) = self.program[argument].kind {
            shown.noun = format!("the address of {}", self.show_place(place).noun);
        }
        self.warn(errors::format_type(
            format.function,
            &text,
            &wanted_noun,
            &shown,
            suggestion,
        ));
    }

    /// The directive that suits `subject`. It keeps the width and the precision only where they
    /// keep their meaning.
    fn other_conversion(
        &self,
        format: &Format,
        directive: &Conversion,
        subject: TypeId,
    ) -> Option<Replacement> {
        let conversion = self.conversion_for(subject, format.family)?;
        let old = &format.bytes[directive.text.start..directive.length_start];
        let is_same_kind = match directive.kind {
            Kind::Float => conversion.ends_with('f'),
            Kind::Integer => conversion.ends_with(['d', 'u']),
            _ => false,
        };
        // In many fonts, `%lf` looks like `%1f`.
        let is_one_for_ell =
            old.ends_with(b"1") && !old.ends_with(b".1") && conversion.starts_with('l');
        let kept = match old.iter().position(|&it| it == b'.') {
            _ if is_one_for_ell && (old.len() == 2 || format.family == Family::Print) => {
                old.len() - 1
            }
            _ if is_same_kind => old.len(),
            _ if format.family == Family::Scan => directive.flags_start - directive.text.start,
            Some(point) if !old[point..].contains(&b'*') => point,
            _ => old.len(),
        };
        Some(Replacement {
            directive: format!("{}{conversion}", String::from_utf8_lossy(&old[..kept])),
            conversion,
            at: self.span_in_format(format, directive, kept),
            is_one_for_ell: is_one_for_ell && kept + 1 == old.len(),
        })
    }

    /// The conversion that prints or reads a `subject`.
    fn conversion_for(&self, subject: TypeId, family: Family) -> Option<&'static str> {
        let types = self.types();
        let is_scan = family == Family::Scan;
        Some(match types.kind(subject) {
            TypeKind::Char => "c",
            TypeKind::Double if is_scan => "lf",
            TypeKind::Float | TypeKind::Double => "f",
            TypeKind::LongDouble => "Lf",
            TypeKind::Integer { rank, signed } => {
                let choices = match rank {
                    Rank::Char if is_scan => ["hhu", "hhd"],
                    Rank::Short if is_scan => ["hu", "hd"],
                    Rank::Long => ["lu", "ld"],
                    Rank::LongLong => ["llu", "lld"],
                    _ => ["u", "d"],
                };
                choices[usize::from(signed)]
            }
            TypeKind::Enum(_) => "d",
            TypeKind::Bool if !is_scan => "d",
            TypeKind::Pointer(target) if !is_scan => {
                if types.is_character(target) {
                    "s"
                } else {
                    "p"
                }
            }
            _ => return None,
        })
    }

    /// Where a directive is written, less its first `skipped` bytes. Escapes shift the offsets,
    /// so it is found by counting `%` signs.
    fn span_in_format(
        &self,
        format: &Format,
        directive: &Conversion,
        skipped: usize,
    ) -> Option<Span> {
        let source = self.sources.text(format.span);
        let earlier = format.bytes[..directive.text.start]
            .iter()
            .filter(|&&byte| byte == b'%')
            .count();
        let start = (0..source.len())
            .filter(|&at| source[at] == b'%')
            .nth(earlier)?;
        let is_there = !self.sources.is_from_macro(format.span)
            && source[start..].starts_with(&format.bytes[directive.text.clone()]);
        let offset = |at: usize| format.span.start + at as u32;
        is_there.then(|| {
            Span::new(
                offset(start + skipped),
                offset(start + directive.text.len()),
            )
        })
    }
}
