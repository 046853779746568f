//! The loop that sees every token of the program.
//!
//! The scanner knows only words, numbers and marks. Here a word becomes a keyword, a literal gets
//! its value, and the token joins the list for the parser. A `#` or the name of a macro leads off
//! into the rest of the preprocessor, which an AtomC program never enters.

use super::Preprocessor;
use super::expand::Input;
use crate::scan::{Scanned, Scanner};
use crate::{Token, TokenKind};

impl Preprocessor<'_> {
    pub(super) fn read_tokens(&mut self, scanner: &mut Scanner) {
        let mut pending = Vec::new();
        loop {
            let next = scanner.next(self.interner);
            match next.kind() {
                TokenKind::End => return,
                TokenKind::Identifier if self.macro_named(next.symbol()).is_some() => {}
                TokenKind::Hash => {}
                _ => {
                    self.emit(next);
                    continue;
                }
            }
            // A directive or a macro.
            self.rewrite(next, &mut Input::new(&mut pending, Some(scanner)));
            if self.output.incomplete {
                return;
            }
        }
    }

    /// Adds a token to the list for the parser.
    #[inline(always)]
    pub(super) fn emit(&mut self, scanned: Scanned) {
        // `-E` wants the tokens as they are.
        if let Some(listing) = &mut self.listing {
            return listing.push(scanned);
        }
        let mut token = scanned.token;
        match token.kind {
            TokenKind::Identifier => {
                // The keywords were interned first, so they have the lowest numbers.
                if let Some(&keyword) = self.keywords.get(token.symbol().index()) {
                    // It only tells gcc not to warn.
                    if keyword == TokenKind::Extension {
                        return;
                    }
                    token.kind = keyword;
                    self.work_left.has_new_keywords |= keyword >= TokenKind::Alignas;
                }
            }
            TokenKind::Hash | TokenKind::HashHash | TokenKind::Error => token = self.stray(scanned),
            kind if kind.is_literal() => token.kind = self.literal_kind(token),
            _ => {}
        }
        self.output.list.push(token);
    }

    /// Tells an integer from a real. The value of each spelling is worked out only once.
    #[inline]
    fn literal_kind(&mut self, token: Token) -> TokenKind {
        if token.kind == TokenKind::StringLiteral {
            let previous = self.output.list.last().map(|previous| previous.kind);
            self.work_left.has_adjacent_strings |= previous == Some(token.kind);
        }
        match self
            .interner
            .literal_since(token.symbol(), self.old_literals)
        {
            Some(literal) => literal.kind(),
            None => self.evaluate(token),
        }
    }
}
