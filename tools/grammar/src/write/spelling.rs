//! How a file that we write spells each symbol, and declares precedence.
//!
//! A symbol keeps its name or its quoted text where the notation allows that and no other symbol
//! has it. Otherwise it gets a new name.

use std::collections::BTreeMap;

use atomc_diagnostics::c_literal;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashSet;

use crate::bnf::*;
use crate::names::{Names, identifier};
use crate::read::{Notation, PREDEFINED};
use crate::text::is_word;

pub(crate) struct Spelling<'a> {
    grammar: &'a Grammar,
    notation: Notation,
    pub terminals: PrimaryMap<Terminal, String>,
    pub nonterminals: PrimaryMap<Nonterminal, String>,
    /// For each precedence that a `%prec` needs, or for none, a token that has it.
    stand_ins: Vec<(Option<Precedence>, String)>,
    names: Names,
    /// The quoted texts in use, and whether yacc has them in double quotes.
    literals: FxHashSet<(&'a str, bool)>,
}

impl<'a> Spelling<'a> {
    pub fn for_yacc(grammar: &'a Grammar) -> Spelling<'a> {
        Spelling::new(grammar, Notation::Yacc)
    }

    pub fn for_handout(grammar: &'a Grammar) -> Spelling<'a> {
        Spelling::new(grammar, Notation::Handout)
    }

    fn new(grammar: &'a Grammar, notation: Notation) -> Spelling<'a> {
        let mut spelling = Spelling {
            grammar,
            notation,
            terminals: PrimaryMap::new(),
            nonterminals: PrimaryMap::new(),
            stand_ins: Vec::new(),
            names: Names::default(),
            literals: FxHashSet::default(),
        };
        spelling.reserve_names_and_aliases();
        spelling.terminals = grammar
            .own_terminals()
            .map(|(_, info)| spelling.terminal(info))
            .collect();
        spelling.nonterminals = grammar
            .nonterminals
            .keys()
            .map(|it| spelling.nonterminal(it))
            .collect();
        for rule in grammar.rules.values() {
            if rule.precedence != grammar.default_precedence(rule) {
                spelling.add_stand_in(rule.precedence);
            }
        }
        spelling
    }

    fn reserve_names_and_aliases(&mut self) {
        let grammar = self.grammar;
        let named = grammar.terminals.values().filter(|info| !info.quoted);
        let aliases = named.clone().filter_map(|info| info.spelling.as_deref());
        self.literals
            .extend(aliases.map(|it| (it, self.notation == Notation::Yacc)));
        let nonterminals = grammar
            .own_nonterminals()
            .map(|it| grammar.nonterminal_name(it));
        self.names.extend(PREDEFINED);
        self.names
            .extend(named.map(|info| info.name.as_str()).chain(nonterminals));
    }

    fn is_legal(&self, name: &str) -> bool {
        match self.notation {
            Notation::Yacc => {
                identifier(name) == name.replace(['.', '-'], "_") && !PREDEFINED.contains(&name)
            }
            Notation::Handout => is_handout_name(name),
        }
    }

    /// To bison a null character is the end of the input, and no token may hold one.
    fn can_quote(&self, text: &str) -> bool {
        self.notation == Notation::Handout || !text.contains('\0')
    }

    fn terminal(&mut self, info: &'a TerminalInfo) -> String {
        let literal = match &info.spelling {
            Some(text) if info.quoted && !self.can_quote(text) => {
                return self.names.numbered("NUL");
            }
            Some(text) if info.quoted => self.literal(text, text.len() == 1),
            _ if self.is_legal(&info.name) || info.name == "error" => return info.name.clone(),
            None if info.pattern.is_none() => self.literal(&info.name, false),
            _ => None,
        };
        literal.unwrap_or_else(|| self.names.numbered(&identifier(&info.name)))
    }

    /// `text` in quotes, unless that is taken. Only to yacc are `'+'` and `"+"` two terminals.
    fn literal(&mut self, text: &'a str, is_character: bool) -> Option<String> {
        if is_character && self.literals.insert((text, false)) {
            return Some(c_literal(text, '\''));
        }
        let is_free = self
            .literals
            .insert((text, self.notation == Notation::Yacc));
        is_free.then(|| c_literal(text, '"'))
    }

    fn nonterminal(&mut self, nonterminal: Nonterminal) -> String {
        match self.grammar.nonterminal_name(nonterminal) {
            _ if nonterminal == Nonterminal::GOAL => String::new(),
            name if self.is_legal(name) => name.to_owned(),
            name => self.names.numbered(&identifier(name)),
        }
    }

    fn stand_in(&self, precedence: Option<Precedence>) -> Option<&str> {
        let (_, name) = self.stand_ins.iter().find(|it| it.0 == precedence)?;
        Some(name)
    }

    fn add_stand_in(&mut self, precedence: Option<Precedence>) {
        if self.stand_in(precedence).is_some() {
            return;
        }
        let mut terminals = self.grammar.own_terminals();
        let name = match terminals.find(|(_, info)| info.precedence == precedence) {
            _ if precedence.is_none() => self.names.numbered("NO_PRECEDENCE"),
            Some((terminal, _)) => self.terminals[terminal].clone(),
            None => self.names.numbered("PRECEDENCE"),
        };
        self.stand_ins.push((precedence, name));
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    /// What follows `%token`: the name and any alias. A quoted terminal needs no declaration.
    pub fn declaration(&self, terminal: Terminal) -> Option<String> {
        let (name, info) = (&self.terminals[terminal], &self.grammar.terminals[terminal]);
        match &info.spelling {
            _ if name.starts_with(['\'', '"']) => None,
            Some(alias) if !info.quoted && self.can_quote(alias) => {
                Some(format!("{name} {}", c_literal(alias, '"')))
            }
            _ => Some(name.clone()),
        }
    }

    /// The ` %prec TOKEN` that ends `rule`, unless it has the precedence of its last terminal.
    pub fn rule_precedence(&self, rule: &Rule) -> String {
        match self.stand_in(rule.precedence) {
            Some(token) if rule.precedence != self.grammar.default_precedence(rule) => {
                format!(" %prec {token}")
            }
            _ => String::new(),
        }
    }

    /// The declarations that follow those of the tokens.
    pub fn precedence_and_start(&self) -> String {
        let terminals = self
            .grammar
            .own_terminals()
            .map(|(it, info)| (info.precedence, &self.terminals[it]));
        let stand_ins = self.stand_ins.iter().map(|(it, name)| (*it, name));
        let mut levels = BTreeMap::new();
        for (precedence, name) in terminals.chain(stand_ins) {
            let Some(Precedence {
                level,
                associativity,
            }) = precedence
            else {
                continue;
            };
            let words = levels
                .entry(level)
                .or_insert_with(|| vec![directive(associativity)]);
            if !words.contains(&name.as_str()) {
                words.push(name);
            }
        }
        let mut text = String::from_iter(self.stand_in(None).map(|it| format!("%token {it}\n")));
        text.extend(levels.values().map(|words| words.join(" ") + "\n"));
        text + &format!("%start {}\n", self.nonterminals[self.grammar.start()])
    }
}

/// Such as `E` or `E'`. A handout may have primes, which yacc may not.
pub(crate) fn is_handout_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.trim_end_matches('\'').chars().all(is_word)
}

fn directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Forbidden => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}
