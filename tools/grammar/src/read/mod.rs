//! Reads a grammar file.
//!
//! There are two notations. A file with `%%` is for *yacc*: its terminals are declared, and its
//! braces hold C. Any other is a *handout*: a name without rules is a terminal, and braces hold
//! the equations of an attribute grammar. Both allow EBNF, which becomes plain rules here.

mod code;
mod expand;
mod handout;
mod labels;
mod parser;
mod scanner;
mod symbols;
mod token;

pub(crate) use labels::split_label;

use atomc_diagnostics::{Diagnostics, SourceFile};

use crate::blueprint::Blueprint;
use crate::bnf::{Grammar, Nonterminal, Origin, Symbol, Terminal};
use crate::errors;

/// The terminals that yacc and bison declare themselves. A file that we write may use only `error`.
pub(crate) const PREDEFINED: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Yacc,
    Handout,
}

/// The grammar in `file`, or `None` after an error. Useless rules are reported and dropped.
pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    read_file(file, false, diagnostics)
}

/// Like [`read`], but the braces of a yacc file hold equations too.
pub fn read_with_equations(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    read_file(file, true, diagnostics)
}

fn read_file(
    file: &SourceFile,
    has_equations: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let errors_before = diagnostics.error_count();
    let text = as_text(&file.text);
    let has_sections = text
        .trim_start_matches('\u{feff}')
        .split_whitespace()
        .any(|word| word.starts_with("%%"));
    let notation = if has_sections {
        Notation::Yacc
    } else {
        Notation::Handout
    };
    let tokens = match notation {
        Notation::Yacc => scanner::scan(&text, file.start, notation, scanner::Braces::Code),
        Notation::Handout => handout::tokens(&text, file.start, diagnostics),
    };
    let mut syntax = tokens
        .and_then(|tokens| parser::parse(tokens, notation))
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    let has_braces = || {
        syntax
            .elements()
            .any(|it| matches!(it, parser::Element::Braces(_)))
    };
    let has_equations = (has_equations || notation == Notation::Handout) && has_braces()
        || syntax
            .definitions
            .iter()
            .any(|it| !it.name.affixes.is_empty());
    if has_equations {
        labels::separate_left_labels(&mut syntax);
    }
    let mut blueprint = expand::expand(&syntax, notation, has_equations, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    let goal = take_goal_rule(&mut blueprint);
    report_useless(&blueprint, diagnostics);
    let mut grammar = blueprint.build()?;
    if let Some(name) = goal {
        grammar.nonterminals[Nonterminal::GOAL].name = name;
    }
    Some(grammar)
}

/// A writer who has augmented the grammar means `S' → S`, or `S' → S $`, to be rule 0. Takes that
/// rule out, since every grammar gets it, and gives the name of its left side.
fn take_goal_rule(blueprint: &mut Blueprint) -> Option<String> {
    let (goal, rules) = (blueprint.start, &blueprint.rules);
    let mut own_rules = (0..rules.len()).filter(|&at| rules[at].left == goal);
    let (Some(at), None) = (own_rules.next(), own_rules.next()) else {
        return None;
    };
    let uses = |symbol| {
        rules
            .iter()
            .flat_map(|it| &it.right)
            .filter(move |it| **it == symbol)
    };
    let is_end = |end: Terminal| {
        blueprint.terminals[end].spelling.as_deref() == Some("$")
            && uses(Symbol::Terminal(end)).count() == 1
    };
    let start = match rules[at].right[..] {
        [Symbol::Nonterminal(start)] => start,
        [Symbol::Nonterminal(start), Symbol::Terminal(end)] if is_end(end) => start,
        _ => return None,
    };
    let is_goal = blueprint.nonterminals[goal].name.ends_with('\'')
        && rules[at].braces.is_empty()
        && rules[at].affixes.is_empty()
        && uses(Symbol::Nonterminal(goal)).next().is_none();
    is_goal.then(|| {
        blueprint.rules.remove(at);
        blueprint.start = start;
        blueprint.nonterminals[goal].origin = Origin::Helper;
        blueprint.nonterminals[goal].name.clone()
    })
}

/// Old files have comments in old encodings. Each stray byte becomes one byte, to keep the spans.
pub(crate) fn as_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '\u{1a}'));
    }
    text
}

fn report_useless(blueprint: &Blueprint, diagnostics: &mut Diagnostics) {
    let usefulness = blueprint.usefulness();
    let start = &blueprint.nonterminals[blueprint.start];
    let written = || {
        blueprint
            .nonterminals
            .iter()
            .filter(|(_, info)| info.origin == Origin::Written)
    };
    for (nonterminal, info) in written() {
        if !usefulness.productive.contains(nonterminal) && nonterminal != blueprint.start {
            diagnostics.push(errors::unproductive(&info.name, info.span));
        }
    }
    if !usefulness.productive.contains(blueprint.start) {
        return diagnostics.push(errors::empty_language(&start.name, start.span));
    }
    for (nonterminal, info) in written() {
        if usefulness.productive.contains(nonterminal) && !usefulness.useful.contains(nonterminal) {
            diagnostics.push(errors::unreachable(&info.name, info.span, &start.name));
        }
    }
}
