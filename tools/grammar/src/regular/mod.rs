//! Regular expressions and finite automata: the theory behind a lexer.
//!
//! ```text
//!             thompson        subset         minimise            diagram
//! expression ─────────▶ NFA ─────────▶ DFA ──────────▶ least DFA ───────▶ transition diagram
//!      └───────────── direct ─────────▶
//! ```

pub mod automaton;
mod characters;
pub mod compare;
pub mod diagram;
pub mod direct;
mod expression;
pub mod minimise;
mod read;
pub mod scan;
pub mod subset;
pub mod thompson;

use crate::limit::{Limit, Progress};
use automaton::{Dfa, Nfa, Token};
pub use characters::Characters;
use expression::Expression;
pub use read::{is_automaton, read, read_expression};

/// Every construction counts the members of the sets that it makes, and the cells of its table.
const WORK: Limit = Limit::new("building the automaton", 20_000_000, "steps");

/// What a user has written.
pub enum Language {
    /// Where two match the same text, the earlier one wins. A lone expression has no name.
    Definitions(Vec<Definition>),
    Automaton(Nfa),
}

#[derive(Clone)]
pub struct Definition {
    token: Token,
    expression: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Thompson,
    Subset,
    Direct,
    Minimal,
    Diagram,
}

/// The result of a method, with what it was made from.
pub enum Construction {
    Thompson(Nfa, Vec<thompson::Fragment>),
    Subset(Nfa, Dfa),
    Direct(direct::Positions, Dfa),
    Minimal(Dfa, minimise::Minimal),
    Diagram(diagram::Diagram),
}

impl Language {
    /// An automaton that was given as such stands for itself, and has no positions.
    pub fn build(&self, method: Method, progress: Progress) -> Result<Construction, Limit> {
        Ok(match (method, self) {
            (Method::Thompson, Language::Definitions(definitions)) => {
                let (nfa, fragments) = thompson::build(definitions);
                Construction::Thompson(nfa, fragments)
            }
            (Method::Thompson, _) => Construction::Thompson(self.nfa(), Vec::new()),
            (Method::Direct, Language::Definitions(definitions)) => {
                let positions = direct::Positions::new(definitions)?;
                let dfa = subset::determinise(&positions.nfa, progress)?;
                Construction::Direct(positions, dfa)
            }
            (Method::Subset | Method::Direct, _) => {
                Construction::Subset(self.nfa(), self.dfa(progress)?)
            }
            (Method::Minimal, _) => {
                let dfa = self.dfa(progress)?;
                let minimal = minimise::minimise(&dfa, progress)?;
                Construction::Minimal(dfa, minimal)
            }
            (Method::Diagram, _) => Construction::Diagram(diagram::build(self, progress)?),
        })
    }

    fn nfa(&self) -> Nfa {
        match self {
            Language::Definitions(definitions) => thompson::build(definitions).0,
            Language::Automaton(nfa) => nfa.clone(),
        }
    }

    pub fn dfa(&self, progress: Progress) -> Result<Dfa, Limit> {
        subset::determinise(&self.nfa(), progress)
    }
}
