//! Pointers: which convert to which (C11 6.5.16.1), and what `+`, `-` and `==` do with them.
//!
//! In AtomC the only pointer is an array that is passed to a function.

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ExprId};

use super::Checker;
use super::operator::Operation;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, FunctionId, ValueId, ValueKind};
use crate::types::Qualifiers;
use crate::types::{TypeId, TypeKind};

/// How well one pointer type fits where another is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PointerFit {
    Exact,
    /// Right but for a `const` or `volatile`, which gets lost.
    Qualifiers,
    /// Right but for the sign of the integers that it leads to.
    Sign,
    /// One is `void *` and the other points to a function: POSIX allows it, ISO C does not.
    Function,
    Wrong,
}

impl Checker<'_> {
    /// Whether `value`, or the type `to`, is a pointer that converts without a cast.
    pub(super) fn pointer_can_become(&self, value: ValueId, to: TypeId) -> bool {
        let (from, types) = (self.type_of(value), self.types());
        types.is_pointer(to) && self.is_null_pointer(value)
            || types.is_pointer(from) && to == TypeId::BOOL
            || self.pointer_fit(from, to) != PointerFit::Wrong
            || self.fits_without_prototype(value, to)
            || self.rules.mixes_pointers && self.are_addresses(from, to)
    }

    /// Before C23, the type of `void stop() { … }` says nothing of parameters, so that it can be
    /// a signal handler. Its calls by name are checked all the same.
    fn fits_without_prototype(&self, value: ValueId, to: TypeId) -> bool {
        let types = self.types();
        let result = |ty| Some(types.signature(types.pointee(ty)?)?.result);
        let is_open =
            |id: FunctionId| self.program[id].builtin.is_none() && !self.linked.has_prototype(id);
        self.program.named_function(value).is_some_and(is_open)
            && (result(self.type_of(value)).zip(result(to)))
                .is_some_and(|(one, other)| types.compatible(one, other))
    }

    /// Whether each is a pointer or an integer.
    fn are_addresses(&self, one: TypeId, other: TypeId) -> bool {
        let is_address = |ty| self.types().is_pointer(ty) || self.types().is_integer(ty);
        is_address(one) && is_address(other)
    }

    fn mix_pointers(&mut self, span: Span, one: TypeId, other: TypeId) {
        let (one, other) = (self.type_text(one), self.type_text(other));
        self.report_extension(errors::mixed_pointers(&one, &other, span));
    }

    /// Reports a conversion between pointers that compilers accept, although it breaks a rule.
    pub(super) fn check_pointer_conversion(&mut self, value: ValueId, to: TypeId) {
        let (from, span) = (self.type_of(value), self.program[value].span);
        match self.pointer_fit(from, to) {
            PointerFit::Exact => {}
            _ if self.is_null_pointer(value) && self.types().is_pointer(to) => {}
            _ if to == TypeId::BOOL || from.is_error() || to.is_error() => {}
            PointerFit::Wrong if self.fits_without_prototype(value, to) => {}
            PointerFit::Wrong => self.mix_pointers(span, from, to),
            PointerFit::Qualifiers => self.report_extension(errors::discarded_qualifier(
                &self.show(value),
                &self.type_text(from),
                &self.type_text(to),
            )),
            PointerFit::Sign => self.mix_signs(span, from, to),
            PointerFit::Function => self.function_as_object(span),
        }
    }

    pub(super) fn is_null_pointer(&self, value: ValueId) -> bool {
        let node = self.program[value];
        matches!(node.kind, ValueKind::Integer(0))
            && (self.types().is_integer(node.ty) || node.ty == TypeId::VOID_POINTER)
            && self.rules.has_pointers
    }

    pub(super) fn pointer_fit(&self, from: TypeId, to: TypeId) -> PointerFit {
        let types = self.types();
        let (Some(from), Some(to)) = (types.pointee(from), types.pointee(to)) else {
            return PointerFit::Wrong;
        };
        let qualifiers = |ty| types.innermost_element(ty).qualifiers();
        // A `void` cannot be read, so it need not say how to read it.
        let excused = if to.is_void() {
            Qualifiers::ATOMIC
        } else {
            Qualifiers::NONE
        };
        let keeps_qualifiers = (qualifiers(to) | excused).contains(qualifiers(from));
        let is_void = from.is_void() || to.is_void();
        if is_void && (types.signature(from).is_some() || types.signature(to).is_some()) {
            PointerFit::Function
        } else if keeps_qualifiers && (is_void || self.same_elements(from, to)) {
            PointerFit::Exact
        } else if is_void || types.compatible_but_for_qualifiers(from, to) {
            PointerFit::Qualifiers
        } else if types.differ_only_in_sign(from, to) {
            PointerFit::Sign
        } else {
            PointerFit::Wrong
        }
    }

    /// Compatible apart from their own qualifiers, where those of an array are its elements'.
    fn same_elements(&self, one: TypeId, other: TypeId) -> bool {
        let types = self.types();
        let element = |ty| types.innermost_element(ty).unqualified();
        types.compatible_but_for_qualifiers(one, other)
            && types.compatible(element(one), element(other))
    }

    fn function_as_object(&mut self, span: Span) {
        if self.rules.is_strict() {
            self.report(errors::function_pointer_as_void(span));
        }
    }

    pub(super) fn mix_signs(&mut self, span: Span, one: TypeId, other: TypeId) {
        self.report_extension(errors::pointer_sign(
            &self.type_text(one),
            &self.type_text(other),
            span,
        ));
    }

    pub(super) fn pointer_operation(
        &mut self,
        id: ExprId,
        written: ast::BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) -> Option<Operation> {
        let (operator, one, other) = (
            BinaryOperator::of(written),
            self.type_of(left),
            self.type_of(right),
        );
        if one.is_error() || other.is_error() {
            return None;
        }
        let has_pointers =
            self.rules.has_pointers || operator.is_equality() && self.rules.compares_addresses;
        let operation = match has_pointers {
            true if operator.is_comparison() => self
                .pointer_comparison(id, operator, left, right)
                .or_else(|| self.address_comparison(id, operator, left, right)),
            true => self.pointer_arithmetic(operator, one, other),
            false => None,
        };
        let Some(operation) = operation else {
            self.bad_operands(id, written, left, right);
            return None;
        };
        let stepped = self.types().pointee(one).or(self.types().pointee(other))?;
        // gcc counts bytes on a `void *`.
        let needs_size = !(operator.is_comparison() || stepped.is_void() && self.rules.has_gnu_c);
        (!needs_size || self.require_stride(stepped, self.ast[id].span)).then_some(operation)
    }

    fn pointer_arithmetic(
        &self,
        operator: BinaryOperator,
        left: TypeId,
        right: TypeId,
    ) -> Option<Operation> {
        let types = self.types();
        let step = |operator| {
            Some(Operation {
                operator,
                left,
                right: TypeId::LONG,
                result: left,
            })
        };
        match (operator, types.pointee(left), types.pointee(right)) {
            (BinaryOperator::Add, Some(_), None) if types.is_integer(right) => {
                step(BinaryOperator::PointerAdd)
            }
            (BinaryOperator::Subtract, Some(_), None) if types.is_integer(right) => {
                step(BinaryOperator::PointerSubtract)
            }
            (BinaryOperator::Add, None, Some(_)) if types.is_integer(left) => Some(Operation {
                operator: BinaryOperator::AddPointer,
                left: TypeId::LONG,
                right,
                result: right,
            }),
            (BinaryOperator::Subtract, Some(one), Some(other))
                if types.compatible_but_for_qualifiers(one, other) =>
            {
                Some(Operation {
                    operator: BinaryOperator::PointerDifference,
                    left,
                    right,
                    result: TypeId::LONG,
                })
            }
            _ => None,
        }
    }

    fn pointer_comparison(
        &mut self,
        id: ExprId,
        operator: BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) -> Option<Operation> {
        let (types, one, other) = (self.types(), self.type_of(left), self.type_of(right));
        let is_equality = operator.is_equality();
        let (left, right) = match (types.pointee(one), types.pointee(other)) {
            (Some(_), _) if is_equality && self.is_null_pointer(right) => (one, one),
            (_, Some(_)) if is_equality && self.is_null_pointer(left) => (other, other),
            (Some(a), Some(b)) if !is_equality => {
                let is_ordered =
                    types.compatible_but_for_qualifiers(a, b) && types.signature(a).is_none();
                is_ordered.then_some((one, other))?
            }
            // Classic AtomC compares any two arrays, as addresses.
            (Some(_), Some(_)) if !self.rules.has_pointers => (one, other),
            _ => match self.pointer_fit(one, other) {
                PointerFit::Wrong => return None,
                PointerFit::Function => {
                    self.function_as_object(self.ast[id].span);
                    (one, other)
                }
                PointerFit::Sign => {
                    self.mix_signs(self.ast[id].span, one, other);
                    (one, other)
                }
                PointerFit::Exact | PointerFit::Qualifiers => (one, other),
            },
        };
        Some(Operation {
            operator,
            left,
            right,
            result: TypeId::INT,
        })
    }

    /// gcc compares any two addresses as numbers. That is seldom meant, but for the tests of
    /// a failed call, such as `shmat(…) == -1` and `p > 0`.
    fn address_comparison(
        &mut self,
        id: ExprId,
        operator: BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) -> Option<Operation> {
        let (one, other) = (self.type_of(left), self.type_of(right));
        let is_failure = |value: ValueId| {
            matches!(self.program[value].kind, ValueKind::Integer(0 | -1))
                && self.type_of(value) == TypeId::INT
        };
        let fits =
            self.fits_without_prototype(left, other) || self.fits_without_prototype(right, one);
        let is_allowed = fits
            || self.rules.mixes_pointers
            || self.rules.has_gnu_c && (is_failure(left) || is_failure(right));
        if !is_allowed || !self.are_addresses(one, other) {
            return None;
        }
        if !fits && self.sources.text(self.program[right].span) == b"EOF" {
            self.report_extension(errors::pointer_and_eof(&self.show(left), self.ast[id].span));
        } else if !fits {
            self.mix_pointers(self.ast[id].span, one, other);
        }
        Some(Operation {
            operator,
            left: TypeId::UNSIGNED_LONG,
            right: TypeId::UNSIGNED_LONG,
            result: TypeId::INT,
        })
    }

    /// Stepping through memory needs the size of a step.
    pub(super) fn require_stride(&mut self, element: TypeId, span: Span) -> bool {
        match self.types().kind(element) {
            TypeKind::Void | TypeKind::Function(_) => {
                self.report(errors::no_stride(span, element.is_void()));
                false
            }
            _ => self.require_complete(element, span),
        }
    }
}
