//! Sets of characters, kept as ranges so that `[^a]` is as small as `a`.

use std::fmt;

use atomc_diagnostics::c_literal;
use indexmap::{IndexMap, IndexSet};

use super::WORK;
use crate::limit::Limit;

/// One past the last character. It stands for `EOF`, which is in no text.
const END_OF_FILE: u32 = char::MAX as u32 + 1;

/// Sorted ranges that do not touch, each from its first member to just past its last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Characters(Vec<(u32, u32)>);

impl Characters {
    pub(super) fn range(first: char, last: char) -> Characters {
        Characters(vec![(first as u32, last as u32 + 1)])
    }

    pub(super) fn one(character: char) -> Characters {
        Characters::range(character, character)
    }

    pub(super) fn end_of_file() -> Characters {
        Characters(vec![(END_OF_FILE, END_OF_FILE + 1)])
    }

    pub(super) fn union(sets: impl IntoIterator<Item = Characters>) -> Characters {
        let mut ranges = Vec::from_iter(sets.into_iter().flat_map(|set| set.0));
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            kept.1 = kept.1.max(if touches { next.1 } else { 0 });
            touches
        });
        Characters(ranges)
    }

    pub(super) fn complement(&self) -> Characters {
        let starts = [0].into_iter().chain(self.0.iter().map(|range| range.1));
        let ends = self.0.iter().map(|range| range.0).chain([END_OF_FILE]);
        Characters(
            starts
                .zip(ends)
                .filter(|(start, end)| start < end)
                .collect(),
        )
    }

    pub fn contains(&self, character: char) -> bool {
        self.holds(character as u32)
    }

    fn holds(&self, code: u32) -> bool {
        let after = self.0.partition_point(|range| range.1 <= code);
        self.0.get(after).is_some_and(|range| range.0 <= code)
    }

    /// Whether it includes `class`, which is one of [`classes`] and so is in or out as a whole.
    pub fn covers(&self, class: &Characters) -> bool {
        self.holds(class.0[0].0)
    }

    pub(super) fn only(&self) -> Option<char> {
        match self.0[..] {
            [(start, end)] if end == start + 1 => char::from_u32(start),
            _ => None,
        }
    }

    /// A member that is easy to read, if there is one.
    pub(super) fn example(&self) -> Option<char> {
        let mut liked = ('a'..='z').chain('0'..='9').chain('!'..='~');
        let mut members = self.0.iter().flat_map(|&(start, end)| start..end);
        (liked.find(|&it| self.contains(it))).or_else(|| members.find_map(char::from_u32))
    }

    fn class_text(&self) -> String {
        let member = |code: u32| match char::from_u32(code).unwrap_or('\u{fffd}') {
            special @ (']' | '^' | '-') => format!("\\{special}"),
            '"' => "\"".to_owned(),
            other => c_literal(other.to_string(), '"').replace('"', ""),
        };
        let range = |&(start, end): &(u32, u32)| match end - start {
            1 => member(start),
            2 => member(start) + &member(start + 1),
            _ => format!("{}-{}", member(start), member(end - 1)),
        };
        self.0.iter().map(range).collect()
    }
}

/// As it would be written in an expression: `a`, `'+'`, `[a-z_]` or `[^"]`.
impl fmt::Display for Characters {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.holds(END_OF_FILE) {
            let others = self.complement().complement();
            return match others.0.is_empty() {
                true => write!(formatter, "EOF"),
                false => write!(formatter, "{others}, EOF"),
            };
        }
        match self.only() {
            Some(only) if only.is_ascii_alphanumeric() => write!(formatter, "{only}"),
            Some(only) => formatter.write_str(&c_literal(only.to_string(), '\'')),
            None if self.0.is_empty() => formatter.write_str("∅"),
            None if self.contains(char::MAX) => {
                write!(formatter, "[^{}]", self.complement().class_text())
            }
            None => write!(formatter, "[{}]", self.class_text()),
        }
    }
}

/// Groups the characters that none of `sets` tells apart. These are the columns of a table.
pub(super) fn classes<'a>(
    sets: impl Iterator<Item = &'a Characters>,
) -> Result<Vec<Characters>, Limit> {
    let sets: IndexSet<_> = sets.collect();
    let ranges = sets.iter().flat_map(|set| &set.0);
    let mut cuts = Vec::from_iter(ranges.flat_map(|&(start, end)| [start, end]));
    cuts.sort_unstable();
    cuts.dedup();
    WORK.check(cuts.len() * sets.len())?;
    let mut by_owners: IndexMap<Vec<usize>, Characters> = IndexMap::new();
    for piece in cuts.windows(2) {
        let owners = Vec::from_iter((0..sets.len()).filter(|&set| sets[set].holds(piece[0])));
        if !owners.is_empty() {
            let class = by_owners.entry(owners).or_default();
            class.0.push((piece[0], piece[1]));
        }
    }
    Ok(by_owners.into_values().collect())
}
