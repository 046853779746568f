//! The expressions that must be constants, such as a `case` value (C11 6.6).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ExprKind, StaticAssertId, StorageClass};

use super::Checker;
use super::declaration::Declared;
use crate::constant::{address, fold};
use crate::errors;
use crate::scope::Entity;
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceId, Target, ValueId, ValueKind};
use crate::types::{Qualifiers, TypeId};

impl Checker<'_> {
    /// Adds the operation `written`, or its `result` if that is a constant.
    pub(super) fn add_operation(
        &mut self,
        written: ValueKind,
        result: Option<ValueKind>,
        ty: TypeId,
        span: Span,
    ) -> ValueId {
        let id = self.add_value(result.unwrap_or(written), ty, span);
        if result.is_some() && self.function.is_open {
            self.program.folded.push((id, written));
            let overflow = self.first_overflow(id, written);
            self.program.overflows.extend(overflow.map(|it| (id, it)));
        }
        id
    }

    /// An overflow still gives a constant, as `case` needs one, but is a fault if it is run.
    fn first_overflow(&self, id: ValueId, written: ValueKind) -> Option<ValueId> {
        use BinaryOperator::{Add, And, Multiply, Or, ShiftLeft, Subtract};
        let (program, types) = (&self.program, self.types());
        let (operator, left, right) = match written {
            ValueKind::Unary(_, first)
            | ValueKind::Convert(_, first)
            | ValueKind::Binary(And | Or, first, _) => return program.overflow_in(first),
            ValueKind::Binary(operator, left, right) => (operator, left, right),
            _ => return None,
        };
        let ty = program[id].ty;
        let overflows = matches!(operator, Add | Subtract | Multiply)
            && types.is_signed(ty)
            && fold::unbounded(types, operator, &program[left], &program[right])
                .is_some_and(|exact| exact != fold::wrap(types, exact, ty).into())
            // `(1 << 31) - 1` wraps twice, and so is the number that was meant.
            && !(operator == Subtract
                && matches!(program.unfolded(left), ValueKind::Binary(ShiftLeft, ..)));
        let earlier = program.overflow_in(left).or(program.overflow_in(right));
        earlier.or(overflows.then_some(id))
    }

    /// The value of an integer constant expression, or `None` after reporting that it is none.
    pub(super) fn integer_constant(&mut self, id: ExprId, role: &str) -> Option<i128> {
        let value = self.value(id);
        self.require_integer_constant(value, role)
    }

    pub(super) fn require_integer_constant(&mut self, value: ValueId, role: &str) -> Option<i128> {
        let ty = self.type_of(value);
        let constant = self.known_integer(value);
        if constant.is_none() && !ty.is_error() {
            let error = if self.types().is_integer(ty) {
                errors::not_constant
            } else {
                errors::constant_not_integer
            };
            self.report(error(role, &self.show(value)));
        }
        constant
    }

    pub(super) fn known_integer(&self, value: ValueId) -> Option<i128> {
        let mut node = self.program[value];
        if !self.types().is_integer(node.ty) {
            return None;
        }
        let known = address::evaluate(&self.program, value).filter(|it| it.target.is_none())?;
        node.kind = ValueKind::Integer(known.offset);
        fold::exact(self.types(), &node)
    }

    pub(super) fn static_assert(&mut self, id: StaticAssertId) {
        let assertion = self.ast[id];
        if self.integer_constant(assertion.condition, "the condition of `_Static_assert`")
            == Some(0)
        {
            let message = assertion
                .message
                .and_then(|message| self.string_text(message));
            self.report(errors::static_assertion(
                message,
                self.ast[assertion.condition].span,
            ));
        }
    }

    pub(super) fn string_text(&self, id: ExprId) -> Option<String> {
        let ExprKind::String(symbol) = self.ast[id].kind else {
            return None;
        };
        Some(String::from_utf8_lossy(&self.interner.string(symbol).bytes).into_owned())
    }

    /// `constexpr int n = 3;` is a `static const` whose value also counts as a constant.
    pub(super) fn constexpr(&mut self, declared: &Declared) {
        let (name, storage) = (declared.name, declared.specifiers.storage);
        if let Some(storage @ (StorageClass::Extern | StorageClass::Typedef)) = storage {
            self.report(errors::storage_class_here(
                storage,
                "a `constexpr`",
                declared.specifiers.span,
            ));
        } else if declared.written.initializer.is_some()
            && self.types().signature(declared.ty).is_none()
        {
            let ty = self.program.types.qualified(declared.ty, Qualifiers::CONST);
            let earlier = self.annotations.conversions.len();
            self.static_local(&Declared { ty, ..*declared });
            return self.require_exact_conversions(earlier);
        } else if !declared.is_damaged {
            self.report(errors::needs_initial_value("constexpr", name.span));
        }
        self.define(name, Entity::Error);
    }

    /// Looks at the conversions to integer types from this position on.
    fn require_exact_conversions(&mut self, first: usize) {
        let types = self.types();
        let is_inexact = |&&(value, to): &&(ValueId, TypeId)| {
            let (least, greatest) = fold::range(types, to);
            let fits = self
                .known_integer(value)
                .is_some_and(|it| (least..=greatest).contains(&it));
            types.is_integer(to) && fold::truth(&self.program[value]).is_some() && !fits
        };
        if let Some(&(value, to)) = self.annotations.conversions[first..]
            .iter()
            .find(is_inexact)
        {
            self.report(errors::constexpr_inexact(&self.show(value), &self.noun(to)));
        }
    }

    /// The value of a `constexpr`, or of a part of one. Like gcc, the initialiser of a static
    /// variable may also read a `const` one.
    #[inline]
    pub(super) fn constant_at(&mut self, place: PlaceId) -> Option<ValueId> {
        let node = self.program[place];
        if self.constants.is_empty()
            || node.ty.qualifiers() != Qualifiers::CONST
            || self.program.bit_field(place).is_some()
        {
            return None;
        }
        let address = address::of_place(&self.program, place)?;
        let Target::Global(global) = address.target? else {
            return None;
        };
        let &(value, is_constexpr) = self.constants.get(&(global, address.offset as u64))?;
        let value = self.program[value];
        let is_usable =
            (is_constexpr || self.static_object.is_some()) && value.ty == node.ty.unqualified();
        is_usable.then(|| self.add_value(value.kind, value.ty, node.span))
    }
}
