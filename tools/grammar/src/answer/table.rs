//! The layouts of a table: with a separator between its cells, or with each cell under its heading.

use super::symbol;
use crate::bnf::Grammar;

/// The first line of a table.
pub(super) struct Header {
    line: String,
    separator: u8,
    /// In an aligned table, a bar that is no terminal only rules off columns.
    has_rules: bool,
}

impl Header {
    /// `None` unless half of the headings name a symbol or a set. The separator is the one that
    /// gives the most such headings.
    pub fn new(grammar: &Grammar, line: &str) -> Option<Header> {
        let is_known = |it: &&String| super::sets::is_name(it) || symbol(grammar, it).is_some();
        let is_markdown = line.trim().starts_with('|') && line.trim().ends_with('|');
        let separators: &[u8] = if is_markdown { b"|" } else { b" ;,|\t" };
        let fitting = separators.iter().filter_map(|&separator| {
            let mut headings = fields(line, separator)?;
            headings.retain(|it| !it.is_empty() && it != "|");
            let known = headings.iter().filter(is_known).count();
            (known > 0 && 2 * known + 1 >= headings.len()).then_some((known, separator))
        });
        Some(Header {
            line: line.to_owned(),
            separator: fitting.max_by_key(|it| it.0)?.1,
            has_rules: symbol(grammar, "|").is_none(),
        })
    }

    /// The row's name, and its cells with their columns.
    pub fn cells(&self, line: &str) -> Option<(String, Vec<(String, String)>)> {
        if self.separator == b' ' {
            let plain = |line: &str| line.replace('|', if self.has_rules { " " } else { "|" });
            return aligned(&plain(&self.line), &plain(line));
        }
        let columns = fields(&self.line, self.separator)?;
        let values = fields(line, self.separator)?;
        if values.iter().skip(columns.len()).any(|it| !it.is_empty()) {
            return None;
        }
        let mut cells = columns
            .into_iter()
            .zip(values)
            .filter(|it| !it.0.is_empty() || !it.1.is_empty());
        Some((cells.next()?.1, cells.collect()))
    }
}

/// A line of a spreadsheet's file, or of a table in Markdown.
fn fields(line: &str, separator: u8) -> Option<Vec<String>> {
    if separator == b' ' {
        return Some(line.split_whitespace().map(str::to_owned).collect());
    }
    if separator == b'|' {
        let line = line.replace("\\|", "\0").replace(['\\', '`'], "");
        let plain = |cell: &str| {
            let bold = cell.strip_prefix("**").and_then(|it| it.strip_suffix("**"));
            bold.unwrap_or(cell).replace('\0', "|")
        };
        return Some(line.split('|').map(str::trim).map(plain).collect());
    }
    let mut options = csv::ReaderBuilder::new();
    let mut reader = options.delimiter(separator).from_reader(line.as_bytes());
    let cells = reader.headers().ok()?.iter();
    Some(cells.map(|it| it.trim().to_owned()).collect())
}

/// A cell belongs to the heading above it. Two spaces end a cell.
fn aligned(header: &str, line: &str) -> Option<(String, Vec<(String, String)>)> {
    let (headings, mut words) = (placed(header, " "), placed(line, " "));
    let row = (!words.is_empty()).then(|| words.remove(0).1)?;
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
