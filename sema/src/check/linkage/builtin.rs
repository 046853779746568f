//! AtomC's built-in functions, which are declared on their first use and can be replaced.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::Name;

use crate::check::{Checker, Operand};
use crate::errors;
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::tree::{Builtin, FunctionId, Linkage};
use crate::types::TypeId;

impl Checker<'_> {
    /// The built-in of this name, entered in the program on its first use.
    pub(in crate::check) fn builtin(&mut self, name: Name) -> Option<Operand> {
        let id = match self.linked.builtins.get(&name.symbol) {
            Some(&id) => id,
            None => self.add_builtin(name.symbol)?,
        };
        self.annotations.add_use(
            name.span,
            Binding {
                symbol: name.symbol,
                space: NameSpace::Ordinary,
                entity: Entity::Function(id),
                span: Span::NOWHERE,
            },
        );
        Some(self.use_function(id, name.span))
    }

    fn add_builtin(&mut self, symbol: Symbol) -> Option<FunctionId> {
        let builtin = Builtin::named_or_alias(self.interner.name(symbol), self.rules)?;
        let ty = builtin.function_type(&mut self.program.types, self.rules);
        let id = self.add_function(
            Name {
                symbol,
                span: Span::NOWHERE,
            },
            ty,
            Linkage::External,
        );
        self.program.functions[id].builtin = Some(builtin);
        self.linked.builtins.insert(symbol, id);
        Some(id)
    }

    /// A program's own function replaces the built-in, also in the calls above it.
    pub(super) fn take_over_builtin(
        &mut self,
        name: Name,
        ty: TypeId,
        linkage: Linkage,
    ) -> Option<FunctionId> {
        let id = self.linked.builtins.remove(&name.symbol)?;
        if !self
            .types()
            .compatible_but_for_qualifiers(self.program[id].ty, ty)
        {
            if let Some(call) = self.program[id].first_use {
                self.report(errors::used_before_definition(
                    &self.name(name.symbol),
                    call,
                    name.span,
                    true,
                    self.rules,
                ));
            }
            return None;
        }
        let function = &mut self.program.functions[id];
        (
            function.builtin,
            function.span,
            function.ty,
            function.linkage,
        ) = (None, name.span, ty, linkage);
        Some(id)
    }

    /// In the editions the nine built-ins live in the file scope, like the program's globals.
    pub(in crate::check) fn redefines_builtin(&mut self, name: Name) -> bool {
        let clashes = !self.rules.has_library
            && self.scopes.is_file_scope()
            && Builtin::named(self.interner.name(name.symbol)).is_some();
        if clashes {
            self.report(errors::builtin_redefined(
                &self.name(name.symbol),
                name.span,
            ));
        }
        clashes
    }
}
