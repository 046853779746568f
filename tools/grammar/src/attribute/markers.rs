//! Markers, which let an LR parser run the actions inside a rule.
//!
//! An LR parser acts only when it reduces. So an inner action becomes a fresh `M → ε`, which
//! holds the next symbol's inherited attributes; that symbol finds them just below its first
//! child. But a marker must be reduced before the parser has seen the rest of its rule, which
//! can cause conflicts. So a plain copy gets none, if the value is always in the same place anyway.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::why_not_l;
use super::{AttributeId, Definition, Kind, Place, errors};
use crate::blueprint::Blueprint;
use crate::bnf::{Grammar, NonterminalInfo, Origin, Rule, RuleId, Symbol};
use crate::errors::{Fallible, limit_reached};
use crate::limit::{Limit, Progress};
use crate::lr::table::Table;
use crate::lr::{self, Method};
use crate::names::Names;
use crate::tree::{Move, Tree};

/// Tells apart the values in one entry of the stack.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Label<'a> {
    /// An attribute of the entry's symbol or, in a marker, of the symbol after it.
    Named(&'a str),
    /// What a marker's action computed, for the later actions of its rule.
    Computed(Place),
}

/// An entry, counted from the first of a right side, and a value in it.
type Home<'a> = (isize, Label<'a>);

pub struct Marked<'a> {
    definition: &'a Definition,
    /// The rules keep their numbers, and those of the markers follow.
    pub grammar: Grammar,
    /// For each rule, the slots that have a marker, in order.
    slots: SecondaryMap<RuleId, Vec<usize>>,
    marker_rules: FxHashMap<(RuleId, usize), RuleId>,
    /// The copies that need no marker.
    elided: FxHashSet<(RuleId, Place)>,
    /// Where the rules of a symbol find each of its inherited attributes.
    homes: FxHashMap<AttributeId, Home<'a>>,
}

