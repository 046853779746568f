//! A shortest string on which two automata disagree.
//!
//! Both read every string at once. Pairs of their states are visited breadth-first, so the first
//! pair that disagrees is reached by a shortest string.

use indexmap::IndexMap;

use super::automaton::Dfa;
use super::characters::classes;
use super::{Characters, WORK};
use crate::limit::{Limit, Progress};

pub struct Difference {
    pub text: String,
    /// The token that each accepts it as. A lone expression accepts under an empty name.
    pub tokens: [Option<String>; 2],
}

/// `None` if they accept the same strings. Tokens are compared too, if both name them.
pub fn difference(both: [&Dfa; 2], progress: Progress) -> Result<Option<Difference>, Limit> {
    let letters = letters(both)?;
    // For each pair, the pair before it and the letter between them.
    let mut reached = IndexMap::from([([Some(0); 2], None::<(usize, char)>)]);
    let mut done = 0;
    while let Some((&pair, &arrival)) = reached.get_index(done) {
        let tokens = [0, 1].map(|side| {
            let token = both[side].states[pair[side]?].accepts?;
            Some(both[side].tokens[token].name.clone())
        });
        if !agree(&tokens) {
            let steps = std::iter::successors(arrival, |&(before, _)| reached[before]);
            let backwards = Vec::from_iter(steps.map(|(_, letter)| letter));
            let text = backwards.into_iter().rev().collect();
            return Ok(Some(Difference { text, tokens }));
        }
        for &letter in &letters {
            let next = [0, 1].map(|side| both[side].step(pair[side]?, letter));
            reached.entry(next).or_insert(Some((done, letter)));
        }
        done += 1;
        WORK.report(reached.len() * (8 + letters.len()), progress)?;
    }
    Ok(None)
}

/// One character for each group that neither automaton tells apart.
pub(crate) fn letters(both: [&Dfa; 2]) -> Result<Vec<char>, Limit> {
    let classes = classes(both.iter().flat_map(|dfa| &dfa.classes))?;
    Ok(classes.iter().filter_map(Characters::example).collect())
}

fn agree(tokens: &[Option<String>; 2]) -> bool {
    match tokens {
        [Some(one), Some(other)] => one == other || one.is_empty() || other.is_empty(),
        [one, other] => one == other,
    }
}
