//! Function definitions (C11 6.9.1), and what the checker keeps while it is inside one.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{self, Derivation, Name, Specifiers};

use super::Checker;
use super::jump::Jumps;
use super::specifier::Subject;
use crate::annotations::CheckedFunction;
use crate::scope::{Binding, Entity};
use crate::show::Show;
use crate::tree::{Body, LocalId, Reachable, StatementId};
use crate::types::{Signature, TypeId, TypeKind};

#[derive(Debug, Default)]
pub(super) struct FunctionState {
    /// False at file level.
    pub is_open: bool,
    pub name: Symbol,
    pub span: Span,
    pub result: TypeId,
    pub result_span: Span,
    pub is_variadic: bool,
    /// It has a syntax error.
    pub is_damaged: bool,
    pub has_errors: bool,
    pub is_in_condition: bool,
    pub parameters: Vec<LocalId>,
    /// The finished statements and the locals of all open blocks, outermost first.
    pub statements: Vec<StatementId>,
    pub locals: Vec<LocalId>,
    pub jumps: Jumps,
    pub alloca_blocks: Option<LocalId>,
}

impl Checker<'_> {
    pub(super) fn function_definition(&mut self, id: ast::FunctionId) {
        let ast = self.ast;
        let (written, declarator) = (&ast[id], &ast[id].declarator);
        // In `int *f(char)`, `own` is `(char)`, and `outer` is the `*` of the result.
        let (Some(name), [own, outer @ ..]) = (declarator.name, &ast[declarator.derivations])
        else {
            return;
        };
        let Derivation::Function {
            parameters,
            is_variadic,
            span,
            ..
        } = *own
        else {
            return;
        };
        let result = self.result_type(&written.specifiers, outer, name.span);
        let first_local = self.begin_function(written, name, is_variadic);

        // The parameters share the scope of the body, but the function's own name belongs to the
        // scope around it, and its type is known only after them. So they are bound again later.
        self.scopes.open();
        let mut parameters = self.parameters(parameters);
        if ast.is_old_style(declarator) {
            self.promote_parameters(name, &mut parameters);
        }
        let bindings = self.scopes.here().collect();
        self.scopes.close();

        // As in C23, `()` in a definition means that there are no parameters.
        let signature = Signature {
            result,
            parameters,
            is_variadic,
            has_prototype: true,
        };
        let ty = self.function_type(signature, span);
        self.function.result = self.types().signature(ty).map_or(result, |it| it.result);
        let function = if declarator.damaged {
            self.bind(name, Entity::Error);
            None
        } else {
            self.declare_function(name, ty, &written.specifiers, declarator, true)
        };
        let body = self.function_body(written, bindings, first_local);
        if let Some(function) = function {
            self.annotations.functions.push(CheckedFunction {
                written: id,
                id: function,
                has_errors: self.function.has_errors,
            });
            self.check_main(written, name, ty);
            let function = &mut self.program.functions[function];
            (function.span, function.body) = (name.span, Some(body));
        }
        let state = &mut self.function;
        (state.is_open, state.is_damaged, state.is_variadic) = (false, false, false);
    }

    /// An array or a function passes here, since [`Checker::function_type`] has a better message.
    fn result_type(&mut self, specifiers: &Specifiers, outer: &[Derivation], name: Span) -> TypeId {
        self.refuse_specifiers(specifiers, Subject::Function);
        let base = self.base_type(specifiers);
        let result = self.derive_all(base, outer);
        match self.types().kind(result) {
            TypeKind::Record(_) if !self.require_complete(result, name) => TypeId::ERROR,
            _ => result,
        }
    }

    /// Returns the index that the function's first local will have.
    fn begin_function(&mut self, written: &ast::Function, name: Name, is_variadic: bool) -> u32 {
        let state = &mut self.function;
        (state.is_open, state.name, state.span) = (true, name.symbol, written.span);
        (state.result_span, state.is_variadic) = (written.specifiers.span, is_variadic);
        (state.is_damaged, state.has_errors) = (written.damaged, written.damaged);
        self.reported.begin_function();
        self.program.locals.len() as u32
    }

    fn function_body(
        &mut self,
        written: &ast::Function,
        parameters: Vec<Binding>,
        first_local: u32,
    ) -> Body {
        self.scopes.open();
        parameters.into_iter().for_each(|it| self.scopes.bind(it));
        self.emit_array_lengths();
        self.statements(written.body.items);
        self.close_scope(written.body.close);
        let cleanup = self.finish_alloca(written.body.close);
        let kind = self.collect_block(0, 0);
        let parameters = self.function.parameters.drain(..);
        Body {
            parameters: self.program.local_lists.add(parameters),
            locals: first_local..self.program.locals.len() as u32,
            addressed_labels: self.finish_label_addresses(),
            label_count: self.finish_jumps(),
            block: self.add_statement(kind, written.span),
            cleanup,
            end: written.body.close,
            // Worked out once the tree is finished.
            may_lack_result: true,
            reaches_end: Reachable::Yes,
        }
    }
}
