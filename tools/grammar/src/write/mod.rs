//! Writes a grammar as a yacc file, which both this workbench and bison read.

mod spelling;

pub(crate) use spelling::{Spelling, is_handout_name};

use crate::bnf::{Grammar, Rule};

const LINE_WIDTH: usize = 100;

pub fn yacc(grammar: &Grammar) -> String {
    let spelling = Spelling::for_yacc(grammar);
    let mut text = tokens(grammar, &spelling) + &spelling.precedence_and_start() + "%%\n";
    for nonterminal in grammar.own_nonterminals() {
        let name = &spelling.nonterminals[nonterminal];
        let rules = grammar.rules_of(nonterminal).iter();
        let alternatives: Vec<_> = rules
            .map(|&rule| alternative(&grammar.rules[rule], &spelling))
            .collect();
        let line = format!("{name} : {} ;\n", alternatives.join(" | "));
        text += &if line.len() <= LINE_WIDTH {
            line
        } else {
            format!("{name}\n    : {}\n    ;\n", alternatives.join("\n    | "))
        };
    }
    text
}

/// Patterns are left out: they are no part of yacc.
fn tokens(grammar: &Grammar, spelling: &Spelling) -> String {
    let terminals = grammar
        .own_terminals()
        .filter(|&(it, _)| spelling.terminals[it] != "error");
    let tokens: Vec<_> = terminals
        .filter_map(|(terminal, _)| spelling.declaration(terminal))
        .collect();
    let lines = tokens
        .chunks(10)
        .map(|line| format!("%token {}\n", line.join(" ")));
    lines.collect()
}

fn alternative(rule: &Rule, spelling: &Spelling) -> String {
    let mut words: Vec<_> = rule.right.iter().map(|&it| spelling.of(it)).collect();
    if words.is_empty() {
        words.push("%empty");
    }
    words.join(" ") + &spelling.rule_precedence(rule)
}
