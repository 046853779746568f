//! Comparisons that the types of their operands decide.

use atomc_parser::ast::{ExprId, ExprKind, SpineLink};

use super::Linter;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, ValueId, ValueKind};
use crate::types::TypeId;

impl Linter<'_> {
    /// The operands are not yet converted.
    pub(super) fn lint_compared_types(&mut self, link: SpineLink, left: ValueId, right: ValueId) {
        let written = (self.type_of(left), self.type_of(right));
        if written == (TypeId::INT, TypeId::INT)
            || self.sources.is_from_macro(self.ast.operator_span(link.id))
            || self.lint_character_and_eof(link, left, link.right)
            || self.lint_character_and_eof(link, right, link.left)
        {
            return;
        }
        if let [ValueKind::Float(one), ValueKind::Float(other)] =
            [left, right].map(|it| self.program[it].kind)
            && link.operator.is_equality()
            && written.0 == written.1
        {
            self.lint_near_miss((left, one), (right, other));
        }
        for (one, other) in [(left, right), (right, left)] {
            if link.operator.is_equality() {
                self.lint_float_and_constant(one, other);
            } else {
                self.lint_negative_and_unsigned(one, other);
            }
        }
        if link.operator.is_equality() && !self.is_character_literal(right) {
            self.lint_narrow_variable(link.id);
        }
    }

    /// `price == 1.1`, where no `float` is that `double`.
    fn lint_float_and_constant(&mut self, float: ValueId, constant: ValueId) {
        if self.type_of(float) == TypeId::FLOAT
            && let ValueKind::Float(real) = self.program[constant].kind
            && !matches!(self.program[float].kind, ValueKind::Float(_))
            && !real.is_nan()
            && f64::from(real as f32) != real
        {
            self.warn(errors::float_never_equal(
                &self.show(float),
                &self.show(constant),
            ));
        }
    }

    /// Whether a variable is negative here shows only later, in [`Linter::note_read`].
    fn lint_negative_and_unsigned(&mut self, signed: ValueId, unsigned: ValueId) {
        let (types, written) = (self.types(), (self.type_of(signed), self.type_of(unsigned)));
        if types.is_signed(written.0)
            && types.is_integer(written.1)
            && let Some((common, _)) = types.operand_types(BinaryOperator::Less, written)
            && types.is_integer(common)
            && !types.is_signed(common)
        {
            match self.program[signed].kind {
                ValueKind::Integer(number @ ..0) => self.warn_of_sign(signed, number, unsigned),
                ValueKind::Load(place) => _ = self.made_unsigned.insert(place, (signed, unsigned)),
                _ => {}
            }
        }
    }

    #[cold]
    pub(super) fn warn_of_sign(&mut self, signed: ValueId, number: i64, unsigned: ValueId) {
        self.warn(errors::negative_made_unsigned(
            &self.show(signed),
            number,
            &self.show(unsigned),
        ));
    }

    /// `level < 256`, where `level` is an `unsigned char`. Outside the condition of a loop, only
    /// `==` and `!=` are looked at: a test of a range may be there for other machines.
    pub(super) fn lint_narrow_variable(&mut self, id: ExprId) -> Option<()> {
        let written = self.written_comparison(id)?;
        let ExprKind::Binary { left, right, .. } = self.ast[id].kind else {
            return None;
        };
        let (variable, types) = (self.value_of(left)?, self.types());
        let (ty, operator) = (self.type_of(variable), BinaryOperator::of(written));
        let constant = self.program[self.value_of(right)?];
        let is_variable = matches!(
            self.program[variable].kind,
            ValueKind::Load(_) | ValueKind::Assign(..)
        );
        if !is_variable
            || !types.is_integer(ty)
            || types.size(ty)? >= 4
            || constant.ty != TypeId::INT
        {
            return None;
        }
        let (number, (least, greatest)) = (fold::exact(types, &constant)?, fold::range(types, ty));
        let truth = |it: i128| fold::holds(operator, Some(it.cmp(&number))) == Some(true);
        let nearest = number.clamp(least, greatest);
        let is_fixed = truth(least) == truth(greatest) && truth(least) == truth(nearest);
        let span = self.ast[id].span;
        // A comparison with 0 has a warning of its own.
        if is_fixed && number != 0 && ty != TypeId::BOOL && self.reported.insert(span) {
            self.warn(errors::out_of_range(
                &self.show(variable),
                (least, greatest),
                span,
                truth(least),
            ));
        }
        None
    }

    /// `for (x = 0; x != 1; x += 0.1)`, whose step has no exact form in binary.
    pub(super) fn lint_real_counter(&mut self, condition: ExprId, step: ExprId) -> Option<()> {
        let program = self.program;
        let ValueKind::Binary(BinaryOperator::NotEqual, counter, _) =
            program[self.value_of(condition)?].kind
        else {
            return None;
        };
        let ValueKind::Update(update) = program[self.value_of(step)?].kind else {
            return None;
        };
        let update = program[update];
        if let ValueKind::Float(stride) = program[update.operand].kind
            && let ValueKind::Load(place) = program[self.unconverted(counter)].kind
            && program.is_same_variable(place, update.place)
            && matches!(
                update.operator,
                BinaryOperator::Add | BinaryOperator::Subtract
            )
            && (stride * 65536.0).fract() != 0.0
        {
            self.warn(errors::inexact_step(
                self.ast[condition].span,
                &self.show(update.operand),
            ));
        }
        None
    }
}
