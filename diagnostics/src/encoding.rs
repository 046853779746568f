//! Files as people save them.
//!
//! [`decode`] takes off what an editor wrapped around the text: a byte-order mark, UTF-16 or
//! a final Ctrl-Z. [`Encoding::encode`] puts it all back. Line ends and the bytes of older
//! code pages stay as they are, since the lexer copes with both.

const CONTROL_Z: u8 = 0x1a;
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What to tell the user of a file for which [`is_unmarked_utf16`] holds.
pub const UNMARKED_UTF16: &str = "it looks like UTF-16 without a byte-order mark; save it as UTF-8";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: Vec<u8>,
    pub encoding: Encoding,
}

/// How a file was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoding {
    /// What its byte-order mark names.
    mark: Option<Mark>,
    /// The final Ctrl-Z and the white space after it.
    trailer: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// The text of a saved file, ready for [`crate::SourceMap::add_file`]. Broken UTF-16 is left as it
/// is, so that saving it again loses nothing.
pub fn decode(saved: Vec<u8>) -> Decoded {
    let marked = match &saved[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => Some((Mark::Utf8, rest.to_vec())),
        [0xff, 0xfe, rest @ ..] => Some(Mark::Utf16Little).zip(utf16(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => Some(Mark::Utf16Big).zip(utf16(rest, u16::from_be_bytes)),
        _ => None,
    };
    let (mark, mut text) = marked.map_or((None, saved), |(mark, text)| (Some(mark), text));
    let trailer = text.split_off(trailer_start(&text));
    let encoding = Encoding { mark, trailer };
    Decoded { text, encoding }
}

fn utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    let units = Vec::from_iter(pairs.iter().copied().map(to_unit));
    String::from_utf16(&units).ok().map(String::into_bytes)
}

/// Whether the first two characters are ASCII with a zero byte beside each. This only chooses the
/// message for a file that cannot be read.
pub fn is_unmarked_utf16(text: &[u8]) -> bool {
    matches!(
        text,
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..]
    )
}

impl Encoding {
    /// The bytes to save for `text`: the inverse of [`decode`].
    pub fn encode(&self, text: &[u8]) -> Vec<u8> {
        let mark = self.mark.map_or("", |_| BYTE_ORDER_MARK);
        let whole = [mark.as_bytes(), text, &self.trailer].concat();
        let to_bytes = match self.mark {
            None | Some(Mark::Utf8) => return whole,
            Some(Mark::Utf16Little) => u16::to_le_bytes,
            Some(Mark::Utf16Big) => u16::to_be_bytes,
        };
        let whole = String::from_utf8_lossy(&whole);
        whole.encode_utf16().flat_map(to_bytes).collect()
    }
}

fn trailer_start(text: &[u8]) -> usize {
    let is_padding = |byte: &&u8| **byte == CONTROL_Z || byte.is_ascii_whitespace();
    let padding = text.len() - text.iter().rev().take_while(is_padding).count();
    memchr::memchr(CONTROL_Z, &text[padding..]).map_or(text.len(), |at| padding + at)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_form_gives_the_text_and_is_restored() {
        let text = "int ă;\r\n";
        let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(to_bytes).collect()
        };
        let marked = format!("\u{feff}{text}");
        for saved in [
            text.as_bytes().to_vec(),
            marked.clone().into_bytes(),
            format!("{marked}\x1a\r\n").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&format!("{marked}\x1a"), u16::to_be_bytes),
        ] {
            let decoded = decode(saved.clone());
            assert_eq!(decoded.text, text.as_bytes());
            assert_eq!(decoded.encoding.encode(&decoded.text), saved);
        }
    }

    #[test]
    fn what_is_not_understood_is_left_alone() {
        for saved in [
            &b"// \xe3\xfe\r"[..],
            b"\xff\xfea\0b",
            b"\xff\xfe\0\xd8",
            b"a\x1ab",
            b"a\0b\0",
            b"",
        ] {
            assert_eq!(decode(saved.to_vec()).text, saved);
        }
    }
}
