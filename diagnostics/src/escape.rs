//! Keeps any text plain text: on a terminal, in XML or HTML, and in a literal of C.

use atomc_contract::text::Escaped;

/// `text` on one line, with nothing in it that a terminal would act on.
pub fn escape(text: &str) -> String {
    escape_bytes(text.as_bytes())
}

/// Like [`escape`], for text that may not be UTF-8. A stray byte shows as `\xe9`.
pub fn escape_bytes(text: &[u8]) -> String {
    Escaped(text).to_string()
}

/// `text` as the content of an element, or the value of an attribute, in XML or HTML. Its line
/// breaks are kept.
pub fn escape_xml(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(escape).collect();
    // XML has no way to write these two.
    let text = lines
        .join("\n")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` between two `quote`s, as a literal of C. Grammar files have the same escapes.
pub fn c_literal(text: impl AsRef<[u8]>, quote: char) -> String {
    // Octal, since `\x` would also take any digits that follow.
    let octal = |value: u32| format!("\\{value:03o}");
    let mut literal = String::from(quote);
    for chunk in text.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' | '\r' | '\\' => literal.extend(character.escape_default()),
                _ if character == quote => literal.extend(['\\', quote]),
                _ if character.is_control() => literal += &octal(character.into()),
                _ if escape(character.encode_utf8(&mut [0; 4])).starts_with('\\') => {
                    literal += &format!("\\u{:04x}", character as u32)
                }
                _ => literal.push(character),
            }
        }
        literal.extend(chunk.invalid().iter().map(|&byte| octal(byte.into())));
    }
    literal.push(quote);
    literal
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dot;

    #[test]
    fn text_stays_text_in_each_format() {
        let text = "<a&\"\\\x017\n\u{202e}é";
        assert_eq!(escape_xml(text), "&lt;a&amp;&quot;\\\\x017\n\\u{202e}é");
        assert_eq!(c_literal(text, '"'), r#""<a&\"\\\0017\n\u202eé""#);
        assert_eq!(c_literal(b"'\"\xe3", '\''), r#"'\'"\343'"#);
        let mut dot = Dot::new("", &[]);
        dot.node("n", text, &[]);
        assert_eq!(
            dot.finish(),
            "digraph {\n  n [label=\"<a&amp;\\\"\\\\\\\\x017\\l\\\\u{202e}é\"];\n}\n"
        );
    }
}
