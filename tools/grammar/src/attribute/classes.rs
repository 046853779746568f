//! Which classes a definition is in, and the equation that keeps it out of each of the others.
//!
//! S-attributed ⊂ L-attributed ⊂ strongly acyclic ⊂ non-circular. The first two are read off
//! the equations; for the others see [`circularity`](super::circularity).

use super::circularity::{self, Exact, Strong};
use super::schedule::sources;
use super::{Definition, Equation, Kind, Place};
use crate::bnf::RuleId;
use crate::graph::find_cycle;
use crate::limit::{Limit, Progress};

pub struct Classes<'a> {
    pub not_s: Vec<Breach<'a>>,
    pub not_l: Vec<Breach<'a>>,
    pub strong: Strong<'a>,
    pub exact: Result<Exact<'a>, Limit>,
}

/// An equation that a class does not allow.
#[derive(Clone)]
pub struct Breach<'a> {
    pub rule: RuleId,
    pub equation: &'a Equation,
    pub reason: Reason,
}

#[derive(Clone)]
pub enum Reason {
    Inherits,
    /// It defines an inherited attribute from this, which a single pass has not reached.
    ReadsAhead(Place),
    /// Values flow round these places. The first and the last are the equation's target.
    Cycle(Vec<Place>),
}

impl<'a> Classes<'a> {
    pub fn new(definition: &'a Definition, progress: Progress) -> Classes<'a> {
        Classes {
            not_s: why_not_s(definition),
            not_l: why_not_l(definition),
            strong: circularity::strong(definition),
            exact: circularity::exact(definition, progress),
        }
    }

    /// `None` if the exact test gave up, and the strong one does not settle it.
    pub fn is_non_circular(&self) -> Option<bool> {
        match &self.exact {
            Ok(exact) => Some(exact.circle.is_none()),
            Err(_) => self.strong.breach.is_none().then_some(true),
        }
    }
}

impl Breach<'_> {
    pub fn reason_text(&self, definition: &Definition) -> String {
        let name = |place: &Place| definition.place_text(self.rule, *place);
        let target = name(&self.equation.target);
        match &self.reason {
            Reason::Inherits => format!("{target} is inherited"),
            Reason::ReadsAhead(read) if read.position == 0 => format!(
                "{target} needs {}, a synthesised attribute of the left side",
                name(read)
            ),
            Reason::ReadsAhead(read) if read.position == self.equation.target.position => {
                format!(
                    "{target} needs {}, a synthesised attribute of the same symbol",
                    name(read)
                )
            }
            Reason::ReadsAhead(read) => {
                format!("{target} needs {}, which lies to its right", name(read))
            }
            Reason::Cycle(places) => format!(
                "it is on the cycle {}",
                Vec::from_iter(places.iter().map(name)).join(" → ")
            ),
        }
    }
}

fn why_not_s(definition: &Definition) -> Vec<Breach<'_>> {
    breaches(definition, |_, _| Some(Reason::Inherits))
}

pub(super) fn why_not_l(definition: &Definition) -> Vec<Breach<'_>> {
    breaches(definition, |rule, equation| {
        read_ahead(definition, rule, equation).map(Reason::ReadsAhead)
    })
}

/// The equations of inherited attributes that `objection` finds fault with, and any cycle among
/// the equations of a single rule.
fn breaches(
    definition: &Definition,
    objection: impl Fn(RuleId, &Equation) -> Option<Reason>,
) -> Vec<Breach<'_>> {
    let mut breaches = Vec::new();
    for (rule, equations) in definition.equations.iter() {
        for equation in equations
            .iter()
            .filter(|it| definition.kind(it.target) == Kind::Inherited)
        {
            breaches.extend(objection(rule, equation).map(|reason| Breach {
                rule,
                equation,
                reason,
            }));
        }
        breaches.extend(find_cycle(&sources(definition, rule)).map(|cycle| {
            Breach {
                rule,
                equation: &equations[cycle[0]],
                reason: Reason::Cycle(
                    cycle
                        .iter()
                        .rev()
                        .map(|&index| equations[index].target)
                        .collect(),
                ),
            }
        }));
    }
    breaches
}

/// What an inherited attribute reads, itself or through locals, that is not known before its symbol.
fn read_ahead(definition: &Definition, rule: RuleId, equation: &Equation) -> Option<Place> {
    let position = equation.target.position;
    let (mut reads, mut next) = (equation.reads.clone(), 0);
    while let Some(&read) = reads.get(next) {
        next += 1;
        match definition.kind(read) {
            Kind::Inherited if read.position <= position => {}
            Kind::Synthesised | Kind::Lexical if (1..position).contains(&read.position) => {}
            Kind::Local => {
                let local = &definition.equations[rule][definition.definer(rule, read)?];
                let new: Vec<_> = local
                    .reads
                    .iter()
                    .filter(|it| !reads.contains(it))
                    .collect();
                reads.extend(new);
            }
            _ => return Some(read),
        }
    }
    None
}
