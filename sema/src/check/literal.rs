//! The types of literals (C11 6.4.4 and 6.4.5), and compound literals.

use atomc_diagnostics::Span;
use atomc_lexer::{Integer, Prefix, RealSuffix, Symbol};
use atomc_parser::ast::{Initializer, InitializerListId, TypeNameId};

use super::{Checker, Operand};
use crate::constant::{fold, wide};
use crate::errors;
use crate::show::Show;
use crate::tree::{Linkage, PlaceKind, Statement, StatementKind, ValueId, ValueKind};
use crate::types::{Length, TypeId};

impl Checker<'_> {
    #[inline]
    pub(super) fn integer_literal(&mut self, symbol: Symbol, span: Span) -> ValueId {
        let literal = self.interner.integer(symbol);
        let is_plain = literal.value <= i32::MAX as u64 && !literal.unsigned && literal.longs == 0;
        // AtomC has no wider type, so `-2147483648` works there by wrapping twice.
        if is_plain || !self.rules.has_all_integers {
            return self.add_value(
                ValueKind::Integer((literal.value as i32).into()),
                TypeId::INT,
                span,
            );
        }
        self.add_value(
            ValueKind::Integer(literal.value as i64),
            self.integer_type(literal),
            span,
        )
    }

    /// The first type that the suffix allows and that can hold the value.
    fn integer_type(&self, literal: Integer) -> TypeId {
        let fits = |&ty: &TypeId| {
            let is_allowed = if self.types().is_signed(ty) {
                !literal.unsigned
            } else {
                literal.unsigned || !literal.decimal
            };
            is_allowed && i128::from(literal.value) <= fold::range(self.types(), ty).1
        };
        let mut candidates = TypeId::PROMOTED_INTEGERS
            .into_iter()
            .skip(usize::from(literal.longs) * 2);
        candidates.find(fits).unwrap_or(TypeId::UNSIGNED_LONG_LONG)
    }

    pub(super) fn real_literal(&mut self, symbol: Symbol, span: Span) -> ValueId {
        let literal = self.interner.real(symbol);
        let ty = match literal.suffix {
            RealSuffix::None => TypeId::DOUBLE,
            RealSuffix::Float => TypeId::FLOAT,
            RealSuffix::Long => return self.long_double_literal(symbol, span),
        };
        self.add_value(ValueKind::Float(literal.value), ty, span)
    }

    /// The lexer's value is only a `double`, so the digits are read again.
    fn long_double_literal(&mut self, symbol: Symbol, span: Span) -> ValueId {
        let text = String::from_utf8_lossy(self.interner.spelling(symbol));
        let value = wide::parse(self.types(), &text.replace(['\'', 'l', 'L'], ""));
        let id = self.program.long_doubles.push(value.unwrap_or_default());
        self.add_value(ValueKind::LongDouble(id), TypeId::LONG_DOUBLE, span)
    }

    pub(super) fn character_literal(&mut self, symbol: Symbol, span: Span) -> ValueId {
        let literal = self.interner.character(symbol);
        let ty = match literal.prefix {
            _ if self.interner.spelling(symbol).starts_with(b"u8") => TypeId::UNSIGNED_CHAR,
            Prefix::None if self.rules.has_all_integers => TypeId::INT,
            prefix => element_type(prefix),
        };
        self.add_value(
            ValueKind::Integer(fold::wrap(self.types(), literal.value.into(), ty)),
            ty,
            span,
        )
    }

    pub(super) fn string_literal(&mut self, symbol: Symbol, span: Span) -> Operand {
        let text = self.interner.string(symbol);
        self.string(&text.bytes, text.prefix, span)
    }

    pub(super) fn string(&mut self, bytes: &[u8], prefix: Prefix, span: Span) -> Operand {
        let bytes = [bytes, &[0; 4][..prefix.width()]].concat();
        let length = Length::Fixed((bytes.len() / prefix.width()) as u64);
        let ty = self.program.types.array_of(element_type(prefix), length);
        let string = self.program.strings.push(bytes.into());
        Operand::Place(self.add_place(PlaceKind::String(string), ty, span))
    }

    /// `(type){ … }` is an unnamed variable: static outside functions, automatic inside.
    pub(super) fn compound_literal(
        &mut self,
        type_name: TypeNameId,
        list: InitializerListId,
        span: Span,
    ) -> Operand {
        let (mut ty, lengths) = self.type_name(type_name);
        if self.types().is_variable_length(ty) {
            ty = self.fail_type(errors::variable_length_literal(span));
        }
        let initializer = Initializer::List(list);
        if !self.function.is_open {
            let (ty, data, _) = self.static_initializer(ty, initializer, None, span, false);
            let global = self.add_global(None, span, ty, Linkage::None);
            self.program.globals[global].data = Some(data);
            self.program.globals[global].first_use = Some(span);
            return self.named_place(PlaceKind::Global(global), ty, span);
        }
        self.emit_all(lengths);
        let (ty, initializer) = self.local_initializer(ty, initializer, None, span);
        let local = self.add_local(None, span, ty);
        let kind = StatementKind::Declare {
            local,
            initializer: Some(initializer),
        };
        let declare = self.program.statements.push(Statement { kind, span });
        self.named_place(PlaceKind::Literal(declare), ty, span)
    }
}

fn element_type(prefix: Prefix) -> TypeId {
    match prefix {
        Prefix::None => TypeId::CHAR,
        Prefix::Wide => TypeId::INT,
        Prefix::Utf16 => TypeId::UNSIGNED_SHORT,
        Prefix::Utf32 => TypeId::UNSIGNED_INT,
    }
}
