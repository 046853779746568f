//! Where a number ends.

use super::{Cut, Scanner};
use crate::TokenKind;

impl Scanner<'_> {
    /// Takes what the automaton left: the sign of an exponent, the `'` of `1'000`, and what follows.
    pub(super) fn rest_of_number(&mut self, start: usize) -> Cut {
        // By ISO's rules `0xe+1` is one bad number; by AtomC's it is a sum.
        let is_hex = matches!(self.text[start..], [b'0', b'x' | b'X', ..]);
        let e_takes_sign = !is_hex || self.dialect.lexicon().is_strict;
        while match self.text[self.position - 1..] {
            [b'p' | b'P', b'+' | b'-', ..] => true,
            [b'e' | b'E', b'+' | b'-', ..] => e_takes_sign,
            [before, b'\'', after, ..] => {
                before.is_ascii_hexdigit()
                    && after.is_ascii_hexdigit()
                    && self.dialect.lexicon().has_all_numbers
            }
            _ => false,
        } {
            self.position += 1;
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
        }
        if self.follows_edition {
            let number = &self.text[start..self.position];
            match crate::literal::edition_number_length(number, self.dialect) {
                0 => return self.first_character_alone(start),
                length => self.position = start + length,
            }
        }
        Cut::Spelt(TokenKind::IntegerLiteral)
    }
}
