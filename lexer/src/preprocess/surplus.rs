//! Constants defined as if `#define` were a statement: `#define N 7;` and `#define N = 7`.
//!
//! Both are legal, and go wrong only where `N` is used, far from the cause. If a use cannot
//! work, the definition gets the error and the surplus token is taken out of every use.

use atomc_diagnostics::Span;

use super::Preprocessor;
use crate::TokenKind::{self, *};
use crate::scan::Scanned;
use crate::{Token, errors};

pub(super) struct Surplus {
    name: Scanned,
    token: Scanned,
    /// The surplus token and the space around it.
    removal: Span,
}

impl Preprocessor<'_> {
    /// Reports and drops the type in `#define int N 10`, which would spoil every later `int`.
    pub(super) fn without_type<'line>(&mut self, line: &'line [Scanned]) -> &'line [Scanned] {
        let is_keyword =
            |it: &&Scanned| it.kind() == Identifier && it.symbol().c_keyword().is_some();
        let rest = &line[line.iter().take_while(is_keyword).count()..];
        match rest {
            [name, value, ..]
                if rest.len() < line.len()
                    && name.kind() == Identifier
                    && self.macro_named(name.symbol()).is_none()
                    && (value.kind().is_literal() || value.kind() == Equal) =>
            {
                let ty = Span::new(line[0].span().start, name.span().start);
                let (first, meant) = (self.text_of(line[0]), self.text_of(*name));
                self.report(errors::define_with_type(&first, &meant, ty));
                rest
            }
            _ => line,
        }
    }

    pub(super) fn note_surplus_tokens(&mut self, name: Scanned, body: &[Scanned]) {
        let mut value = body;
        let mut surpluses = Vec::new();
        if let [rest @ .., last] = value
            && let (Some(before), Semicolon) = (rest.last(), last.kind())
        {
            surpluses.push((*last, before.span().after().to(last.span())));
            value = rest;
        }
        if let [first, rest @ ..] = value
            && let (Some(after), Equal) = (rest.first(), first.kind())
        {
            surpluses.push((*first, Span::new(name.span().end, after.span().start)));
            value = rest;
        }
        if !surpluses.is_empty() && self.is_constant(value) {
            let surplus = |(token, removal)| Surplus {
                name,
                token,
                removal,
            };
            self.surpluses.extend(surpluses.into_iter().map(surplus));
        }
    }

    fn is_constant(&self, value: &[Scanned]) -> bool {
        let is_part = |token: &Scanned| match token.kind() {
            Identifier => {
                (self.macro_named(token.symbol())).is_some_and(|it| it.parameters.is_none())
            }
            LeftParen | RightParen | Plus | Minus | Star | Slash | Percent | LessLess => true,
            kind => kind.is_literal(),
        };
        value.iter().all(is_part) && value.iter().any(|token| token.kind().is_literal())
    }

    pub(super) fn correct_surplus_tokens(&mut self) {
        if self.surpluses.is_empty() {
            return;
        }
        let mut surpluses = std::mem::take(&mut self.surpluses);
        surpluses.sort_by_key(|surplus| surplus.token.span());
        let mut broken_uses = vec![None; surpluses.len()];
        let mut list = std::mem::take(&mut self.output.list);
        let mut parentheses = 0_usize;
        for (at, token) in list.iter().enumerate() {
            match (token.kind, self.surplus_of(*token, &surpluses)) {
                (LeftParen, _) => parentheses += 1,
                (RightParen, _) => parentheses = parentheses.saturating_sub(1),
                (_, Some(surplus)) if cannot_work(&list, at, parentheses) => {
                    broken_uses[surplus].get_or_insert(token.span);
                }
                _ => {}
            }
        }
        list.retain(|token| {
            self.surplus_of(*token, &surpluses)
                .is_none_or(|it| broken_uses[it].is_none())
        });
        self.output.list = list;
        for (surplus, broken_use) in surpluses.iter().zip(broken_uses) {
            let (name, token) = (self.text_of(surplus.name), surplus.token.token);
            let broken_use = broken_use.map(|span| self.sources.resolve(span));
            self.report(errors::define_as_statement(
                &name,
                token,
                surplus.removal,
                broken_use,
            ));
        }
    }

    /// Which of `surpluses` this token is a copy of.
    fn surplus_of(&self, token: Token, surpluses: &[Surplus]) -> Option<usize> {
        if !matches!(token.kind, Semicolon | Equal) {
            return None;
        }
        let written =
            (self.sources.expansion_at(token.span.start)?).in_definition(token.span.start);
        (surpluses.binary_search_by_key(&written, |surplus| surplus.token.span().start)).ok()
    }
}

fn cannot_work(list: &[Token], at: usize, parentheses: usize) -> bool {
    let kind = |at: usize| list.get(at).map_or(End, |token| token.kind);
    if kind(at) == Equal {
        return !matches!(
            kind(at.wrapping_sub(1)),
            Identifier | RightBracket | RightParen
        );
    }
    match kind(at + 1) {
        Semicolon => parentheses > 0 || kind(at + 2) == Else,
        next => next.is_operator() && !may_start_statement(next),
    }
}

fn may_start_statement(operator: TokenKind) -> bool {
    matches!(
        operator,
        LeftParen | LeftBrace | RightBrace | PlusPlus | MinusMinus | Plus | Minus
    )
}
