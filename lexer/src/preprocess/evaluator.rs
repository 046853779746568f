//! The arithmetic of `#if`: an expression of C on 64-bit integers, in which a name counts as 0.
//!
//! It is computed while it is parsed, so there is no tree.

use atomc_diagnostics::{Diagnostic, Span};

use super::MAX_NESTING;
use crate::TokenKind::{self, *};
use crate::scan::Scanned;
use crate::{Dialect, Interner, Literal, Symbol, errors};

/// `end` is the place just after the tokens of the `directive`.
pub(super) fn holds(
    tokens: &[Scanned],
    directive: &str,
    end: Span,
    interner: &Interner,
    dialect: Dialect,
) -> Evaluated<bool> {
    let mut evaluator = Evaluator {
        tokens,
        interner,
        directive,
        end,
        knows_true: dialect.lexicon().has_extensions,
        depth: 0,
    };
    evaluator.whole()
}

#[derive(Clone, Copy)]
struct Value {
    bits: i64,
    is_unsigned: bool,
}

impl Value {
    fn signed(bits: impl Into<i64>) -> Value {
        Value {
            bits: bits.into(),
            is_unsigned: false,
        }
    }

    fn exact(self, is_unsigned: bool) -> i128 {
        if is_unsigned {
            (self.bits as u64).into()
        } else {
            self.bits.into()
        }
    }
}

type Evaluated<T = Value> = Result<T, Box<Diagnostic>>;

/// `is_live` is false in an operand that `&&`, `||` or `?:` passes over, where dividing by
/// zero is harmless.
struct Evaluator<'a> {
    tokens: &'a [Scanned],
    interner: &'a Interner,
    directive: &'a str,
    end: Span,
    knows_true: bool,
    depth: usize,
}

impl Evaluator<'_> {
    fn whole(&mut self) -> Evaluated<bool> {
        let value = self.conditional(true)?;
        match self.peek() {
            End => Ok(value.bits != 0),
            Equal => Err(self.expected("`==` to compare")),
            _ => Err(self.expected("an operator")),
        }
    }

    /// `conditional → binary ("?" conditional ":" conditional)?`
    fn conditional(&mut self, is_live: bool) -> Evaluated {
        let condition = self.binary(1, is_live)?;
        if !self.eat(Question) {
            return Ok(condition);
        }
        let holds = condition.bits != 0;
        let yes = self.nested(Self::conditional, is_live && holds)?;
        self.expect(Colon, "`:`")?;
        let no = self.nested(Self::conditional, is_live && !holds)?;
        Ok(Value {
            bits: if holds { yes.bits } else { no.bits },
            is_unsigned: yes.is_unsigned || no.is_unsigned,
        })
    }

    /// `binary → unary (operator unary)*`, for operators that bind at least as tightly as `least`.
    fn binary(&mut self, least: u8, is_live: bool) -> Evaluated {
        let mut left = self.unary(is_live)?;
        while let operator = self.peek()
            && precedence(operator) >= least
        {
            let span = self.tokens[0].span();
            self.eat(operator);
            let is_decided = matches!(
                (operator, left.bits != 0),
                (AmpAmp, false) | (PipePipe, true)
            );
            let right = self.binary(precedence(operator) + 1, is_live && !is_decided)?;
            left = match apply(operator, left, right) {
                None if is_live => return Err(errors::division_by_zero_in_condition(span).into()),
                result => result.unwrap_or(left),
            };
        }
        Ok(left)
    }

    /// `unary → ("+" | "-" | "~" | "!") unary | "(" conditional ")" | number | character | name`
    fn unary(&mut self, is_live: bool) -> Evaluated {
        let kind = self.peek();
        if !matches!(kind, Plus | Minus | Tilde | Bang | LeftParen) {
            return self.operand();
        }
        self.eat(kind);
        let rule = if kind == LeftParen {
            Self::conditional
        } else {
            Self::unary
        };
        let mut value = self.nested(rule, is_live)?;
        match kind {
            LeftParen => self.expect(RightParen, "`)`")?,
            Minus => value.bits = value.bits.wrapping_neg(),
            Tilde => value.bits = !value.bits,
            Bang => value = Value::signed(value.bits == 0),
            _ => {}
        }
        Ok(value)
    }

    fn operand(&mut self) -> Evaluated {
        let symbol = self
            .tokens
            .first()
            .map_or(Symbol::EMPTY, |token| token.symbol());
        let value = match (self.peek(), self.interner.literal(symbol)) {
            (Identifier, _) => Value::signed(self.knows_true && symbol.c_keyword() == Some(True)),
            (_, Some(Literal::Character(character))) => Value::signed(character.value),
            (_, Some(Literal::Integer(integer))) => Value {
                bits: integer.value as i64,
                is_unsigned: integer.unsigned || integer.value > i64::MAX as u64,
            },
            _ => return Err(self.expected("a whole number")),
        };
        self.tokens = &self.tokens[1..];
        Ok(value)
    }

    fn nested(&mut self, rule: fn(&mut Self, bool) -> Evaluated, is_live: bool) -> Evaluated {
        if self.depth == MAX_NESTING {
            return Err(
                errors::nested_too_deeply("the parts of this condition", self.span()).into(),
            );
        }
        self.depth += 1;
        let value = rule(self, is_live);
        self.depth -= 1;
        value
    }

    fn peek(&self) -> TokenKind {
        self.tokens.first().map_or(End, |token| token.kind())
    }

    fn span(&self) -> Span {
        self.tokens.first().map_or(self.end, |token| token.span())
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        if self.peek() != kind {
            return false;
        }
        self.tokens = &self.tokens[1..];
        true
    }

    fn expect(&mut self, kind: TokenKind, shown: &str) -> Evaluated<()> {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(self.expected(shown))
        }
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        errors::expected_in_condition(what, self.directive, self.span()).into()
    }
}

/// Higher binds tighter; 0 is no binary operator.
fn precedence(kind: TokenKind) -> u8 {
    match kind {
        Star | Slash | Percent => 10,
        Plus | Minus => 9,
        LessLess | GreaterGreater => 8,
        Less | LessEqual | Greater | GreaterEqual => 7,
        EqualEqual | BangEqual => 6,
        Amp => 5,
        Caret => 4,
        Pipe => 3,
        AmpAmp => 2,
        PipePipe => 1,
        _ => 0,
    }
}

/// `None` for a division by zero.
fn apply(operator: TokenKind, left: Value, right: Value) -> Option<Value> {
    let is_shift = matches!(operator, LessLess | GreaterGreater);
    let is_unsigned = left.is_unsigned || right.is_unsigned && !is_shift;
    let (left, right) = (left.exact(is_unsigned), right.exact(is_unsigned));
    let exact = match operator {
        Star => left.wrapping_mul(right),
        Slash => left.checked_div(right)?,
        Percent => left.checked_rem(right)?,
        Plus => left + right,
        Minus => left - right,
        LessLess => left << right.clamp(0, 64),
        GreaterGreater => left >> right.clamp(0, 64),
        Amp => left & right,
        Caret => left ^ right,
        Pipe => left | right,
        _ => return Some(Value::signed(compare(operator, left, right))),
    };
    let bits = exact as i64;
    Some(Value { bits, is_unsigned })
}

fn compare(operator: TokenKind, left: i128, right: i128) -> bool {
    match operator {
        Less => left < right,
        LessEqual => left <= right,
        Greater => left > right,
        GreaterEqual => left >= right,
        EqualEqual => left == right,
        BangEqual => left != right,
        AmpAmp => left != 0 && right != 0,
        _ => left != 0 || right != 0,
    }
}
