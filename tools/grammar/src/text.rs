//! Words, quotes and escapes, as the readers and the writers of this crate share them.

pub(crate) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(crate) fn prefix_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|next| !belongs(next)).unwrap_or(text.len())
}

/// The value of the text up to `close` on this line, and its length with `close`.
pub(crate) fn unquote(text: &str, close: char) -> Option<(String, usize)> {
    let mut value = String::new();
    let mut at = 0;
    loop {
        let next = text[at..]
            .chars()
            .next()
            .filter(|&next| next != '\n' && next != '\r')?;
        at += next.len_utf8();
        if next == close {
            return Some((value, at));
        }
        let (character, length) = if next == '\\' {
            escape(&text[at..])?
        } else {
            (next, 0)
        };
        value.push(character);
        at += length;
    }
}

/// The character that `text` names after a backslash, and how many bytes name it.
pub(crate) fn escape(text: &str) -> Option<(char, usize)> {
    let numeric = |skipped: usize, radix: u32, most: usize| {
        let digits = prefix_length(&text[skipped..], |digit| digit.is_digit(radix)).min(most);
        let code = u32::from_str_radix(&text[skipped..skipped + digits], radix).ok()?;
        Some((char::from_u32(code)?, skipped + digits))
    };
    let first = text.chars().next()?;
    let named = match first {
        '0'..='7' => numeric(0, 8, 3),
        'x' => numeric(1, 16, 2),
        'u' => numeric(1, 16, 4),
        _ => "abfnrtv"
            .find(first)
            .map(|index| (b"\x07\x08\x0c\n\r\t\x0b"[index] as char, 1)),
    };
    named.or(Some((first, first.len_utf8())))
}

/// Such as `a b`, or `ε` if there are none.
pub(crate) fn words_or_epsilon<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let words: Vec<_> = words.collect();
    if words.is_empty() {
        "ε".to_owned()
    } else {
        words.join(" ")
    }
}
