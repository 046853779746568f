//! Forms that only some lectures use: places on the parser's stack, and bare instructions.

use atomc_diagnostics::Span;

use super::{ASSIGNMENTS, Kind, Parser};
use crate::attribute::builtin::Builtin;
use crate::attribute::errors;
use crate::attribute::expression::{Expression, Head, Name, Operator};
use crate::attribute::notation::names::YACC_VALUE;
use crate::errors::Fallible;

impl Parser {
    pub(super) fn at_stack_place(&self) -> bool {
        self.top.is_some() && self.sees(1, &["["]) && self.sees(2, &["top", "ntop"])
    }

    /// `val[ntop]` is the left side's, and `val[top-2]` or `stack[top-2].val` a symbol's.
    pub(super) fn stack_place(&mut self) -> Fallible<(Name, Span)> {
        let array = self.next();
        self.at += 1;
        let mut position = Some(0);
        if self.next().text.eq_ignore_ascii_case("top") {
            let depth = if self.eat(&["-"]) {
                self.next().text.parse().ok()
            } else {
                Some(0)
            };
            let from_top = self
                .top
                .zip(depth)
                .and_then(|(top, it)| top.checked_sub(it));
            position = from_top.filter(|&it| it > 0);
        }
        self.expect("]")?;
        let attribute = self.attribute()?.unwrap_or(array.text);
        let span = array.span.to(self.tokens[self.at - 1].span);
        let name = Name::At {
            position: position.ok_or_else(|| errors::below_the_rule(span))?,
            // As with yacc's stack, a rule that says nothing leaves the first value where it is.
            attribute: Some(attribute).filter(|it| it != YACC_VALUE),
        };
        Ok((name, span))
    }

    /// A word with an operand right after it.
    pub(super) fn at_instruction(&mut self) -> bool {
        if !self.has_bare_instructions || self.peek(0).kind != Kind::Word {
            return false;
        }
        self.at += 1;
        let found = self.at_operand();
        self.at -= 1;
        found
    }

    fn at_operand(&mut self) -> bool {
        let (start, token) = (self.at, self.peek(0));
        let is_value = matches!(token.kind, Kind::Word | Kind::Number | Kind::Quoted)
            && !token.starts_line
            && self.operator().is_none()
            && !self.sees(0, &["then", "else", "end", "fi", "endif"]);
        let is_assigned = matches!(self.name(), Ok(Some(_))) && self.sees(0, ASSIGNMENTS);
        self.at = start;
        is_value && !is_assigned
    }

    /// `add a, b, c` is `gen("add", a, ",", b, ",", c)`.
    pub(super) fn instruction(&mut self) -> Fallible<Expression> {
        let word = self.next();
        let mut parts = vec![Expression::leaf(Head::Text(word.text), word.span)];
        loop {
            parts.push(self.operation(Operator::Add.level())?);
            let (before, comma) = (self.at, self.peek(0).span);
            if !(self.eat(&[","]) && self.at_operand()) {
                self.at = before;
                let head = Head::Call(Builtin::Instruction, "gen".to_owned());
                return Ok(self.finish(word.span, head, parts));
            }
            parts.push(Expression::leaf(Head::Text(",".to_owned()), comma));
        }
    }

    /// The `-` of `mknode(-, a, b)`.
    pub(super) fn bare_operator(&mut self, close: &str) -> Option<Expression> {
        let is_operator = self.peek(0).kind == Kind::Mark && !self.sees(0, &[",", "∅", "$$"]);
        (is_operator && self.sees(1, &[",", close]) && !self.sees(0, &["[", "{", "("])).then(|| {
            let token = self.next();
            Expression::leaf(Head::Text(token.text), token.span)
        })
    }
}
