//! The walk that lists an expression's operators after their operands.

use atomc_diagnostics::{SourceMap, Span, escape_bytes};
use atomc_lexer::Interner;

use super::one_line;
use atomc_parser::ast::{Ast, ExprId, ExprKind, Initializer, Name, TypeNameId, UnaryOperator};

/// A leaf, or an operator on the results of earlier steps.
pub(super) struct Step {
    pub label: String,
    pub operands: usize,
    /// Whether a variable may have another value afterwards.
    pub has_effect: bool,
}

pub(super) struct Steps<'a> {
    ast: &'a Ast,
    sources: &'a SourceMap,
    interner: &'a Interner,
    pub list: Vec<Step>,
    /// The last thing that was walked to its end.
    pub end: Span,
}

impl<'a> Steps<'a> {
    pub fn new(ast: &'a Ast, sources: &'a SourceMap, interner: &'a Interner) -> Steps<'a> {
        Steps {
            ast,
            sources,
            interner,
            list: Vec::new(),
            end: Span::NOWHERE,
        }
    }

    pub fn definition(&mut self, name: Name, value: Initializer) {
        self.apply(self.interner.name(name.symbol), &[]);
        self.initializer(value);
        self.push("=", 2);
        self.mark_effect();
    }

    pub fn expression(&mut self, top: ExprId) {
        let (first, links) = self.ast.left_spine(top);
        self.operand(first);
        for link in links {
            self.expression(link.right);
            self.push(link.operator.text(), 2);
        }
        self.end = self.ast[top].span;
    }

    fn operand(&mut self, id: ExprId) {
        let ast = self.ast;
        match ast[id].kind {
            ExprKind::Name(symbol)
            | ExprKind::Integer(symbol)
            | ExprKind::Real(symbol)
            | ExprKind::Character(symbol)
            | ExprKind::String(symbol) => {
                self.apply(&escape_bytes(self.interner.spelling(symbol)), &[])
            }
            ExprKind::Paren(inner) => self.expression(inner),
            ExprKind::Unary {
                operator, operand, ..
            } => {
                self.apply(unary_label(operator), &[operand]);
                if operator.is_step() {
                    self.mark_effect();
                }
            }
            ExprKind::Assign {
                operator,
                target,
                value,
                ..
            } => {
                let operator = operator.map_or("", |operator| operator.text());
                self.effect(&format!("{operator}="), &[target, value]);
            }
            ExprKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                self.apply("?:", &[condition, then, otherwise]);
            }
            ExprKind::OrElse { first, otherwise } => self.apply("?:/2", &[first, otherwise]),
            ExprKind::Statements(_) => self.effect("({…})", &[]),
            ExprKind::Cast { type_name, operand } => self.apply(&self.cast(type_name), &[operand]),
            ExprKind::Call { callee, arguments } => {
                let operands = [&[callee], &ast[arguments]].concat();
                self.effect(&format!("call/{}", arguments.len()), &operands);
            }
            ExprKind::Index { base, index } => self.apply("[]", &[base, index]),
            ExprKind::Member { base, selector } => {
                let arrow = if ast[selector].is_arrow { "->" } else { "." };
                let field = self.interner.name(ast[selector].field.symbol);
                self.apply(&format!("{arrow}{field}"), &[base]);
            }
            ExprKind::CompoundLiteral {
                type_name,
                initializer,
            } => {
                self.initializer(Initializer::List(initializer));
                self.push(&self.cast(type_name), 1);
                self.mark_effect();
            }
            ExprKind::VaArg { list, type_name } => {
                self.effect(&format!("va_arg{}", self.cast(type_name)), &[list]);
            }
            ExprKind::SizeofExpr(operand) => self.apply("sizeof", &[operand]),
            // What is left is about types or has no parts, and stands as it was written.
            _ => self.apply(&one_line(self.sources.text(ast[id].span)), &[]),
        }
    }

    fn initializer(&mut self, initializer: Initializer) {
        match initializer {
            Initializer::Expr(value) => self.expression(value),
            Initializer::List(list) => {
                let items = &self.ast[self.ast[list].items];
                items.iter().for_each(|item| self.initializer(item.value));
                self.push(&format!("{{}}/{}", items.len()), items.len());
                self.end = self.ast[list].span;
            }
        }
    }

    fn cast(&self, type_name: TypeNameId) -> String {
        format!(
            "({})",
            one_line(self.sources.text(self.ast[type_name].span))
        )
    }

    fn apply(&mut self, label: &str, operands: &[ExprId]) {
        operands
            .iter()
            .for_each(|&operand| self.expression(operand));
        self.push(label, operands.len());
    }

    /// Like [`Steps::apply`], for an operator that may change a variable.
    fn effect(&mut self, label: &str, operands: &[ExprId]) {
        self.apply(label, operands);
        self.mark_effect();
    }

    fn mark_effect(&mut self) {
        if let Some(last) = self.list.last_mut() {
            last.has_effect = true;
        }
    }

    fn push(&mut self, label: &str, operands: usize) {
        let label = label.to_owned();
        self.list.push(Step {
            label,
            operands,
            has_effect: false,
        });
    }
}

/// Postfix has no parentheses, so an operator's name alone must say how many operands it takes.
fn unary_label(operator: UnaryOperator) -> &'static str {
    match operator {
        UnaryOperator::Plus => "uplus",
        UnaryOperator::Negate => "uminus",
        UnaryOperator::Dereference => "deref",
        UnaryOperator::AddressOf => "addr",
        UnaryOperator::PreIncrement => "pre++",
        UnaryOperator::PreDecrement => "pre--",
        UnaryOperator::PostIncrement => "post++",
        UnaryOperator::PostDecrement => "post--",
        UnaryOperator::Not | UnaryOperator::Complement => operator.text(),
    }
}
