//! Arithmetic that does not give the number that the writer expects.

use atomc_parser::ast::{self, ExprKind, SpineLink};

use super::Linter;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceId, PlaceKind, Value, ValueId, ValueKind};
use crate::types::{Length, TypeId};

impl Linter<'_> {
    /// The operands are not yet converted to the type in which the operator computes.
    #[inline]
    pub fn lint_binary(&mut self, link: SpineLink, left: ValueId, right: ValueId, result: ValueId) {
        let operator = BinaryOperator::of(link.operator);
        let written = (self.type_of(left), self.type_of(right));
        let types = self.types().operand_types(operator, written);
        let ty = types.map_or(written.0, |(left, _)| left);
        if let (ValueKind::Integer(_), Some(types)) = (self.program[result].kind, types)
            && !operator.is_comparison()
        {
            self.lint_folding(operator, types, left, right, result);
        }
        if operator.is_comparison() {
            self.lint_comparison(link, operator, left, right);
            self.lint_compared_types(link, left, right);
        } else if operator.is_bitwise() {
            self.lint_bitwise(link);
        } else {
            self.lint_right_operand(operator, ty, right);
        }
        match operator {
            BinaryOperator::Divide => _ = self.lint_length_of_pointer(link.left, link.right),
            BinaryOperator::Remainder => {
                self.moduli
                    .insert(self.sources.text(self.program[right].span));
            }
            BinaryOperator::Add => self.lint_string_sum(link, left, right),
            _ => {}
        }
        if self.types().is_floating(ty) {
            self.lint_real_operands(operator, left, right);
        }
    }

    #[inline]
    fn lint_string_sum(&mut self, link: SpineLink, left: ValueId, right: ValueId) {
        for (written, text, number) in [(link.left, left, right), (link.right, right, left)] {
            if matches!(self.ast[written].kind, ExprKind::String(_))
                && self.program.is_string_literal(text)
                && self.is_literal(written)
                && fold::truth(&self.program[number]).is_none()
                && !matches!(self.program[number].kind, ValueKind::Binary(it, ..) if it.is_comparison())
            {
                self.warn(errors::string_plus_number(self.ast.operator_span(link.id)));
            }
        }
    }

    fn lint_real_operands(&mut self, operator: BinaryOperator, left: ValueId, right: ValueId) {
        let is_constant = |value: ValueId| fold::truth(&self.program[value]).is_some();
        match (operator, self.program[right].kind) {
            // `1.0 / 0.0` is a way to write infinity.
            (BinaryOperator::Divide, ValueKind::Float(0.0)) if !is_constant(left) => {
                self.warn(errors::division_by_zero(self.program[right].span).advice_if(true));
            }
            (BinaryOperator::Multiply, ValueKind::Float(1.0 | 100.0)) => self.lint_division(left),
            _ => {}
        }
        if !self.inexact.is_empty() {
            self.lint_inexact_constant(left);
            self.lint_inexact_constant(right);
        }
    }

    #[inline]
    pub fn lint_right_operand(&mut self, operator: BinaryOperator, ty: TypeId, right: ValueId) {
        let node = self.program[right];
        let ValueKind::Integer(number) = node.kind else {
            return;
        };
        if number == 0 && matches!(operator, BinaryOperator::Divide | BinaryOperator::Remainder) {
            self.warn(errors::division_by_zero(node.span));
        } else if operator.is_shift()
            && let Some(bits) = self
                .types()
                .size(ty)
                .map(|size| size * 8)
                .filter(|&bits| number as u64 >= bits)
        {
            self.warn(errors::shift_count(number, &self.noun(ty), bits, node.span));
        }
    }

    fn lint_bitwise(&mut self, link: SpineLink) {
        let (at, text) = (self.ast.operator_span(link.id), |id: ast::ExprId| {
            self.sources.text(self.ast[id].span)
        });
        let is_decimal = |id: ast::ExprId| match self.ast[id].kind {
            ExprKind::Integer(symbol) => self.interner.integer(symbol).decimal,
            _ => false,
        };
        if self.sources.is_from_macro(at) {
            return;
        }
        if link.operator == ast::BinaryOperator::BitXor
            && matches!(text(link.left), b"2" | b"10")
            && is_decimal(link.right)
        {
            self.warn(errors::xor_as_power(self.ast[link.id].span));
        } else if let ExprKind::Binary { left: mask, .. } = self.ast[link.right].kind
            && let (None, Some(comparison)) = (
                self.written_comparison(self.ast.without_parens(link.left)),
                self.written_comparison(link.right),
            )
            && !matches!(self.ast[link.left].kind, ExprKind::Binary { .. })
        {
            self.warn(errors::precedence(
                link.operator.text(),
                comparison.text(),
                at,
                self.ast[link.left].span.to(self.ast[mask].span),
            ));
        }
    }

    /// Looks at two integer constants that have been folded into `result`.
    fn lint_folding(
        &mut self,
        operator: BinaryOperator,
        (left_type, right_type): (TypeId, TypeId),
        left: ValueId,
        right: ValueId,
        result: ValueId,
    ) -> Option<()> {
        self.inherit_inexact(left, result);
        let (types, span) = (self.types(), self.program[result].span);
        let converted = |value: ValueId, ty| {
            let kind = fold::convert(types, &self.program[value], ty)?;
            Some(Value { kind, ty, span })
        };
        let (one, other) = (converted(left, left_type)?, converted(right, right_type)?);
        let exact = fold::unbounded(types, operator, &one, &other)?;
        let wrapped = fold::wrap(types, exact, one.ty);
        if operator == BinaryOperator::Divide
            && fold::unbounded(types, BinaryOperator::Remainder, &one, &other) != Some(0)
        {
            self.inexact.insert(result, span);
        } else if types.is_signed(one.ty) && i128::from(wrapped) != exact && !operator.is_shift() {
            self.warn(errors::overflow(
                &exact.to_string(),
                wrapped,
                &self.noun(one.ty),
                span,
            ));
        }
        None
    }

    /// A constant that is computed from an inexact one is inexact too.
    pub fn inherit_inexact(&mut self, operand: ValueId, result: ValueId) {
        if let ValueKind::Integer(_) = self.program[result].kind
            && let Some(&division) = self.inexact.get(&operand)
        {
            self.inexact.insert(result, division);
        }
    }

    fn lint_inexact_constant(&mut self, value: ValueId) -> bool {
        let division = self
            .inexact
            .remove(&value)
            .filter(|_| self.types().is_integer(self.type_of(value)));
        division
            .map(|span| self.warn(errors::integer_division(span, self.quote(span))))
            .is_some()
    }

    /// Looks at a value that is stored, passed or returned as a `to`.
    pub fn lint_conversion(&mut self, value: ValueId, to: TypeId) {
        let (types, node) = (self.types(), self.program[value]);
        if types.is_pointer(to) {
            return self.lint_allocation(value, to);
        } else if types.is_floating(to) && !self.rounded.contains(&value) {
            return self.lint_division(value);
        }
        let (Some(size), Some(ValueKind::Integer(stored))) =
            (types.size(to), fold::convert(types, &node, to))
        else {
            return;
        };
        // `char c = 200` and `unsigned u = -1` keep all their bits, and are usually meant.
        let room = -1_i128 << (size * 8 - 1)..1 << (size * 8);
        let (least, greatest) = fold::range(types, to);
        let written = match node.kind {
            _ if to == TypeId::BOOL => return,
            // `'yes'` has had its warning.
            _ if self.sources.text(node.span).starts_with(b"'") => return,
            ValueKind::Float(real) if !(least..=greatest).contains(&(real as i128)) => {
                format!("{real:e}")
            }
            ValueKind::Integer(_) => {
                match fold::exact(types, &node).filter(|number| !room.contains(number)) {
                    Some(number) => number.to_string(),
                    None => return,
                }
            }
            _ => return,
        };
        self.warn(errors::overflow(
            &written,
            stored,
            &self.noun(to),
            node.span,
        ));
    }

    pub fn lint_cast(&mut self, value: ValueId, result: ValueId) {
        let to = self.type_of(result);
        if self.types().is_floating(to) {
            self.lint_division(value);
        } else {
            self.lint_allocation(value, to);
            self.inherit_inexact(value, result);
        }
    }

    /// An integer quotient, or a multiple of one, is about to become a real number.
    fn lint_division(&mut self, value: ValueId) {
        if !self.types().is_integer(self.type_of(value)) || self.lint_inexact_constant(value) {
            return;
        }
        let quotient = match self.program[value].kind {
            ValueKind::Binary(BinaryOperator::Multiply, left, _)
                if self.inexact.contains_key(&left) =>
            {
                return self.lint_division(left);
            }
            ValueKind::Binary(BinaryOperator::Multiply, left, right)
                if self.is_percentage(right) =>
            {
                left
            }
            ValueKind::Binary(BinaryOperator::Add | BinaryOperator::Subtract, left, right)
                if fold::truth(&self.program[right]).is_some() =>
            {
                left
            }
            _ => value,
        };
        let node = self.program[quotient];
        if let ValueKind::Binary(BinaryOperator::Divide, _, divisor) = node.kind
            && !self.wants_remainder(divisor)
            && !self.sources.is_from_macro(node.span.before())
        {
            self.warn(errors::integer_division(node.span, self.quote(node.span)));
        }
    }

    /// A program that also takes `% 60` means the whole part of `/ 60`. But `% 2` tests for even.
    fn wants_remainder(&self, divisor: ValueId) -> bool {
        let node = self.program[divisor];
        matches!(node.kind, ValueKind::Integer(3..))
            && self.moduli.contains(self.sources.text(node.span))
    }

    fn is_percentage(&self, factor: ValueId) -> bool {
        matches!(self.program[factor].kind, ValueKind::Integer(100))
    }

    #[inline]
    pub fn lint_index(&mut self, array: PlaceId, index: ValueId, is_addressed: bool) {
        let Some((_, Length::Fixed(length))) = self.types().array(self.program[array].ty) else {
            return;
        };
        // Before C99, a last field `[1]` stood for an array of any length.
        if length == 0
            || length == 1 && matches!(self.program[array].kind, PlaceKind::Member { .. })
        {
            return;
        }
        let ValueKind::Integer(number) = self.program[index].kind else {
            return self.note_counted_index(array, length, index);
        };
        let is_end_address = number as u64 == length && is_addressed;
        if number as u64 >= length && !is_end_address {
            self.warn(errors::index_out_of_range(
                number,
                &self.show_place(array),
                length,
                self.program[index].span,
                self.declaration_of(array),
            ));
        }
    }
}
