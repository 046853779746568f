//! Reads an answer. Whatever its layout, it becomes a list of entries.
//!
//! A line is a formula such as `FIRST(E) = { (, id }` or `ACTION[0, id] = s5`, the head of a state
//! or one of its items, or a row of a table. Titles and lists of rules are passed over.

use atomc_diagnostics::Span;
use regex_lite::Regex;

use super::sets::is_name;
use super::table::Header;
use crate::bnf::Grammar;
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
            "" | "-" | "–" | "—" | "." | "error" | "err" | "synch" | "sync"
        )
    }
}

/// What the lines so far have begun.
enum Part {
    Nothing,
    /// The lines under a title such as `FIRST sets:`.
    Sets(String),
    /// `is_open` after the `{` of its items.
    State {
        name: String,
        is_open: bool,
    },
    Table(Header),
}

struct Patterns {
    /// Such as `FIRST(E) =` or `M[E, id] =`.
    formula: Regex,
    /// The same with a known name, as it may stand later in a line.
    next_formula: Regex,
    /// Such as `I1:`, `State 1` or `I1 = goto(I0, E) =`, and the rest of the line.
    state: Regex,
    next_item: Regex,
    set_title: Regex,
    row_name: Regex,
    /// A comment, or a line that is drawn across a table.
    ignored: Regex,
}

