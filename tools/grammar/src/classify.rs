//! Which classes a grammar is in, and why it misses the others.
//!
//! LR(0) ⊂ SLR(1) ⊂ LALR(1) ⊂ LR(1) ⊂ LR(2) ⊂ … ⊂ unambiguous, and LL(1) ⊂ LR(1). A class is a
//! property of the rules, so precedence does not count.

use std::collections::BTreeSet;

use crate::bnf::{Grammar, RuleId, Terminal};
use crate::limit::{Limit, Progress};
use crate::ll1;
use crate::lr::ambiguity::Examples;
use crate::lr::automaton::Item;
use crate::lr::table::{Conflict, Table, Winner};
use crate::lr::{self, Method};
use crate::shortest::Shortest;
use crate::transform::{LeftRecursion, find_left_recursion};
use crate::tree::Tree;

/// How many conflicts get an explanation. LALR(1) has more, as two trees are looked for there.
pub(crate) const EXPLAINED: usize = 3;
const EXPLAINED_IN_LALR: usize = 10;
/// Above this many LR(0) states, canonical automata are built only if the answer needs them.
const SMALL: usize = 300;
/// The longest lookahead that is tried.
const LONGEST_TRIED: usize = 3;

pub struct Classification {
    pub left_recursion: Option<LeftRecursion>,
    pub ll1_conflict_count: usize,
    pub ll1_conflicts: Vec<CellConflict>,
    /// LR(0), SLR(1), LALR(1) and LR(1).
    pub lr: [(Method, Verdict); 4],
    /// For a grammar that is not LR(1): the least k that will do, or the greatest that was tried.
    pub longer: Result<usize, usize>,
}

pub enum Verdict {
    Tabled(Findings),
    /// Follows from LALR(1): every LALR(1) grammar is LR(1), and merging states adds neither a
    /// shift/reduce conflict nor an ambiguity.
    Implied(bool),
    Unknown(Limit),
}

pub struct Findings {
    pub state_count: usize,
    /// Without regard to precedence.
    pub conflict_count: usize,
    pub settled_count: usize,
    pub explained: Vec<Explanation>,
}

pub struct CellConflict {
    pub cell: ll1::Cell,
    /// Each rule, and whether it can begin with the terminal, rather than vanish before it.
    pub rules: Vec<(RuleId, bool)>,
    pub input: Result<Vec<Terminal>, Limit>,
}

pub struct Explanation {
    pub conflict: Conflict,
    /// How precedence settles it, if it does.
    pub winner: Option<Winner>,
    pub items: Vec<Item>,
    /// The tokens before the lookahead.
    pub input: Result<Vec<Terminal>, Limit>,
    /// Looked for in LALR(1) only, as every ambiguity shows there.
    pub trees: Option<[Tree; 2]>,
}

impl Verdict {
    pub fn answer(&self) -> Option<bool> {
        match self {
            Verdict::Tabled(findings) => Some(findings.conflict_count == 0),
            Verdict::Implied(answer) => Some(*answer),
            Verdict::Unknown(_) => None,
        }
    }
}

impl Classification {
    /// Two trees of one sentence, if any were found.
    pub fn ambiguity(&self) -> Option<&[Tree; 2]> {
        let [_, _, (_, Verdict::Tabled(lalr)), _] = &self.lr else {
            return None;
        };
        lalr.explained
            .iter()
            .find_map(|explanation| explanation.trees.as_ref())
    }

    /// The least k for which it is known to be LR(k).
    pub fn least_k(&self) -> Option<usize> {
        let [.., (_, lr1)] = &self.lr;
        match lr1.answer() {
            Some(true) => Some(1),
            _ => self.longer.ok(),
        }
    }

    pub fn is_ambiguous(&self) -> Option<bool> {
        if self.least_k().is_some() {
            Some(false)
        } else {
            self.ambiguity().map(|_| true)
        }
    }
}

