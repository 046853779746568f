//! Edits that suppose a word or an operator to be other than it was typed.

use atomc_diagnostics::suggest;
use atomc_lexer::{Token, TokenKind as T};

use super::{Candidates, REACH_BACK};
use crate::failure::Expected;
use crate::names::Meaning;
use crate::recovery::repair::{Cause, Splice};

const KEYWORDS: [T; 26] = {
    use T::*;
    [
        Int, Char, Double, Void, Struct, If, Else, While, For, Return, Break, Float, Long, Short,
        Unsigned, Const, Static, Typedef, Enum, Union, Do, Switch, Case, Default, Continue, Sizeof,
    ]
};

/// Words from other languages.
const FOREIGN_WORDS: [(&str, &[T]); 13] = [
    ("and", &[T::AmpAmp]),
    ("or", &[T::PipePipe]),
    ("not", &[T::Bang]),
    ("mod", &[T::Percent]),
    ("elif", &[T::Else, T::If]),
    ("elseif", &[T::Else, T::If]),
    ("elsif", &[T::Else, T::If]),
    ("then", &[]),
    ("fi", &[T::If]),
    ("iff", &[T::If]),
    ("integer", &[T::Int]),
    ("boolean", &[T::Bool]),
    ("real", &[T::Double]),
];

/// Two operators typed for one.
const SPLIT_OPERATORS: [(T, T, T); 13] = [
    (T::Equal, T::Greater, T::GreaterEqual),
    (T::Equal, T::Less, T::LessEqual),
    (T::Less, T::Greater, T::BangEqual),
    (T::Greater, T::Equal, T::GreaterEqual),
    (T::Less, T::Equal, T::LessEqual),
    (T::Equal, T::Equal, T::EqualEqual),
    (T::Bang, T::Equal, T::BangEqual),
    (T::EqualEqual, T::Equal, T::EqualEqual),
    (T::BangEqual, T::Equal, T::BangEqual),
    (T::Plus, T::Equal, T::PlusEqual),
    (T::Minus, T::Equal, T::MinusEqual),
    (T::Minus, T::Greater, T::Arrow),
    (T::Colon, T::Equal, T::Equal),
];

impl Candidates<'_, '_> {
    /// Under an edition, `for` or `float` may be an ordinary name to the lexer.
    pub(super) fn foreign_keywords(&mut self) {
        let r = self.recovery;
        let promote = |at: usize| {
            let kind = r
                .token(at)
                .symbol()
                .c_keyword()
                .filter(|_| r.is_unknown_name(at))?;
            Some(r.replace(at..at + 1, &[kind]))
        };
        let clause = r.clause_around(self.failure.at..self.failure.at);
        let first = self
            .failure
            .start()
            .max(clause.start.saturating_sub(REACH_BACK));
        let splices: Vec<_> = (first..clause.end.min(self.failure.at + 8))
            .filter_map(promote)
            .collect();
        if !r.parser.syntax.has_all_tokens && !splices.is_empty() {
            self.sure(0, Cause::ForeignKeywords, splices);
        }
    }

    pub(super) fn misspelt_word(&mut self, at: usize) {
        let r = self.recovery;
        let typed = r.word(at);
        let exists = |kind: &T| r.parser.syntax.has_token(*kind);
        let foreign = FOREIGN_WORDS
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(typed));
        if let Some((_, kinds)) = foreign.filter(|(_, kinds)| kinds.iter().all(exists)) {
            return self.sure(1, Cause::Misspelt, [r.replace(at..at + 1, kinds)]);
        }
        for kind in KEYWORDS.into_iter().filter(exists) {
            // A name of the library, such as `uint`, is no typing error.
            let is_near = suggest::nearest(typed, [kind.text()]).is_some()
                || kind.text().len() > 2 && suggest::nearest(kind.text(), [typed]).is_some();
            if is_near && atomc_lexer::header_declaring(typed).is_none() {
                let is_sure = typed.len() > 2 || typed.eq_ignore_ascii_case(kind.text());
                self.add(
                    2,
                    Cause::Misspelt,
                    vec![r.replace(at..at + 1, &[kind])],
                    is_sure,
                );
            }
        }
    }

    pub(super) fn name_as_type(&mut self, at: usize) {
        let r = self.recovery;
        let symbol = r.token(at).symbol();
        if matches!(
            r.kind_before(at),
            T::Struct | T::Union | T::Enum | T::Dot | T::Arrow
        ) {
            return;
        }
        let is_tag = |pair: &&[Token]| {
            matches!(pair[0].kind, T::Struct | T::Union | T::Enum) && pair[1].symbol() == symbol
        };
        if let Some(pair) = r.parser.tokens[..at].windows(2).find(is_tag) {
            return self.sure(1, Cause::AsType(at, Meaning::BareTag(pair[0].kind)), []);
        }
        let is_cast = r.kind_before(at) == T::LeftParen
            && r.kind_before(at - 1) != T::Identifier
            && r.kind(at + 1) == T::RightParen;
        let is_declaration = matches!(r.kind(at + 1), T::Identifier | T::Star | T::Const);
        if is_cast || is_declaration || atomc_lexer::header_declaring(r.word(at)).is_some() {
            let cost = if r.starts_line(at + 1) { 20 } else { 3 };
            self.guess(cost, Cause::AsType(at, Meaning::UnknownType), []);
        }
    }

    pub(super) fn misspelt_operator(&mut self, at: usize) {
        let r = self.recovery;
        for (first, second, meant) in SPLIT_OPERATORS {
            let exists = r.parser.syntax.has_token(meant);
            if exists && (r.kind(at), r.kind(at + 1)) == (first, second) {
                // `x = > 1` may as well be a stray `>`, but `=>` is one mistyped operator.
                let is_sure = r.touches_previous(at + 1) || second == T::Equal;
                let splices = vec![r.replace(at..at + 2, &[meant])];
                self.add(4, Cause::Misspelt, splices, is_sure && first != second);
            }
        }
    }

    /// `int case = 1;`. Once that is reported, each use of the "variable" is repaired in silence.
    pub(super) fn keyword_as_name(&mut self, at: usize) {
        let r = self.recovery;
        let token = r.token(at);
        let is_reported = r.parser.ast.lost_names.contains(&token.symbol());
        let is_declared = matches!(self.failure.expected, Expected::Name(_))
            && matches!(
                r.kind_before(at),
                T::Int | T::Char | T::Float | T::Double | T::Void
            )
            && !r.starts_line(at);
        if token.kind.is_keyword() && (is_reported || is_declared) {
            let with = vec![Token::new(T::Identifier, token.span, token.symbol())];
            let cost = if is_reported { 1 } else { 18 };
            self.guess(
                cost,
                Cause::KeywordAsName,
                [Splice {
                    range: at..at + 1,
                    with,
                }],
            );
        }
    }
}
