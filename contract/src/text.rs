//! Makes any text safe to show on a terminal.
//!
//! A source file or its name may hold control characters, which a terminal would obey.
//! Each is written out as an escape sequence instead.

use core::fmt::{Display, Formatter, Result, Write};

/// Text on one line, with nothing in it that a terminal would act on. A byte that is not UTF-8
/// shows as `\xe9`.
pub struct Escaped<'a>(pub &'a [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                escape(character).try_for_each(|it| out.write_char(it))?;
            }
            for byte in chunk.invalid() {
                (byte.escape_ascii()).try_for_each(|it| out.write_char(it.into()))?;
            }
        }
        Ok(())
    }
}

/// The character itself, or else its escape sequence.
pub fn escape(character: char) -> impl Iterator<Item = char> {
    let (mut short, mut long, mut plain) = (None, None, None);
    match character {
        '\0'..='\x1f' | '\x7f' => short = Some((character as u8).escape_ascii().map(char::from)),
        _ if is_invisible(character) => long = Some(character.escape_unicode()),
        _ => plain = Some(character),
    }
    core::iter::from_fn(move || match (&mut short, &mut long) {
        (Some(short), _) => short.next(),
        (_, Some(long)) => long.next(),
        _ => plain.take(),
    })
}

/// Controls beyond ASCII, and characters that have no width, break a line or reorder text.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\x7f'..='\u{9f}' | '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// The name that `text` starts with, which may be empty.
pub fn leading_name(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_in_name(byte)).count()]
}

/// Moves an index forward until it does not cut a character of UTF-8 in two.
pub fn boundary(text: &[u8], index: usize) -> usize {
    let rest = text.iter().skip(index).take(3);
    (index + rest.take_while(|byte| (0x80..0xc0).contains(*byte)).count()).min(text.len())
}
