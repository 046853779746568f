//! Expressions: which rule applies to which syntax, and how a place becomes a value.
//!
//! `x` means a place on the left of `=` and its contents on the right. So a check first yields
//! an [`Operand`], and the context decides: most read it ([`Checker::value`]), while `&`, `=`,
//! `sizeof`, `.` and `[]` want the place itself (C11 6.3.2.1).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ExprKind, Name, UnaryOperator};

use super::{Checker, Operand};
use crate::annotations::Meaning;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind, ValueId, ValueKind};
use crate::types::{TypeId, TypeKind};

impl Checker<'_> {
    pub(super) fn operand(&mut self, id: ExprId) -> Operand {
        let operand = self.apply_rule(id);
        self.annotate(id, operand);
        operand
    }

    /// Keeps the result beside the syntax tree, for the warnings.
    #[inline]
    pub(super) fn annotate(&mut self, id: ExprId, operand: Operand) {
        let is_evaluated = self.unevaluated == 0;
        self.annotations.expressions[id] = Some(Meaning {
            operand,
            is_evaluated,
        });
    }

    fn apply_rule(&mut self, id: ExprId) -> Operand {
        let span = self.ast[id].span;
        Operand::Value(match self.ast[id].kind {
            ExprKind::Name(symbol) => return self.resolve(Name { symbol, span }, false),
            ExprKind::Paren(inner) => return self.operand(inner),
            ExprKind::String(symbol) => return self.string_literal(symbol, span),
            ExprKind::Index { base, index } => return self.element(base, index, span),
            ExprKind::Member { base, selector } => return self.member(base, selector, span),
            ExprKind::CompoundLiteral {
                type_name,
                initializer,
            } => return self.compound_literal(type_name, initializer, span),
            ExprKind::Generic {
                controlling,
                associations,
            } => return self.generic(controlling, associations, span),
            ExprKind::Unary {
                operator: UnaryOperator::Dereference,
                operand,
                ..
            } => return self.dereference(operand, span),
            ExprKind::Error => self.error_value(span),
            ExprKind::Integer(symbol) => self.integer_literal(symbol, span),
            ExprKind::Real(symbol) => self.real_literal(symbol, span),
            ExprKind::Character(symbol) => self.character_literal(symbol, span),
            ExprKind::Bool(truth) => {
                self.add_value(ValueKind::Integer(truth.into()), TypeId::BOOL, span)
            }
            ExprKind::Nullptr => self.add_value(ValueKind::Integer(0), TypeId::VOID_POINTER, span),
            ExprKind::Unary {
                operator, operand, ..
            } => self.unary(id, operator, operand),
            ExprKind::Binary { .. } => self.binary_chain(id),
            ExprKind::Assign {
                operator,
                target,
                value,
                ..
            } => match operator {
                None => self.assignment(id, target, value),
                Some(operator) => self.compound_assignment(id, operator, target, value),
            },
            ExprKind::Conditional {
                condition,
                then,
                otherwise,
            } => self.conditional(condition, then, otherwise, span),
            ExprKind::OrElse { first, otherwise } => self.or_else(first, otherwise, span),
            ExprKind::Statements(block) => self.statement_expression(block, span),
            ExprKind::Cast { type_name, operand } => self.cast(type_name, operand, span),
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, span),
            ExprKind::LabelAddress(label) => self.label_address(label, span),
            ExprKind::SizeofExpr(operand) => self.size_of_expression(operand, span),
            ExprKind::SizeofType(type_name) => self.size_of_type(type_name, span),
            ExprKind::Alignof(operand) => self.align_of(operand, span),
            ExprKind::SameTypes(one, other) => self.same_types(one, other, span),
            ExprKind::VaArg { list, type_name } => self.va_arg(list, type_name, span),
            ExprKind::Offsetof { type_name, path } => self.offset_of(type_name, path, span),
        })
    }

    /// An expression whose value may be dropped, and so may be `void`.
    #[inline]
    pub(super) fn value_or_void(&mut self, id: ExprId) -> ValueId {
        let operand = self.apply_rule(id);
        let value = self.read(operand);
        self.annotate(id, Operand::Value(value));
        value
    }

    /// An expression whose value is needed.
    #[inline]
    pub(super) fn value(&mut self, id: ExprId) -> ValueId {
        let value = self.value_or_void(id);
        self.require_value(value)
    }

    #[inline]
    pub(super) fn require_value(&mut self, value: ValueId) -> ValueId {
        match self.type_of(value) {
            TypeId::VOID => self.void_used(value),
            _ => value,
        }
    }

    /// Loads a place; an array and a function stand for their addresses instead.
    #[inline]
    pub(super) fn read(&mut self, operand: Operand) -> ValueId {
        match operand {
            Operand::Value(value) => value,
            Operand::Place(place) => self.load(place),
            Operand::Function(address) if self.rules.has_pointers => address,
            Operand::Function(address) => self.fail(errors::function_not_called(
                &self.show(address),
                self.origin_of(address),
            )),
        }
    }

    #[inline]
    fn load(&mut self, place: PlaceId) -> ValueId {
        let node = self.program[place];
        // Nearly every load is of a scalar local, and needs none of the cases below.
        if matches!(node.kind, PlaceKind::Local(_)) && self.types().scalar(node.ty).is_some() {
            return self.add_value(ValueKind::Load(place), node.ty.unqualified(), node.span);
        }
        self.load_other(place)
    }

    fn load_other(&mut self, place: PlaceId) -> ValueId {
        let node = self.program[place];
        let ty = node.ty.unqualified();
        match (self.types().kind(ty), node.kind) {
            (TypeKind::Error, _) => return self.error_value(node.span),
            (TypeKind::Array { element, .. }, _) => {
                let pointer = self.program.types.pointer_to(element);
                return self.expose(place, ValueKind::Decay(place), pointer, node.span);
            }
            (TypeKind::Void, PlaceKind::Deref(pointer)) => {
                return self.convert(pointer, TypeId::VOID);
            }
            _ if !self.require_complete(ty, node.span) => return self.error_value(node.span),
            _ if let Some(constant) = self.constant_at(place) => return constant,
            _ => {}
        }
        let value = self.add_value(ValueKind::Load(place), ty, node.span);
        self.promote_bit_field(place, value)
    }

    pub(super) fn operand_type(&self, operand: Operand) -> TypeId {
        match operand {
            Operand::Place(place) => self.program[place].ty,
            Operand::Value(value) => self.type_of(value),
            Operand::Function(address) => self
                .types()
                .pointee(self.type_of(address))
                .unwrap_or(TypeId::ERROR),
        }
    }

    #[inline]
    pub(super) fn resolve(&mut self, name: Name, is_called: bool) -> Operand {
        let Some(&binding) = self.scopes.find(name.symbol, NameSpace::Ordinary) else {
            return self.undeclared(name, is_called);
        };
        self.annotations.add_use(name.span, binding);
        match binding.entity {
            Entity::Local(local) => {
                self.program.locals[local].is_used = true;
                self.named_place(PlaceKind::Local(local), self.program[local].ty, name.span)
            }
            Entity::Global(global) => self.use_global(global, name.span),
            Entity::Function(function) => self.use_function(function, name.span),
            Entity::Enumerator(value, ty) => {
                Operand::Value(self.add_value(ValueKind::Integer(value), ty, name.span))
            }
            Entity::Parameter(ty) => {
                // Only a later parameter's length can name it, and that is never evaluated.
                let nowhere = self.add_value(ValueKind::Error, TypeId::VOID_POINTER, name.span);
                self.named_place(PlaceKind::Deref(nowhere), ty, name.span)
            }
            Entity::Typedef(ty) | Entity::Tag(ty) => {
                self.type_as_value(name.symbol, ty, name.span, binding.span)
            }
            Entity::Error => Operand::Value(self.error_value(name.span)),
        }
    }

    #[inline]
    pub(super) fn named_place(&mut self, kind: PlaceKind, ty: TypeId, span: Span) -> Operand {
        if ty.is_error() {
            return Operand::Value(self.error_value(span));
        }
        Operand::Place(self.add_place(kind, ty, span))
    }
}
