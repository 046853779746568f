//! A `return`, `break` or `case` that does not fit where it stands.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{Name, Stmt, StmtKind};

use crate::check::Checker;
use crate::errors;
use crate::show::Show;
use crate::tree::ValueId;

impl Checker<'_> {
    #[cold]
    pub(in crate::check) fn return_value_in_void(&mut self, value: ValueId) {
        let (ty, function) = (self.type_of(value), &self.function);
        if ty.is_void() || !ty.is_error() && self.reported.wrongly_void.insert(function.name) {
            let suggestion = (!ty.is_void()).then(|| self.type_text(ty));
            self.report(errors::return_value_in_void(
                &self.name(function.name),
                self.program[value].span,
                function.result_span,
                suggestion,
            ));
        }
    }

    #[cold]
    pub(in crate::check) fn return_without_value(&mut self, span: Span) {
        let function = &self.function;
        // After a syntax error, the parser may have dropped the value.
        if !function.is_damaged {
            self.report(errors::return_without_value(
                &self.name(function.name),
                &self.noun(function.result),
                span,
                function.result_span,
            ));
        }
    }

    pub(in crate::check) fn outside(&mut self, keyword: &str, place: &str, span: Span) {
        let error = match &mut self.function.jumps.bare_switch {
            // The parser may have lost the statement around it.
            _ if self.function.is_damaged => return,
            Some((.., true)) => return,
            Some((header, body, is_reported)) if keyword != "continue" => {
                *is_reported = true;
                let semicolon = matches!(body.kind, StmtKind::Empty).then_some(body.span);
                errors::switch_without_braces(*header, semicolon, keyword, span)
            }
            _ => errors::outside(keyword, place, span, self.empty_loop_before(span)),
        };
        self.report(error);
    }

    /// The `;` of the latest `while (…);` or `for (…);` before `span` in this function.
    pub(super) fn empty_loop_before(&self, span: Span) -> Option<Span> {
        let (ast, sources) = (self.ast, self.sources);
        let before = sources.resolve(self.function.span).start..sources.resolve(span).start;
        let semicolon = |statement: &Stmt| {
            let (header, body) = match statement.kind {
                StmtKind::While { header, body, .. } => (header, ast[body]),
                StmtKind::For { header, body } => (ast[header].span, ast[body]),
                _ => return None,
            };
            let is_stray = matches!(body.kind, StmtKind::Empty)
                && before.contains(&body.span.start)
                && sources.line(header.after()) == sources.line(body.span);
            is_stray.then_some(body.span)
        };
        self.gives_hints()
            .then(|| ast.statements.values().rev().find_map(semicolon))?
    }

    /// C23 allows this. It is a mistake if the body then uses a name that is not declared.
    pub(in crate::check) fn unnamed_parameter(&mut self, span: Span) {
        self.reported.expected_names += 1;
        match self.rules.has_c23 {
            true => self.reported.unnamed_parameters.push(span),
            false => self.report(errors::parameter_without_name(span)),
        }
    }

    pub(in crate::check) fn jump_across(&mut self, jump: Span, barrier: Name) {
        self.report(match barrier.symbol {
            Symbol::EMPTY => errors::jump_into_expression(jump, barrier.span),
            array => errors::jump_past_array(jump, &self.name(array), barrier.span),
        });
    }
}
