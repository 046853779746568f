//! LALR(1) by the textbook's two constructions, whose work can be shown.
//!
//! Both give the table that [`build`](super::build) finds more quickly.

use super::Method;
use super::automaton::Automaton;
use super::merge::{Merging, merge};
use super::propagate::{Propagation, propagate};
use super::table::Table;
use crate::bnf::Grammar;
use crate::limit::{Limit, Progress};
use crate::sets::Sets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    Merging,
    Propagation,
}

/// The constructions that were carried out.
#[derive(Default)]
pub struct Work {
    pub merging: Option<Result<Merging, Limit>>,
    pub propagation: Option<Result<Propagation, Limit>>,
}

/// Carries out `only` one construction, or both. One that stays within its limit is enough.
pub fn construct(
    grammar: &Grammar,
    only: Option<Construction>,
    progress: Progress,
) -> Result<(Table, Work), Limit> {
    let (sets, cores) = (Sets::new(grammar), Automaton::new(grammar, progress)?);
    let is_wanted = |construction| only.is_none_or(|only| only == construction);
    let work = Work {
        merging: is_wanted(Construction::Merging).then(|| merge(grammar, &sets, &cores, progress)),
        propagation: is_wanted(Construction::Propagation)
            .then(|| propagate(grammar, &sets, &cores, progress)),
    };
    let lookaheads = match (&work.merging, &work.propagation) {
        (Some(Ok(merging)), _) => merging.lookaheads.clone(),
        (_, Some(Ok(propagation))) => propagation.lookaheads.clone(),
        (_, Some(Err(limit))) | (Some(Err(limit)), _) => return Err(*limit),
        (None, None) => unreachable!("one of the two is always wanted"),
    };
    let table = Table::with_lookaheads(grammar, Method::Lalr1, cores, lookaheads);
    Ok((table, work))
}
