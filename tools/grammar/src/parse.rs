//! What is known of one input: whether it is a sentence, and its trees.
//!
//! A table with conflicts makes its parser guess, and a wrong guess looks like a syntax error. So
//! the generalised parser, which follows every guess, has the last word on a failure.

use crate::bnf::{Grammar, Terminal};
use crate::limit::Progress;
use crate::lr::{self, Method, general};
use crate::trace::Failure;
use crate::tree::Tree;

pub struct Parse {
    pub trees: Vec<Tree>,
    /// Whether all trees were asked for and, if so, whether there are more than `trees`.
    pub has_more: Option<bool>,
    /// If there is a tree too, the input is a sentence that the chosen parser missed.
    pub failure: Option<Failure>,
}

impl Parse {
    /// Up to `most` trees. Precedence does not count.
    pub fn all(grammar: &Grammar, input: &[Terminal], most: usize, progress: Progress) -> Parse {
        let (mut trees, failure) = match trees(grammar, input, most + 1, progress) {
            Ok(trees) => (trees, None),
            Err(failure) => (Vec::new(), Some(failure)),
        };
        let has_more = Some(trees.len() > most);
        trees.truncate(most);
        Parse {
            trees,
            has_more,
            failure,
        }
    }

    /// Takes the `outcome` of a deterministic parser, and checks it if it is a failure.
    pub fn confirm(
        grammar: &Grammar,
        input: &[Terminal],
        outcome: Result<Tree, Failure>,
        progress: Progress,
    ) -> Parse {
        let (trees, failure) = match outcome {
            Ok(tree) => (vec![tree], None),
            Err(own) => match trees(grammar, input, 1, progress) {
                Ok(trees) => (trees, Some(own)),
                // A wrong guess can also stop a parser before the real mistake.
                Err(real) if real.position() == own.position() => (Vec::new(), Some(own)),
                Err(real) => (Vec::new(), Some(real)),
            },
        };
        Parse {
            trees,
            has_more: None,
            failure,
        }
    }
}

fn trees(
    grammar: &Grammar,
    input: &[Terminal],
    most: usize,
    progress: Progress,
) -> Result<Vec<Tree>, Failure> {
    let mut plain = grammar.clone();
    plain.rules.values_mut().for_each(|it| it.precedence = None);
    let table = lr::build(&plain, Method::Lalr1, progress)?;
    general::parse(&plain, &table, input, most, progress)
}
