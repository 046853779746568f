//! Reads an answer. Whatever its layout, it becomes a list of entries.
//!
//! A line is a formula such as `FIRST(E) = { (, id }` or `ACTION[0, id] = s5`, the head of a state
//! or one of its items, or a row of a table.

use atomc_diagnostics::Span;
use regex_lite::Regex;

use crate::errors::{self, Fallible};

/// The `column` of an LR item.
pub(super) const ITEM: &str = "·";

/// `FIRST(E)` is in row `E` and column `FIRST`.
pub(super) struct Entry {
    pub row: String,
    pub column: String,
    pub value: String,
    /// Its line.
    pub span: Span,
}

impl Entry {
    pub fn is_blank(&self) -> bool {
        matches!(
            self.value.as_str(),
            "" | "-" | "–" | "—" | "." | "error" | "err"
        )
    }
}

pub(super) fn entries(text: &str, base: u32) -> Fallible<Vec<Entry>> {
    let pattern = |text| Regex::new(text).expect("it is well formed");
    let formula = pattern(r"^\s*(\w+)\s*[(\[]\s*([^,]+?)\s*(?:,\s*(.+?))?\s*[)\]]\s*[=:](.*)$");
    let state = pattern(r"^\s*(?:[Ss]tate\s*(\d+)\s*:?|(I_?\d+)\s*:?|(\d+)\s*:)\s*$");
    let ignored = pattern(r"^(?:\s*//.*|(?:[-=+|:,\s]|ACTION|GOTO|[Aa]ction|[Gg]oto)*)$");
    let (mut entries, mut start) = (Vec::new(), base);
    let (mut header, mut current) = (None::<&str>, None);
    for whole in text.split_inclusive(['\n', '\r']) {
        let line = whole.trim_end_matches(['\n', '\r']);
        let span = Span::new(start, start + line.len() as u32);
        start += whole.len() as u32;
        let mut add = |row: &str, column: &str, value: &str| {
            let [row, column, value] =
                [row, column, value].map(|it| it.trim().replace(['′', '’'], "'"));
            entries.push(Entry {
                row,
                column,
                value,
                span,
            });
        };
        if ignored.is_match(line) {
        } else if let Some(parts) = formula.captures(line) {
            add(
                &parts[2],
                parts.get(3).map_or(&parts[1], |it| it.as_str()),
                &parts[4],
            );
        } else if let Some(parts) = state.captures(line) {
            current = parts.iter().skip(1).flatten().next().map(|it| it.as_str());
        } else if let Some(state) = current {
            add(state, ITEM, line);
        } else if let Some(header) = header {
            let (row, cells) = cells(header, line).ok_or(errors::misaligned_row(span))?;
            cells
                .iter()
                .for_each(|(column, value)| add(&row, column, value));
        } else {
            header = Some(line);
        }
    }
    match entries.is_empty() {
        true => Err(errors::empty_answer(Span::new(base, base)).into()),
        false => Ok(entries),
    }
}

/// The row's name, and its cells with their columns.
fn cells(header: &str, line: &str) -> Option<(String, Vec<(String, String)>)> {
    let separator = match header.trim() {
        _ if header.contains('\t') => b'\t',
        bars if bars.starts_with('|') => b'|',
        spaced if spaced.contains(' ') || !spaced.contains([',', ';']) => {
            return aligned(header, line);
        }
        text if text.matches(';').count() > text.matches(',').count() => b';',
        _ => b',',
    };
    let (columns, values) = (fields(header, separator)?, fields(line, separator)?);
    let mut cells = columns
        .into_iter()
        .zip(values)
        .filter(|it| !it.0.is_empty() || !it.1.is_empty());
    Some((cells.next()?.1, cells.collect()))
}

/// A line of a spreadsheet's file, or of a table in Markdown.
fn fields(line: &str, separator: u8) -> Option<Vec<String>> {
    if separator == b'|' {
        let line = line.replace("\\|", "\0").replace(['\\', '`'], "");
        return Some(
            line.split('|')
                .map(|it| it.trim().replace('\0', "|"))
                .collect(),
        );
    }
    let mut options = csv::ReaderBuilder::new();
    let mut reader = options.delimiter(separator).from_reader(line.as_bytes());
    Some(reader.headers().ok()?.iter().map(str::to_owned).collect())
}

/// A cell belongs to the heading above it. Two spaces end a cell.
fn aligned(header: &str, line: &str) -> Option<(String, Vec<(String, String)>)> {
    let (headings, mut words) = (placed(header, " "), placed(line, " "));
    let row = words.remove(0).1;
    // With single spaces nothing lines up, so every cell must be written.
    if !line.trim().contains("  ") && !words.is_empty() {
        let columns = headings.get(headings.len().checked_sub(words.len())?..)?;
        if headings.len() <= words.len() + 1 {
            let cells = columns.iter().zip(words);
            return Some((
                row,
                cells
                    .map(|(column, word)| (column.1.clone(), word.1))
                    .collect(),
            ));
        }
    }
    let rest = line.replacen(&row, &" ".repeat(row.chars().count()), 1);
    let mut cells = Vec::new();
    for (start, text) in placed(&rest, "  ") {
        let distance = |(at, heading): &&(usize, String)| {
            let gap = start.saturating_sub(at + heading.chars().count() - 1);
            (
                gap + at.saturating_sub(start + text.chars().count() - 1),
                at.abs_diff(start),
            )
        };
        cells.push((headings.iter().min_by_key(distance)?.1.clone(), text));
    }
    Some((row, cells))
}

/// The parts of `line` between `gap`s, each with the column at which it starts.
fn placed(line: &str, gap: &str) -> Vec<(usize, String)> {
    let (mut parts, mut column) = (Vec::new(), 0);
    for part in line.split(gap) {
        let indent = part.chars().take_while(|it| it.is_whitespace()).count();
        parts.extend((!part.trim().is_empty()).then(|| (column + indent, part.trim().to_owned())));
        column += part.chars().count() + gap.len();
    }
    parts
}
