//! What the words before a declarator say: the base type and its qualifiers.

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, Attribute, BaseType, Specifiers, StorageClass, TypeOrExpr};

use super::Checker;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::types::{Qualifiers, TypeId};

/// What some specifiers describe, which decides those that may be among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Function,
    /// A variable or a field that has an address.
    Object,
    Parameter,
    Other,
}

impl Checker<'_> {
    pub(super) fn base_type(&mut self, specifiers: &Specifiers) -> TypeId {
        let ty = match specifiers.base {
            BaseType::Error => TypeId::ERROR,
            BaseType::Void => TypeId::VOID,
            BaseType::Bool => TypeId::BOOL,
            BaseType::Char => TypeId::CHAR,
            BaseType::SignedChar => TypeId::SIGNED_CHAR,
            BaseType::UnsignedChar => TypeId::UNSIGNED_CHAR,
            BaseType::Short => TypeId::SHORT,
            BaseType::UnsignedShort => TypeId::UNSIGNED_SHORT,
            BaseType::Int => TypeId::INT,
            BaseType::UnsignedInt => TypeId::UNSIGNED_INT,
            BaseType::Long => TypeId::LONG,
            BaseType::UnsignedLong => TypeId::UNSIGNED_LONG,
            BaseType::LongLong => TypeId::LONG_LONG,
            BaseType::UnsignedLongLong => TypeId::UNSIGNED_LONG_LONG,
            BaseType::Float => TypeId::FLOAT,
            BaseType::Double => TypeId::DOUBLE,
            BaseType::LongDouble => TypeId::LONG_DOUBLE,
            BaseType::FloatComplex => TypeId::FLOAT_COMPLEX,
            BaseType::DoubleComplex => TypeId::DOUBLE_COMPLEX,
            BaseType::LongDoubleComplex => TypeId::LONG_DOUBLE_COMPLEX,
            BaseType::VaList => TypeId::VA_LIST,
            BaseType::Record(id) => self.record_type(id),
            BaseType::Enum(id) => self.enum_type(id),
            BaseType::Atomic(id) => {
                let (ty, _) = self.type_name(id);
                self.atomic_type(ty, specifiers.span)
            }
            BaseType::Typedef(name) => self.typedef_type(name),
            BaseType::Typeof(operand, false) => self.type_or_expr(operand),
            BaseType::Typeof(operand, true) => {
                let ty = self.type_or_expr(operand);
                self.program.types.without_qualifiers(ty)
            }
            BaseType::Auto => self.fail_type(errors::needs_initial_value("auto", specifiers.span)),
        };
        self.qualify(ty, specifiers.qualifiers, specifiers.span)
    }

    pub(super) fn type_or_expr(&mut self, operand: TypeOrExpr) -> TypeId {
        match operand {
            TypeOrExpr::Type(type_name) => {
                let (ty, lengths) = self.type_name(type_name);
                self.lengths.extend(lengths);
                ty
            }
            TypeOrExpr::Expr(value) => {
                let operand = self.without_evaluating(|checker| checker.operand(value));
                self.operand_type(operand)
            }
        }
    }

    fn typedef_type(&mut self, name: ast::Name) -> TypeId {
        let Some(&binding) = self.scopes.find(name.symbol, NameSpace::Ordinary) else {
            return self.unknown_type(name);
        };
        self.annotations.add_use(name.span, binding);
        match binding.entity {
            Entity::Typedef(ty) => ty,
            Entity::Error => TypeId::ERROR,
            _ => self.unknown_type(name),
        }
    }

    /// The parser knows the typedef names too, so this follows only from an earlier mistake.
    fn unknown_type(&mut self, name: ast::Name) -> TypeId {
        if self.diagnostics.has_errors() {
            return TypeId::ERROR;
        }
        self.fail_type(errors::unknown_name(
            &self.name(name.symbol),
            name.span,
            false,
        ))
    }

    pub(super) fn qualify(&mut self, ty: TypeId, written: ast::Qualifiers, span: Span) -> TypeId {
        if written == ast::Qualifiers::default() {
            return ty;
        }
        let types = self.types();
        let points_to_object = types
            .pointee(types.innermost_element(ty))
            .is_some_and(|it| types.signature(it).is_none());
        if written.is_restrict && !points_to_object && !ty.is_error() {
            self.report(errors::misplaced(
                "`restrict`",
                "on a pointer to an object",
                span,
            ));
        }
        let pick = |is_written, qualifier| {
            if is_written {
                qualifier
            } else {
                Qualifiers::NONE
            }
        };
        let qualifiers = pick(written.is_const, Qualifiers::CONST)
            | pick(written.is_volatile, Qualifiers::VOLATILE)
            | pick(written.is_restrict, Qualifiers::RESTRICT);
        let ty = if written.is_atomic {
            self.atomic_type(ty, span)
        } else {
            ty
        };
        self.program.types.qualified(ty, qualifiers)
    }

    /// Reports `inline`, `_Noreturn`, `_Thread_local` and `_Alignas` where they mean nothing.
    pub(super) fn refuse_specifiers(&mut self, specifiers: &Specifiers, subject: Subject) {
        if (specifiers.is_inline || specifiers.is_noreturn) && subject != Subject::Function {
            let word = if specifiers.is_inline {
                "`inline`"
            } else {
                "`_Noreturn`"
            };
            self.report(errors::misplaced(word, "on a function", specifiers.span));
        }
        let lasts = self.scopes.is_file_scope()
            || matches!(
                specifiers.storage,
                Some(StorageClass::Static | StorageClass::Extern)
            );
        if specifiers.is_thread_local && !(lasts && subject == Subject::Object) {
            self.report(errors::misplaced(
                "`_Thread_local`",
                "on a global or `static` variable",
                specifiers.span,
            ));
        }
        if specifiers.is_constexpr && subject == Subject::Parameter {
            self.report(errors::needs_initial_value("constexpr", specifiers.span));
        }
        let mut attributes = self.ast[specifiers.attributes].iter();
        if attributes.any(|it| matches!(it, Attribute::Alignas(_))) && subject != Subject::Object {
            self.report(errors::misplaced(
                "`_Alignas`",
                "on a variable or a field",
                specifiers.span,
            ));
        }
    }
}
