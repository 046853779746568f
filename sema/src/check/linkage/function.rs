//! The declarations of a function, and the calls that were made before its parameters were known.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{self, Declarator, Derivation, List, Name, Specifiers, StorageClass};

use super::Declarations;
use crate::check::declaration::Declared;
use crate::check::{Checker, Operand};
use crate::errors;
use crate::scope::Entity;
use crate::show::Show;
use crate::tree::{Function, FunctionId, Inlining, Linkage, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    pub(in crate::check) fn function_declaration(&mut self, declared: &Declared) {
        let function = self.declare_function(
            declared.name,
            declared.ty,
            declared.specifiers,
            &declared.written.declarator,
            false,
        );
        if let (Some(function), Some(label)) = (function, declared.written.link_name) {
            self.program.functions[function].asm_label = self.string_text(label).map(Into::into);
        }
    }

    /// Returns `None` if the declaration clashes with an earlier one.
    pub(in crate::check) fn declare_function(
        &mut self,
        name: Name,
        ty: TypeId,
        specifiers: &Specifiers,
        declarator: &Declarator,
        is_definition: bool,
    ) -> Option<FunctionId> {
        let linkage = self.function_linkage(name, specifiers);
        let id = match self.earlier_declaration(name, ty, linkage, is_definition) {
            Ok(Some(Entity::Function(id))) => id,
            Ok(_) => self
                .take_over_builtin(name, ty, linkage)
                .unwrap_or_else(|| self.add_function(name, ty, linkage)),
            Err(()) => return None,
        };
        self.linked
            .entities
            .insert(name.symbol, Entity::Function(id));
        let function = &mut self.program.functions[id];
        function.ty = self.program.types.composite(ty, function.ty);
        function.is_noreturn |= specifiers.is_noreturn;
        if specifiers.is_inline {
            function.ask_for(Inlining::Asked);
        }
        if self.scopes.is_file_scope() {
            self.linked.declarations(id).is_only_inline &=
                specifiers.is_inline && specifiers.storage.is_none();
        }
        let has_prototype = match self.ast[declarator.derivations].first() {
            Some(&Derivation::Function { is_prototype, .. }) => is_prototype,
            _ => true,
        };
        self.linked.declarations(id).has_prototype |= has_prototype;
        self.apply_function_attributes(id, specifiers, declarator);
        self.bind(name, Entity::Function(id));
        if let Some(parameters) = self.ast.parameters_of(declarator)
            && (is_definition || self.linked.parameters(id).is_empty())
        {
            self.linked.declarations(id).parameters = parameters;
        }
        Some(id)
    }

    /// The function of this name that the file has declared, even if in another block.
    pub(in crate::check) fn linked_function(&self, name: Symbol) -> Option<FunctionId> {
        match self.linked.entities.get(&name)? {
            Entity::Function(id) => Some(*id),
            _ => None,
        }
    }

    pub(in crate::check) fn add_linked_function(&mut self, name: Name, ty: TypeId) -> FunctionId {
        let id = self.add_function(name, ty, Linkage::External);
        self.linked.declarations(id).is_only_inline = false;
        self.linked
            .entities
            .insert(name.symbol, Entity::Function(id));
        id
    }

    fn function_linkage(&mut self, name: Name, specifiers: &Specifiers) -> Linkage {
        let is_file_scope = self.scopes.is_file_scope();
        match specifiers.storage {
            Some(StorageClass::Static) if is_file_scope => return Linkage::Internal,
            None | Some(StorageClass::Extern) => {}
            Some(storage) => {
                let what = if is_file_scope {
                    "a function"
                } else {
                    "a function declared in a block"
                };
                self.report(errors::storage_class_here(storage, what, specifiers.span));
            }
        }
        self.inherited_linkage(name.symbol)
    }

    pub(super) fn add_function(&mut self, name: Name, ty: TypeId, linkage: Linkage) -> FunctionId {
        self.linked.functions.push(Declarations {
            parameters: List::EMPTY,
            has_prototype: false,
            is_only_inline: true,
            has_failed_definition: false,
        });
        self.program.functions.push(Function {
            name: name.symbol,
            span: name.span,
            ty,
            linkage,
            asm_label: None,
            is_noreturn: false,
            is_weak: false,
            constructor: None,
            destructor: None,
            inlining: Inlining::Unasked,
            builtin: None,
            first_use: None,
            body: None,
        })
    }

    pub(in crate::check) fn remember_unchecked_call(
        &mut self,
        callee: ValueId,
        arguments: &[ValueId],
        span: Span,
    ) {
        if let Some(function) = self.program.named_function(callee) {
            let types = arguments
                .iter()
                .map(|&argument| self.type_of(argument))
                .collect();
            self.linked.unchecked_calls.push((function, types, span));
        }
    }

    pub(super) fn finish_function(&mut self, id: FunctionId) {
        let declarations = self.linked.declarations(id);
        let function = &mut self.program.functions[id];
        if declarations.has_failed_definition {
            function.first_use = None;
        }
        if declarations.is_only_inline && function.body.is_some() {
            function.linkage = Linkage::Internal;
        }
        if let (Linkage::Internal, None, Some(call)) =
            (function.linkage, &function.body, function.first_use)
            && !self.ast.damaged
        {
            let (name, declared) = (function.name, function.span);
            self.report(errors::undefined(
                &self.name(name),
                true,
                call,
                declared,
                None,
            ));
        }
    }

    pub(super) fn check_earlier_call(&mut self, id: FunctionId, arguments: &[TypeId], span: Span) {
        let (types, function) = (self.types(), &self.program[id]);
        let Some(signature) = types.signature(function.ty).filter(|it| it.has_prototype) else {
            return;
        };
        let travels_alike = |(&argument, &parameter): (&TypeId, &TypeId)| {
            let is_alike = types.scalar(argument).is_some()
                && types.size(argument) == types.size(parameter)
                && types.is_floating(argument) == types.is_floating(parameter);
            is_alike || types.compatible(argument, parameter)
        };
        if arguments.len() != signature.parameters.len()
            || !arguments
                .iter()
                .zip(&signature.parameters)
                .all(travels_alike)
        {
            let name = self.name(function.name);
            let declaration = types.declaration(function.ty, &name, self.interner);
            self.report(errors::call_without_prototype(
                &name,
                span,
                &declaration,
                function.span,
            ));
        }
    }

    pub(in crate::check) fn use_function(&mut self, id: FunctionId, span: Span) -> Operand {
        let function = &mut self.program.functions[id];
        if self.unevaluated == 0 {
            function.first_use.get_or_insert(span);
        }
        let ty = function.ty;
        let pointer = self.program.types.pointer_to(ty);
        Operand::Function(self.add_value(ValueKind::Function(id), pointer, span))
    }

    /// The start-up code passes `argc`, `argv` and the environment, and takes a number back.
    pub(in crate::check) fn check_main(&mut self, written: &ast::Function, name: Name, ty: TypeId) {
        let types = self.types();
        let Some(signature) = types
            .signature(ty)
            .filter(|_| self.interner.spelling(name.symbol) == b"main")
        else {
            return;
        };
        let is_words = |ty| {
            types
                .pointee(ty)
                .and_then(|it| types.pointee(it))
                .is_some_and(|it| types.is_character(it))
        };
        let fits = |(position, &ty): (usize, &TypeId)| {
            ty.is_error()
                || if position == 0 {
                    types.is_integer(ty)
                } else {
                    position < 3 && is_words(ty)
                }
        };
        let result = signature.result;
        let is_result_usable = result.is_error()
            || match self.rules.is_strict() {
                true => result == TypeId::INT,
                false => result.is_void() || types.scalar(result).is_some(),
            };
        let is_hidden = written.specifiers.is_inline
            || written.specifiers.storage == Some(StorageClass::Static);
        let is_usable =
            is_result_usable && !is_hidden && signature.parameters.iter().enumerate().all(fits);
        if !is_usable {
            self.report(errors::main_signature(name.span, self.rules));
        }
    }
}
