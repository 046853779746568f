//! GNU's `__atomic_` and `__sync_` functions, on which `<stdatomic.h>` is built (C11 7.17).
//!
//! Each takes a pointer to a number or to a pointer, and treats that object as `_Atomic`. Every
//! step is sequentially consistent, which is right for any memory order that is asked for.

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, List, Name};

use super::{Checker, Destination, Operand};
use crate::errors;
use crate::scope::NameSpace;
use crate::show::Show;
use crate::tree::{AtomicOperation, BinaryOperator, PlaceId, PlaceKind, ValueId, ValueKind};
use crate::types::{Qualifiers, TypeId};

impl Checker<'_> {
    /// `None` if `name` is no such function.
    #[inline]
    pub(super) fn atomic_builtin(
        &mut self,
        name: Name,
        written: List<ExprId>,
        span: Span,
    ) -> Option<ValueId> {
        let text = self.interner.name(name.symbol);
        let is_builtin = (text.starts_with("__atomic_") || text.starts_with("__sync_"))
            && self.rules.has_library
            && self.scopes.find(name.symbol, NameSpace::Ordinary).is_none();
        is_builtin.then(|| {
            let ast = self.ast;
            let arguments = Vec::from_iter(ast[written].iter().map(|&it| self.value(it)));
            let call = self.atomic_call(text, &arguments, span);
            call.unwrap_or_else(|| match self.function.has_errors {
                true => self.error_value(span),
                false => self.fail(errors::unknown_intrinsic(text, name.span)),
            })
        })
    }

    /// The arguments that are matched by `_` are memory orders, and whether a failure may be
    /// spurious.
    fn atomic_call(&mut self, name: &str, arguments: &[ValueId], span: Span) -> Option<ValueId> {
        use AtomicOperation::*;
        let (value, used) = match (name, arguments) {
            ("__atomic_thread_fence" | "__atomic_signal_fence", [_])
            | ("__sync_synchronize", []) => (self.atomic_step(Fence, [], TypeId::VOID, span), 0),
            ("__atomic_always_lock_free" | "__atomic_is_lock_free", &[size, _]) => {
                let size = self.require_integer_constant(size, "the size of an atomic object")?;
                let is_lock_free = ValueKind::Integer(matches!(size, 1 | 2 | 4 | 8).into());
                (self.add_value(is_lock_free, TypeId::BOOL, span), 2)
            }
            ("__atomic_test_and_set" | "__atomic_clear", &[pointer, _]) => {
                let is_set = name.ends_with("set");
                let byte_pointer = self.program.types.pointer_to(TypeId::UNSIGNED_CHAR);
                let any_pointer = self.types().is_pointer(self.type_of(pointer));
                let pointer = if any_pointer {
                    self.convert(pointer, byte_pointer)
                } else {
                    pointer
                };
                let flag = self.atomic_object(pointer, true)?;
                let new = self.add_value(ValueKind::Integer(is_set.into()), TypeId::INT, span);
                match is_set {
                    true => {
                        let old = self.exchange(flag, new, span);
                        (self.convert(old, TypeId::BOOL), 1)
                    }
                    false => (self.store_in(flag, new, span), 1),
                }
            }
            (_, [pointer, rest @ ..]) => {
                let object = self.atomic_object(*pointer, !name.starts_with("__atomic_load"))?;
                let (value, used) = self.call_on_object(name, object, rest, span)?;
                (value, used + 1)
            }
            _ => return None,
        };
        // What is left can only matter by its side effects.
        let ty = self.type_of(value);
        Some(arguments[used..].iter().rev().fold(value, |value, &order| {
            match self.program.has_effects(order) {
                true => self.add_value(
                    ValueKind::Binary(BinaryOperator::Comma, order, value),
                    ty,
                    span,
                ),
                false => value,
            }
        }))
    }

    /// Also gives how many of the arguments it has used.
    fn call_on_object(
        &mut self,
        name: &str,
        object: PlaceId,
        arguments: &[ValueId],
        span: Span,
    ) -> Option<(ValueId, usize)> {
        use AtomicOperation::*;
        Some(match (name, arguments) {
            ("__atomic_load_n", [_]) => (self.read(Operand::Place(object)), 0),
            ("__atomic_load", &[result, _]) => {
                let (result, old) = (
                    self.atomic_operand(result, object)?,
                    self.read(Operand::Place(object)),
                );
                (self.store_in(result, old, span), 1)
            }
            ("__atomic_store_n", &[new, _]) => (self.store_in(object, new, span), 1),
            ("__atomic_store", &[new, _]) => {
                let new = self.value_behind(new, object)?;
                (self.store_in(object, new, span), 1)
            }
            ("__sync_lock_release", []) => {
                let zero = self.add_value(ValueKind::Integer(0), TypeId::INT, span);
                (self.store_in(object, zero, span), 0)
            }
            ("__atomic_exchange_n", &[new, _]) | ("__sync_lock_test_and_set", &[new]) => {
                (self.exchange(object, new, span), 1)
            }
            ("__atomic_exchange", &[new, result, _]) => {
                let (new, result) = (
                    self.value_behind(new, object)?,
                    self.atomic_operand(result, object)?,
                );
                let old = self.exchange(object, new, span);
                (self.store_in(result, old, span), 2)
            }
            (
                "__atomic_compare_exchange_n" | "__atomic_compare_exchange",
                &[expected, new, _, _, _],
            ) => {
                let expected = self.value_behind(expected, object)?;
                let new = if name.ends_with("_n") {
                    new
                } else {
                    self.value_behind(new, object)?
                };
                let operands = [
                    self.read(Operand::Place(object)),
                    expected,
                    self.fit(new, object),
                ];
                (
                    self.atomic_step(CompareExchange, operands, TypeId::BOOL, span),
                    2,
                )
            }
            ("__sync_val_compare_and_swap" | "__sync_bool_compare_and_swap", &[expected, new]) => {
                let yields_old = name.contains("_val_");
                let old = self.read(Operand::Place(object));
                let ty = if yields_old {
                    self.type_of(old)
                } else {
                    TypeId::BOOL
                };
                let operands = [old, self.fit(expected, object), self.fit(new, object)];
                (
                    self.atomic_step(CompareAndSwap { yields_old }, operands, ty, span),
                    2,
                )
            }
            (_, &[operand, ref order @ ..])
                if order.len() == usize::from(name.starts_with("__atomic")) =>
            {
                (self.modify(modification(name)?, object, operand, span)?, 1)
            }
            _ => return None,
        })
    }

    fn modify(
        &mut self,
        operation: AtomicOperation,
        object: PlaceId,
        operand: ValueId,
        span: Span,
    ) -> Option<ValueId> {
        let old = self.read(Operand::Place(object));
        let ty = self.type_of(old);
        let operand = match ty {
            _ if self.types().is_pointer(ty) => {
                self.coerce(operand, TypeId::LONG, Destination::Initializer(None))
            }
            _ if self.types().is_integer(ty) && ty != TypeId::BOOL => self.fit(operand, object),
            _ => return Some(self.fail(errors::atomic_arithmetic(&self.type_text(ty), span))),
        };
        Some(self.atomic_step(operation, [old, operand], ty, span))
    }

    fn exchange(&mut self, object: PlaceId, new: ValueId, span: Span) -> ValueId {
        let operands = [self.read(Operand::Place(object)), self.fit(new, object)];
        self.atomic_step(
            AtomicOperation::Exchange,
            operands,
            self.type_of(operands[0]),
            span,
        )
    }

    /// Yields nothing. The store is atomic if the place is.
    fn store_in(&mut self, place: PlaceId, new: ValueId, span: Span) -> ValueId {
        let new = self.fit(new, place);
        let store = self.add_value(ValueKind::Assign(place, new), self.type_of(new), span);
        self.convert(store, TypeId::VOID)
    }

    fn atomic_step<const N: usize>(
        &mut self,
        operation: AtomicOperation,
        operands: [ValueId; N],
        ty: TypeId,
        span: Span,
    ) -> ValueId {
        let operands = self.program.value_lists.add(operands);
        self.add_value(ValueKind::Atomic(operation, operands), ty, span)
    }

    fn fit(&mut self, value: ValueId, place: PlaceId) -> ValueId {
        let ty = self.program[place].ty.unqualified();
        self.coerce(value, ty, Destination::Initializer(None))
    }

    /// What the first argument points to.
    fn atomic_object(&mut self, pointer: ValueId, is_changed: bool) -> Option<PlaceId> {
        let (types, node) = (self.types(), self.program[pointer]);
        let pointee = types.pointee(node.ty).filter(|&ty| self.can_be_atomic(ty));
        let Some(ty) = pointee.filter(|&ty| !(is_changed && types.has_const_part(ty))) else {
            if !node.ty.is_error() {
                self.report(errors::not_an_atomic_object(&self.show(pointer)));
            }
            return None;
        };
        let ty = self.program.types.qualified(ty, Qualifiers::ATOMIC);
        Some(self.add_place(PlaceKind::Deref(pointer), ty, node.span))
    }

    /// The ordinary object, of the same type as the atomic one, that another argument points to.
    fn atomic_operand(&mut self, pointer: ValueId, object: PlaceId) -> Option<PlaceId> {
        let (ty, node) = (self.program[object].ty.unqualified(), self.program[pointer]);
        let types = self.types();
        if types
            .pointee(node.ty)
            .is_none_or(|it| types.size(it) != types.size(ty))
        {
            if !node.ty.is_error() {
                self.report(errors::atomic_operand(
                    &self.show(pointer),
                    &self.type_text(ty),
                ));
            }
            return None;
        }
        Some(self.add_place(PlaceKind::Deref(pointer), ty, node.span))
    }

    fn value_behind(&mut self, pointer: ValueId, object: PlaceId) -> Option<ValueId> {
        let place = self.atomic_operand(pointer, object)?;
        Some(self.read(Operand::Place(place)))
    }

    /// `_Atomic` applied to a type.
    pub(super) fn atomic_type(&mut self, ty: TypeId, span: Span) -> TypeId {
        match ty {
            _ if self.can_be_atomic(ty) => self.program.types.qualified(ty, Qualifiers::ATOMIC),
            TypeId::ERROR => ty,
            _ => self.fail_type(errors::atomic_type(&self.type_text(ty), span)),
        }
    }

    /// Whether the processor can read and write the type in one step.
    fn can_be_atomic(&self, ty: TypeId) -> bool {
        self.types().scalar(ty).is_some() && !self.types().is_wide(ty)
    }
}

/// The operation of a name such as `__atomic_fetch_add` or `__sync_xor_and_fetch`.
fn modification(name: &str) -> Option<AtomicOperation> {
    let (words, [before, after]) = match name.strip_prefix("__sync_") {
        Some(words) => (words, ["fetch_and_", "_and_fetch"]),
        None => (name.strip_prefix("__atomic_")?, ["fetch_", "_fetch"]),
    };
    let word = words.strip_prefix(before).or(words.strip_suffix(after))?;
    let operator = match word {
        "add" => BinaryOperator::Add,
        "sub" => BinaryOperator::Subtract,
        "and" | "nand" => BinaryOperator::BitAnd,
        "or" => BinaryOperator::BitOr,
        "xor" => BinaryOperator::BitXor,
        _ => return None,
    };
    Some(AtomicOperation::Modify {
        operator,
        complements: word == "nand",
        yields_old: words.starts_with(before),
    })
}
