//! Reads what a student's compiler prints. No two lay it out alike, so only the facts are compared.

use std::sync::LazyLock;

use regex_lite::Regex;

/// The names of tokens in all editions of the course.
const TOKENS: &str = "ID|END|(?:CT_|TYPE_)?(?:INT|DOUBLE|CHAR|STRING|REAL)|IF|ELSE|WHILE|FOR|BREAK|\
    RETURN|STRUCT|VOID|COMMA|SEMICOLON|[LR](?:PAR|BRACKET|ACC)|ADD|SUB|MUL|DIV|DOT|AND|OR|NOT|\
    ASSIGN|EQUAL|NOTEQ|(?:LESS|GREATER)(?:EQ)?";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("it is well formed")
}

/// The program's own output, if it stands after `prefix` on lines of a trace. Such lines do not
/// show where white space was printed, so if they agree with `expected` in all else, that is it.
pub(crate) fn values(output: &[u8], prefix: &str, expected: &[u8]) -> Option<Vec<u8>> {
    let squeezed =
        |text: &[u8]| String::from_iter(String::from_utf8_lossy(text).split_whitespace());
    let text = String::from_utf8_lossy(output);
    let lines = Vec::from_iter(
        text.lines()
            .filter_map(|it| it.trim_start().strip_prefix(prefix)),
    );
    if lines.is_empty() || squeezed(output) == squeezed(expected) {
        return None;
    }
    // `2.500000` is the `2.5` of `%g`.
    let value = |line: &str| match line.trim() {
        real if real.contains('.') && real.parse::<f64>().is_ok() && !real.contains('e') => {
            real.trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        other => other.to_owned(),
    };
    let values = String::from_iter(lines.into_iter().map(value)).into_bytes();
    Some(if squeezed(&values) == squeezed(expected) {
        expected.to_vec()
    } else {
        values
    })
}

/// The line that the first error names.
pub(crate) fn error_line(output: &[u8]) -> Option<u32> {
    static LINE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?i)(?:error|eroare|exception)[^\n]*?\blin(?:e|ia|ie)\W{0,3}(\d+)|\.c:(\d+)[:\d ]*error",
        )
    });
    let text = String::from_utf8_lossy(output);
    LINE.captures(&text)?
        .iter()
        .skip(1)
        .flatten()
        .next()?
        .as_str()
        .parse()
        .ok()
}

/// The first token that differs. `expected` has the course's lines, such as `4⇥ID:x`.
pub(crate) fn token_difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| pattern(&format!(r"\b(?:{TOKENS})\b")));
    static WANTED: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?m)^(\d+)\t([A-Z_]+):?(.*)"));
    let (expected, actual) = (
        String::from_utf8_lossy(expected),
        String::from_utf8_lossy(actual),
    );
    let mut at = 0;
    for (number, token) in (1..).zip(WANTED.captures_iter(&expected)) {
        let (line, name, value) = (&token[1], &token[2], &token[3]);
        let wrong = |what: String| {
            Some(format!(
                "token {number} should be `{}`, but {what}",
                token[0].replace('\t', " ")
            ))
        };
        let Some(found) = NAME.find_at(&actual, at) else {
            // The final token is often not printed.
            return (name != "END").then(|| wrong("no further token is printed".to_owned()))?;
        };
        let start = actual[..found.start()].rfind('\n').map_or(0, |it| it + 1);
        let shown = actual[start..].lines().next().unwrap_or_default().trim();
        let mut numbers = actual[start.max(at)..found.start()]
            .split(|it: char| !it.is_ascii_digit())
            .filter(|it| !it.is_empty());
        let has_other_line = start >= at
            && matches!((numbers.next(), numbers.next()), (Some(only), None) if only.trim_start_matches('0') != line);
        let length = value_length(&actual[found.end()..], name, value);
        match length.filter(|_| found.as_str() == name && !has_other_line) {
            Some(length) => at = found.end() + length,
            None => return wrong(format!("it is printed as `{shown}`")),
        }
    }
    None
}

/// How much of `text` it takes to give `value`, if it does.
fn value_length(text: &str, name: &str, value: &str) -> Option<usize> {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| pattern(r"\d+\.?\d*(?:[eE][-+]?\d+)?"));
    // A character that cannot be seen is shown in many ways.
    if value.trim().is_empty() || value.contains(char::is_control) {
        return Some(0);
    }
    let line = text.lines().next().unwrap_or_default();
    let is_number = !["ID", "CHAR", "STRING"].iter().any(|it| name.ends_with(it));
    if let Some(wanted) = value.parse::<f64>().ok().filter(|_| is_number) {
        let found = NUMBER.find(line)?;
        let is_equal = (found.as_str().parse::<f64>().ok()? - wanted).abs() <= wanted * 1e-9;
        return is_equal.then(|| found.end());
    }
    let is_whole = |&(at, _): &(usize, &str)| {
        let (before, after) = (&line[..at], &line[at + value.len()..]);
        !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
    };
    line.match_indices(value)
        .find(is_whole)
        .map(|(at, _)| at + value.len())
}

/// The first line of the symbol table that is missing. Spaces and addresses do not count, and
/// other lines, such as those of the built-in functions, may stand before the table.
pub(crate) fn symbol_difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    static ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"mem=\S*"));
    let squeezed = |text: &str| String::from_iter(ADDRESS.replace_all(text, "").split_whitespace());
    let (expected, actual) = (
        String::from_utf8_lossy(expected),
        squeezed(&String::from_utf8_lossy(actual)),
    );
    let mut so_far = String::new();
    let missing = expected
        .lines()
        .filter(|it| !it.starts_with("//"))
        .find(|line| {
            so_far += &squeezed(line);
            !actual.contains(&so_far)
        })?;
    Some(format!(
        "the symbol table lacks `{}`",
        missing.trim().replace('\t', " ")
    ))
}
