//! What the forms of C89 mean: a call without a declaration, and an old-style definition.

use atomc_diagnostics::{Fix, Span};
use atomc_lexer::{Header, header_declaring};
use atomc_parser::ast::{self, BaseType, Name};

use super::{Checker, Operand};
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::tree::{PlaceKind, StatementKind, ValueKind};
use crate::types::{Signature, TypeId};

impl Checker<'_> {
    /// A call of an unknown name declares `int name()` (C89 3.3.2.2).
    pub(super) fn declare_implicitly(&mut self, name: Name) -> Option<Operand> {
        let (ast, text) = (self.ast, self.interner.name(name.symbol));
        let is_it = |it: &&ast::Function| {
            it.declarator
                .name
                .is_some_and(|it| it.symbol == name.symbol)
        };
        let known = self.linked_function(name.symbol);
        let id = match known {
            Some(id) => id,
            None => {
                let later = ast.functions.values().find(is_it);
                // The lexer has declared those functions of the library that need no header.
                if later.is_none() && header_declaring(text).and_then(Header::named).is_some() {
                    return None;
                }
                // gcc lets the function turn out to be `void`.
                let is_void = later.is_some_and(|it| {
                    it.specifiers.base == BaseType::Void && it.declarator.derivations.len() == 1
                });
                let signature = Signature {
                    result: if is_void { TypeId::VOID } else { TypeId::INT },
                    parameters: Box::default(),
                    is_variadic: false,
                    has_prototype: false,
                };
                let ty = self.function_type(signature, name.span);
                self.warn(errors::implicit_declaration(text, name.span));
                self.add_linked_function(name, ty)
            }
        };
        self.bind(name, Entity::Function(id));
        Some(self.use_function(id, name.span))
    }

    /// A fix that declares the function which is defined at `name`, above the current function.
    pub(super) fn prototype_above_caller(&self, name: Span) -> Option<Fix> {
        let ast = self.ast;
        let is_it = |it: &&ast::Function| it.declarator.name.is_some_and(|it| it.span == name);
        let callee = ast.functions.values().find(is_it)?;
        let is_known = |base| match base {
            BaseType::Typedef(name) => self.scopes.find(name.symbol, NameSpace::Ordinary).is_some(),
            BaseType::Record(id) => (ast[id].tag)
                .is_some_and(|tag| self.scopes.find(tag.symbol, NameSpace::Tags).is_some()),
            base => !matches!(base, BaseType::Enum(_) | BaseType::Error),
        };
        let parameters = &ast[ast.parameters_of(&callee.declarator)?];
        let can_be_copied = self.rules.has_forward_declarations
            && self.function.is_open
            && !callee.declarator.damaged
            && callee.specifiers.span != callee.specifiers.span.before()
            && !ast.is_old_style(&callee.declarator)
            && is_known(callee.specifiers.base)
            && parameters.iter().all(|it| is_known(it.specifiers.base));
        let header = self
            .sources
            .text(callee.specifiers.span.to(callee.declarator.span));
        let prototype = format!("{};\n\n", str::from_utf8(header).ok()?.replace('\r', ""));
        let fix = Fix::sure("add the prototype").edit(self.function.span.before(), prototype);
        can_be_copied.then_some(fix)
    }

    /// The callers of `f(x) float x; { … }` pass a `double`, so `x` becomes a local that gets its
    /// value from the real parameter. Not so after a prototype, which the callers follow.
    pub(super) fn promote_parameters(&mut self, function: Name, types: &mut [TypeId]) {
        let earlier = self.linked_function(function.symbol);
        let earlier = earlier.and_then(|id| self.types().signature(self.program[id].ty));
        let prototype = earlier.map(|it| it.parameters.clone()).unwrap_or_default();
        for (index, ty) in types.iter_mut().enumerate() {
            let passed = self.types().promoted_argument(*ty);
            if ty.is_error() || passed == *ty || prototype.get(index) == Some(ty) {
                continue;
            }
            let local = self.function.parameters[index];
            let span = self.program[local].span;
            let parameter = self.add_local(None, span, passed);
            self.function.locals.pop();
            self.function.locals.push(local);
            self.function.parameters[index] = parameter;
            self.program.locals[local].is_parameter = false;
            let real = &mut self.program.locals[parameter];
            (real.is_parameter, real.is_used) = (true, true);

            let from = self.add_place(PlaceKind::Local(parameter), passed, span);
            let value = self.add_value(ValueKind::Load(from), passed, span);
            let (to, value) = (
                self.add_place(PlaceKind::Local(local), *ty, span),
                self.convert(value, *ty),
            );
            let assignment = self.add_value(ValueKind::Assign(to, value), *ty, span);
            let initializer = None;
            self.emit(StatementKind::Declare { local, initializer }, span);
            self.emit(StatementKind::Evaluate(assignment), span);
            *ty = passed;
        }
    }
}
