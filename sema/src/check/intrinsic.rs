//! What the standard headers cannot say in C: `va_start`, `offsetof`, `INFINITY` and their kin.

use atomc_diagnostics::Span;
use atomc_parser::ast::{Designator, ExprId, List, Name, TypeNameId};

use super::{Checker, Destination};
use crate::errors;
use crate::scope::NameSpace;
use crate::show::Show;
use crate::tree::{BinaryOperator, ValueId, ValueKind};
use crate::types::{TypeId, TypeKind};

const PREFIX: &str = "__builtin_";

impl Checker<'_> {
    #[inline]
    pub(super) fn is_intrinsic(&self, name: Name) -> bool {
        let has_prefix = self
            .interner
            .spelling(name.symbol)
            .starts_with(PREFIX.as_bytes());
        let is_declared = || self.scopes.find(name.symbol, NameSpace::Ordinary).is_some();
        (has_prefix && !is_declared() || self.is_alloca(name)) && self.rules.has_library
    }

    pub(super) fn intrinsic(&mut self, name: Name, arguments: List<ExprId>, span: Span) -> ValueId {
        let (ast, word) = (
            self.ast,
            self.interner.name(name.symbol).trim_start_matches(PREFIX),
        );
        let (kind, ty) = match (word, &ast[arguments]) {
            ("inf" | "huge_val", []) => (ValueKind::Float(f64::INFINITY), TypeId::DOUBLE),
            ("inff" | "huge_valf", []) => (ValueKind::Float(f64::INFINITY), TypeId::FLOAT),
            ("nan", [_]) => (ValueKind::Float(f64::NAN), TypeId::DOUBLE),
            ("nanf", [_]) => (ValueKind::Float(f64::NAN), TypeId::FLOAT),
            ("infl" | "huge_vall", []) => return self.widened(f64::INFINITY, span),
            ("nanl", [_]) => return self.widened(f64::NAN, span),
            ("complex", &[real, imaginary]) => {
                let parts = [real, imaginary].map(|part| self.value(part));
                let [one, other] = parts.map(|part| self.type_of(part));
                let types = self.types();
                let ty = [one, other]
                    .into_iter()
                    .fold(TypeId::FLOAT_COMPLEX, |ty, part| {
                        types.common_arithmetic(ty, part)
                    });
                let (part, to) = (types.real_part(ty), Destination::Initializer(None));
                let [real, imaginary] = parts.map(|it| self.coerce(it, part, to));
                (
                    ValueKind::Binary(BinaryOperator::Complex, real, imaginary),
                    ty,
                )
            }
            ("va_start", [list, last @ ..]) if last.len() <= 1 => {
                if !self.function.is_variadic {
                    self.report(errors::va_start_without_dots(span));
                }
                for &last in last {
                    self.without_evaluating(|checker| checker.operand(last));
                }
                (ValueKind::VaStart(self.va_list(*list)), TypeId::VOID)
            }
            ("va_copy", &[to, from]) => (
                ValueKind::VaCopy {
                    to: self.va_list(to),
                    from: self.va_list(from),
                },
                TypeId::VOID,
            ),
            ("va_end", &[list]) => {
                let list = self.va_list(list);
                return self.convert(list, TypeId::VOID);
            }
            (_, arguments) => return self.gnu_builtin(name, word, arguments, span),
        };
        self.add_value(kind, ty, span)
    }

    fn widened(&mut self, number: f64, span: Span) -> ValueId {
        let double = self.add_value(ValueKind::Float(number), TypeId::DOUBLE, span);
        self.convert(double, TypeId::LONG_DOUBLE)
    }

    fn va_list(&mut self, id: ExprId) -> ValueId {
        let list = self.value(id);
        let ty = self.type_of(list);
        if ty.is_error() || self.types().pointee(ty) == Some(TypeId::VA_STATE) {
            return list;
        }
        self.fail(errors::not_a_va_list(&self.show(list)))
    }

    pub(super) fn va_arg(&mut self, list: ExprId, type_name: TypeNameId, span: Span) -> ValueId {
        let list = self.va_list(list);
        let (ty, lengths) = self.type_name(type_name);
        let (ty, written) = (ty.unqualified(), self.ast[type_name].span);
        if !self.require_sized(ty, written) {
            return self.error_value(span);
        }
        let passed = match self.types().array(ty) {
            Some((element, _)) => self.program.types.pointer_to(element),
            None => self.types().promoted_argument(ty),
        };
        if !self.types().compatible(passed, ty) {
            return self.fail(errors::va_arg_type(
                &self.type_text(ty),
                &self.type_text(passed),
                written,
            ));
        }

        let value = self.add_value(ValueKind::VaArg(list), ty, span);
        self.after_lengths(lengths, value)
    }

    pub(super) fn offset_of(
        &mut self,
        type_name: TypeNameId,
        path: List<Designator>,
        span: Span,
    ) -> ValueId {
        let ((ty, _), ast) = (self.type_name(type_name), self.ast);
        match ast[path].iter().try_fold((ty, 0), |(ty, offset), &step| {
            self.offset_step(ty, offset, step, span)
        }) {
            Some((_, offset)) => {
                self.add_value(ValueKind::Integer(offset), TypeId::UNSIGNED_LONG, span)
            }
            None => self.error_value(span),
        }
    }

    fn offset_step(
        &mut self,
        ty: TypeId,
        offset: i64,
        step: Designator,
        span: Span,
    ) -> Option<(TypeId, i64)> {
        match (step, self.types().kind(ty)) {
            (_, TypeKind::Error) => None,
            (Designator::Field(name), TypeKind::Record(record)) => {
                let path = self
                    .require_complete(ty, span)
                    .then(|| self.field_path(record, name))??;
                let field = self.types()[*path.last()?];
                if field.bits.is_some() {
                    self.report(errors::address_of_bit_field(name.span));
                }
                let inner: u64 = path.iter().map(|&field| self.types()[field].offset).sum();
                Some((field.ty, offset.wrapping_add(inner as i64)))
            }
            (Designator::Index(index), TypeKind::Array { element, .. }) => {
                let index = self.integer_constant(index, "an index in `offsetof`")? as i64;
                let size = self.types().size(element).unwrap_or(0) as i64;
                Some((element, offset.wrapping_add(index.wrapping_mul(size))))
            }
            _ => {
                self.wrong_designator(step, ty);
                None
            }
        }
    }
}
