//! Names with letters beyond a to z, which the automaton leaves unfinished.
//!
//! C allows the letters of any alphabet, in UTF-8 or as `\u` escapes (C11 6.4.2.1 and 6.4.3), so
//! `număr` and `num\u0103r` are one name. AtomC allows neither.

use super::lookalike::ascii_for;
use super::{Cut, Scanner};
use crate::TokenKind;

impl Scanner<'_> {
    /// A word with a letter that is not allowed is still taken whole, as one error.
    pub(super) fn rest_of_word(&mut self) -> Cut {
        let (mut is_allowed, mut has_escape) = (true, false);
        while self.position < self.text.len() {
            if let Some((letter, length)) = escaped_letter(&self.text[self.position..]) {
                is_allowed &= self.dialect.lexicon().has_all_letters
                    && !letter.is_ascii()
                    && is_letter(letter);
                has_escape = true;
                self.position += length;
            } else if let (letter, length) = self.character_at(self.position)
                && is_letter(letter)
            {
                let is_utf8 = length == letter.len_utf8();
                is_allowed &=
                    letter.is_ascii() || is_utf8 && self.dialect.lexicon().has_all_letters;
                self.position += length;
            } else {
                break;
            }
        }
        match (is_allowed, has_escape) {
            (false, _) => Cut::Spelt(TokenKind::Error),
            (true, false) => Cut::Spelt(TokenKind::Identifier),
            (true, true) => Cut::EscapedName,
        }
    }
}

/// Some editors save `ă` as an `a` and then its accent.
fn is_letter(character: char) -> bool {
    let is_accent = matches!(character, '\u{300}'..='\u{36f}');
    (character == '_' || character.is_alphanumeric() || is_accent) && ascii_for(character).is_none()
}

/// The character that `\u` and four digits, or `\U` and eight, name; and their length.
pub(super) fn escaped_letter(text: &[u8]) -> Option<(char, usize)> {
    let length = match text {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return None,
    };
    let add_digit = |value: u32, &byte: &u8| Some(value << 4 | char::from(byte).to_digit(16)?);
    let value = text.get(2..length)?.iter().try_fold(0, add_digit)?;
    Some((char::from_u32(value).unwrap_or_default(), length))
}

/// The name in UTF-8.
#[cold]
pub(super) fn decoded(mut written: &[u8]) -> Vec<u8> {
    let mut name = Vec::new();
    while let [first, rest @ ..] = written {
        if let Some((letter, length)) = escaped_letter(written) {
            name.extend(letter.encode_utf8(&mut [0; 4]).bytes());
            written = &written[length..];
        } else {
            name.push(*first);
            written = rest;
        }
    }
    name
}
