//! Which words each language has: the one place in this crate that decides it.

use crate::preprocess::NEW_KEYWORDS;
use crate::{Dialect, KEYWORDS, Standard, TokenKind, Version};

#[derive(Clone, Copy)]
pub(crate) struct Lexicon {
    /// `#` lines, a backslash that joins lines, and strings that join their neighbours.
    pub has_preprocessor: bool,
    /// If not, C's other operators are still cut as tokens, for the parser to explain.
    pub has_all_operators: bool,
    pub has_block_comments: bool,
    /// Whether a name may have letters beyond a to z.
    pub has_all_letters: bool,
    pub ends_at_zero_byte: bool,
    /// The editions up to 2022 call their tokens `CT_INT` and so on.
    pub has_old_token_names: bool,

    /// Suffixes, `.5`, `5.`, hexadecimal reals and integers of 64 bits.
    pub has_all_numbers: bool,
    pub has_octal_and_hexadecimal: bool,
    /// Whether a backslash in a literal starts an escape sequence.
    pub has_escapes: bool,
    pub has_question_escape: bool,
    /// Prefixes such as `L"…"`, escapes with digits, and `'ab'`.
    pub has_all_literals: bool,
    pub has_line_breaks_in_literals: bool,

    /// `\e`, a backslash before a mark, and `true` in an `#if`.
    pub has_extensions: bool,
    /// Whether all that ISO C forbids is an error.
    pub is_strict: bool,
}

impl Dialect {
    #[inline]
    pub(crate) fn lexicon(self) -> Lexicon {
        let (is_c, is_classic) = (self.is_c(), self.has_classic_syntax());
        Lexicon {
            has_preprocessor: is_c,
            has_all_operators: is_c,
            has_block_comments: is_classic,
            has_all_letters: is_c,
            ends_at_zero_byte: !is_c,
            has_old_token_names: matches!(self, Dialect::Classic | Dialect::Atomc2022),
            has_all_numbers: is_c,
            has_octal_and_hexadecimal: is_classic,
            has_escapes: !matches!(self, Dialect::Atomc2022 | Dialect::Atomc2023),
            has_question_escape: is_classic,
            has_all_literals: is_c,
            has_line_breaks_in_literals: !is_c,
            has_extensions: self == Dialect::Full,
            is_strict: self.is_strict(),
        }
    }

    /// Whether this keyword or operator of C is one here too.
    pub fn has_token(self, kind: TokenKind) -> bool {
        match kind {
            _ if self.is_c() => true,
            TokenKind::For | TokenKind::Break => {
                matches!(self, Dialect::Classic | Dialect::Atomc2022)
            }
            _ => !kind.is_c_only_operator() && kind <= TokenKind::While,
        }
    }

    /// The kind of each of the first symbols, which are the empty one and C's keywords.
    pub(crate) fn keywords(self, standard: Standard) -> Vec<TokenKind> {
        let is_keyword = |word, kind| match word {
            "restrict" if standard.version == Version::C89 => false,
            "inline" if standard.version == Version::C89 && standard.is_iso => false,
            _ if self.is_strict() && self.has_c23(standard) => word != "asm",
            _ if self.is_strict() => !NEW_KEYWORDS.contains(&word),
            _ => self.has_token(kind),
        };
        let kinds = KEYWORDS
            .iter()
            .map(|&(word, kind)| match is_keyword(word, kind) {
                true => kind,
                false => TokenKind::Identifier,
            });
        std::iter::once(TokenKind::Identifier)
            .chain(kinds)
            .collect()
    }
}
