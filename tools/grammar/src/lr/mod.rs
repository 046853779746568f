//! Bottom-up parsing.
//!
//! All LR methods share one idea: a finite automaton reads the stack, and its state tells which
//! rules may be under way. They differ in the *lookaheads* on which a finished rule is reduced.
//!
//! | Method | States | Reduces `A → α` on |
//! |---|---|---|
//! | LR(0) | [`automaton`] | everything |
//! | SLR(1) | the same | FOLLOW(A) |
//! | LALR(1) | the same | what can follow A in this state: [`lookahead`], [`merge`], [`propagate`] |
//! | LR(1), LR(k) | split by lookahead: [`canonical`], [`longer`] | exactly what can follow |

pub mod ambiguity;
pub mod automaton;
pub mod canonical;
pub mod general;
pub mod lalr;
pub mod longer;
pub mod lookahead;
pub mod merge;
pub mod parser;
pub mod propagate;
pub mod table;

use std::fmt;

use crate::bnf::Grammar;
use crate::limit::{Limit, Progress};
use crate::sets::Sets;
use automaton::Automaton;
use table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Lr0,
    Slr1,
    Lalr1,
    /// Canonical LR(k), for k from 1 to [`longer::LONGEST`].
    Canonical(usize),
}

impl Method {
    /// Its name on the command line and in JSON.
    pub fn key(self) -> String {
        self.to_string().to_lowercase().replace(['(', ')'], "")
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Method::Lr0 => formatter.write_str("LR(0)"),
            Method::Slr1 => formatter.write_str("SLR(1)"),
            Method::Lalr1 => formatter.write_str("LALR(1)"),
            Method::Canonical(k) => write!(formatter, "LR({k})"),
        }
    }
}

/// The parsing table of `grammar`, with its conflicts.
pub fn build(grammar: &Grammar, method: Method, progress: Progress) -> Result<Table, Limit> {
    let sets = Sets::new(grammar);
    let cores = Automaton::new(grammar, progress)?;
    let (automaton, lookaheads) = match method {
        Method::Lr0 | Method::Slr1 => return Ok(Table::simple(grammar, &sets, method, cores)),
        Method::Lalr1 => {
            let lookaheads = lookahead::lalr(grammar, &sets, &cores);
            (cores, lookaheads)
        }
        Method::Canonical(1) => canonical::build(grammar, &sets, &cores, progress)?,
        Method::Canonical(k) => return longer::build(grammar, &cores, k, progress),
    };
    Ok(Table::with_lookaheads(
        grammar, method, automaton, lookaheads,
    ))
}
