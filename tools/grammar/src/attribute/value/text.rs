//! Values as text. They nest as deeply as the input does, so nothing here is recursive.

use super::{Contents, Heap, PieceId, SIZE, Value};
use crate::limit::Limit;

/// How much of a value is shown in a tree, a graph or a trace.
pub(super) const BRIEF: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Brief,
    Full,
    /// Strings are in quotes, so that `["a, b"]` and `["a", "b"]` differ.
    Exact,
}

/// What is still to be written.
#[derive(Clone, Copy)]
enum Part<'a> {
    Word(&'a str),
    Value(Value),
    /// With the separator of its items.
    Piece(PieceId, &'a str),
}

impl Heap {
    pub fn brief_text(&self, value: Value) -> String {
        let mut text = self.write(value, Style::Brief);
        if text.len() > BRIEF {
            text.truncate(text.floor_char_boundary(BRIEF));
            text.push('…');
        }
        if text.is_empty() {
            "\"\"".to_owned()
        } else {
            text
        }
    }

    pub fn full_text(&self, value: Value) -> Result<String, Limit> {
        let text = self.write(value, Style::Full);
        SIZE.check(text.len()).map(|()| text)
    }

    pub(super) fn exact_text(&self, value: Value) -> Result<String, Limit> {
        let text = self.write(value, Style::Exact);
        SIZE.check(text.len()).map(|()| text)
    }

    /// One line, or for code one for each instruction.
    pub fn lines(&self, value: Value) -> Result<Vec<String>, Limit> {
        let whole = self.full_text(value)?;
        match value {
            Value::Code(piece) => self.items(piece).map(|line| self.full_text(line)).collect(),
            _ => Ok(vec![whole]),
        }
    }

    /// Stops as soon as the text is too long for its style.
    fn write(&self, value: Value, style: Style) -> String {
        let (most, most_items) = if style == Style::Brief {
            (BRIEF, BRIEF)
        } else {
            (SIZE.most, usize::MAX)
        };
        let (mut text, mut pending) = (String::new(), vec![Part::Value(value)]);
        while let Some(part) = pending.pop().filter(|_| text.len() <= most) {
            let start = pending.len();
            match part {
                Part::Word(word) => text += word,
                Part::Value(value) => {
                    self.open_value(value, style, most_items, &mut text, &mut pending)
                }
                Part::Piece(piece, separator) => {
                    let piece = if style == Style::Brief {
                        self.pieces[piece].opening
                    } else {
                        piece
                    };
                    match &self.pieces[piece].contents {
                        Contents::Text(part) if style == Style::Exact => {
                            text.extend(part.escape_default())
                        }
                        Contents::Text(part) => text += &part[..part.ceil_char_boundary(most + 1)],
                        Contents::Items(items) => {
                            separate(items.iter().take(most_items), separator, &mut pending)
                        }
                        &Contents::Joined(left, right) => {
                            pending.extend([
                                Part::Piece(left, separator),
                                Part::Word(separator),
                                Part::Piece(right, separator),
                            ]);
                        }
                    }
                }
            }
            pending[start..].reverse();
        }
        text
    }

    /// Writes a simple value, or lists the parts of any other from left to right.
    fn open_value<'a>(
        &'a self,
        value: Value,
        style: Style,
        most_items: usize,
        text: &mut String,
        parts: &mut Vec<Part<'a>>,
    ) {
        let mut enclose = |open, piece, separator, close| {
            parts.extend([
                Part::Word(open),
                Part::Piece(piece, separator),
                Part::Word(close),
            ])
        };
        match value {
            Value::Nil => *text += "nil",
            Value::Boolean(value) => *text += &value.to_string(),
            Value::Integer(value) => *text += &value.to_string(),
            Value::Real(value) if value == 0.0 || (1e-6..1e16).contains(&value.abs()) => {
                *text += &value.to_string()
            }
            Value::Real(value) => *text += &format!("{value:e}"),
            Value::Text(piece) if style == Style::Exact => enclose("\"", piece, "", "\""),
            Value::Text(piece) => parts.push(Part::Piece(piece, "")),
            Value::List(piece) => enclose("[", piece, ", ", "]"),
            Value::Code(piece) => enclose("[", piece, "; ", "]"),
            Value::Set(table) | Value::Map(table) => {
                *text += "{";
                for (index, &(key, entry)) in
                    self.tables[table].values().take(most_items).enumerate()
                {
                    parts.extend([
                        Part::Word(if index > 0 { ", " } else { "" }),
                        Part::Value(key),
                    ]);
                    if let Value::Map(_) = value {
                        parts.extend([Part::Word(": "), Part::Value(entry)]);
                    }
                }
                parts.push(Part::Word("}"));
            }
            Value::Node(node) => {
                let node = &self.nodes[node];
                *text += &node.label;
                if !node.children.is_empty() {
                    *text += "(";
                    separate(node.children.iter(), ", ", parts);
                    parts.push(Part::Word(")"));
                }
            }
        }
    }
}

fn separate<'a>(
    items: impl Iterator<Item = &'a Value>,
    separator: &'a str,
    parts: &mut Vec<Part<'a>>,
) {
    parts.extend(
        items
            .flat_map(|&item| [Part::Word(separator), Part::Value(item)])
            .skip(1),
    );
}
