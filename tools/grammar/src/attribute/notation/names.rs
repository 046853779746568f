//! Works out what the names in a rule's equations stand for.
//!
//! A name with no symbol before it is, in this order: an attribute of the left side, if that
//! symbol is known to have one; a global variable, if one rule assigns it and another reads it;
//! a local of the rule that assigns it; a token of the rule; or else a constant such as `integer`.

use atomc_diagnostics::Span;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::parser::{Scope, Statement};
use crate::attribute::errors;
use crate::attribute::expression::{Expression, Head, Name};
use crate::bnf::{Grammar, Rule, RuleId, Symbol};
use crate::errors::Fallible;
use crate::read::split_label;

/// The statements of each rule, with the number of symbols before their braces.
pub(super) type Actions = SecondaryMap<RuleId, Vec<(usize, Statement)>>;

/// The attribute that yacc's `$$` and `$1` stand for.
pub(super) const YACC_VALUE: &str = "val";

/// Shows `change` every name of a statement, and whether it is assigned.
pub(super) fn rename(statement: &mut Statement, change: &mut dyn FnMut(&mut Name, bool)) {
    let value = match statement {
        Statement::Do(value) => value,
        Statement::Assign { name, value, .. } => {
            change(name, true);
            value
        }
        Statement::If {
            condition,
            branches,
        } => {
            branches
                .iter_mut()
                .flatten()
                .for_each(|it| rename(it, change));
            condition
        }
    };
    let mut pending = vec![value];
    while let Some(part) = pending.pop() {
        if let Head::Name(name) = &mut part.head {
            change(name, false);
        }
        pending.extend(&mut part.operands);
    }
}

/// The position and the attribute that `name` spells out, unless it is bare.
pub(super) fn locate<'n>(
    grammar: &Grammar,
    rule: &Rule,
    name: &'n Name,
    span: Span,
) -> Fallible<Option<(usize, &'n str)>> {
    Ok(match name {
        Name::Bare(_) => None,
        Name::At { position, .. } if *position > rule.right.len() => {
            return Err(errors::no_such_position(*position, rule, span).into());
        }
        Name::At {
            position,
            attribute,
        } => Some((*position, attribute.as_deref().unwrap_or(YACC_VALUE))),
        Name::Of { symbol, attribute } => match positions(grammar, rule, symbol)[..] {
            [only] => Some((only, attribute)),
            [] => return Err(errors::no_such_symbol(symbol, grammar, rule, span).into()),
            _ => return Err(errors::which_symbol(symbol, rule, span).into()),
        },
    })
}

/// The positions in `rule` that `written` may mean. Where the rule does not number its symbols,
/// `E` and `E0` are its left side and `E1` is the first `E` on its right.
pub(super) fn positions(grammar: &Grammar, rule: &Rule, written: &str) -> Vec<usize> {
    let numbered = split_label(written);
    let is_meant =
        |label: &str| label == written || numbered.is_some() && split_label(label) == numbered;
    let labels = rule.labels.iter().filter(|(_, label)| is_meant(label));
    let labelled: Vec<_> = labels.map(|&(position, _)| position).collect();
    let called = |name: &str| -> Vec<usize> {
        let is_unlabelled = |position| {
            rule.labels
                .iter()
                .all(|&(labelled, _)| labelled != position)
        };
        let is_called = |known: &str| {
            known == name || known.trim_matches(['<', '>']).replace([' ', '-'], "_") == name
        };
        (0..=rule.right.len())
            .filter(|&at| is_unlabelled(at) && is_called(grammar.name(rule.symbol(at))))
            .collect()
    };
    match (&called(written)[..], numbered) {
        _ if !labelled.is_empty() => labelled,
        ([0, ..], _) => vec![0],
        ([], Some((base, 0))) => called(&base).into_iter().filter(|&at| at == 0).collect(),
        ([], Some((base, nth))) => {
            Vec::from_iter(called(&base).into_iter().filter(|&at| at > 0).nth(nth - 1))
        }
        (found, _) => found.to_vec(),
    }
}

