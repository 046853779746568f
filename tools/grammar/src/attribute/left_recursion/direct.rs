//! Removes direct left recursion from a translation scheme.
//!
//! ```text
//! A → A1 Y {A.a = g(A1.a, Y.y)}        A  → X {A'.i = f(X.x)} A' {A.a = A'.s}
//! A → X {A.a = f(X.x)}                 A' → Y {A'1.i = g(A'.i, Y.y)} A'1 {A'.s = A'1.s}
//!                                      A' → ε {A'.s = A'.i}
//! ```
//!
//! On the left the value so far comes up from the first symbol. On the right it is inherited by
//! the rest of the list, and comes back from its end.

use atomc_diagnostics::Span;

use super::{Alternative, Draft, moved};
use crate::attribute::expression::{Expression, Head};
use crate::attribute::{AttributeId, Equation, Kind, Place, errors};
use crate::bnf::{Nonterminal, NonterminalInfo, Rule, Symbol};
use crate::errors::Fallible;
use crate::names::Names;

impl Draft {
    pub(super) fn remove_direct(&mut self, own: Nonterminal) -> Fallible<()> {
        if !self.alternatives[own].iter().any(|it| it.begins_with(own)) {
            return Ok(());
        }
        let info = self.blueprint.nonterminals[own].clone();
        let rest = self.blueprint.nonterminals.push(NonterminalInfo {
            name: self.names.primed(&info.name),
            ..info
        });
        self.rests[own] = Some(rest);
        let carriers = self.carriers(own, rest);
        for alternative in std::mem::take(&mut self.alternatives[own]) {
            if alternative.begins_with(own) {
                self.check_recursive(&alternative)?;
                self.alternatives[rest].push(carriers.repetition(alternative));
            } else {
                self.alternatives[own].push(carriers.beginning(alternative));
            }
        }
        self.alternatives[rest].push(carriers.ending(info.span));
        self.note(format!(
            "Remove the direct left recursion of {}.",
            self.name(own)
        ));
        Ok(())
    }

    /// Nothing can happen before the recursion, as the new rules do not know how deep it goes.
    fn check_recursive(&self, alternative: &Alternative) -> Fallible<()> {
        let is_obstacle = |equation: &&Equation| match equation.target.position {
            1 => equation.copied() != Some(Place::new(0, equation.target.attribute)),
            _ => equation.slot == 0 && !equation.value.is_pure(),
        };
        match alternative.equations.iter().find(is_obstacle) {
            Some(equation) => Err(errors::before_recursion(equation.span).into()),
            None => Ok(()),
        }
    }

    fn carriers(&mut self, own: Nonterminal, rest: Nonterminal) -> Carriers {
        let of_kind = |kind| {
            let all = self
                .attributes
                .iter()
                .filter(|(_, it)| it.owner == Symbol::Nonterminal(own) && it.kind == kind);
            Vec::from_iter(all.map(|(id, it)| (id, it.name.clone())))
        };
        let (inherited, synthesised) = (of_kind(Kind::Inherited), of_kind(Kind::Synthesised));
        let mut names = Names::default();
        let mut carriers = Carriers {
            rest,
            inherited: Vec::new(),
            synthesised: Vec::new(),
        };
        for (old, name) in inherited {
            let new = self.attribute(rest, names.numbered(&name), Kind::Inherited);
            carriers.inherited.push(Inherited { old, new });
        }
        for &(old, ref name) in &synthesised {
            let stem = if synthesised.len() == 1 {
                String::new()
            } else {
                format!("{name}_")
            };
            let down = self.attribute(rest, names.numbered(&format!("{stem}i")), Kind::Inherited);
            let up = self.attribute(rest, names.numbered(&format!("{stem}s")), Kind::Synthesised);
            carriers.synthesised.push(Synthesised { old, down, up });
        }
        carriers
    }
}

/// The attributes of `A'`, each with the attribute of `A` that it carries.
struct Carriers {
    rest: Nonterminal,
    inherited: Vec<Inherited>,
    synthesised: Vec<Synthesised>,
}

/// What A inherits is only handed on.
struct Inherited {
    old: AttributeId,
    new: AttributeId,
}

/// What A synthesises goes `down` as its value so far, and comes `up` as its value at the end.
struct Synthesised {
    old: AttributeId,
    down: AttributeId,
    up: AttributeId,
}

impl Carriers {
    fn so_far(&self, attribute: AttributeId) -> Option<AttributeId> {
        let carrier = self.synthesised.iter().find(|it| it.old == attribute)?;
        Some(carrier.down)
    }

    fn handed_on(&self, attribute: AttributeId) -> Option<AttributeId> {
        let carrier = self.inherited.iter().find(|it| it.old == attribute)?;
        Some(carrier.new)
    }

    /// `A → β` becomes `A → β A'`.
    fn beginning(&self, mut alternative: Alternative) -> Alternative {
        alternative.rule.right.push(Symbol::Nonterminal(self.rest));
        let last = alternative.rule.right.len();
        let to = |place: Place| match self.so_far(place.attribute) {
            Some(down) if place.position == 0 => Place::new(last, down),
            _ => place,
        };
        for equation in &mut alternative.equations {
            *equation = moved(equation, equation.slot, to);
        }
        for it in &self.inherited {
            alternative.copy(Place::new(last, it.new), Place::new(0, it.old), last - 1);
        }
        for it in &self.synthesised {
            alternative.copy(Place::new(0, it.old), Place::new(last, it.up), last);
        }
        alternative
    }

    /// `A → A α` becomes `A' → α A'`.
    fn repetition(&self, old: Alternative) -> Alternative {
        let right = [&old.rule.right[1..], &[Symbol::Nonterminal(self.rest)]].concat();
        let last = right.len();
        let to = |place: Place| match (place.position, self.so_far(place.attribute)) {
            (0, Some(down)) => Place::new(last, down),
            (1, Some(down)) => Place::new(0, down),
            (0 | 1, None) => Place::new(
                0,
                self.handed_on(place.attribute).unwrap_or(place.attribute),
            ),
            (position, _) => Place::new(position - 1, place.attribute),
        };
        let kept = old.equations.iter().filter(|it| it.target.position != 1);
        let mut new = Alternative {
            rule: Rule::new(self.rest, right, old.rule.span),
            equations: kept
                .map(|it| moved(it, it.slot.saturating_sub(1), to))
                .collect(),
        };
        for it in &self.inherited {
            new.copy(Place::new(last, it.new), Place::new(0, it.new), last - 1);
        }
        for it in &self.synthesised {
            new.copy(Place::new(0, it.up), Place::new(last, it.up), last);
        }
        new
    }

    /// `A' → ε`
    fn ending(&self, span: Span) -> Alternative {
        let mut ending = Alternative {
            rule: Rule::new(self.rest, Vec::new(), span),
            equations: Vec::new(),
        };
        for it in &self.synthesised {
            ending.copy(Place::new(0, it.up), Place::new(0, it.down), 0);
        }
        ending
    }
}

impl Alternative {
    /// Adds `target = source` at `slot`.
    fn copy(&mut self, target: Place, source: Place, slot: usize) {
        let span = self.rule.span;
        self.equations.push(Equation::new(
            target,
            Expression::leaf(Head::Read(source), span),
            slot,
            span,
        ));
    }
}
