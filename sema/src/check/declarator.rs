//! From declarators to types (C11 6.7.6 and 6.7.7).
//!
//! `int *a[3]` reads aloud as "`a` is an array of 3 pointers to `int`". The type is built the
//! other way round: start from `int`, and wrap it in one derivation after another.

use std::mem;

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ArraySize, Declarator, Derivation, ExprId, TypeNameId};

use super::Checker;
use super::specifier::Subject;
use crate::errors;
use crate::show::Show;
use crate::tree::{PlaceKind, StatementKind, ValueId, ValueKind};
use crate::types::{Length, Signature, TypeId, TypeKind};

impl Checker<'_> {
    /// The type, and the assignments that compute the lengths of its variable-length arrays.
    pub(super) fn type_name(&mut self, id: TypeNameId) -> (TypeId, Vec<ValueId>) {
        let type_name = self.ast[id];
        let outer = mem::take(&mut self.lengths);
        self.refuse_specifiers(&type_name.specifiers, Subject::Other);
        let base = self.base_type(&type_name.specifiers);
        let ty = self.declared_type(base, &type_name.declarator);
        (ty, mem::replace(&mut self.lengths, outer))
    }

    #[inline]
    pub(super) fn declared_type(&mut self, base: TypeId, declarator: &Declarator) -> TypeId {
        let ty = self.derive_all(base, &self.ast[declarator.derivations]);
        if declarator.damaged {
            TypeId::ERROR
        } else {
            ty
        }
    }

    pub(super) fn derive_all(&mut self, base: TypeId, derivations: &[Derivation]) -> TypeId {
        derivations
            .iter()
            .rfold(base, |ty, &derivation| self.derive(ty, derivation))
    }

    fn derive(&mut self, ty: TypeId, derivation: Derivation) -> TypeId {
        let (derived, span) = match derivation {
            Derivation::Pointer { qualifiers, span } => {
                let pointer = self.program.types.pointer_to(ty);
                (self.qualify(pointer, qualifiers, span), span)
            }
            Derivation::Array {
                size,
                qualifiers,
                is_static,
                span,
            } => {
                if is_static || qualifiers != ast::Qualifiers::default() {
                    self.report(errors::misplaced(
                        "a keyword inside `[]`",
                        "in the first brackets of a parameter",
                        span,
                    ));
                }
                (self.array_type(ty, size, span), span)
            }
            Derivation::Function {
                parameters,
                is_variadic,
                is_prototype,
                span,
            } => {
                let was_in_prototype = mem::replace(&mut self.is_in_prototype, true);
                self.scopes.open();
                let parameters = self.parameters(parameters);
                self.close_scope(span);
                self.is_in_prototype = was_in_prototype;
                (
                    self.function_type(
                        Signature {
                            result: ty,
                            parameters,
                            is_variadic,
                            has_prototype: is_prototype,
                        },
                        span,
                    ),
                    span,
                )
            }
        };
        self.limit_depth(derived, span)
    }

    /// Typedefs can pile up levels without any nesting in the text.
    pub(super) fn limit_depth(&mut self, ty: TypeId, span: Span) -> TypeId {
        if self.types().depth(ty) > ast::MAX_NESTING {
            return self.fail_type(errors::type_too_deep(span));
        }
        ty
    }

    pub(super) fn array_type(&mut self, element: TypeId, size: ArraySize, span: Span) -> TypeId {
        let length = match size {
            ArraySize::Absent => Some(Length::Unknown),
            ArraySize::Given(size) => self.array_length(size),
            ArraySize::Unspecified if self.is_in_prototype => Some(Length::Unspecified),
            ArraySize::Unspecified => {
                return self.fail_type(errors::misplaced("`[*]`", "in a prototype", span));
            }
        };
        let Some(length) = length.filter(|_| self.require_element(element, span)) else {
            return TypeId::ERROR;
        };
        let array = self.program.types.array_of(element, length);
        if self
            .types()
            .size(array)
            .is_some_and(|size| size > i64::MAX as u64)
        {
            return self.fail_type(errors::too_large("this array", span));
        }
        array
    }

    fn require_element(&mut self, element: TypeId, span: Span) -> bool {
        let error = match self.types().kind(element) {
            TypeKind::Void => errors::array_of("`void`", span),
            TypeKind::Function(_) => errors::array_of("functions", span),
            TypeKind::Array {
                length: Length::Unknown,
                ..
            } => errors::row_without_size(span),
            _ => return self.require_complete(element, span),
        };
        self.report(error);
        false
    }

    fn array_length(&mut self, size: ExprId) -> Option<Length> {
        let value = if self.is_in_prototype {
            self.without_evaluating(|checker| checker.value(size))
        } else {
            self.value(size)
        };
        let ty = self.type_of(value);
        let is_integer = if self.rules.has_all_integers {
            self.types().is_integer(ty)
        } else {
            ty == TypeId::INT
        };
        let error = match self.known_integer(value) {
            _ if ty.is_error() => return None,
            _ if !is_integer => errors::array_size_type(&self.show(value)),
            Some(length @ 1..) => return Some(Length::Fixed(length as u64)),
            // gcc allows a field of no elements, as an older way to write `[]`.
            Some(0) if self.rules.has_gnu_c && !self.open_records.is_empty() => {
                return Some(Length::Fixed(0));
            }
            Some(0) if self.rules.ignores_zero_size => {
                return Some(Length::Unknown);
            }
            Some(length) => errors::array_size_not_positive(length, self.program[value].span),
            None if self.rules.has_variable_lengths && self.is_in_prototype => {
                return Some(Length::Unspecified);
            }
            None if self.rules.has_variable_lengths
                && self.function.is_open
                && self.open_records.is_empty() =>
            {
                return Some(self.variable_length(value));
            }
            None => errors::array_size_not_constant(
                &self.show(value),
                self.origin_of(value),
                self.rules,
            ),
        };
        self.report(error);
        None
    }

    /// Saves the length in a hidden local: the array keeps its size if `n` changes later.
    fn variable_length(&mut self, value: ValueId) -> Length {
        let span = self.program[value].span;
        let local = self.add_local(None, span, TypeId::LONG);
        let place = self.add_place(PlaceKind::Local(local), TypeId::LONG, span);
        let value = self.convert(value, TypeId::LONG);
        let assign = self.add_value(ValueKind::Assign(place, value), TypeId::LONG, span);
        self.lengths.push(assign);
        Length::Variable(local)
    }

    pub(super) fn function_type(&mut self, mut signature: Signature, span: Span) -> TypeId {
        signature.result = match self.types().kind(signature.result) {
            TypeKind::Array { .. } | TypeKind::Function(_) => {
                self.fail_type(errors::invalid_result(&self.noun(signature.result), span))
            }
            _ => signature.result.unqualified(),
        };
        self.program.types.function(signature)
    }

    /// Computes the lengths of the variable-length arrays that have just been declared.
    #[inline]
    pub(super) fn emit_array_lengths(&mut self) {
        if !self.lengths.is_empty() {
            let lengths = mem::take(&mut self.lengths);
            self.emit_all(lengths);
        }
    }

    pub(super) fn emit_all(&mut self, values: Vec<ValueId>) {
        for value in values {
            self.emit(StatementKind::Evaluate(value), self.program[value].span);
        }
    }
}
