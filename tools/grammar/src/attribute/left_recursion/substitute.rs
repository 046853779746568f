//! Substitutes a nonterminal at the start of another's rules. Its attributes become their locals.

use rustc_hash::FxHashMap;

use super::{Alternative, Draft, moved};
use crate::attribute::{Attribute, AttributeId, Kind, Place};
use crate::bnf::{Nonterminal, Rule};
use crate::errors::{Fallible, limit_reached};
use crate::limit::Limit;
use crate::names::identifier;

const SIZE: Limit = Limit::new("rewriting the scheme", 100_000, "symbols and equations");

impl Draft {
    pub(super) fn substitute(&mut self, earlier: Nonterminal, later: Nonterminal) -> Fallible<()> {
        if !self.alternatives[later]
            .iter()
            .any(|it| it.begins_with(earlier))
        {
            return Ok(());
        }
        let guests = self.alternatives[earlier].clone();
        for host in std::mem::take(&mut self.alternatives[later]) {
            if !host.begins_with(earlier) {
                self.alternatives[later].push(host);
                continue;
            }
            for guest in &guests {
                let new = self.inline(&host, guest);
                self.written += 1 + new.rule.right.len() + new.equations.len();
                SIZE.check(self.written).map_err(limit_reached)?;
                self.alternatives[later].push(new);
            }
        }
        self.note(format!(
            "Substitute {} at the start of {}.",
            self.name(earlier),
            self.name(later)
        ));
        Ok(())
    }

    /// `host` with the right side of `guest` in place of its first symbol.
    fn inline(&mut self, host: &Alternative, guest: &Alternative) -> Alternative {
        let locals = self.locals(host, guest);
        let length = guest.rule.right.len();
        let from_host = |place: Place| match place.position {
            0 => place,
            1 => locals[&place.attribute],
            position => Place::new(position + length - 1, place.attribute),
        };
        let from_guest = |place: Place| {
            if place.position == 0 {
                locals[&place.attribute]
            } else {
                place
            }
        };
        let (before, after): (Vec<_>, Vec<_>) = host.equations.iter().partition(|it| it.slot == 0);
        let mut equations: Vec<_> = before.iter().map(|it| moved(it, 0, from_host)).collect();
        equations.extend(
            guest
                .equations
                .iter()
                .map(|it| moved(it, it.slot, from_guest)),
        );
        equations.extend(
            after
                .iter()
                .map(|it| moved(it, it.slot + length - 1, from_host)),
        );
        let right = [&guest.rule.right[..], &host.rule.right[1..]].concat();
        Alternative {
            rule: Rule::new(host.rule.left, right, host.rule.span),
            equations,
        }
    }

    /// A place in `host` for each attribute of its first symbol, and for each local of `guest`.
    fn locals(&mut self, host: &Alternative, guest: &Alternative) -> FxHashMap<AttributeId, Place> {
        let given = host.equations.iter().filter(|it| it.target.position == 1);
        let computed = guest.equations.iter().filter(|it| it.target.position == 0);
        let mut locals = FxHashMap::default();
        for old in given.chain(computed).map(|it| it.target.attribute) {
            let Attribute { name, kind, .. } = &self.attributes[old];
            let name = identifier(&format!("{}_{name}", self.name(guest.rule.left)));
            let kind = match kind {
                Kind::Effect => Kind::Effect,
                _ => Kind::Local,
            };
            let new = self.attribute(host.rule.left, name, kind);
            locals.insert(old, Place::new(0, new));
        }
        locals
    }
}
