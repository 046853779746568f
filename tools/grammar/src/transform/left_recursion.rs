//! Finds and removes left recursion, `A ⇒+ A α`, which no top-down parser can follow.
//!
//! *Direct:* `A → A α | β` says that an A is a β and any number of αs, and so does `A → β A'`,
//! `A' → α A' | ε`. *Indirect:* substituting earlier nonterminals into later ones makes it direct.
//! *Hidden:* in `A → N A α` it shows only once the nullable N is gone, so ε-rules go first.

use cranelift_entity::EntityRef;

use super::draft::{Alternative, Draft, Transformed};
use super::empty::{remove_cycles, remove_empty_rules};
use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol};
use crate::graph::{component_numbers, components, find_cycle};
use crate::limit::Limit;
use crate::sets::Sets;

/// Rules that lead from a nonterminal back to itself without reading a token.
#[derive(Debug)]
pub struct LeftRecursion {
    /// Each rule, with the position at which the next one's left side stands.
    pub path: Vec<(RuleId, usize)>,
}

impl LeftRecursion {
    /// Such as `S is left-recursive through nullable N: S → N S a`.
    pub fn text(&self, grammar: &Grammar) -> String {
        let name = grammar.nonterminal_name(grammar.rules[self.path[0].0].left);
        let hiding: Vec<_> = self
            .path
            .iter()
            .flat_map(|&(rule, position)| &grammar.rules[rule].right[..position])
            .copied()
            .collect();
        let how = match (hiding.is_empty(), self.path.len()) {
            (false, _) => format!(
                "left-recursive through nullable {}",
                grammar.symbols_text(&hiding)
            ),
            (true, 1) => "left-recursive".to_owned(),
            (true, _) => "indirectly left-recursive".to_owned(),
        };
        let rules: Vec<_> = self
            .path
            .iter()
            .map(|&(rule, _)| grammar.rule_text(rule))
            .collect();
        format!("{name} is {how}: {}", rules.join(", "))
    }
}

/// `A → α B β` with α nullable: B is a *left corner* of A.
#[derive(Clone, Copy)]
struct Corner {
    rule: RuleId,
    position: usize,
    from: usize,
    to: usize,
}

fn corners(grammar: &Grammar, sets: &Sets) -> Vec<Corner> {
    let mut corners = Vec::new();
    for (id, rule) in grammar.own_rules() {
        let leading = sets
            .leading(&rule.right)
            .iter()
            .filter_map(|symbol| symbol.nonterminal());
        corners.extend(leading.enumerate().map(|(position, to)| Corner {
            rule: id,
            position,
            from: rule.left.index(),
            to: to.index(),
        }));
    }
    corners
}

fn edges(grammar: &Grammar, corners: impl IntoIterator<Item = Corner>) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); grammar.nonterminals.len()];
    corners
        .into_iter()
        .for_each(|corner| edges[corner.from].push(corner.to));
    edges
}

pub fn find_left_recursion(grammar: &Grammar) -> Option<LeftRecursion> {
    let corners = corners(grammar, &Sets::new(grammar));
    let cycle = find_cycle(&edges(grammar, corners.iter().copied()))?;
    // Backwards, so that the first corner between two nonterminals is the one that stays.
    let between: rustc_hash::FxHashMap<_, _> = corners
        .iter()
        .rev()
        .map(|corner| ((corner.from, corner.to), (corner.rule, corner.position)))
        .collect();
    Some(LeftRecursion {
        path: cycle
            .windows(2)
            .map(|pair| between[&(pair[0], pair[1])])
            .collect(),
    })
}

pub fn remove_left_recursion(grammar: &Grammar) -> Result<Transformed, Limit> {
    let mut result = Transformed::unchanged(grammar);
    if needs_cleaning(grammar) {
        result = result.then(remove_empty_rules)?.then(remove_cycles)?;
    }
    result.then(substitute_and_remove)
}

