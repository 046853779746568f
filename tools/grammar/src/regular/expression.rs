//! The syntax tree of a regular expression. The reader limits its depth, so walks may recurse.

use super::Characters;

/// A longer expression is shown by its start.
const LONGEST_TEXT: usize = 48;

#[derive(Clone, Debug)]
pub(super) enum Expression {
    /// One character of the set.
    Letter(Characters),
    /// With no parts, it is ε.
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Box<Expression>, Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repeat {
    Star,
    Plus,
    Optional,
}

impl Repeat {
    pub fn may_skip(self) -> bool {
        self != Repeat::Plus
    }

    pub fn may_loop(self) -> bool {
        self != Repeat::Optional
    }
}

impl Expression {
    pub fn parts(&self) -> &[Expression] {
        match self {
            Expression::Letter(_) => &[],
            Expression::Sequence(parts) | Expression::Choice(parts) => parts,
            Expression::Repeat(part, _) => std::slice::from_ref(part),
        }
    }

    /// The one string that it matches, if it is written as a plain text such as `'while'`.
    pub fn fixed_text(&self) -> Option<String> {
        match self {
            Expression::Letter(set) => set.only().map(String::from),
            Expression::Sequence(parts) => parts.iter().map(Expression::fixed_text).collect(),
            _ => None,
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, 0);
        match text.char_indices().nth(LONGEST_TEXT) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    /// `level` is 1 inside a sequence and 2 under a repetition, where parentheses may be needed.
    fn write(&self, text: &mut String, level: u8) {
        let (separator, own_level) = match self {
            Expression::Letter(set) => return text.push_str(&set.to_string()),
            Expression::Sequence(parts) if parts.is_empty() => return text.push('ε'),
            Expression::Choice(_) => ("|", 0),
            Expression::Sequence(_) => ("", 1),
            Expression::Repeat(..) => ("", 2),
        };
        text.extend((own_level < level).then_some('('));
        for (index, part) in self.parts().iter().enumerate().take(LONGEST_TEXT) {
            text.push_str(if index > 0 { separator } else { "" });
            part.write(text, own_level);
        }
        text.extend((own_level < level).then_some(')'));
        text.extend(match self {
            Expression::Repeat(_, Repeat::Star) => Some('*'),
            Expression::Repeat(_, Repeat::Plus) => Some('+'),
            Expression::Repeat(_, Repeat::Optional) => Some('?'),
            _ => None,
        });
    }
}
