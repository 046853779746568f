//! Turns the tokens between braces into statements.
//!
//! ```text
//! statement:  ('let' | 'global')? name ('=' name)* '=' expression
//!           | 'require' expression (',' expression)?
//!           | 'if' expression 'then'? block ('else' block)?
//!           | 'print' expression (',' expression)* | call
//! block:      statement | '{' statement* '}' | 'begin' statement* 'end'
//! ```

mod expression;
mod lectures;

use atomc_diagnostics::Span;

use super::scanner::{Kind, Token};
use crate::attribute::errors;
use crate::attribute::expression::{Expression, Head, Name, Operator};
use crate::errors::Fallible;

const DEEPEST: usize = 100;
const ASSIGNMENTS: &[&str] = &["=", ":=", "←"];
const PREDICATES: &[&str] = &["require", "check", "assert", "predicate", "condition"];

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Assign {
        scope: Scope,
        name: Name,
        place: Span,
        value: Expression,
    },
    Do(Expression),
    If {
        condition: Expression,
        branches: [Vec<Statement>; 2],
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Inferred,
    Local,
    Global,
}

/// `top` is the number of symbols before the braces, in a file that speaks of the parser's stack.
///
/// A bare instruction such as `neg x` looks like the end of one statement and the start of the
/// next. So bare instructions are tried only if nothing else makes sense.
pub(super) fn parse(tokens: Vec<Token>, top: Option<usize>) -> Fallible<Vec<Statement>> {
    let attempt = |has_bare_instructions| {
        let mut parser = Parser {
            tokens: tokens.clone(),
            at: 0,
            depth: 0,
            top,
            has_bare_instructions,
        };
        let statements = parser.statements()?;
        match parser.peek(0).kind {
            Kind::End => Ok(statements),
            _ => parser.unexpected("an equation"),
        }
    };
    attempt(false).or_else(|error| attempt(true).map_err(|_| error))
}

/// Whether it has an equation such as `val[ntop] = …`, which cannot be read in any other way.
pub(super) fn assigns_to_stack(tokens: Vec<Token>) -> bool {
    let is_top = |pair: &[Token]| pair[0].text == "[" && ["top", "ntop"].contains(&&*pair[1].text);
    tokens.windows(2).any(is_top) && parse(tokens, None).is_err()
}

struct Parser {
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    top: Option<usize>,
    has_bare_instructions: bool,
}

impl Parser {
    fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn next(&mut self) -> Token {
        let token = self.peek(0).clone();
        if token.kind != Kind::End {
            self.at += 1;
        }
        token
    }

    fn sees(&self, ahead: usize, texts: &[&str]) -> bool {
        let token = self.peek(ahead);
        // `end.val` is an attribute of a symbol, whatever else the word may mean.
        let is_plain = token.kind == Kind::Mark
            || token.kind == Kind::Word && self.peek(ahead + 1).text != ".";
        is_plain
            && texts
                .iter()
                .any(|text| text.eq_ignore_ascii_case(&token.text))
    }

    fn eat(&mut self, texts: &[&str]) -> bool {
        let found = self.sees(0, texts);
        if found {
            self.at += 1;
        }
        found
    }

    /// A word that is assigned to is a variable: the textbook has a label called `begin`.
    fn eat_keyword(&mut self, texts: &[&str]) -> bool {
        !self.sees(1, ASSIGNMENTS) && self.eat(texts)
    }

    fn expect(&mut self, text: &str) -> Fallible<()> {
        if self.eat(&[text]) {
            Ok(())
        } else {
            self.unexpected(&format!("`{text}`"))
        }
    }

    fn unexpected<T>(&self, what: &str) -> Fallible<T> {
        Err(errors::expected(what, &self.peek(0).text, self.peek(0).span).into())
    }