/// Whether some recursion hides behind a nullable symbol, or some nonterminal derives itself.
pub(crate) fn needs_cleaning(grammar: &Grammar) -> bool {
    let sets = Sets::new(grammar);
    let corners = corners(grammar, &sets);
    let component = component_numbers(&edges(grammar, corners.iter().copied()));
    let is_hidden =
        |corner: &Corner| corner.position > 0 && component[corner.from] == component[corner.to];
    let stands_alone = |corner: &Corner| {
        let right = &grammar.rules[corner.rule].right;
        // A plain `A → A` is dropped with the direct recursion.
        sets.all_nullable(&right[corner.position + 1..])
            && (right.len() > 1 || corner.from != corner.to)
    };
    corners.iter().any(is_hidden)
        || find_cycle(&edges(
            grammar,
            corners.iter().copied().filter(stands_alone),
        ))
        .is_some()
}

/// The numbers of the nonterminals, in groups that are left corners of each other.
pub(crate) fn left_corner_groups(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut groups = components(&edges(grammar, corners(grammar, &Sets::new(grammar))));
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}

/// Only nonterminals that are left corners of each other are substituted. The textbook does it
/// for all, which is as correct but rewrites rules that had nothing wrong with them.
fn substitute_and_remove(grammar: &Grammar) -> Result<Transformed, Limit> {
    let mut draft = Draft::new(grammar);
    for group in left_corner_groups(grammar) {
        for (count, &later) in group.iter().enumerate() {
            for &earlier in &group[..count] {
                substitute(
                    &mut draft,
                    Nonterminal::new(earlier),
                    Nonterminal::new(later),
                )?;
            }
            remove_direct(&mut draft, Nonterminal::new(later))?;
        }
    }
    Ok(draft.finish())
}

fn after(first: Nonterminal, alternative: &[Symbol]) -> Option<&[Symbol]> {
    alternative.strip_prefix(&[Symbol::Nonterminal(first)])
}

/// Replaces `later → earlier γ` by `later → δ γ` for each `earlier → δ`.
fn substitute(draft: &mut Draft, earlier: Nonterminal, later: Nonterminal) -> Result<(), Limit> {
    if draft
        .alternatives(later)
        .iter()
        .all(|alternative| after(earlier, alternative).is_none())
    {
        return Ok(());
    }
    let (heads, old) = (
        draft.alternatives(earlier).to_vec(),
        draft.alternatives(later).to_vec(),
    );
    let no_head = [Vec::new()];
    // Made one at a time, so that `define` stops them at its limit.
    let new = old.iter().flat_map(|alternative| {
        let (heads, rest) = match after(earlier, alternative) {
            Some(rest) => (&heads[..], rest),
            None => (&no_head[..], &alternative[..]),
        };
        heads.iter().map(move |head| [head, rest].concat())
    });
    draft.define(later, new)?;
    draft.record(
        format!(
            "Substitute {} at the start of {}.",
            draft.name_of(earlier),
            draft.name_of(later)
        ),
        &[later],
    );
    Ok(())
}

fn remove_direct(draft: &mut Draft, nonterminal: Nonterminal) -> Result<(), Limit> {
    let (recursive, others): (Vec<Alternative>, Vec<Alternative>) = draft
        .alternatives(nonterminal)
        .iter()
        .cloned()
        .partition(|alternative| after(nonterminal, alternative).is_some());
    let name = draft.name_of(nonterminal).to_owned();
    if recursive.iter().any(|alternative| alternative.len() > 1) {
        let rest = draft.add_primed(nonterminal);
        let then_rest = |symbols: &[Symbol]| [symbols, &[Symbol::Nonterminal(rest)]].concat();
        let repeated = recursive
            .iter()
            .filter(|alternative| alternative.len() > 1)
            .map(|alternative| then_rest(&alternative[1..]));
        draft.define(
            nonterminal,
            others.iter().map(|alternative| then_rest(alternative)),
        )?;
        draft.define(rest, repeated.chain([Vec::new()]))?;
        draft.record(
            format!("Remove the direct left recursion of {name}."),
            &[nonterminal, rest],
        );
    } else if !recursive.is_empty() {
        draft.define(nonterminal, others)?;
        draft.record(format!("Drop {name} → {name}."), &[nonterminal]);
    }
    Ok(())
}
