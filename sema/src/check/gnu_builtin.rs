//! The built-in functions of gcc that depend on types, or on the function that calls them.
//!
//! All the others, and the helpers of these, are written in C, in `lexer/include/__builtins.h`.

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, Name, TypeNameId};

use super::{Checker, Destination, Operand};
use crate::constant::fold;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::tree::{BinaryOperator, Initializer, PlaceKind, StatementKind, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    /// `word` is the name without its `__builtin_`.
    pub(super) fn gnu_builtin(
        &mut self,
        name: Name,
        word: &str,
        arguments: &[ExprId],
        span: Span,
    ) -> ValueId {
        let value = match (word, arguments) {
            ("expect", &[value, _]) | ("expect_with_probability", &[value, _, _]) => {
                let value = self.value(value);
                Some(self.coerce(value, TypeId::LONG, Destination::Initializer(None)))
            }
            ("constant_p", &[value]) => {
                let value = self.without_evaluating(|checker| checker.value(value));
                let is_constant = fold::truth(&self.program[value]).is_some()
                    || self.program.is_string_literal(value);
                Some(self.constant(is_constant.into(), span))
            }
            ("choose_expr", &[condition, then, otherwise]) => {
                let holds = self.integer_constant(condition, "this condition") != Some(0);
                let (chosen, other) = if holds {
                    (then, otherwise)
                } else {
                    (otherwise, then)
                };
                self.without_evaluating(|checker| checker.operand(other));
                Some(self.value_or_void(chosen))
            }
            ("alloca", &[size]) if self.function.is_open => self.alloca(size, span),
            (_, &[left, right, result]) => self.overflow(word, [left, right], result, span),
            _ => None,
        };
        value.unwrap_or_else(|| {
            self.fail(errors::unknown_intrinsic(
                &self.name(name.symbol),
                name.span,
            ))
        })
    }

    /// Like gcc, it leaves out the outermost qualifiers.
    pub(super) fn same_types(&mut self, one: TypeNameId, other: TypeNameId, span: Span) -> ValueId {
        let [one, other] = [one, other].map(|it| self.type_name(it).0.unqualified());
        self.constant(self.types().compatible(one, other).into(), span)
    }

    /// Whether this is the C library's `alloca`, which only a compiler can provide.
    pub(super) fn is_alloca(&self, name: Name) -> bool {
        self.interner.spelling(name.symbol) == b"alloca"
            && match self.scopes.find(name.symbol, NameSpace::Ordinary) {
                Some(binding) => {
                    matches!(binding.entity, Entity::Function(id) if self.program[id].body.is_none())
                }
                None => true,
            }
    }

    /// `add_overflow` and its like. In `saddl_overflow` the operands have the result's type.
    fn overflow(
        &mut self,
        word: &str,
        operands: [ExprId; 2],
        result: ExprId,
        span: Span,
    ) -> Option<ValueId> {
        let word = word.strip_suffix("_overflow")?;
        let signs = [("add", b'+'), ("sub", b'-'), ("mul", b'*')];
        let (plain, sign) = signs.into_iter().find(|it| word.contains(it.0))?;
        let operands = operands.map(|it| self.value(it));
        let result = self.value(result);
        let ty = self.types().pointee(self.type_of(result)).filter(|&it| {
            self.types().is_integer(it) && it != TypeId::BOOL && !self.types().has_const_part(it)
        });
        let Some(ty) = ty else {
            return Some(self.wrong_builtin_argument(result, "the address of an integer"));
        };
        let mut arguments = vec![self.constant(sign.into(), span)];
        for mut operand in operands {
            if word != plain {
                operand = self.coerce(operand, ty, Destination::Initializer(None));
            }
            if !self.types().is_integer(self.type_of(operand)) {
                return Some(self.wrong_builtin_argument(operand, "an integer"));
            }
            let has_sign = self.types().is_signed(self.type_of(operand));
            arguments.extend([operand, self.constant(has_sign.into(), span)]);
        }
        let facts = [
            self.types().size(ty)? as i64,
            self.types().is_signed(ty).into(),
        ];
        arguments.push(result);
        arguments.extend(facts.map(|it| self.constant(it, span)));
        self.call_helper("__builtin_overflow", &arguments, span)
    }

    /// `alloca(n)` is `(blocks = push_block(blocks, malloc(n)), blocks[1])`.
    fn alloca(&mut self, size: ExprId, span: Span) -> Option<ValueId> {
        let size = self.value(size);
        let size = self.coerce(size, TypeId::UNSIGNED_LONG, Destination::Initializer(None));
        let ty = self.program.types.pointer_to(TypeId::VOID_POINTER);
        let blocks = self.function.alloca_blocks.unwrap_or_else(|| {
            let local = self.add_local(None, span, ty);
            // It outlives every block.
            self.function.locals.pop();
            *self.function.alloca_blocks.insert(local)
        });
        let (old, place) = (
            self.load_local(blocks, span),
            self.local_place(blocks, span),
        );
        let block = self.call_helper("__builtin_malloc", &[size], span)?;
        let new = self.call_helper("__builtin_push_block", &[old, block], span)?;
        let push = self.add_value(ValueKind::Assign(place, new), ty, span);
        let index = self.add_value(ValueKind::Integer(1), TypeId::LONG, span);
        let pointer = self.load_local(blocks, span);
        let block = self.add_place(
            PlaceKind::PointerElement { pointer, index },
            TypeId::VOID_POINTER,
            span,
        );
        let block = self.read(Operand::Place(block));
        let kind = ValueKind::Binary(BinaryOperator::Comma, push, block);
        Some(self.add_value(kind, TypeId::VOID_POINTER, span))
    }

    /// If the function has called `alloca`, makes it start with no blocks, and gives the call
    /// that frees them.
    pub(super) fn finish_alloca(&mut self, end: Span) -> Option<ValueId> {
        let local = self.function.alloca_blocks.take()?;
        let initializer = Some(Initializer {
            zero_first: true,
            stores: self.program.stores.add([]),
        });
        self.emit(
            StatementKind::Declare { local, initializer },
            self.function.span,
        );
        self.function.statements.rotate_right(1);
        let blocks = self.load_local(local, end);
        self.call_helper("__builtin_free_blocks", &[blocks], end)
    }

    fn constant(&mut self, number: i64, span: Span) -> ValueId {
        self.add_value(ValueKind::Integer(number), TypeId::INT, span)
    }

    fn call_helper(&mut self, name: &str, arguments: &[ValueId], span: Span) -> Option<ValueId> {
        let binding = self
            .scopes
            .find(self.interner.get(name)?, NameSpace::Ordinary)?;
        let Entity::Function(id) = binding.entity else {
            return None;
        };
        let signature = self.types().signature(self.program[id].ty)?.clone();
        let callee = self.use_function(id, span);
        let callee = self.read(callee);
        let pairs = arguments.iter().zip(signature.parameters);
        let arguments: Vec<_> = pairs.map(|(&it, ty)| self.convert(it, ty)).collect();
        let arguments = self.program.value_lists.add(arguments);
        let kind = ValueKind::Call { callee, arguments };
        Some(self.add_value(kind, signature.result, span))
    }

    fn wrong_builtin_argument(&mut self, value: ValueId, wanted: &str) -> ValueId {
        match self.type_of(value).is_error() {
            true => value,
            false => self.fail(errors::builtin_argument(wanted, &self.show(value))),
        }
    }
}
