//! Expressions in the notations of the lectures: postfix, and as a DAG.
//!
//! Both come from one walk, which lists each operator after its operands. They are made from
//! the syntax tree, so they show what was written, with nothing folded or converted.

mod dag;
mod steps;

use atomc_diagnostics::{Dot, SourceMap, Span, escape_bytes};
use atomc_lexer::Interner;

use atomc_parser::ast::{Ast, DeclarationId, ExprId, Item, StmtId, StmtKind};
use dag::Dag;
use steps::{Step, Steps};

/// Each expression of the file in postfix notation, for `--emit=postfix`.
pub fn print_postfix(ast: &Ast, sources: &SourceMap, interner: &Interner) -> String {
    let print = |expression: &Expression| {
        let labels: Vec<&str> = expression.steps.iter().map(|step| &*step.label).collect();
        format!("{}\n    {}\n", expression.heading, labels.join(" "))
    };
    expressions(ast, sources, interner)
        .iter()
        .map(print)
        .collect()
}

/// Each expression of the file as a numbered list of nodes, for `--emit=dag`.
pub fn print_dag(ast: &Ast, sources: &SourceMap, interner: &Interner) -> String {
    let print = |each: &Expression| format!("{}\n{}", each.heading, Dag::new(&each.steps).text());
    expressions(ast, sources, interner)
        .iter()
        .map(print)
        .collect()
}

/// The same graphs in Graphviz's DOT language, each in a box of its own.
pub fn draw_dag(ast: &Ast, sources: &SourceMap, interner: &Interner) -> String {
    let mut dot = Dot::new("expressions", &["ordering=out"]);
    for (index, each) in expressions(ast, sources, interner).iter().enumerate() {
        dot.cluster(index, &each.heading, |dot| {
            Dag::new(&each.steps).draw(index, dot)
        });
    }
    dot.finish()
}

/// An expression that is part of no other.
struct Expression {
    /// Its line and its text.
    heading: String,
    steps: Vec<Step>,
}

fn expressions(ast: &Ast, sources: &SourceMap, interner: &Interner) -> Vec<Expression> {
    let mut finder = Finder {
        ast,
        sources,
        interner,
        found: Vec::new(),
    };
    for item in &ast.items {
        match *item {
            Item::Declaration(declaration) => finder.declaration(declaration),
            Item::Function(function) => finder.statements(&ast[ast[function].body.items]),
            Item::StaticAssert(_) => {}
        }
    }
    finder.found
}

struct Finder<'a> {
    ast: &'a Ast,
    sources: &'a SourceMap,
    interner: &'a Interner,
    found: Vec<Expression>,
}

impl Finder<'_> {
    fn statements(&mut self, statements: &[StmtId]) {
        statements
            .iter()
            .for_each(|&statement| self.statement(statement));
    }

    fn statement(&mut self, statement: StmtId) {
        let ast = self.ast;
        match ast[statement].kind {
            StmtKind::Expr(value) | StmtKind::Return(Some(value)) => self.expression(value),
            StmtKind::Declaration(declaration) => self.declaration(declaration),
            StmtKind::Block(block) => self.statements(&ast[block.items]),
            StmtKind::If { arms, otherwise } => {
                for arm in &ast[arms] {
                    self.expression(arm.condition);
                    self.statement(arm.body);
                }
                self.statements(otherwise.as_slice());
            }
            StmtKind::While {
                condition: value,
                body,
                ..
            }
            | StmtKind::Switch { value, body, .. } => {
                self.expression(value);
                self.statement(body);
            }
            StmtKind::DoWhile { body, condition } => {
                self.statement(body);
                self.expression(condition);
            }
            StmtKind::For { header, body } => {
                let header = ast[header];
                self.statements(header.init.as_slice());
                let clauses = header.condition.into_iter().chain(header.step);
                clauses.for_each(|clause| self.expression(clause));
                self.statement(body);
            }
            StmtKind::Labeled { body, .. } => self.statement(body),
            _ => {}
        }
    }

    /// An initialiser shows as an assignment.
    fn declaration(&mut self, declaration: DeclarationId) {
        for declared in &self.ast[self.ast[declaration].declarators] {
            if let (Some(name), Some(value)) = (declared.declarator.name, declared.initializer) {
                self.add(name.span, |steps| steps.definition(name, value));
            }
        }
    }

    fn expression(&mut self, expression: ExprId) {
        self.add(self.ast[expression].span, |steps| {
            steps.expression(expression)
        });
    }

    fn add(&mut self, start: Span, walk: impl FnOnce(&mut Steps)) {
        let mut steps = Steps::new(self.ast, self.sources, self.interner);
        walk(&mut steps);
        let text = one_line(self.sources.text(start.to(steps.end)));
        let heading = format!("line {}: {text}", self.sources.line(start));
        self.found.push(Expression {
            heading,
            steps: steps.list,
        });
    }
}

fn one_line(text: &[u8]) -> String {
    let words = text
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    words.map(escape_bytes).collect::<Vec<_>>().join(" ")
}
