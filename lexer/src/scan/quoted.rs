//! Where a string or character literal ends, and where it was meant to if it does not.
//!
//! A missing quote makes nonsense of the rest of its line. The scanner guesses which stretch
//! was meant as the literal and makes that one `Error` token, so the parser keeps its footing.

use super::{Cut, Scanner};
use crate::{TokenKind, errors};

impl Scanner<'_> {
    /// Finishes a literal whose opening, from `start`, has just been read.
    pub(super) fn quoted(&mut self, start: usize) -> Cut {
        if !self.dialect.lexicon().has_all_literals && self.position > start + 1 {
            // An edition has no `L"…"`: that is a name and a string.
            self.position -= 1;
            return Cut::Spelt(TokenKind::Identifier);
        }
        let quote = self.text[self.position - 1];
        if self.text[self.position - 1..].starts_with(b"'''")
            && self.dialect.lexicon().has_escapes
            && !self.is_skipping
        {
            let inner = self.advance(1);
            self.position += 1;
            self.report(errors::bare_quote_character(inner));
            return Cut::Bare(TokenKind::Error);
        }
        let end = (self.closing_quote(quote, self.position, true))
            .or_else(|| self.closing_quote_on_later_line(quote));
        match (end, quote) {
            (Some(end), _) => self.position = end,
            (None, _) if self.is_skipping => return Cut::Bare(TokenKind::Error),
            (None, b'"') => return Cut::Bare(self.unclosed_string(start)),
            (None, _) => return Cut::Bare(self.unclosed_character(start)),
        }
        match quote {
            b'"' => Cut::Spelt(TokenKind::StringLiteral),
            _ => Cut::Spelt(TokenKind::CharLiteral),
        }
    }

    /// The position after the first unescaped `quote`.
    fn closing_quote(&self, quote: u8, mut at: usize, within_line: bool) -> Option<usize> {
        let mut is_escaped = false;
        loop {
            let byte = *self.text.get(at)?;
            at += 1;
            match byte {
                b'\n' | b'\r' if within_line => return None,
                _ if byte == quote && !is_escaped => return Some(at),
                _ => {
                    is_escaped = byte == b'\\' && !is_escaped && self.dialect.lexicon().has_escapes
                }
            }
        }
    }

    /// The editions allow a line break inside a literal.
    fn closing_quote_on_later_line(&mut self, quote: u8) -> Option<usize> {
        if quote == b'\'' {
            let holds_break = matches!(self.text[self.position..], [_, b'\'', ..]);
            return (holds_break && self.dialect.lexicon().has_line_breaks_in_literals)
                .then_some(self.position + 2);
        }
        let allowed = (self.strings_span_lines).unwrap_or_else(|| self.all_strings_close());
        self.strings_span_lines = Some(allowed);
        allowed.then(|| self.closing_quote(quote, self.position, false))?
    }

    /// If one quote is missing, all later quotes pair up wrongly and the last is left open.
    /// The mistake is then here, at the first string that runs over a line.
    fn all_strings_close(&self) -> bool {
        let mut trial = Scanner::plain(&self.text[self.position - 1..], 0, self.dialect);
        trial.strings_span_lines = Some(true);
        trial.is_skipping = true;
        loop {
            match trial.cut() {
                (Cut::Bare(TokenKind::End), _) => return true,
                (Cut::Bare(TokenKind::Error), start) if trial.text[start] == b'"' => return false,
                _ => {}
            }
        }
    }

    fn unclosed_string(&mut self, start: usize) -> TokenKind {
        let (inside, opening) = (self.position, self.span(start, self.position));
        if self.closed_by_curly_quote(b'"') {
            return TokenKind::Error;
        }
        let line = self.rest_of_line().trim_ascii_end();
        let before_tail = without_statement_tail(line);
        if before_tail.len() == line.len()
            && let Some(end) = self.end_on_next_line()
        {
            let line_end = self.span(inside + line.len(), inside + line.len());
            self.position = end;
            self.report(errors::line_break_in_string(opening, line_end));
        } else if self.lacks_opening_quote(start) {
            self.report(errors::unopened_string(opening));
        } else {
            let is_certain = before_tail.len() < line.len() && !before_tail.contains(&b',');
            self.position += before_format_arguments(before_tail).len();
            let end = self.span(self.position, self.position);
            self.report(errors::unclosed_string(opening, end, is_certain));
        }
        TokenKind::Error
    }

    fn end_on_next_line(&self) -> Option<usize> {
        let rest = self.text[self.line_end(self.position)..].trim_ascii_start();
        let start = self.text.len() - rest.len();
        let line = &self.text[start..self.line_end(start)];
        let is_odd = line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        (is_odd && !self.in_directive).then(|| self.closing_quote(b'"', start, true))?
    }

    /// As in `puts(Hello");`, where the quote ends a word and an argument.
    fn lacks_opening_quote(&self, quote: usize) -> bool {
        let before = self.text[..quote].trim_ascii_end().last();
        let after = self.text[quote + 1..].first();
        !matches!(before, None | Some(b'(' | b',' | b'=' | b'{'))
            && matches!(after, Some(b')' | b',' | b';'))
    }

    /// Whether the rest of this line has a lone closing quote, which explains any stray
    /// character before it.
    pub(super) fn is_before_lone_quote(&mut self) -> bool {
        if self.position >= self.checked_line.0 {
            let line = self.rest_of_line();
            let mut quotes = memchr::memchr_iter(b'"', line);
            let verdict = match (quotes.next(), quotes.next()) {
                (Some(at), None) => {
                    let starts_comment = |pair: &[u8]| matches!(pair, b"//" | b"/*");
                    !line[..at].windows(2).any(starts_comment)
                        && self.lacks_opening_quote(self.position + at)
                }
                _ => false,
            };
            self.checked_line = (self.position + line.len(), verdict);
        }
        self.checked_line.1
    }

    fn unclosed_character(&mut self, start: usize) -> TokenKind {
        let opening = self.span(start, self.position);
        if self.closed_by_curly_quote(b'\'') {
            return TokenKind::Error;
        }
        let line = self.rest_of_line();
        if line.starts_with(b"\\'") && self.dialect.lexicon().has_escapes {
            let backslash = self.advance(1);
            self.position += 1;
            self.report(errors::lone_backslash_character(backslash));
        } else if let Some(length) = memchr::memchr(b'"', line)
            && memchr::memchr_iter(b'"', line).count() == 1
        {
            self.position += length;
            let closing = self.advance(1);
            self.report(errors::mismatched_quotes(opening, closing));
        } else {
            let first = if line.starts_with(b"\\") { 2 } else { 1 };
            self.position += first.min(line.len());
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
            let end = self.span(self.position, self.position);
            self.report(errors::unclosed_character(opening, end));
        }
        TokenKind::Error
    }
}

/// Takes off a final `);` or `;`, and a comment after it, which were surely meant as code.
fn without_statement_tail(line: &[u8]) -> &[u8] {
    let code = match memchr::memmem::rfind(line, b"//") {
        Some(comment) if line[..comment].trim_ascii_end().ends_with(b";") => &line[..comment],
        _ => line,
    };
    let Some(mut text) = code.trim_ascii_end().strip_suffix(b";") else {
        return line;
    };
    let count = |text: &[u8], byte| memchr::memchr_iter(byte, text).count();
    for _ in count(text, b'(')..count(text, b')') {
        text = text.strip_suffix(b")").unwrap_or(text);
    }
    text
}

/// In `"%d\n, total`, the format ends at the first comma after its last `%`.
fn before_format_arguments(text: &[u8]) -> &[u8] {
    let comma = memchr::memrchr(b'%', text)
        .and_then(|percent| Some(percent + memchr::memchr(b',', &text[percent..])?));
    &text[..comma.unwrap_or(text.len())]
}
