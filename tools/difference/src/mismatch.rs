//! Says in a few words how an output differs from the expected one.

use std::sync::LazyLock;

use regex_lite::Regex;

/// A longer piece of output is cut.
const LONGEST_QUOTE: usize = 40;

/// A number, a word, or any other character but white space.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"-?\d+(\.\d+)?([eE][-+]?\d+)?|[A-Za-z_\x{80}-\x{10ffff}]+|\S")
        .expect("it is well formed")
});

/// The end of a sentence that starts "the output differs from FILE". The texts must differ.
pub(crate) fn describe(expected: &str, actual: &str) -> String {
    let visible = |text: &str| String::from_iter(text.split_ascii_whitespace());
    let (wanted, given) = (visible(expected), visible(actual));
    if wanted == given {
        return white_space(expected, actual).to_owned();
    } else if given.is_empty() {
        return "by being empty".to_owned();
    } else if wanted.to_lowercase() == given.to_lowercase() {
        return "only in upper and lower case".to_owned();
    }
    let [wanted, given] = [expected, actual].map(|it| Vec::from_iter(TOKEN.find_iter(it)));
    let [wanted_text, given_text] =
        [&wanted, &given].map(|tokens| Vec::from_iter(tokens.iter().map(|it| it.as_str())));
    let pairs = || wanted_text.iter().zip(&given_text);
    let first = pairs().take_while(|(a, b)| a == b).count();
    let swap = || {
        let [a, b] = [&wanted_text, &given_text].map(|it| quoted(it.get(first).unwrap_or(&"")));
        format!("{b} in place of {a}")
    };
    if wanted.len() == given.len() && pairs().all(|(a, b)| a == b || is_same_number(a, b)) {
        return format!("only in the format of a number: {}", swap());
    }
    let [wanted_lines, given_lines] = [expected, actual].map(|it| Vec::from_iter(it.lines()));
    if is_within(&given_lines, &wanted_lines) {
        return lines(wanted_lines.len() - given_lines.len(), "missing");
    }
    if is_within(&wanted_text, &given_text) && first < given.len() {
        let resumed =
            (given[first..].iter()).find(|it| Some(&it.as_str()) == wanted_text.get(first));
        let extra = &actual[given[first].start()..resumed.map_or(actual.len(), |it| it.start())];
        let line = extra.lines().next().unwrap_or("").trim_end();
        if first < wanted.len() && line.ends_with([':', '?', '>']) {
            return format!("by an extra prompt: {}", quoted(line));
        } else if is_within(&wanted_lines, &given_lines) {
            return lines(given_lines.len() - wanted_lines.len(), "extra");
        }
        return format!("by extra text: {}", quoted(line));
    }
    match (wanted.get(first), given_text.get(first)) {
        (Some(next), None) => format!("by ending before {}", quoted(&expected[next.start()..])),
        (Some(a), Some(b)) if number(a.as_str()).and(number(b)).is_some() => {
            format!("in a value: {}", swap())
        }
        _ => format!("in its text: {}", swap()),
    }
}

fn white_space(expected: &str, actual: &str) -> &'static str {
    let agree = |form: fn(&str) -> String| expected.lines().map(form).eq(actual.lines().map(form));
    if agree(|line| line.trim_end().to_owned()) {
        "only in spaces at the end of a line"
    } else if agree(|line| line.split_ascii_whitespace().collect()) {
        "only in spaces"
    } else {
        "only in line breaks"
    }
}

fn number(token: &str) -> Option<f64> {
    token
        .ends_with(|it: char| it.is_ascii_digit())
        .then(|| token.parse().ok())?
}

/// Whether one number is the other with more zeros, or rounded to fewer decimals.
fn is_same_number(a: &str, b: &str) -> bool {
    let decimals = |text: &str| text.split_once('.').map_or(0, |(_, rest)| rest.len());
    let (Some(x), Some(y)) = (number(a), number(b)) else {
        return false;
    };
    // Long integers that differ may be the same `f64`.
    if !format!("{a}{b}").contains(['.', 'e', 'E']) {
        return a.trim_start_matches('0') == b.trim_start_matches('0');
    }
    let fewer = decimals(a).min(decimals(b));
    match decimals(a) == decimals(b) || !(1..20).contains(&fewer) {
        true => x == y,
        false => format!("{x:.fewer$}") == format!("{y:.fewer$}"),
    }
}

/// Whether `part` is `whole` with some items left out.
fn is_within(part: &[&str], whole: &[&str]) -> bool {
    let mut rest = whole.iter();
    part.len() < whole.len() && part.iter().all(|item| rest.any(|it| it == item))
}

fn lines(count: usize, kind: &str) -> String {
    format!(
        "by {count} {kind} line{}",
        if count == 1 { "" } else { "s" }
    )
}

fn quoted(text: &str) -> String {
    let line = text.lines().next().unwrap_or("");
    let end = line.floor_char_boundary(LONGEST_QUOTE);
    format!(
        "`{}{}`",
        &line[..end],
        if end < line.len() { "…" } else { "" }
    )
}