pub fn classify(grammar: &Grammar, progress: Progress) -> Result<Classification, Limit> {
    let tabled = |method| {
        lr::build(grammar, method, progress).map(|table| Verdict::Tabled(examine(grammar, &table)))
    };
    let lalr_table = lr::build(grammar, Method::Lalr1, progress)?;
    let lalr = examine(grammar, &lalr_table);
    let is_small = lalr.state_count <= SMALL;
    let is_ambiguous = lalr
        .explained
        .iter()
        .any(|explanation| explanation.trees.is_some());
    let is_not_lr1 = is_ambiguous || lalr_table.all_conflicts().any(Conflict::is_shift_reduce);
    let implied = (is_not_lr1 || lalr_table.is_in_class()).then_some(Verdict::Implied(!is_not_lr1));
    let lr1 = match implied {
        Some(implied) if !is_small => implied,
        _ => tabled(Method::Canonical(1))
            .unwrap_or_else(|limit| implied.unwrap_or(Verdict::Unknown(limit))),
    };
    let wants_longer = is_small && !is_ambiguous && lr1.answer() == Some(false);
    let ll1_table = ll1::Table::new(grammar);
    Ok(Classification {
        left_recursion: find_left_recursion(grammar),
        ll1_conflict_count: ll1_table.conflicts().count(),
        ll1_conflicts: explain_cells(grammar, &ll1_table),
        longer: if wants_longer {
            least_lookahead(grammar, progress)
        } else {
            Err(1)
        },
        lr: [
            (Method::Lr0, tabled(Method::Lr0)?),
            (Method::Slr1, tabled(Method::Slr1)?),
            (Method::Lalr1, Verdict::Tabled(lalr)),
            (Method::Canonical(1), lr1),
        ],
    })
}

fn least_lookahead(grammar: &Grammar, progress: Progress) -> Result<usize, usize> {
    for k in 2..=LONGEST_TRIED {
        if lr::build(grammar, Method::Canonical(k), progress)
            .map_err(|_| k - 1)?
            .is_in_class()
        {
            return Ok(k);
        }
    }
    Err(LONGEST_TRIED)
}

fn examine(grammar: &Grammar, table: &Table) -> Findings {
    let is_lalr = table.method == Method::Lalr1;
    let examples = Examples::new(grammar, table);
    let explain = |(conflict, winner): (&Conflict, Option<Winner>)| Explanation {
        conflict: *conflict,
        winner,
        items: table.conflict_items(grammar, conflict),
        input: examples.input_before(conflict),
        trees: is_lalr.then(|| examples.two_trees(conflict)).flatten(),
    };
    Findings {
        state_count: table.rows.len(),
        conflict_count: table.all_conflicts().count(),
        settled_count: table.settled.len(),
        explained: most_telling(table)
            .take(if is_lalr {
                EXPLAINED_IN_LALR
            } else {
                EXPLAINED
            })
            .map(explain)
            .collect(),
    }
}

/// The conflicts in the order in which to explain them. One rule in one state often conflicts on
/// many tokens, so each such pair comes once before any comes again. Those that precedence
/// settles come last, and only once.
fn most_telling(table: &Table) -> impl Iterator<Item = (&Conflict, Option<Winner>)> {
    let (mut seen, mut first, mut later) = (BTreeSet::new(), Vec::new(), Vec::new());
    for conflict in &table.conflicts {
        if seen.insert((conflict.state, conflict.first.rule(), conflict.second)) {
            first.push((conflict, None));
        } else if conflict.is_shift_reduce() {
            later.push((conflict, None));
        }
    }
    seen.clear();
    for (conflict, winner) in &table.settled {
        if seen.insert((conflict.state, None, conflict.second)) {
            later.push((conflict, Some(*winner)));
        }
    }
    first.into_iter().chain(later)
}

fn explain_cells(grammar: &Grammar, table: &ll1::Table) -> Vec<CellConflict> {
    let shortest = Shortest::new(grammar);
    let mut seen = BTreeSet::new();
    let distinct = table
        .conflicts()
        .filter(|cell| seen.insert(&table.cells[cell]));
    let explain = |cell: ll1::Cell| CellConflict {
        cell,
        rules: table.cells[&cell]
            .iter()
            .map(|&rule| (rule, table.begins_with(grammar, rule, cell.1)))
            .collect(),
        input: table.input_before(grammar, &shortest, cell),
    };
    distinct.take(EXPLAINED).map(explain).collect()
}
