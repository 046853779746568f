//! Declarations (C11 6.7): each declarator gets a type, and its name a place in the symbol table.
//!
//! The storage class and the scope together decide what the name becomes. A function or a global
//! may be declared many times, so [`super::linkage`] merges it with its earlier declarations.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{BaseType, DeclarationId, InitDeclarator, Name, Specifiers, StorageClass};

use super::Checker;
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::tree::{Local, LocalId, StatementKind};
use crate::types::TypeId;

/// One name of a declaration, with its type worked out.
pub(super) struct Declared<'a> {
    pub name: Name,
    pub ty: TypeId,
    pub specifiers: &'a Specifiers,
    pub written: &'a InitDeclarator,
    /// The declaration has a syntax error, so an initialiser may have been lost.
    pub is_damaged: bool,
}

impl Checker<'_> {
    pub(super) fn declaration(&mut self, id: DeclarationId) {
        let ast = self.ast;
        let declaration = &ast[id];
        if declaration.declarators.is_empty() {
            return self.declaration_without_names(declaration);
        }
        let specifiers = &declaration.specifiers;
        if specifiers.base == BaseType::Auto {
            return self.auto_declaration(declaration);
        }
        let base = self.base_type(specifiers);
        for written in &ast[declaration.declarators] {
            let ty = self.declared_type(base, &written.declarator);
            self.emit_array_lengths();
            if let Some(name) = written.declarator.name {
                self.declare(&Declared {
                    name,
                    ty,
                    specifiers,
                    written,
                    is_damaged: declaration.damaged,
                });
            }
        }
    }

    pub(super) fn declare(&mut self, declared: &Declared) {
        let is_function = self.types().signature(declared.ty).is_some();
        self.check_declaration_form(declared, is_function);
        match declared.specifiers.storage {
            _ if declared.specifiers.is_constexpr => self.constexpr(declared),
            Some(StorageClass::Typedef) => self.typedef(declared),
            _ if is_function => self.function_declaration(declared),
            _ if self.scopes.is_file_scope() => self.global_variable(declared),
            Some(StorageClass::Extern) => self.global_variable(declared),
            Some(StorageClass::Static) => self.static_local(declared),
            _ => self.local_variable(declared),
        }
        // No jump may enter the scope of a variable-length array.
        if self.function.is_open && self.types().is_variably_modified(declared.ty) {
            self.function.jumps.add_barrier(declared.name);
        }
    }

    fn local_variable(&mut self, declared: &Declared) {
        let (name, ty) = (declared.name, self.variable_type(declared));
        let local = self.add_local(Some(name.symbol), name.span, ty);
        self.apply_attributes(local, declared);
        self.define(name, Entity::Local(local));
        let initializer = declared.written.initializer.map(|written| {
            let (ty, initializer) =
                self.local_initializer(ty, written, Some(name.symbol), name.span);
            self.program.locals[local].ty = ty;
            initializer
        });
        self.emit(StatementKind::Declare { local, initializer }, name.span);
    }

    pub(super) fn add_local(&mut self, name: Option<Symbol>, span: Span, ty: TypeId) -> LocalId {
        let local = self.program.locals.push(Local {
            name,
            span,
            ty,
            align: self.types().align(ty),
            address_taken: false,
            is_used: false,
            is_parameter: false,
            is_array_parameter: false,
            is_register: false,
        });
        self.function.locals.push(local);
        local
    }

    /// Binds a name that may be declared only once in its scope.
    pub(super) fn define(&mut self, name: Name, entity: Entity) {
        let is_free = self.require_free(name);
        self.bind(name, if is_free { entity } else { Entity::Error });
    }

    /// Reports a name that the innermost scope has already.
    pub(super) fn require_free(&mut self, name: Name) -> bool {
        let Some(&first) = self.scopes.find_here(name.symbol, NameSpace::Ordinary) else {
            return !self.redefines_builtin(name);
        };
        self.defined_twice(name, first);
        false
    }

    /// Gives `name` a meaning in the innermost scope, without asking whether it has one.
    pub(super) fn bind(&mut self, name: Name, entity: Entity) {
        let space = match entity {
            Entity::Tag(_) => self.tag_space(),
            _ => NameSpace::Ordinary,
        };
        self.scopes.bind(Binding {
            symbol: name.symbol,
            space,
            entity,
            span: name.span,
        });
    }

    pub(super) fn close_scope(&mut self, end: Span) {
        self.annotations.add_scope(self.scopes.here(), end);
        self.scopes.close();
    }
}
