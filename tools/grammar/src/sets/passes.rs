//! FIRST and FOLLOW as a student finds them: by passes over the rules, until one adds nothing.
//! This is slower than [`Sets`], but it knows how each member got there.

use cranelift_entity::SecondaryMap;
use indexmap::IndexMap;

use super::Sets;
use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::limit::{Limit, Progress};

const WORK: Limit = Limit::new("explaining the sets", 20_000_000, "steps");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Set {
    First(Nonterminal),
    Follow(Nonterminal),
}

/// `None` is ε.
pub type Member = Option<Terminal>;

pub struct Reason {
    pub pass: usize,
    pub rule: RuleId,
    /// The set that had the member already. Without one, the rule itself shows it.
    pub source: Option<Set>,
}

/// Every member of every set, in the order in which they are found.
pub struct Passes(pub IndexMap<(Set, Member), Reason>);

/// What one rule says: that a set holds a member, or the terminals of another set.
enum Claim {
    Holds(Member),
    Includes(Set),
}

impl Passes {
    pub fn new(grammar: &Grammar, sets: &Sets, progress: Progress) -> Result<Passes, Limit> {
        let (mut found, mut work) = (IndexMap::new(), 0);
        let mut members: SecondaryMap<Nonterminal, [Vec<Terminal>; 2]> = SecondaryMap::new();
        for claims in [first_claims(grammar, sets), follow_claims(grammar, sets)] {
            for pass in 1.. {
                let known = found.len();
                for &(rule, set, ref claim) in &claims {
                    let (source, offered) = match *claim {
                        Claim::Holds(member) => (None, vec![member]),
                        Claim::Includes(source) => {
                            let terminals = &members[source.owner()][source.kind()];
                            (Some(source), terminals.iter().copied().map(Some).collect())
                        }
                    };
                    work += 1 + offered.len();
                    for member in offered {
                        found.entry((set, member)).or_insert_with(|| {
                            members[set.owner()][set.kind()].extend(member);
                            Reason { pass, rule, source }
                        });
                    }
                }
                WORK.report(work, progress)?;
                if found.len() == known {
                    break;
                }
            }
        }
        Ok(Passes(found))
    }

    /// Why `member` is in `set`, back to the rule that shows it. Empty if it is not there.
    pub fn chain(&self, grammar: &Grammar, set: Set, member: Member) -> Vec<String> {
        let sets = std::iter::successors(Some(set), |&set| self.0.get(&(set, member))?.source);
        let line = |set| {
            let reason = self.0.get(&(set, member))?;
            Some(format!(
                "{}: {}",
                reason.rule_text(grammar),
                reason.text(grammar, set, member)
            ))
        };
        sets.filter_map(line).collect()
    }
}

fn claim(symbol: Symbol) -> Claim {
    match symbol {
        Symbol::Terminal(terminal) => Claim::Holds(Some(terminal)),
        Symbol::Nonterminal(other) => Claim::Includes(Set::First(other)),
    }
}

fn first_claims(grammar: &Grammar, sets: &Sets) -> Vec<(RuleId, Set, Claim)> {
    let mut claims = Vec::new();
    for (id, rule) in grammar.own_rules() {
        let leading = sets.leading(&rule.right).iter().map(|&it| claim(it));
        let empty = sets.all_nullable(&rule.right).then_some(Claim::Holds(None));
        claims.extend(
            leading
                .chain(empty)
                .map(|it| (id, Set::First(rule.left), it)),
        );
    }
    claims
}

fn follow_claims(grammar: &Grammar, sets: &Sets) -> Vec<(RuleId, Set, Claim)> {
    let end = Claim::Holds(Some(grammar.end()));
    let mut claims = vec![(RuleId::GOAL, Set::Follow(grammar.start()), end)];
    for (id, rule) in grammar.own_rules() {
        for (position, symbol) in rule.right.iter().enumerate() {
            let Some(used) = symbol.nonterminal() else {
                continue;
            };
            let rest = &rule.right[position + 1..];
            let next = sets.leading(rest).iter().map(|&it| claim(it));
            let last = sets
                .all_nullable(rest)
                .then_some(Claim::Includes(Set::Follow(rule.left)));
            claims.extend(next.chain(last).map(|it| (id, Set::Follow(used), it)));
        }
    }
    claims
}

impl Set {
    pub fn owner(self) -> Nonterminal {
        let (Set::First(owner) | Set::Follow(owner)) = self;
        owner
    }

    fn kind(self) -> usize {
        match self {
            Set::First(_) => 0,
            Set::Follow(_) => 1,
        }
    }

    pub fn text(self, grammar: &Grammar) -> String {
        let word = ["FIRST", "FOLLOW"][self.kind()];
        format!("{word}({})", grammar.nonterminal_name(self.owner()))
    }
}

pub fn member_name(grammar: &Grammar, member: Member) -> &str {
    member.map_or("ε", |terminal| grammar.terminal_name(terminal))
}

impl Reason {
    pub fn rule_text(&self, grammar: &Grammar) -> String {
        grammar.rule_text(self.rule)
    }

    pub fn text(&self, grammar: &Grammar, set: Set, member: Member) -> String {
        let (owner, name) = (
            grammar.nonterminal_name(set.owner()),
            member_name(grammar, member),
        );
        let source = self
            .source
            .map(|it| (it, grammar.nonterminal_name(it.owner())));
        let fact = match (set, source) {
            (Set::First(_), None) if member.is_none() => "the right side can be empty".to_owned(),
            (Set::First(_), None) => format!("{name} can be first"),
            (Set::First(_), Some((_, other))) => format!("{other} can be first"),
            (_, None) if self.rule == RuleId::GOAL => format!("the input ends after {owner}"),
            (_, None) => format!("{name} can follow {owner}"),
            (_, Some((Set::First(_), other))) => format!("{other} can follow {owner}"),
            (_, Some(_)) => format!("{owner} can be last"),
        };
        match self.source {
            Some(source) => format!("{fact}, and {name} is in {}", source.text(grammar)),
            None => fact,
        }
    }
}
