//! Compares an output with the expected one, and shows how they differ. Internal to atomc: no
//! stable interface.

mod mismatch;

use similar::{ChangeTag, TextDiff};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Only this many lines from the first difference on are compared in detail.
const MOST_LINES: usize = 400;
const CONTEXT: usize = 2;

/// In long lines, this many characters are shown before the first difference.
const LEAD: usize = 60;

/// `None` if the texts differ only in their line ends, blank lines at the end or a byte-order mark.
pub fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    let (expected, actual) = (normalised(expected), normalised(actual));
    if expected == actual {
        return None;
    }
    let (expected, actual) = (lines(&expected), lines(&actual));
    let first = expected
        .iter()
        .zip(&actual)
        .take_while(|(a, b)| a == b)
        .count();
    let shared = match (expected.get(first), actual.get(first)) {
        (Some(a), Some(b)) => a.iter().zip(*b).take_while(|(a, b)| a == b).count(),
        _ => 0,
    };
    let skipped = first.saturating_sub(CONTEXT);
    let shown = |lines: &[&[u8]]| -> String {
        let numbered = lines.iter().enumerate().skip(skipped).take(MOST_LINES);
        numbered
            .map(|(at, line)| visible(line, if at == first { shared } else { 0 }) + "\n")
            .collect()
    };
    Some(render(&shown(&expected), &shown(&actual), skipped))
}

/// The end of a sentence about texts that have a [`difference`].
pub fn in_words(expected: &[u8], actual: &[u8]) -> String {
    let [expected, actual] = [expected, actual].map(normalised);
    match [&expected, &actual].map(|it| String::from_utf8_lossy(it)) {
        [expected, actual] if expected == actual => "in bytes that are not UTF-8".to_owned(),
        [expected, actual] => mismatch::describe(&expected, &actual),
    }
}

/// Where `actual` starts to differ in a way that counts. If it ends too soon, that is its length.
pub fn first_wrong_byte(expected: &[u8], actual: &[u8]) -> usize {
    let mut expected = normalised(expected);
    expected.extend((!expected.is_empty()).then_some(b'\n'));
    let start = if actual.starts_with(BYTE_ORDER_MARK) {
        BYTE_ORDER_MARK.len()
    } else {
        0
    };
    let mut wanted = expected.iter();
    let mut offsets = (start..actual.len()).filter(|&at| !actual[at..].starts_with(b"\r\n"));
    let is_wrong = |&at: &usize| match (wanted.next(), actual[at]) {
        (Some(b'\n'), b'\r') => false,
        (Some(&wanted), byte) => byte != wanted,
        (None, byte) => !byte.is_ascii_whitespace(),
    };
    offsets.find(is_wrong).unwrap_or(actual.len())
}

/// LF, CRLF and a lone CR each end one line.
pub fn with_unix_line_ends(text: &[u8]) -> Vec<u8> {
    let kept = (0..text.len()).filter(|&at| !text[at..].starts_with(b"\r\n"));
    kept.map(|at| if text[at] == b'\r' { b'\n' } else { text[at] })
        .collect()
}

fn normalised(text: &[u8]) -> Vec<u8> {
    let mut text = with_unix_line_ends(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text));
    let words = text.trim_ascii_end().len();
    let last_break = text[words..].iter().position(|&byte| byte == b'\n');
    text.truncate(last_break.map_or(text.len(), |at| words + at));
    text
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split(|&byte| byte == b'\n')
        .filter(|_| !text.is_empty())
        .collect()
}

/// Shows trailing spaces as `·`, tabs as `→` and stray bytes in hexadecimal.
fn visible(line: &[u8], shared: usize) -> String {
    let cut = if shared > 2 * LEAD { shared - LEAD } else { 0 };
    let mut text = String::from(if cut > 0 { "…" } else { "" });
    for chunk in line[cut..].utf8_chunks() {
        text += &chunk.valid().replace('\t', "→");
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    let bare = text.trim_end_matches(' ');
    bare.to_owned() + &"·".repeat(text.len() - bare.len())
}

fn render(expected: &str, actual: &str, skipped: usize) -> String {
    let diff = TextDiff::from_lines(expected, actual);
    let mut text = String::from("(- expected, + actual)\n");
    for operation in diff.grouped_ops(CONTEXT).iter().flatten() {
        for change in diff.iter_changes(operation) {
            let sign = match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            };
            let number = change.old_index().or(change.new_index()).unwrap_or(0) + skipped + 1;
            text += &format!("{sign}{number:4} | {}", change.value());
        }
    }
    text
}
