//! `sizeof` and `_Alignof` (C11 6.5.3.4).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, TypeNameId, TypeOrExpr};

use super::{Checker, Operand};
use crate::errors;
use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    pub(super) fn size_of_expression(&mut self, id: ExprId, span: Span) -> ValueId {
        let errors_before = self.diagnostics.error_count();
        let operand = self.without_evaluating(|checker| checker.operand(id));
        let ty = self.operand_type(operand);

        if let Operand::Place(place) = operand {
            if self.program.bit_field(place).is_some() {
                return self.fail(errors::size_of_bit_field(span));
            }

            // The operand does run if it has a variable length (C11 6.5.3.4).
            let runs = self.unevaluated == 0 && self.types().is_variable_length(ty);
            if runs
                && self.program.place_has_effects(place)
                && errors_before == self.diagnostics.error_count()
            {
                let operand = self.operand(id);
                let effects = vec![self.read(operand)];
                let size = self.size(self.operand_type(operand), span);
                return self.after_lengths(effects, size);
            }
        }
        self.size(ty, span)
    }

    pub(super) fn size_of_type(&mut self, type_name: TypeNameId, span: Span) -> ValueId {
        let (ty, lengths) = self.type_name(type_name);
        let size = self.size(ty, span);
        if self.types().is_variable_length(ty) {
            self.after_lengths(lengths, size)
        } else {
            size
        }
    }

    fn size(&mut self, ty: TypeId, span: Span) -> ValueId {
        if !self.require_sized(ty, span) {
            return self.error_value(span);
        }
        let kind = self.types().size(ty).map_or(ValueKind::SizeOf(ty), |size| {
            ValueKind::Integer(size as i64)
        });
        self.add_value(kind, TypeId::UNSIGNED_LONG, span)
    }

    pub(super) fn require_sized(&mut self, ty: TypeId, span: Span) -> bool {
        if ty.is_void() || self.types().signature(ty).is_some() {
            self.report(errors::no_size(&self.noun(ty), span));
            return false;
        }
        !ty.is_error() && self.require_complete(ty, span)
    }

    pub(super) fn align_of(&mut self, operand: TypeOrExpr, span: Span) -> ValueId {
        match self.alignment_of(operand, span) {
            Some(align) => self.add_value(
                ValueKind::Integer(align.into()),
                TypeId::UNSIGNED_LONG,
                span,
            ),
            None => self.error_value(span),
        }
    }

    pub(super) fn alignment_of(&mut self, operand: TypeOrExpr, span: Span) -> Option<u32> {
        let (ty, align) = match operand {
            TypeOrExpr::Type(id) => {
                let ((ty, _), written) = (self.type_name(id), &self.ast[id]);
                (
                    ty,
                    self.alignment(&written.specifiers, &written.declarator, ty),
                )
            }
            TypeOrExpr::Expr(id) => {
                let operand = self.without_evaluating(|checker| checker.operand(id));
                let ty = self.operand_type(operand);
                let declared = match operand {
                    Operand::Place(place) => self.declared_alignment(place),
                    _ => None,
                };
                (ty, declared.unwrap_or(self.types().align(ty)))
            }
        };
        self.require_sized(ty, span).then_some(align)
    }

    fn declared_alignment(&self, place: PlaceId) -> Option<u32> {
        match self.program[place].kind {
            PlaceKind::Local(id) => Some(self.program[id].align),
            PlaceKind::Global(id) => Some(self.program[id].align),
            PlaceKind::Member { field, .. } => Some(self.types()[field].align),
            _ => None,
        }
    }

    pub(super) fn without_evaluating<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.unevaluated += 1;
        let result = check(self);
        self.unevaluated -= 1;
        result
    }
}
