//! The tree as a flat list of rows, and the ways in which a walk adds to it.

use atomc_diagnostics::{Span, escape};
use atomc_lexer::{Interner, Symbol};

use atomc_parser::ast::*;

pub(super) struct Row {
    pub depth: usize,
    pub label: String,
    pub span: Span,
}

pub(super) struct Outline<'a> {
    pub ast: &'a Ast,
    pub interner: &'a Interner,
    pub depth: usize,
    /// The source of the rows that are added now.
    span: Span,
    rows: Vec<Row>,
}

impl<'a> Outline<'a> {
    pub fn of(ast: &'a Ast, interner: &'a Interner) -> Vec<Row> {
        let mut outline = Outline {
            ast,
            interner,
            depth: 0,
            span: Span::NOWHERE,
            rows: Vec::new(),
        };
        outline.node("unit", |it| {
            ast.items.iter().for_each(|&item| it.item(item))
        });
        outline.rows
    }

    pub fn leaf(&mut self, label: impl Into<String>) {
        let (depth, label, span) = (self.depth, label.into(), self.span);
        self.rows.push(Row { depth, label, span });
    }

    /// Adds rows that come from `span`.
    pub fn at(&mut self, span: Span, add: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.span, span);
        add(self);
        self.span = outer;
    }

    pub fn node(&mut self, label: impl Into<String>, children: impl FnOnce(&mut Self)) {
        self.leaf(label);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    pub fn node_at(
        &mut self,
        span: Span,
        label: impl Into<String>,
        children: impl FnOnce(&mut Self),
    ) {
        self.at(span, |it| it.node(label, children));
    }

    pub fn each<T: Copy>(&mut self, list: List<T>, mut visit: impl FnMut(&mut Self, T))
    where
        Ast: std::ops::Index<List<T>, Output = [T]>,
    {
        let ast = self.ast;
        ast[list].iter().for_each(|&element| visit(self, element));
    }

    pub fn spelt(&self, word: &str, symbol: Symbol) -> String {
        let spelling = String::from_utf8_lossy(self.interner.spelling(symbol));
        format!("{word} {}", escape(&spelling))
    }

    pub fn named(&self, word: &str, name: Option<Name>) -> String {
        name.map_or(word.to_owned(), |name| self.spelt(word, name.symbol))
    }

    pub fn labelled(&mut self, label: &str, value: Option<ExprId>) {
        if value.is_some() {
            self.operator(label, value);
        }
    }

    pub fn operator(
        &mut self,
        label: impl Into<String>,
        operands: impl IntoIterator<Item = ExprId>,
    ) {
        self.node(label, |it| operands.into_iter().for_each(|id| it.expr(id)));
    }
}
