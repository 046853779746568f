//! Python's `n // 2`, which in C hides the rest of its line with all the marks that end it.

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors::statement as errors;

impl Recovery<'_> {
    /// Goes before all other repairs, since a brace may be among the hidden marks.
    pub(super) fn restore_divisions(&mut self) {
        let mut splices = Vec::new();
        for at in 1..self.parser.tokens.len() {
            if let Some((slashes, marks)) = self.division_before(at) {
                self.reports.push(errors::comment_as_division(slashes));
                self.doubt(at - 1..at - 1);
                splices.push(self.insert(at, &marks));
            }
        }
        self.splice_all(splices);
    }

    /// The `//` between the token at `at` and the one before, and tokens for what it hides.
    fn division_before(&self, at: usize) -> Option<(Span, Vec<T>)> {
        let sources = self.parser.sources;
        let ends_operand = matches!(
            self.kind(at - 1),
            T::Identifier | T::IntegerLiteral | T::RealLiteral | T::RightBracket | T::RightParen
        );
        let [before, after] = [at - 1, at].map(|it| sources.resolve(self.token(it).span));
        if !ends_operand || before.end + 2 >= after.start {
            return None;
        }
        let gap = sources.text(Span::new(before.end, after.start));
        let line = gap.split(|&it| it == b'\n').next()?;
        let hidden = line.trim_ascii_start().strip_prefix(b"//")?;
        let start = before.end + (line.len() - hidden.len()) as u32 - 2;
        let marks = self.closing_marks(hidden)?;
        // After a true comment, the next line would bring these marks.
        let next = self.kind(at);
        let goes_on = next.is_operator()
            && !matches!(next, T::RightBrace | T::PlusPlus | T::MinusMinus | T::Star)
            && (next, marks.last()) != (T::LeftBrace, Some(&T::RightParen));
        let first = (0..at).rev().take(200).find(|&it| self.starts_line(it))?;
        let is_header = self.kind(at - 1) == T::RightParen
            && (first..at).any(|it| {
                matches!(self.kind_before(it), T::If | T::While)
                    && self.after_parentheses(it) == Some(at)
            });
        (!goes_on && !is_header).then(|| (Span::new(start, start + 2), marks))
    }

    /// If `text` reads as a divisor and the end of a statement or header: its unmatched marks.
    fn closing_marks(&self, text: &[u8]) -> Option<Vec<T>> {
        let text = str::from_utf8(text).ok()?.split("//").next()?.trim();
        let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let value = text.trim_start_matches(['=', '(', ' ']);
        let (word, rest) = value.split_at(value.find(|it| !is_letter(it))?);
        let rest = rest.trim_start();
        // A name that is called or assigned begins a statement that has been commented out.
        let is_name = (self.parser.interner.get(word))
            .is_some_and(|it| !word.is_empty() && it.c_keyword().is_none())
            && (rest.starts_with([';', ')', ']', ',']) || rest.starts_with("=="));
        let is_number = word.starts_with(|it: char| it.is_ascii_digit());
        if !is_name && !is_number || rest.starts_with(is_letter) {
            return None;
        }
        let (mut marks, mut depth) = (Vec::new(), 0);
        for mark in text.chars() {
            match mark {
                '(' | '[' => depth += 1,
                ')' | ']' if depth > 0 => depth -= 1,
                ')' => marks.push(T::RightParen),
                ']' => marks.push(T::RightBracket),
                ';' => marks.push(T::Semicolon),
                '{' => marks.push(T::LeftBrace),
                '}' => marks.push(T::RightBrace),
                _ => {}
            }
        }
        (!marks.is_empty() && text.ends_with([';', '{', '}', ')'])).then_some(marks)
    }
}