impl Patterns {
    fn new() -> Patterns {
        let pattern = |text: &str| Regex::new(text).expect("it is well formed");
        let arguments = r"\s*[(\[]\s*([^,()\[\]]+?|[()\[\]])\s*(?:,\s*(.+?))?\s*[)\]]\s*";
        let origin = format!(r"\s*=\s*(?:(?i:goto){arguments}|(?i:closure)\s*\(.*?\)\s*=)");
        Patterns {
            formula: pattern(&format!(r"^\s*(?:[-*•]\s+)?(\w+){arguments}[=:]")),
            next_formula: pattern(&format!(r"\b(?i:(first|follow|action|goto|m)){arguments}=")),
            state: pattern(&format!(
                r"^\s*(?:(?i:state)\s*(?:I_?)?(\d+)|I_?(\d+)|(\d+)\s*:)(?:{origin})?\s*[:=]?(.*)$"
            )),
            next_item: pattern(r"[,;]\s*\[?[\w']+\s*(?:->|→|::=)"),
            set_title: pattern(r"(?i)^[#*\s]*(first|follow)(?:\s+sets?)?[:*\s]*$"),
            row_name: pattern(r#"^[|*`"\s]*([\w']+|<[^>]+>)"#),
            ignored: pattern(r"^(?:\s*(?://|```).*|[-=+|:,;─═┼┬┴├┤┌┐└┘\s]*)$"),
        }
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    patterns: &'a Patterns,
    entries: Vec<Entry>,
    part: Part,
    /// The line before this one gave entries.
    continues: bool,
    span: Span,
}

pub(super) fn entries(grammar: &Grammar, text: &str, base: u32) -> Fallible<Vec<Entry>> {
    let mut reader = Reader {
        grammar,
        patterns: &Patterns::new(),
        entries: Vec::new(),
        part: Part::Nothing,
        continues: false,
        span: Span::new(base, base),
    };
    let mut start = base;
    for whole in text.split_inclusive(['\n', '\r']) {
        let line = whole.trim_end_matches(['\n', '\r']);
        let ends_pair = whole == "\n" && text[..(start - base) as usize].ends_with('\r');
        reader.span = Span::new(start, start + line.len() as u32);
        start += whole.len() as u32;
        if !ends_pair {
            let before = reader.entries.len();
            reader.line(&String::from_iter(line.chars().map(plain)))?;
            reader.continues = reader.entries.len() > before;
        }
    }
    match reader.entries.is_empty() {
        true => Err(errors::empty_answer(Span::new(base, base)).into()),
        false => Ok(reader.entries),
    }
}

/// Undoes what a word processor does to a character.
pub(super) fn plain(character: char) -> char {
    match character {
        '′' | '’' => '\'',
        '│' => '|',
        '₀'..='₉' => (b'0' + (character as u32 - '₀' as u32) as u8).into(),
        _ if character.is_whitespace() && character != '\t' => ' ',
        _ => character,
    }
}

fn has_arrow(text: &str) -> bool {
    ["->", "→", "::="].iter().any(|it| text.contains(it))
}

impl Reader<'_> {
    fn add(&mut self, row: &str, column: &str, value: &str) {
        let [row, column, value] = [row, column, value].map(|it| it.trim().to_owned());
        let span = self.span;
        self.entries.push(Entry {
            row,
            column,
            value,
            span,
        });
    }

    fn is_nonterminal(&self, name: &str) -> bool {
        super::symbol(self.grammar, name).is_some_and(|it| it.nonterminal().is_some())
    }

    fn line(&mut self, line: &str) -> Fallible<()> {
        if self.patterns.ignored.is_match(line) || self.formulas(line) || self.state(line) {
            return Ok(());
        }
        if let Some(title) = self.patterns.set_title.captures(line) {
            self.part = Part::Sets(title[1].to_owned());
            return Ok(());
        }
        let (name, rest) = (self
            .patterns
            .row_name
            .captures(line)
            .and_then(|it| it.get(1)))
        .map_or(("", line), |it| (it.as_str(), line[it.end()..].trim()));
        let is_state = name
            .trim_start_matches(['I', 's', 'S', 'q', '_'])
            .parse::<u32>()
            .is_ok();
        match &self.part {
            Part::Sets(set) if self.continues || self.is_nonterminal(name) => {
                let is_sign = |it: char| super::symbol(self.grammar, &it.to_string()).is_none();
                let value = rest.strip_prefix(|it| {
                    "=:|,".contains(it) && (is_sign(it) || rest[1..].trim_start().starts_with('{'))
                });
                self.add(name, &set.clone(), value.unwrap_or(rest));
            }
            Part::State { .. } if has_arrow(line) || line.trim() == "}" => self.items(line),
            Part::Table(header) if self.continues || is_state || self.is_nonterminal(name) => {
                let (row, cells) = header
                    .cells(line)
                    .ok_or(errors::misaligned_row(self.span))?;
                cells
                    .iter()
                    .for_each(|(column, value)| self.add(&row, column, value));
            }
            _ if has_arrow(line) => {}
            _ => match Header::new(self.grammar, line) {
                Some(header) if !line.contains(" = {") => self.part = Part::Table(header),
                // To pass over such a line would be to blame the student for a missing entry.
                _ if line.contains(['=', '{']) => {
                    return Err(errors::unreadable_entry(self.span).into());
                }
                _ => {}
            },
        }
        Ok(())
    }

    /// Reads `FIRST(E) = FIRST(T) = { id }  FOLLOW(E) = { $ }`. `false` if the line is no such thing.
    fn formulas(&mut self, line: &str) -> bool {
        let mut next = self
            .patterns
            .formula
            .captures(line)
            .filter(|it| it.get(3).is_some() || is_name(&it[1]) || self.is_nonterminal(&it[2]));
        let (mut rest, mut waiting) = (line, Vec::new());
        while let Some(head) = next {
            rest = &rest[head.get(0).map_or(0, |it| it.end())..];
            next = self.patterns.next_formula.captures(rest);
            let end = next.as_ref().and_then(|it| it.get(0)).map(|it| it.start());
            let mut value = rest[..end.unwrap_or(rest.len())].trim();
            let bare = value.strip_suffix([',', ';', '.']).map(str::trim_end);
            value = (bare.filter(|it| end.is_some() || it.starts_with('{'))).unwrap_or(value);
            waiting.push(head);
            if !value.is_empty() || next.is_none() {
                for head in std::mem::take(&mut waiting) {
                    let column = head.get(3).map_or(&head[1], |it| it.as_str());
                    // `goto(I0, E) = I1:` also begins that state.
                    let heads_state = value.starts_with('I') && value.contains([':', '=']);
                    let target = value
                        .split([':', '='])
                        .next()
                        .filter(|_| heads_state && head[1].eq_ignore_ascii_case("goto"));
                    self.add(&head[2], column, target.unwrap_or(value));
                    if target.is_some() {
                        self.state(value);
                    }
                }
            }
        }
        rest.len() < line.len()
    }

    /// `false` if the line is not the head of a state.
    fn state(&mut self, line: &str) -> bool {
        let Some(parts) = self.patterns.state.captures(line) else {
            return false;
        };
        let rest = parts[6].trim();
        let is_item = has_arrow(rest) && rest.contains(['.', '·', '•']);
        if !is_item && !matches!(rest, "" | "{") {
            return false;
        }
        let name = (1..=3)
            .find_map(|it| parts.get(it))
            .map_or("", |it| it.as_str());
        if let (Some(from), Some(symbol)) = (parts.get(4), parts.get(5)) {
            self.add(from.as_str(), symbol.as_str(), name);
        }
        let (name, is_open) = (name.to_owned(), false);
        self.part = Part::State { name, is_open };
        self.items(rest);
        true
    }

    /// Some of a state's items, perhaps with one of the braces around them all.
    fn items(&mut self, line: &str) {
        let Part::State { name, is_open } = &mut self.part else {
            return;
        };
        let mut text = line.trim();
        if let Some(inside) = text.strip_prefix('{') {
            (text, *is_open) = (inside, true);
        }
        if *is_open
            && text.matches('}').count() > text.matches('{').count()
            && let Some(inside) = text.strip_suffix('}')
        {
            (text, *is_open) = (inside, false);
        }
        let (name, mut start) = (name.clone(), 0);
        let commas = self.patterns.next_item.find_iter(text).map(|it| it.start());
        for end in commas.chain([text.len()]) {
            if !text[start..end].trim().is_empty() {
                self.add(&name, ITEM, &text[start..end]);
            }
            start = end + 1;
        }
    }
}
