//! Comparing two texts, and showing how they differ.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::text::with_unix_line_ends;

/// Only this many lines from the first difference on are compared in detail.
const MOST_LINES: usize = 400;
const CONTEXT: usize = 2;

/// In long lines, this many characters are shown before the first difference.
const LEAD: usize = 60;

/// `None` if the texts differ only in their line ends, blank lines at the end or a byte-order mark.
pub(crate) fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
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

fn normalised(text: &[u8]) -> Vec<u8> {
    let mut text = with_unix_line_ends(text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text));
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
    let diff = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(expected, actual);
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
