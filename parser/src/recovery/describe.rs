//! From a repair to its diagnostic.

use atomc_diagnostics::{Diagnostic, Fix, Span, suggest};
use atomc_lexer::{Symbol, Token, TokenKind as T};

use super::Recovery;
use super::repair::{Cause, FAR_FETCHED, Repair, Splice};
use crate::errors::repair as errors;
use crate::failure::{Expected, Failure};
use crate::names::Meaning;

/// Longer names and literals are described, not quoted.
const LONGEST_QUOTE: usize = 32;

impl Recovery<'_> {
    /// `None` if the mistake has been reported before.
    pub(super) fn describe(&mut self, repair: &Repair, failure: &Failure) -> Option<Diagnostic> {
        if let Cause::AsType(at, meaning) = repair.cause {
            return match meaning {
                Meaning::BareTag(keyword) => Some(errors::bare_tag(
                    keyword.text(),
                    self.word(at),
                    self.token(at).span,
                    &self.later_uses_as_type(at),
                )),
                _ => self.unknown_type(at),
            };
        }
        let splice = &repair.splices[0];
        let (at, span) = (splice.range.start, self.span_of(&splice.range));
        let typed = self.source_of(span);
        let meant = self.spell(&splice.with);
        let report = match repair.cause {
            Cause::Missing => return Some(self.missing(repair, failure)),
            Cause::KeywordAsName => return self.keyword_as_name(at),
            Cause::WrongBrackets => errors::wrong(&meant, &self.quote(at), span),
            Cause::ForeignKeywords => {
                self.report_foreign_keywords(&repair.splices);
                return None;
            }
            Cause::Garbled | Cause::AsType(..) => return self.describe_failure(failure),
            Cause::Extra => self.extra(at, failure),
            Cause::Wrong if repair.cost >= FAR_FETCHED => return self.describe_failure(failure),
            Cause::Wrong if self.is_in_for(failure) && meant == ";" => errors::commas_in_for(span),
            Cause::Wrong => errors::wrong(&meant, &self.quote(at), span),
            Cause::Swapped => errors::swapped(&self.quote(at), &self.quote(at + 1), span),
            Cause::MissingParentheses => {
                let inside = self.span_of(&(at..repair.splices[1].range.start));
                errors::missing_parentheses(
                    &self.quote(at - 1),
                    self.kind(at) == T::LeftParen,
                    inside,
                )
            }
            Cause::Misspelt if meant.is_empty() => self.extra(at, failure),
            Cause::Misspelt => errors::misspelt(&typed, &meant, span),
            Cause::ElseWithCondition => errors::else_with_condition(self.token(at - 1).span),
            Cause::BracketsBeforeName => errors::brackets_before_name(span),
            Cause::TypeInCall => errors::type_in_call(span),
            Cause::CastAsCall => errors::cast_as_call(self.word(at), self.token(at).span),
            Cause::WhileForFor => errors::while_for_for(&typed, span),
            Cause::CaseList => errors::case_list(span),
        };
        Some(report.fix(self.fix(repair)))
    }

    /// With no repair to go by, all that is known is what the parser expected.
    pub(super) fn describe_failure(&self, failure: &Failure) -> Option<Diagnostic> {
        let at = failure.at;
        if self.is_stray_statement(failure) {
            let follows_another = at >= 2 && self.kind(at - 2) == T::Error;
            return (!follows_another).then(|| errors::outside_function(self.token(at).span));
        }
        let written = self.token(at).span;
        if matches!(failure.expected, Expected::Name(_))
            && self.parser.sources.is_from_macro(written)
        {
            return Some(errors::macro_as_name(&self.source_of(written), written));
        }
        if matches!(failure.expected, Expected::Expression(_))
            && self.parser.starts_type(self.token(at))
            && matches!(
                self.kind(at + 1),
                T::RightParen | T::Semicolon | T::AmpAmp | T::PipePipe
            )
        {
            return Some(crate::errors::statement::type_as_operand(
                &self.quote(at),
                written,
            ));
        }
        let wanted = match failure.expected {
            Expected::Token(kind, place) => format!("`{}` {place}", kind.text()),
            Expected::Closer(kind, _) => format!("`{}`", kind.text()),
            Expected::Expression(role) | Expected::Name(role) => errors::with_article(role),
            Expected::Type => "a type".to_owned(),
            Expected::Statement => "a statement".to_owned(),
            Expected::Item | Expected::Nothing(_) => "a definition".to_owned(),
        };
        let span = match self.kind(at) {
            T::End => self.span_of(&(at..at)),
            _ => written,
        };
        Some(errors::expected(&wanted, &self.quote(at), span))
    }

    fn missing(&self, repair: &Repair, failure: &Failure) -> Diagnostic {
        let splice = &repair.splices[0];
        let (at, kind) = (splice.range.start, splice.with[0].kind);
        let gap = self.span_of(&splice.range);
        let (before, after) = (self.quote(at.saturating_sub(1)), self.quote(at));
        let expected = (at == failure.at).then_some(&failure.expected);
        let meant = self.spell(&splice.with);
        if let Some(report) = self.missing_in_macro(splice, &meant, failure) {
            return report;
        }
        let report = match (kind, expected) {
            (T::Comma, _) if [self.kind_before(at), self.kind(at)] == [T::StringLiteral; 2] => {
                errors::adjacent_strings(gap)
            }
            (T::Error, _) if self.is_half_comparison(at) => {
                return errors::half_comparison(&before, gap);
            }
            (T::LeftParen, _) if splice.with.len() == 3 => {
                return errors::missing_part("condition", &before, gap);
            }
            (T::Error | T::Identifier, Some(Expected::Expression(role) | Expected::Name(role))) => {
                return errors::missing_part(role, &before, gap);
            }
            (T::Error, _) => return errors::missing_part("operand", &before, gap),
            (T::Identifier, _) => return errors::missing_part("name", &before, gap),
            (T::While, _) if splice.with.len() > 1 => {
                return errors::missing_token("while (…);", "after the body of `do`", gap);
            }
            (T::Plus, _) => return errors::missing_operator(&before, &after, gap),
            (T::Semicolon, Some(Expected::Statement)) => {
                return errors::missing_part("statement", &before, gap);
            }
            (T::Int, _) if self.is_declared_in_body(at) => {
                return errors::missing_type(&after, false, self.token(at).span)
                    .help(errors::TYPES_IN_BODY);
            }
            (T::Int, _) => {
                let is_function = self.kind(at + 1) == T::LeftParen;
                errors::missing_type(&after, is_function, self.token(at).span)
            }
            (_, Some(&Expected::Token(wanted, place))) if wanted == kind => {
                errors::missing_token(&meant, place, gap)
            }
            (_, Some(&Expected::Closer(wanted, opener))) if wanted == kind => {
                errors::missing_closer(&meant, &after, gap, opener)
            }
            (T::Semicolon, Some(Expected::Name(_))) if self.kind_before(at) == T::RightBrace => {
                errors::missing_token(";", "after the `}` that ends this type", gap)
            }
            (T::Comma | T::Star | T::Equal, _) => {
                errors::missing_token(&meant, &format!("between {before} and {after}"), gap)
            }
            _ if kind.is_keyword() || at == 0 => errors::missing_token(
                &meant,
                &format!("before {after}"),
                self.token(at).span.before(),
            ),
            _ => errors::missing_token(&meant, &format!("after {before}"), gap),
        };
        report.fix(self.fix(repair))
    }

    /// `int twice(n) { int n; …`
    fn is_declared_in_body(&self, parameter: usize) -> bool {
        let body = self.clause_around(parameter..parameter).end;
        self.kind(body) == T::LeftBrace
            && self.parser.starts_type(self.token(body + 1))
            && self.token(body + 2).symbol() == self.token(parameter).symbol()
    }

    /// The names after `at` that are the same as it, and stand before a declared name as it does.
    fn later_uses_as_type(&self, at: usize) -> Vec<Span> {
        let is_use = |&it: &usize| {
            self.token(it).symbol() == self.token(at).symbol()
                && matches!(
                    self.kind(it - 1),
                    T::Semicolon
                        | T::LeftBrace
                        | T::RightBrace
                        | T::LeftParen
                        | T::Comma
                        | T::Const
                        | T::Static
                )
                && matches!(self.kind(it + 1), T::Identifier | T::Star)
                && !self.parser.sources.is_from_macro(self.token(it).span)
        };
        let later = (at + 1..self.parser.tokens.len()).filter(is_use);
        later.map(|it| self.token(it).span).collect()
    }

    /// `x > 0 && < 10`
    fn is_half_comparison(&self, at: usize) -> bool {
        use T::*;
        matches!(self.kind_before(at), AmpAmp | PipePipe)
            && matches!(
                self.kind(at),
                Less | LessEqual | Greater | GreaterEqual | EqualEqual | BangEqual
            )
    }

    fn extra(&self, at: usize, failure: &Failure) -> Diagnostic {
        let span = self.token(at).span;
        match (self.kind_before(at), self.kind(at), self.kind(at + 1)) {
            (T::RightParen, T::Semicolon, T::LeftBrace) => errors::semicolon_before_body(span),
            (_, T::Comma, T::RightParen) if matches!(failure.expected, Expected::Type) => {
                errors::missing_part("parameter", "`,`", span.after())
            }
            (_, kind @ (T::RightParen | T::RightBracket), _) => {
                errors::unmatched(kind.text(), span)
            }
            (_, kind @ (T::LeftParen | T::LeftBracket), _) => errors::unmatched(kind.text(), span),
            _ => errors::extra(&self.quote(at), span),
        }
    }

    fn unknown_type(&self, at: usize) -> Option<Diagnostic> {
        let (token, name) = (self.token(at), self.word(at));
        if self.parser.ast.lost_names.contains(&token.symbol()) {
            return None;
        }
        let interner = self.parser.interner;
        let header = atomc_lexer::header_declaring(name).filter(|_| self.parser.syntax.has_library);
        if let (Some(header), Some(file)) = (header, self.parser.sources.file_of(token.span)) {
            let (standard, sources) = (self.parser.syntax.standard, self.parser.sources);
            let hidden =
                atomc_lexer::hidden_by_standard(name, header, token.span, standard, sources);
            if hidden.is_some() {
                return hidden;
            }
            let top = self.parser.sources.file(file).start;
            return Some(errors::type_needs_header(
                name,
                header,
                token.span,
                Span::new(top, top),
            ));
        }
        let ends_typedef =
            |pair: &&[Token]| pair[0].kind == T::RightBrace && pair[1].symbol() == token.symbol();
        if let Some(pair) = self.parser.tokens[at..].windows(2).find(ends_typedef) {
            return Some(errors::type_before_definition(
                name,
                token.span,
                pair[1].span,
            ));
        }
        let typedefs = self.parser.names.typedefs().map(|it| interner.name(it));
        Some(errors::unknown_type(
            name,
            suggest::nearest(name, typedefs),
            token.span,
        ))
    }

    fn keyword_as_name(&mut self, at: usize) -> Option<Diagnostic> {
        let token = self.token(at);
        let is_first = self.parser.ast.lost_names.insert(token.symbol());
        is_first.then(|| errors::keyword_as_name(self.word(at), token.span))
    }

    fn is_in_for(&self, failure: &Failure) -> bool {
        let open = self.open_brackets(failure);
        open.last()
            .is_some_and(|&it| self.kind_before(it) == T::For)
    }

    /// The repair as edits of the text.
    fn fix(&self, repair: &Repair) -> Fix {
        let first = &repair.splices[0];
        let text = self.spell(&first.with);
        let message = match (first.range.is_empty(), text.is_empty()) {
            _ if matches!(repair.cause, Cause::MissingParentheses | Cause::CastAsCall) => {
                "add `(` and `)`".to_owned()
            }
            _ if repair.cause == Cause::WrongBrackets => {
                format!(
                    "write `{text}` and `{}`",
                    self.spell(&repair.splices[1].with)
                )
            }
            _ if repair.cause == Cause::CaseList => "give each value a `case`".to_owned(),
            (true, _) => format!("add `{text}`"),
            (false, true) => "remove it".to_owned(),
            (false, false) => format!("write `{text}`"),
        };
        let fix = Fix::guess(message).sure_if(repair.sure);
        repair.splices.iter().fold(fix, |fix, splice| {
            let (span, text) = self.edit(splice);
            fix.edit(span, text)
        })
    }

    /// An inserted word or `(` clings to what follows it, and any other mark to what precedes.
    fn edit(&self, splice: &Splice) -> (Span, String) {
        let (span, text) = (self.span_of(&splice.range), self.spell(&splice.with));
        let next = self.token(splice.range.end).span;
        let space = if span.end == next.start { " " } else { "" };
        match splice.with.first().map(|token| token.kind) {
            Some(_) if !splice.range.is_empty() && self.would_run_together(splice) => {
                (span, format!(" {text}"))
            }
            _ if !splice.range.is_empty() => (span, text),
            Some(T::If) if self.kind_before(splice.range.start) == T::Else => {
                (span, format!(" {text}"))
            }
            Some(kind) if kind.is_keyword() => (next.before(), format!("{text} ")),
            Some(T::LeftParen | T::LeftBracket) => (next.before(), text),
            Some(T::Star | T::Equal) => (span, format!(" {text}{space}")),
            _ => (span, text),
        }
    }

    fn would_run_together(&self, splice: &Splice) -> bool {
        let at = splice.range.start;
        let is_word = |kind: T| kind == T::Identifier || kind.is_keyword() || kind.is_literal();
        is_word(self.kind_before(at)) && is_word(splice.with[0].kind) && self.touches_previous(at)
    }

    /// The tokens as they would be typed.
    fn spell(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for token in tokens {
            let word = match token.symbol() {
                Symbol::EMPTY => token.kind.text(),
                symbol => self.parser.interner.name(symbol),
            };
            let is_letter = |it: char| it.is_alphanumeric() || it == '_';
            if text.ends_with(is_letter) && word.starts_with(is_letter) {
                text.push(' ');
            }
            text.push_str(word);
        }
        text
    }

    /// How to mention the token at `at` in a sentence.
    pub(super) fn quote(&self, at: usize) -> String {
        let token = self.token(at);
        let text = self.spell(&[token]);
        match token.kind {
            T::StringLiteral => "the string".to_owned(),
            T::End | T::Error => text,
            _ if text.len() > LONGEST_QUOTE => token.kind.text().to_owned(),
            _ => format!("`{text}`"),
        }
    }

    fn source_of(&self, span: Span) -> String {
        String::from_utf8_lossy(self.parser.sources.text(span)).into_owned()
    }
}
