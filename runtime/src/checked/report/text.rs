//! Words for reports. Source text may hold control characters, which a terminal would obey, so
//! all of it is written through [`Escaped`].

use core::fmt::{Display, Formatter, Result, Write};

const LONGEST_QUOTE: usize = 60;

pub struct Escaped<'a>(pub &'a [u8]);

/// Source text in backticks, cut at its first line break or when it gets long.
#[derive(Clone, Copy)]
pub struct Quoted<'a>(pub &'a [u8]);

/// A number and a noun, in the plural if need be.
#[derive(Clone, Copy)]
pub struct Count(pub u64, pub &'static str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\t' => out.write_str("    ")?,
                    '\0'..='\x1f' | '\x7f' => write!(out, "\\x{:02x}", character as u32)?,
                    '\u{80}'..='\u{9f}'
                    | '\u{ad}'
                    | '\u{61c}'
                    | '\u{200b}'..='\u{200f}'
                    | '\u{2028}'..='\u{202e}'
                    | '\u{2060}'..='\u{2069}'
                    | '\u{feff}' => {
                        write!(out, "\\u{{{:x}}}", character as u32)?;
                    }
                    _ => out.write_char(character)?,
                }
            }
            for &byte in chunk.invalid() {
                write!(out, "\\x{:02x}", u32::from(byte))?;
            }
        }
        Ok(())
    }
}

impl Escaped<'_> {
    /// How many characters this shows as.
    pub fn width(&self) -> usize {
        struct Width(usize);
        impl Write for Width {
            fn write_str(&mut self, text: &str) -> Result {
                self.0 += character_count(text.as_bytes());
                Ok(())
            }
        }
        let mut width = Width(0);
        _ = write!(width, "{self}");
        width.0
    }
}

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let line = self
            .0
            .iter()
            .position(|&byte| is_line_break(byte))
            .unwrap_or(self.0.len());
        let end = character_start(self.0, line.min(LONGEST_QUOTE));
        let cut = if end < self.0.len() { "…" } else { "" };
        write!(out, "`{}{cut}`", Escaped(&self.0[..end]))
    }
}

impl Display for Count {
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(
            out,
            "{} {}{}",
            self.0,
            self.1,
            if self.0 == 1 { "" } else { "s" }
        )
    }
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

pub fn character_count(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// Moves an index back to the start of its character.
pub fn character_start(text: &[u8], index: usize) -> usize {
    let starts = |&at: &usize| text.get(at).is_none_or(|&byte| !is_continuation(byte));
    (index.saturating_sub(3)..index + 1)
        .rev()
        .find(starts)
        .unwrap_or(index)
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
