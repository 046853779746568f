//! Turns the pieces of an expression into its tree. A name is replaced by its definition.
//!
//! ```text
//! choice:   sequence ('|' sequence)*
//! sequence: repeat*
//! repeat:   (LETTER | TEXT | NAME | '(' choice ')') ('*' | '+' | '?')*
//! ```

use atomc_diagnostics::{Span, suggest};
use indexmap::IndexMap;

use super::scanner::{Kind, Piece};
use crate::errors::{self, Fallible};
use crate::limit::Limit;
use crate::regular::Characters;
use crate::regular::expression::{Expression, Repeat};

const DEPTH: Limit = Limit::new("reading the expression", 100, "levels of nesting");
/// A few names that each use the last one twice make a huge expression.
const SIZE: Limit = Limit::new("reading the expression", 100_000, "letters and operators");

/// The pieces from the start of each definition's body on.
pub(super) type Bodies<'a> = IndexMap<&'a str, &'a [Piece]>;

pub(super) struct Parser<'a> {
    bodies: &'a Bodies<'a>,
    rest: &'a [Piece],
    /// The names whose definitions are being read.
    open: Vec<&'a str>,
    size: usize,
}

impl<'a> Parser<'a> {
    pub fn new(bodies: &'a Bodies<'a>) -> Parser<'a> {
        Parser {
            bodies,
            rest: &[],
            open: Vec::new(),
            size: 0,
        }
    }

    /// Reads an expression that ends with the text, or with its definition.
    pub fn whole(&mut self, pieces: &'a [Piece], depth: usize) -> Fallible<Expression> {
        let outer = std::mem::replace(&mut self.rest, pieces);
        let expression = self.choice(depth)?;
        let Piece { kind, span } = &self.rest[0];
        if let Kind::Operator(operator @ (')' | '*' | '+' | '?')) = kind {
            return Err(errors::stray_operator(*operator, *span).into());
        }
        self.rest = outer;
        Ok(expression)
    }

    fn eat(&mut self, operator: char) -> bool {
        let Kind::Operator(next) = self.rest[0].kind else {
            return false;
        };
        if next == operator {
            self.rest = &self.rest[1..];
        }
        next == operator
    }

    fn choice(&mut self, depth: usize) -> Fallible<Expression> {
        let mut parts = vec![self.sequence(depth)?];
        while self.eat('|') {
            parts.push(self.sequence(depth)?);
        }
        Ok(joined(parts, Expression::Choice))
    }

    fn sequence(&mut self, depth: usize) -> Fallible<Expression> {
        let mut parts = Vec::new();
        while let Some(operand) = self.operand(depth)? {
            parts.push(self.repeat(operand)?);
        }
        Ok(joined(parts, Expression::Sequence))
    }

    fn repeat(&mut self, mut operand: Expression) -> Fallible<Expression> {
        let operators = [
            ('*', Repeat::Star),
            ('+', Repeat::Plus),
            ('?', Repeat::Optional),
        ];
        while let Some(&(_, outer)) = operators.iter().find(|(it, _)| self.eat(*it)) {
            self.grow(1, 0)?;
            operand = match operand {
                // Two different operators on one operand make a star.
                Expression::Repeat(part, inner) if inner == outer => {
                    Expression::Repeat(part, inner)
                }
                Expression::Repeat(part, _) => Expression::Repeat(part, Repeat::Star),
                part => Expression::Repeat(Box::new(part), outer),
            };
        }
        Ok(operand)
    }

    fn operand(&mut self, depth: usize) -> Fallible<Option<Expression>> {
        let (Piece { kind, span }, after) = self.rest.split_first().expect("`End` is never read");
        let size = match kind {
            Kind::Text(text) => text.len().max(1),
            Kind::Name(name) if name == "fragment" => return Ok(None),
            Kind::Letter(_) | Kind::Name(_) | Kind::Operator('(') => 1,
            _ => return Ok(None),
        };
        self.grow(size, depth)?;
        self.rest = after;
        Ok(Some(match kind {
            Kind::Letter(set) => Expression::Letter(set.clone()),
            Kind::Text(text) => joined(text.chars().map(letter).collect(), Expression::Sequence),
            Kind::Name(name) => self.named(name, *span, depth + 1)?,
            _ => self.group(*span, depth + 1)?,
        }))
    }

    fn group(&mut self, open: Span, depth: usize) -> Fallible<Expression> {
        let inside = self.choice(depth)?;
        if self.eat(')') {
            return Ok(inside);
        }
        match self.rest[0].kind {
            Kind::Operator(stray @ ('*' | '+' | '?')) => {
                Err(errors::stray_operator(stray, self.rest[0].span).into())
            }
            _ => Err(errors::unclosed("`(`", open).into()),
        }
    }

    pub fn named(&mut self, name: &'a str, span: Span, depth: usize) -> Fallible<Expression> {
        if self.open.contains(&name) {
            return Err(errors::recursive_definition(name, span).into());
        }
        let Some(body) = self.bodies.get(name) else {
            let nearest = || suggest::nearest(name, self.bodies.keys().copied());
            return match name.parse() {
                Ok(only) => Ok(letter(only)),
                _ if name == "EOF" => Ok(Expression::Letter(Characters::end_of_file())),
                _ => Err(errors::undefined_token(name, span, nearest()).into()),
            };
        };
        self.open.push(name);
        let expression = self.whole(body, depth)?;
        self.open.pop();
        Ok(expression)
    }

    fn grow(&mut self, size: usize, depth: usize) -> Fallible<()> {
        self.size += size;
        let within = SIZE.check(self.size).and(DEPTH.check(depth));
        within.map_err(|it| {
            errors::limit_reached(it)
                .primary(self.rest[0].span, "here")
                .into()
        })
    }
}

fn letter(character: char) -> Expression {
    Expression::Letter(Characters::one(character))
}

fn joined(parts: Vec<Expression>, join: fn(Vec<Expression>) -> Expression) -> Expression {
    <[_; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}
