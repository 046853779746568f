//! Compares two grammars by their sentences, length after length.
//!
//! Whether they have the same language is undecidable, so only a difference is ever final.

use cranelift_entity::EntityRef;

use super::{Lister, Sentence};
use crate::bnf::{Grammar, Terminal, TerminalInfo};
use crate::limit::{Limit, Progress};

/// A shortest sentence that only one of two grammars has, if there is one.
#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Both have the same `count` sentences of up to `length` tokens.
    Same { length: usize, count: usize },
    /// Only grammar number `owner`, 0 or 1, has `sentence`.
    Different { owner: usize, sentence: Sentence },
    /// They agree on all sentences shorter than `length`; the rest is not known.
    Unfinished { length: usize, limit: Limit },
}

/// Terminals are matched by what they look like, so `'a'` in one grammar is `a` in the other.
pub fn compare(grammars: [&Grammar; 2], longest: usize, progress: Progress) -> Comparison {
    let mut listers = grammars.map(|grammar| Lister::new(grammar, progress));
    let counterparts = [
        counterparts(grammars[0], grammars[1]),
        counterparts(grammars[1], grammars[0]),
    ];
    let mut count = 0;
    for length in 0..=longest {
        let lists = match listers.each_mut().map(Lister::next_length) {
            [Ok(first), Ok(second)] => [first, second],
            [Err(limit), _] | [_, Err(limit)] => return Comparison::Unfinished { length, limit },
        };
        for owner in [0, 1] {
            let translated = |sentence: &Sentence| {
                Vec::from_iter(
                    sentence
                        .iter()
                        .map(|terminal| counterparts[owner][terminal.index()]),
                )
            };
            if let Some(sentence) = lists[owner]
                .iter()
                .find(|sentence| !lists[1 - owner].contains(&translated(sentence)))
            {
                return Comparison::Different {
                    owner,
                    sentence: sentence.clone(),
                };
            }
        }
        count += lists[0].len();
    }
    Comparison::Same {
        length: longest,
        count,
    }
}

/// For each terminal of `from`, the one of `to` that is most like it.
fn counterparts(from: &Grammar, to: &Grammar) -> Vec<Terminal> {
    let find = |wanted| {
        let scored = to
            .own_terminals()
            .filter_map(|(terminal, info)| Some((likeness(wanted, info)?, terminal)));
        scored
            .max()
            .map_or(Terminal::UNKNOWN, |(_, terminal)| terminal)
    };
    from.terminals.values().map(find).collect()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    ShareAText,
    SameTexts,
    SameName,
}

fn likeness(first: &TerminalInfo, second: &TerminalInfo) -> Option<Likeness> {
    let [ours, theirs] =
        [first, second].map(|info| [(!info.quoted).then_some(&info.name), info.spelling.as_ref()]);
    let is_shared = |text: &Option<_>| text.is_some() && theirs.contains(text);
    match ours == theirs {
        true if first.name == second.name => Some(Likeness::SameName),
        true => Some(Likeness::SameTexts),
        false => ours.iter().any(is_shared).then_some(Likeness::ShareAText),
    }
}