impl<'a> Marked<'a> {
    /// `None` unless the definition is L-attributed.
    pub fn new(definition: &'a Definition) -> Option<Marked<'a>> {
        if !why_not_l(definition).is_empty() {
            return None;
        }
        let copies = inherited(definition)
            .filter(|&(_, _, source)| source.is_some_and(|it| definition.kind(it) != Kind::Local));
        let mut marked = Marked {
            definition,
            grammar: definition.grammar.clone(),
            slots: SecondaryMap::new(),
            marker_rules: FxHashMap::default(),
            elided: copies.map(|(rule, target, _)| (rule, target)).collect(),
            homes: FxHashMap::default(),
        };
        marked.settle_homes();
        marked.add_marker_rules();
        Some(marked)
    }

    /// At first no copy has a marker. Where two uses of a symbol then disagree on the home of an
    /// attribute, it moves to a marker.
    fn settle_homes(&mut self) {
        let definition = self.definition;
        let mut in_markers = FxHashSet::default();
        loop {
            self.place_markers();
            in_markers.extend(
                inherited(definition)
                    .filter(|it| !self.is_elided(it.0, it.1))
                    .map(|it| it.1.attribute),
            );
            self.find_homes(&in_markers);
            let is_astray = |&(rule, target): &(RuleId, Place)| {
                self.is_elided(rule, target)
                    && self.seen_from_below(rule, target)
                        != self.homes.get(&target.attribute).copied()
            };
            match inherited(definition)
                .map(|(rule, target, _)| (rule, target))
                .find(is_astray)
            {
                Some((_, target)) if in_markers.insert(target.attribute) => {}
                Some(copy) => {
                    self.elided.remove(&copy);
                }
                None => break,
            }
        }
    }

    fn place_markers(&mut self) {
        for (id, rule) in self.definition.grammar.own_rules() {
            let kept = self.definition.equations[id]
                .iter()
                .filter(|it| !self.is_elided(id, it.target));
            let mut slots: Vec<_> = kept
                .flat_map(|it| [Some(it.slot), it.target.position.checked_sub(1)])
                .flatten()
                .collect();
            slots.retain(|&slot| slot < rule.right.len());
            slots.sort_unstable();
            slots.dedup();
            self.slots[id] = slots;
        }
    }

    fn find_homes(&mut self, in_markers: &FxHashSet<AttributeId>) {
        self.homes = in_markers
            .iter()
            .map(|&attribute| (attribute, (-1, self.label(attribute))))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, target, _) in inherited(self.definition) {
                if !self.homes.contains_key(&target.attribute)
                    && let Some(home) = self.seen_from_below(rule, target)
                {
                    self.homes.insert(target.attribute, home);
                    changed = true;
                }
            }
        }
    }

    /// Where the value of `target` lies, for the rules of the symbol that inherits it.
    fn seen_from_below(&self, rule: RuleId, target: Place) -> Option<Home<'a>> {
        let (offset, label) = self.locate(rule, target)?;
        Some((offset - self.index(rule, target.position), label))
    }

    /// Where the value of `place` lies while `rule` is being read.
    pub(super) fn locate(&self, rule: RuleId, mut place: Place) -> Option<Home<'a>> {
        while let Some(definer) = self.definition.definer(rule, place) {
            let equation = &self.definition.equations[rule][definer];
            if !self.is_elided(rule, place) {
                return Some((
                    self.height(rule, equation.slot) as isize,
                    Label::Computed(place),
                ));
            }
            place = equation.copied()?;
        }
        match place.position {
            0 => self.homes.get(&place.attribute).copied(),
            position => Some((self.index(rule, position), self.label(place.attribute))),
        }
    }

    /// How many entries `rule` has on the stack at `slot`, before the marker there.
    pub(super) fn height(&self, rule: RuleId, slot: usize) -> usize {
        slot + self.slots[rule].partition_point(|&marked| marked < slot)
    }

    fn index(&self, rule: RuleId, position: usize) -> isize {
        self.height(rule, position) as isize - 1
    }

    /// Attributes of equal name have equal labels, so `T.env = E.env` may need no marker.
    pub(super) fn label(&self, attribute: AttributeId) -> Label<'a> {
        Label::Named(&self.definition.attributes[attribute].name)
    }

    pub(super) fn is_elided(&self, rule: RuleId, target: Place) -> bool {
        self.elided.contains(&(rule, target))
    }

    /// The name of the marker at `slot`, if there is one.
    pub(super) fn marker(&self, rule: RuleId, slot: usize) -> Option<&str> {
        let own_rule = self.marker_rules.get(&(rule, slot))?;
        Some(
            self.grammar
                .nonterminal_name(self.grammar.rules[*own_rule].left),
        )
    }

    fn add_marker_rules(&mut self) {
        let source = &self.definition.grammar;
        let mut blueprint = Blueprint::over(
            source,
            source.own_rules().map(|(_, rule)| rule.clone()).collect(),
        );
        let mut names = Names::of(source);
        for (id, rule) in source.own_rules() {
            for (earlier, &slot) in self.slots[id].iter().enumerate() {
                let name = names.numbered(&format!("M{}", self.marker_rules.len() + 1));
                let span = self
                    .definition
                    .equations_at(id, slot)
                    .first()
                    .map_or(rule.span, |equation| equation.span);
                let marker = blueprint.nonterminals.push(NonterminalInfo {
                    name,
                    span,
                    origin: Origin::Helper,
                });
                blueprint.rules[id.index() - 1]
                    .right
                    .insert(slot + earlier, Symbol::Nonterminal(marker));
                blueprint.rules.push(Rule::new(marker, Vec::new(), span));
                self.marker_rules
                    .insert((id, slot), RuleId::new(blueprint.rules.len()));
            }
        }
        self.grammar = blueprint.build().expect("markers keep the sentences");
    }

    /// The rules that have markers, such as `E → T M1 R`.
    pub fn marked_rules(&self) -> impl Iterator<Item = String> {
        self.slots
            .iter()
            .filter(|(_, slots)| !slots.is_empty())
            .map(|(rule, _)| self.grammar.rule_text(rule))
    }

    /// A table without conflicts, or the reason why there is none.
    pub(super) fn table(&self, progress: Progress) -> Fallible<Table> {
        let table = best_table(&self.grammar, progress).map_err(limit_reached)?;
        if table.conflicts.is_empty() {
            return Ok(table);
        }
        let original = &self.definition.grammar;
        let unmarked = best_table(original, progress).map_err(limit_reached)?;
        Err(match unmarked.conflicts.is_empty() {
            true => {
                errors::markers_conflict(&self.grammar, &table, Vec::from_iter(self.marked_rules()))
            }
            false => errors::not_lr(original, &unmarked),
        }
        .into())
    }

    /// The tree that the original grammar has for the same input.
    pub(super) fn unmarked(&self, tree: &Tree) -> Tree {
        let original = &self.definition.grammar;
        let moves = tree.nodes.values().filter_map(|node| match node.rule {
            Some(rule) => original.rules.is_valid(rule).then_some(Move::Reduce(rule)),
            None => node.symbol.terminal().map(Move::Shift),
        });
        Tree::from_moves(original, &Vec::from_iter(moves))
    }
}

/// The equations of inherited attributes: their rules, their targets, and what they copy.
fn inherited(definition: &Definition) -> impl Iterator<Item = (RuleId, Place, Option<Place>)> {
    let all = definition
        .equations
        .iter()
        .flat_map(|(rule, all)| all.iter().map(move |it| (rule, it.target, it.copied())));
    all.filter(|(_, target, _)| target.position > 0)
}

/// LALR(1), unless LR(1) can remove its conflicts.
fn best_table(grammar: &Grammar, progress: Progress) -> Result<Table, Limit> {
    let lalr = lr::build(grammar, Method::Lalr1, progress)?;
    if let (0, 1..) = lalr.conflict_counts() {
        let canonical = lr::build(grammar, Method::Canonical(1), progress)?;
        if canonical.conflicts.is_empty() {
            return Ok(canonical);
        }
    }
    Ok(lalr)
}