    fn deepen(&mut self) -> Fallible<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(errors::nested_too_deeply(DEEPEST, self.peek(0).span).into());
        }
        Ok(())
    }

    /// An expression that began at `start` and has just ended.
    fn finish(&self, start: Span, head: Head, operands: Vec<Expression>) -> Expression {
        Expression {
            head,
            operands,
            span: start.to(self.tokens[self.at - 1].span),
        }
    }

    fn statements(&mut self) -> Fallible<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            while self.eat(&[";", ","]) {}
            if self.peek(0).kind == Kind::End
                || self.sees(0, &["}", "end"]) && !self.sees(1, ASSIGNMENTS)
            {
                return Ok(statements);
            }
            self.statement(&mut statements)?;
        }
    }

    fn statement(&mut self, statements: &mut Vec<Statement>) -> Fallible<()> {
        let start = self.peek(0).span;
        if self.eat(&["if"]) {
            statements.push(self.conditional()?);
        } else if self.eat_keyword(PREDICATES) {
            statements.push(Statement::Do(self.predicate(start)?));
        } else if self.eat_keyword(&["let"]) {
            self.assignment(Scope::Local, statements)?;
        } else if self.eat_keyword(&["global"]) {
            self.assignment(Scope::Global, statements)?;
        } else if self.top.is_some() && self.sees(0, &["top"]) && self.sees(1, ASSIGNMENTS) {
            // The parser moves its `top` by itself.
            self.at += 2;
            self.expression()?;
        } else if self.at_call()
            || self.at_instruction() && !self.sees(0, &["print", "emit", "error"])
        {
            statements.push(Statement::Do(self.primary()?));
        } else if self.sees(0, &["print", "emit", "error"]) && !self.sees(1, ASSIGNMENTS) {
            statements.push(Statement::Do(self.call_without_parentheses()?));
        } else {
            self.assignment(Scope::Inferred, statements)?;
        }
        Ok(())
    }

    fn conditional(&mut self) -> Fallible<Statement> {
        self.deepen()?;
        let condition = self.expression()?;
        self.eat(&["then"]);
        let then = self.block()?;
        if self.sees(0, &[";"]) && self.sees(1, &["else"]) {
            self.at += 1;
        }
        let otherwise = if self.eat(&["else"]) {
            self.block()?
        } else {
            Vec::new()
        };
        self.eat(&["fi", "endif"]);
        self.depth -= 1;
        Ok(Statement::If {
            condition,
            branches: [then, otherwise],
        })
    }

    fn block(&mut self) -> Fallible<Vec<Statement>> {
        for (open, close) in [("{", "}"), ("begin", "end")] {
            if self.eat_keyword(&[open]) {
                let statements = self.statements()?;
                return self.expect(close).map(|()| statements);
            }
        }
        let mut statements = Vec::new();
        self.statement(&mut statements).map(|()| statements)
    }

    fn predicate(&mut self, start: Span) -> Fallible<Expression> {
        self.eat(&[":"]);
        let first = self.expression()?;
        // `require(a, "b")` has been read as a pair.
        let operands = if first.head == Head::List && first.operands.len() == 2 {
            first.operands
        } else if self.eat(&[",", "else", ":"]) {
            vec![first, self.expression()?]
        } else {
            vec![first]
        };
        Ok(self.finish(start, Head::Require, operands))
    }

    fn call_without_parentheses(&mut self) -> Fallible<Expression> {
        let (name, mut arguments) = (self.next(), Vec::new());
        let has_none = self.peek(0).kind == Kind::End
            || self.peek(0).starts_line
            || self.sees(0, &[";", "}", "else"]);
        while arguments.is_empty() && !has_none || self.eat(&[","]) {
            arguments.push(self.expression()?);
        }
        self.call(name, arguments)
    }

    fn assignment(&mut self, scope: Scope, statements: &mut Vec<Statement>) -> Fallible<()> {
        let is_on_stack = self.at_stack_place();
        let Some((mut name, place)) = self.name()? else {
            return self.unexpected("an equation such as `E.val = 1`");
        };
        // A reduction leaves its result where the first symbol was.
        if let (
            Name::At {
                position: position @ 1,
                ..
            },
            true,
        ) = (&mut name, is_on_stack)
        {
            *position = 0;
        }
        let mut assign = |name, place, value| {
            statements.push(Statement::Assign {
                scope,
                name,
                place,
                value,
            })
        };
        let itself = Expression::leaf(Head::Name(name.clone()), place);
        if self.sees(0, &["+=", "-="]) {
            let operator = if self.next().text == "+=" {
                Operator::Add
            } else {
                Operator::Subtract
            };
            let operands = vec![itself, self.expression()?];
            assign(
                name,
                place,
                self.finish(place, Head::Binary(operator), operands),
            );
            return Ok(());
        }
        let sign = self.peek(0).text.clone();
        if self.sees(0, &["<"]) && self.sees(1, &["-"]) {
            self.at += 2;
        } else if !self.eat(ASSIGNMENTS) {
            return self.unexpected("`=`");
        }
        let others = self.further_targets(&sign)?;
        let value = self.expression()?;
        // In `a = b = newlabel()` both get the same label.
        let shared = if matches!(value.head, Head::Name(_)) {
            value.clone()
        } else {
            itself
        };
        assign(name, place, value);
        for (name, place) in others {
            assign(name, place, shared.clone());
        }
        Ok(())
    }

    /// The `b =` of `a = b = c`.
    fn further_targets(&mut self, sign: &str) -> Fallible<Vec<(Name, Span)>> {
        let mut targets = Vec::new();
        loop {
            let start = self.at;
            match self.name()? {
                Some(target) if ASSIGNMENTS.contains(&sign) && self.eat(&[sign]) => {
                    targets.push(target)
                }
                _ => {
                    self.at = start;
                    return Ok(targets);
                }
            }
        }
    }
}
