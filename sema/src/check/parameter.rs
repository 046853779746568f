//! Parameters, whose types are not quite what is written (C11 6.7.6.3).

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ArraySize, Derivation, List, Parameter, StorageClass};

use super::Checker;
use super::specifier::Subject;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::tree::ValueKind;
use crate::types::{TypeId, TypeKind};

impl Checker<'_> {
    /// Declares the parameters in the innermost scope, and returns the types that callers see.
    pub(super) fn parameters(&mut self, parameters: List<Parameter>) -> Box<[TypeId]> {
        let ast = self.ast;
        if matches!(&ast[parameters], [only] if self.is_named_void(only)) {
            return Box::default();
        }
        let declare = |parameter: &Parameter| {
            let ty = self.parameter_type(parameter);
            if !self.is_in_prototype {
                self.define_parameter(parameter, ty);
            } else if let Some(name) = parameter.declarator.name {
                self.define(name, Entity::Parameter(ty));
            }
            ty.unqualified()
        };
        ast[parameters].iter().map(declare).collect()
    }

    /// `(V)` means `(void)` after `typedef void V;`. The parser knows only the keyword.
    fn is_named_void(&mut self, parameter: &Parameter) -> bool {
        let (specifiers, declarator) = (&parameter.specifiers, &parameter.declarator);
        let ast::BaseType::Typedef(name) = specifiers.base else {
            return false;
        };
        // `base_type` records the use of the name, so it is called only for the right type.
        let meaning = self.scopes.find(name.symbol, NameSpace::Ordinary);
        meaning.is_some_and(|it| it.entity == Entity::Typedef(TypeId::VOID))
            && declarator.name.is_none()
            && declarator.derivations.is_empty()
            && specifiers.storage.is_none()
            && self.base_type(specifiers) == TypeId::VOID
    }

    /// An array or a function is passed as its address, so such a parameter is a pointer.
    fn parameter_type(&mut self, parameter: &Parameter) -> TypeId {
        let specifiers = &parameter.specifiers;
        self.refuse_specifiers(specifiers, Subject::Parameter);
        if let Some(storage) = specifiers
            .storage
            .filter(|&it| it != StorageClass::Register)
        {
            self.report(errors::storage_class_here(
                storage,
                "a parameter",
                specifiers.span,
            ));
        }
        let base = self.base_type(specifiers);
        let (ty, qualifiers) = match self.ast[parameter.declarator.derivations] {
            [
                Derivation::Array {
                    size,
                    qualifiers,
                    span,
                    ..
                },
                ref inner @ ..,
            ] if !parameter.declarator.damaged => {
                let element = self.derive_all(base, inner);
                (self.dropped_dimension(element, size, span), qualifiers)
            }
            _ => (
                self.declared_type(base, &parameter.declarator),
                ast::Qualifiers::default(),
            ),
        };
        let ty = match self.types().kind(ty) {
            TypeKind::Array { element, .. } => self.program.types.pointer_to(element),
            TypeKind::Function(_) => self.program.types.pointer_to(ty),
            TypeKind::Void => self.fail_type(errors::void_object("a parameter", parameter.span)),
            _ => ty,
        };
        self.qualify(ty, qualifiers, parameter.span)
    }

    /// Checks a parameter's first dimension, whose length nobody needs unless it has effects.
    fn dropped_dimension(&mut self, element: TypeId, size: ArraySize, span: Span) -> TypeId {
        let count = self.lengths.len();
        let array = self.array_type(element, size, span);
        if let Some(&length) = self.lengths.get(count)
            && let ValueKind::Assign(_, value) = self.program[length].kind
            && !self.program.has_effects(value)
        {
            self.lengths.truncate(count);
        }
        array
    }

    fn define_parameter(&mut self, parameter: &Parameter, ty: TypeId) {
        let name = parameter.declarator.name;
        let span = name.map_or(parameter.span, |name| name.span);
        if name.is_none() && !self.function.is_damaged {
            self.unnamed_parameter(span);
        }
        let ty = if self.require_complete(ty, span) {
            self.limit_size(ty, span)
        } else {
            TypeId::ERROR
        };
        let id = self.add_local(name.map(|name| name.symbol), span, ty);
        // A parameter outlives every block.
        self.function.locals.pop();
        self.function.parameters.push(id);

        let local = &mut self.program.locals[id];
        local.is_parameter = true;
        local.is_register = parameter.specifiers.storage == Some(StorageClass::Register);
        local.is_array_parameter = matches!(
            self.ast[parameter.declarator.derivations],
            [Derivation::Array { .. }, ..]
        );
        if let Some(name) = name {
            self.define(name, Entity::Local(id));
        }
    }
}
