//! Makes a small grammar that is in one class and not in another, by trying random ones.

use atomc_diagnostics::Span;
use cranelift_entity::{EntityRef, PrimaryMap};
use fastrand::Rng;

use crate::blueprint::Blueprint;
use crate::bnf::*;
use crate::limit::{Limit, Progress, SILENT};
use crate::ll1;
use crate::lr::{self, Method};

const TRIES: Limit = Limit::new("looking for a grammar", 200_000, "grammars");
const PATIENCE: usize = 20_000;
const NONTERMINALS: [&str; 3] = ["S", "A", "B"];
const TERMINALS: [&str; 4] = ["a", "b", "c", "d"];
/// More states are too much work by hand.
const MOST_STATES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Ll1,
    Lr(Method),
}

impl Class {
    pub fn name(self) -> String {
        match self {
            Class::Ll1 => "LL(1)".to_owned(),
            Class::Lr(method) => method.to_string(),
        }
    }

    /// Whether every grammar of this class is in `other`.
    pub fn is_within(self, other: Class) -> bool {
        let rank = |class| match class {
            Class::Lr(Method::Lr0) => 0,
            Class::Lr(Method::Slr1) => 1,
            Class::Lr(Method::Lalr1) => 2,
            Class::Ll1 => 3,
            Class::Lr(Method::Canonical(k)) => 2 + k,
        };
        self == other || other != Class::Ll1 && rank(self) <= rank(other)
    }

    fn has(self, grammar: &Grammar) -> bool {
        match self {
            Class::Ll1 => ll1::Table::new(grammar).conflicts().next().is_none(),
            Class::Lr(method) => {
                lr::build(grammar, method, SILENT).is_ok_and(|it| it.is_in_class())
            }
        }
    }
}

/// The same seed gives the same grammar.
pub fn find(
    inside: Class,
    outside: Option<Class>,
    seed: u64,
    progress: Progress,
) -> Result<Grammar, Limit> {
    let (mut random, mut tries) = (Rng::with_seed(seed), 0);
    loop {
        tries += 1;
        TRIES.report(tries, progress)?;
        let Some(grammar) = candidate(&mut random) else {
            continue;
        };
        let is_small = || {
            lr::build(&grammar, Method::Lr0, SILENT).is_ok_and(|it| it.rows.len() <= MOST_STATES)
        };
        // A nonterminal that is only ever empty is dull, but some pairs of classes need one.
        let is_dull = |own| {
            grammar
                .rules_of(own)
                .iter()
                .all(|&it| grammar.rules[it].right.is_empty())
        };
        if tries < PATIENCE && grammar.own_nonterminals().any(is_dull) {
            continue;
        }
        if !outside.is_some_and(|it| it.has(&grammar)) && inside.has(&grammar) && is_small() {
            return Ok(grammar);
        }
    }
}

/// `None` if it has a useless symbol, or too few rules to teach anything.
///
/// The LR classes differ on phrases that look alike and are told apart by what surrounds them.
/// So some grammars put `A` and `B` between terminals, and give them one right side.
fn candidate(random: &mut Rng) -> Option<Grammar> {
    let is_framed = random.bool();
    let mut rules: Vec<Rule> = Vec::new();
    for left in (0..NONTERMINALS.len()).map(Nonterminal::new) {
        let count = match (left.index(), is_framed) {
            (0, true) => 2 + below(random, 3),
            _ => 1 + below(random, 2),
        };
        for alternative in 0..count {
            let earlier = rules.iter().find(|it| it.left.index() == 1);
            let right = match (left.index(), earlier) {
                (0, _) if is_framed => framed(random),
                (2, Some(rule)) if is_framed && alternative == 0 => rule.right.clone(),
                _ => (0..below(random, 4)).map(|_| any_symbol(random)).collect(),
            };
            if !rules
                .iter()
                .any(|it| (it.left, &it.right) == (left, &right))
            {
                rules.push(Rule::new(left, right, Span::NOWHERE));
            }
        }
    }
    let count = rules.len();
    blueprint(rules)
        .build()
        .filter(|it| count >= 5 && it.rules.len() == count + 1)
}

/// Not `usize`, whose random values depend on the machine.
fn below(random: &mut Rng, bound: u32) -> usize {
    random.u32(..bound) as usize
}

fn framed(random: &mut Rng) -> Vec<Symbol> {
    let terminal = |index| Symbol::Terminal(Terminal::new(index));
    let before = random.bool().then(|| terminal(0));
    let inner = Symbol::Nonterminal(Nonterminal::new(1 + below(random, 2)));
    let after = below(random, 3).checked_sub(1).map(|it| terminal(it + 1));
    before.into_iter().chain([inner]).chain(after).collect()
}

fn any_symbol(random: &mut Rng) -> Symbol {
    match below(random, 7) {
        index @ ..4 => Symbol::Terminal(Terminal::new(index)),
        index => Symbol::Nonterminal(Nonterminal::new(index - 4)),
    }
}

fn blueprint(rules: Vec<Rule>) -> Blueprint {
    let terminal = |name: &str| TerminalInfo {
        name: name.to_owned(),
        ..TerminalInfo::default()
    };
    let nonterminal = |name: &str| NonterminalInfo {
        name: name.to_owned(),
        span: Span::NOWHERE,
        origin: Origin::Written,
    };
    Blueprint {
        terminals: PrimaryMap::from_iter(TERMINALS.map(terminal)),
        nonterminals: PrimaryMap::from_iter(NONTERMINALS.map(nonterminal)),
        rules,
        start: Nonterminal::new(0),
        skipped: Vec::new(),
        messages: Vec::new(),
    }
}