/// What the whole grammar reveals about its bare names.
#[derive(Default)]
pub(super) struct Survey<'a> {
    pub attributes: FxHashSet<(Symbol, &'a str)>,
    pub globals: FxHashSet<&'a str>,
    pub locals: FxHashSet<(RuleId, &'a str)>,
    /// Whether some rule assigns `$$`. Those that do not then copy `$1`, as in yacc.
    pub is_yacc: bool,
}

/// One name in a statement.
struct Mention<'a> {
    rule: RuleId,
    name: &'a Name,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Assigned(Scope),
    Read,
    /// Read to compute its own next value, which only a variable can be.
    Updated,
}

impl<'a> Survey<'a> {
    pub fn new(grammar: &Grammar, actions: &'a Actions) -> Survey<'a> {
        let mut mentions = Vec::new();
        for (rule, statements) in actions.iter() {
            statements
                .iter()
                .for_each(|(_, statement)| list_mentions(rule, statement, &mut mentions));
        }
        let (mut survey, mut bare) = (Survey::default(), Vec::new());
        for Mention {
            rule: id,
            name,
            role,
        } in mentions
        {
            let rule = &grammar.rules[id];
            match (name, role) {
                (Name::Bare(name), Role::Assigned(Scope::Local)) => {
                    survey.locals.extend([(id, name.as_str())])
                }
                (Name::Bare(name), Role::Assigned(Scope::Global)) => {
                    survey.globals.extend([name.as_str()])
                }
                (Name::Bare(name), _) => bare.push((id, name.as_str(), role)),
                _ => {
                    let found = locate(grammar, rule, name, Span::NOWHERE).ok().flatten();
                    survey
                        .attributes
                        .extend(found.map(|(at, attribute)| (rule.symbol(at), attribute)));
                    survey.is_yacc |= *name
                        == Name::At {
                            position: 0,
                            attribute: None,
                        };
                }
            }
        }
        survey.infer(grammar, bare);
        survey
    }

    fn infer(&mut self, grammar: &Grammar, mut bare: Vec<(RuleId, &'a str, Role)>) {
        let left = |rule| grammar.rules[rule].symbol(0);
        bare.retain(|&(rule, name, _)| {
            !self.attributes.contains(&(left(rule), name)) && !self.locals.contains(&(rule, name))
        });
        let those = |wanted: fn(Role) -> bool| -> FxHashSet<_> {
            bare.iter()
                .filter(|it| wanted(it.2))
                .map(|&(rule, name, _)| (rule, name))
                .collect()
        };
        let assigned = those(|role| matches!(role, Role::Assigned(_)));
        let (read, updated) = (
            those(|role| role == Role::Read),
            those(|role| role == Role::Updated),
        );
        let variables: FxHashSet<_> = assigned.iter().map(|&(_, name)| name).collect();
        let from_outside = read
            .difference(&assigned)
            .chain(&updated)
            .map(|&(_, name)| name);
        self.globals
            .extend(from_outside.filter(|name| variables.contains(name)));
        // What a rule assigns and never reads can only be meant as its result.
        let results = assigned
            .difference(&read)
            .filter(|(_, name)| !self.globals.contains(name));
        self.attributes
            .extend(results.map(|&(rule, name)| (left(rule), name)));
        let is_local = |&(rule, name): &(RuleId, &str)| {
            !self.globals.contains(name) && !self.attributes.contains(&(left(rule), name))
        };
        let locals: Vec<_> = assigned.into_iter().filter(is_local).collect();
        self.locals.extend(locals);
    }
}

fn list_mentions<'a>(rule: RuleId, statement: &'a Statement, mentions: &mut Vec<Mention<'a>>) {
    let mut list_reads = |value: &'a Expression, target: Option<&Name>| {
        for part in value.parts() {
            if let Head::Name(name) = &part.head {
                let role = if target == Some(name) {
                    Role::Updated
                } else {
                    Role::Read
                };
                mentions.push(Mention { rule, name, role });
            }
        }
    };
    match statement {
        Statement::Do(action) => list_reads(action, None),
        Statement::Assign {
            scope, name, value, ..
        } => {
            list_reads(value, Some(name));
            mentions.push(Mention {
                rule,
                name,
                role: Role::Assigned(*scope),
            });
        }
        Statement::If {
            condition,
            branches,
        } => {
            list_reads(condition, None);
            branches
                .iter()
                .flatten()
                .for_each(|inner| list_mentions(rule, inner, mentions));
        }
    }
}
