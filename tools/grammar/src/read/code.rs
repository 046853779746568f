//! Finds the end of the C code in a grammar file, which is passed over without being understood.

use crate::text::unquote;

/// How far into `code` `ends` first holds, outside its comments, strings and character constants.
pub(super) fn code_length(code: &str, mut ends: impl FnMut(&[u8]) -> bool) -> Option<usize> {
    let mut at = 0;
    while at < code.len() {
        let rest = &code.as_bytes()[at..];
        at += match rest {
            [b'/', b'*', ..] => code[at + 2..].find("*/")? + 4,
            [b'/', b'/', ..] => code[at..].find(['\n', '\r'])?,
            [b'"', ..] => 1 + unquote(&code[at + 1..], '"').map_or(0, |(_, length)| length),
            [b'\'', ..] => character_length(rest).unwrap_or(1),
            _ if ends(rest) => return Some(at),
            _ => 1,
        };
    }
    None
}

/// The length of a C character constant at the start of `code`.
pub(super) fn character_length(code: &[u8]) -> Option<usize> {
    match code {
        [b'\'', b'\\', _, rest @ ..] => {
            Some(4 + rest.iter().take(8).position(|&byte| byte == b'\'')?)
        }
        [b'\'', inside, b'\'', ..] if *inside != b'\'' && *inside != b'\n' => Some(3),
        _ => None,
    }
}
