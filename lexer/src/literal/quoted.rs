//! What a string or character literal holds, once its escape sequences are decoded.

use super::{Character, Prefix, Read, Reader, Text};
use crate::errors;

impl Reader<'_> {
    pub(super) fn string(&mut self) -> Read<Text> {
        let (prefix, elements) = self.elements()?;
        Ok(Text::from_elements(prefix, elements))
    }

    pub(super) fn character(&mut self) -> Read<Character> {
        let (prefix, elements) = self.elements()?;
        let value = match (&elements[..], prefix) {
            ([], _) => return Err(errors::empty_character(self.span).into()),
            (&[byte], Prefix::None) => i64::from(byte as i8),
            (&[element], Prefix::Wide) => i64::from(element as i32),
            (&[element], _) => i64::from(element),
            // C packs several characters into one `int`, which is rarely what was meant.
            (several, Prefix::None)
                if several.len() <= 4 && self.dialect.lexicon().has_all_literals =>
            {
                let warning = errors::several_characters(self.spelling, self.span);
                self.warnings.push(warning);
                i64::from(several.iter().fold(0, |all, byte| all << 8 | byte) as i32)
            }
            _ => return Err(errors::long_character(self.spelling, self.dialect, self.span).into()),
        };
        Ok(Character { value, prefix })
    }

    fn elements(&mut self) -> Read<(Prefix, Vec<u32>)> {
        let (prefix, mut at) = match self.spelling {
            [b'u', b'8', ..] => (Prefix::None, 3),
            [b'L', ..] => (Prefix::Wide, 2),
            [b'u', ..] => (Prefix::Utf16, 2),
            [b'U', ..] => (Prefix::Utf32, 2),
            _ => (Prefix::None, 1),
        };
        let (mut elements, end) = (Vec::new(), self.spelling.len() - 1);
        while at < end {
            let rest = &self.spelling[at..end];
            let escape = memchr::memchr(b'\\', rest).filter(|_| self.dialect.lexicon().has_escapes);
            let plain = &rest[..escape.unwrap_or(rest.len())];
            push_text(&mut elements, prefix, plain);
            at += plain.len();
            if escape.is_some() {
                at = self.escape(at, prefix, &mut elements)?;
            }
        }
        Ok((prefix, elements))
    }

    /// Decodes the sequence whose backslash is at `start`, and returns where it ends.
    fn escape(&mut self, start: usize, prefix: Prefix, elements: &mut Vec<u32>) -> Read<usize> {
        let has_all_literals = self.dialect.lexicon().has_all_literals;
        let letter = self.spelling[start + 1];
        let (value, end) = match letter {
            b'0'..=b'7' if has_all_literals => self.digits(start + 1, 8, 3),
            b'x' if has_all_literals => self.digits(start + 2, 16, usize::MAX),
            b'u' | b'U' if has_all_literals => return self.universal(start, prefix, elements),
            _ => (self.simple_escape(start)?.into(), start + 2),
        };
        if letter == b'x' && end == start + 2 {
            return Err(errors::incomplete_escape('x', "a", self.part(start, end)).into());
        }
        if value >> (8 * prefix.width()) != 0 {
            return Err(errors::escape_out_of_range(self.part(start, end)).into());
        }
        elements.push(value as u32);
        Ok(end)
    }

    fn simple_escape(&mut self, start: usize) -> Read<u8> {
        Ok(match self.spelling[start + 1] {
            b'0' => 0,
            b'a' => 7,
            b'b' => 8,
            b't' => b'\t',
            b'n' => b'\n',
            b'v' => 11,
            b'f' => 12,
            b'r' => b'\r',
            b'e' if self.dialect.lexicon().has_extensions => 27,
            b'?' if self.dialect.lexicon().has_question_escape => b'?',
            same @ (b'\\' | b'\'' | b'"') => same,
            other => {
                // A letter could be meant as an escape; `\%` and the strokes of a drawing are not.
                let is_error =
                    !self.dialect.lexicon().has_extensions || other.is_ascii_alphanumeric();
                let fault = errors::unknown_escape(other, is_error, self.part(start, start + 2));
                if is_error {
                    return Err(fault.into());
                }
                if self.warnings.is_empty() {
                    self.warnings.push(fault);
                }
                other
            }
        })
    }

    /// `\u` and four digits, or `\U` and eight, name a character of Unicode.
    fn universal(&self, start: usize, prefix: Prefix, elements: &mut Vec<u32>) -> Read<usize> {
        let letter = self.spelling[start + 1] as char;
        let (count, in_words) = if letter == 'u' {
            (4, "four")
        } else {
            (8, "eight")
        };
        let (value, end) = self.digits(start + 2, 16, count);
        if end != start + 2 + count {
            return Err(errors::incomplete_escape(letter, in_words, self.part(start, end)).into());
        }
        let character = char::from_u32(value as u32)
            .ok_or_else(|| errors::escape_out_of_range(self.part(start, end)))?;
        push_text(
            elements,
            prefix,
            character.encode_utf8(&mut [0; 4]).as_bytes(),
        );
        Ok(end)
    }

    /// The value of at most `most` digits, and where they end.
    fn digits(&self, start: usize, base: u32, most: usize) -> (u64, usize) {
        let bytes = self.spelling[start..].iter().take(most);
        let digits = bytes.map_while(|&byte| (byte as char).to_digit(base));
        digits.fold((0, start), |(value, end), digit| {
            (
                value
                    .saturating_mul(base.into())
                    .saturating_add(digit.into()),
                end + 1,
            )
        })
    }
}

fn push_text(elements: &mut Vec<u32>, prefix: Prefix, text: &[u8]) {
    if prefix == Prefix::None {
        return elements.extend(text.iter().copied().map(u32::from));
    }
    for chunk in text.utf8_chunks() {
        match prefix {
            Prefix::Utf16 => elements.extend(chunk.valid().encode_utf16().map(u32::from)),
            _ => elements.extend(chunk.valid().chars().map(u32::from)),
        }
        elements.extend(chunk.invalid().iter().copied().map(u32::from));
    }
}

impl Text {
    fn from_elements(prefix: Prefix, elements: Vec<u32>) -> Text {
        let encode = |element: u32| element.to_le_bytes().into_iter().take(prefix.width());
        let bytes = elements.into_iter().flat_map(encode).collect();
        Text { bytes, prefix }
    }

    /// Adjacent strings as one. `None` if they have two different prefixes.
    pub(crate) fn join(parts: &[&Text]) -> Option<Text> {
        let mut prefixes = parts.iter().map(|part| part.prefix);
        let prefix = prefixes
            .find(|&it| it != Prefix::None)
            .unwrap_or(Prefix::None);
        let mut bytes = Vec::new();
        for part in parts {
            if part.prefix == prefix {
                bytes.extend_from_slice(&part.bytes);
            } else if part.prefix == Prefix::None {
                let mut elements = Vec::new();
                push_text(&mut elements, prefix, &part.bytes);
                bytes.extend(Text::from_elements(prefix, elements).bytes);
            } else {
                return None;
            }
        }
        let bytes = bytes.into();
        Some(Text { bytes, prefix })
    }
}
