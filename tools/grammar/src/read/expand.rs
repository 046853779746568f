//! Turns EBNF into plain rules.
//!
//! | EBNF | becomes `H`, with |
//! |---|---|
//! | `a?` | `H → a \| ε` |
//! | `a*` | `H → a H \| ε` |
//! | `a+` | `a a*` |
//! | `(a \| b)` | `H → a \| b` |
//!
//! Recursion goes to the right, which keeps an LL(1) grammar LL(1). A group at the start of an
//! alternative is spread instead, `(a | b) c` giving `a c | b c`: a helper there would force an
//! LR parser to choose the alternative before it has seen `c`.

use atomc_diagnostics::{Diagnostics, Span};
use rustc_hash::FxHashMap;

use super::Notation;
use super::parser::{Alternative, Definition, Element, File};
use super::symbols::Symbols;
use super::token::{Kind, Token};
use crate::blueprint::Blueprint;
use crate::bnf::*;
use crate::names::Names;

pub(super) fn expand(
    file: &File,
    notation: Notation,
    has_equations: bool,
    diagnostics: &mut Diagnostics,
) -> Blueprint {
    let mut symbols = Symbols::new(file, notation, diagnostics);
    if has_equations {
        symbols.declare_customary_tokens(file);
    }
    let mut names = symbols.blueprint.names();
    names.extend(file.used().map(|token| token.text.as_str()));
    let mut expander = Expander {
        symbols,
        names,
        has_equations,
        owner: String::new(),
        helpers: FxHashMap::default(),
        helper_rules: Vec::new(),
        actions: 0,
    };
    for definition in &file.definitions {
        expander.definition(definition);
    }
    expander.symbols.finish()
}

/// An element that is free of EBNF.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Symbol(Symbol),
    Labelled(Symbol, &'a Token),
    /// Those of the symbol before it.
    Affixes(&'a [Affix]),
    Braces(&'a Token),
    Precedence(&'a Token),
    Message(&'a str),
}

#[derive(Clone)]
struct Sequence<'a> {
    pieces: Vec<Piece<'a>>,
    span: Span,
}

impl Sequence<'_> {
    fn empty(span: Span) -> Self {
        Sequence {
            pieces: Vec::new(),
            span,
        }
    }

    /// Its symbols, if it has nothing else.
    fn only_symbols(&self) -> Option<Vec<Symbol>> {
        let symbol = |piece: &Piece| match piece {
            Piece::Symbol(symbol) => Some(*symbol),
            _ => None,
        };
        self.pieces.iter().map(symbol).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Group,
    Optional,
    List,
}

struct Expander<'a> {
    symbols: Symbols<'a>,
    names: Names,
    /// Whether braces hold equations, in which case `E1` may stand for `E`.
    has_equations: bool,
    /// The name of the definition being expanded.
    owner: String,
    /// Equal EBNF shares one helper; two equal ones would conflict with each other.
    helpers: FxHashMap<(Shape, Vec<Vec<Symbol>>), Nonterminal>,
    helper_rules: Vec<Rule>,
    actions: usize,
}

impl Expander<'_> {
    /// Its own rules come first, then those of its helpers.
    fn definition(&mut self, definition: &Definition) {
        let left = self
            .symbols
            .known(&definition.name)
            .and_then(Symbol::nonterminal)
            .expect("it has this rule");
        self.owner = definition.name.name();
        for sequence in self.sequences(&definition.alternatives) {
            let mut rule = self.rule(left, sequence);
            rule.labels
                .extend(definition.label.clone().map(|label| (0, label)));
            let affixes = definition.name.affixes.iter();
            rule.affixes.extend(affixes.map(|it| (0, it.clone())));
            self.symbols.blueprint.rules.push(rule);
        }
        self.symbols.blueprint.rules.append(&mut self.helper_rules);
    }

    fn sequences<'f>(&mut self, alternatives: &'f [Alternative]) -> Vec<Sequence<'f>> {
        let mut sequences = Vec::new();
        for Alternative { elements, span } in alternatives {
            let (heads, rest) = match elements.split_first() {
                Some((Element::Group(inner), rest)) => (self.sequences(inner), rest),
                _ => (vec![Sequence::empty(*span)], &elements[..]),
            };
            let mut tail = Vec::new();
            rest.iter()
                .for_each(|element| self.add_pieces(element, &mut tail));
            sequences.extend(heads.into_iter().map(|head| Sequence {
                pieces: [&head.pieces[..], &tail].concat(),
                span: *span,
            }));
        }
        sequences
    }

    fn add_pieces<'f>(&mut self, element: &'f Element, pieces: &mut Vec<Piece<'f>>) {
        match element {
            Element::Symbol(token) if self.spells_epsilon(token) => {}
            Element::Symbol(token) => {
                pieces.push(
                    match self.symbols.labelled(token).filter(|_| self.has_equations) {
                        Some(symbol) => Piece::Labelled(symbol, token),
                        None => Piece::Symbol(self.symbols.resolve(token)),
                    },
                );
                pieces
                    .extend((!token.affixes.is_empty()).then_some(Piece::Affixes(&token.affixes)));
            }
            Element::Group(alternatives) => {
                let sequences = self.sequences(alternatives);
                match &sequences[..] {
                    [only] => pieces.extend(&only.pieces),
                    _ => pieces.push(self.helper(Shape::Group, sequences)),
                }
            }
            Element::Optional(alternatives) => {
                let sequences = self.sequences(alternatives);
                pieces.push(self.helper(Shape::Optional, sequences));
            }
            Element::Any(alternatives) => {
                let sequences = self.sequences(alternatives);
                pieces.push(self.helper(Shape::List, sequences));
            }
            Element::Several(alternatives) => {
                let mut sequences = self.sequences(alternatives);
                if sequences.len() > 1 || sequences[0].pieces.len() > 1 {
                    let span = sequences[0].span;
                    sequences = vec![Sequence {
                        pieces: vec![self.helper(Shape::Group, sequences)],
                        span,
                    }];
                }
                pieces.extend(&sequences[0].pieces);
                pieces.push(self.helper(Shape::List, sequences));
            }
            Element::Braces(token) => pieces.push(Piece::Braces(token)),
            Element::Precedence(token) => pieces.push(Piece::Precedence(token)),
            Element::Message(text) => pieces.push(Piece::Message(text)),
        }
    }

    fn spells_epsilon(&self, token: &Token) -> bool {
        let is_word = token.kind == Kind::Name && matches!(token.text.as_str(), "eps" | "epsilon");
        is_word && self.symbols.notation == Notation::Handout && self.symbols.known(token).is_none()
    }

    fn helper<'f>(&mut self, shape: Shape, mut sequences: Vec<Sequence<'f>>) -> Piece<'f> {
        let bodies: Option<Vec<_>> = sequences.iter().map(Sequence::only_symbols).collect();
        let key = bodies.map(|bodies| (shape, bodies));
        if let Some(&known) = key.as_ref().and_then(|key| self.helpers.get(key)) {
            return Piece::Symbol(Symbol::Nonterminal(known));
        }
        let span = sequences[0].span;
        let name = self.helper_name(shape, &sequences);
        let origin = if shape == Shape::List {
            Origin::Repetition
        } else {
            Origin::Helper
        };
        let helper = self.symbols.add_nonterminal(name, span, origin);
        let itself = Piece::Symbol(Symbol::Nonterminal(helper));
        self.helpers.extend(key.map(|key| (key, helper)));
        if shape == Shape::List {
            sequences
                .iter_mut()
                .for_each(|sequence| sequence.pieces.push(itself));
        }
        if shape != Shape::Group {
            sequences.push(Sequence::empty(span));
        }
        for sequence in sequences {
            let rule = self.rule(helper, sequence);
            self.helper_rules.push(rule);
        }
        itself
    }

    /// `expr?` gives `expr_opt`. Anything longer is named after the rule that it stands in.
    fn helper_name(&mut self, shape: Shape, sequences: &[Sequence]) -> String {
        let base = match sequences {
            [Sequence { pieces, .. }]
                if let [Piece::Symbol(only)] = pieces[..]
                    && self.name(only).starts_with(char::is_alphabetic) =>
            {
                self.name(only)
            }
            _ => &self.owner,
        };
        let suffix = match shape {
            Shape::Group => "group",
            Shape::Optional => "opt",
            Shape::List => "list",
        };
        let name = format!("{base}_{suffix}");
        self.names.numbered(&name)
    }

    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.symbols.blueprint.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => {
                &self.symbols.blueprint.nonterminals[nonterminal].name
            }
        }
    }

    fn rule(&mut self, left: Nonterminal, sequence: Sequence) -> Rule {
        let mut rule = Rule::new(left, Vec::new(), sequence.span);
        let last = sequence
            .pieces
            .iter()
            .rposition(|piece| !matches!(piece, Piece::Precedence(_) | Piece::Message(_)));
        let mut chosen_precedence = None;
        for (index, piece) in sequence.pieces.into_iter().enumerate() {
            match piece {
                Piece::Symbol(symbol) => rule.right.push(symbol),
                Piece::Labelled(symbol, token) => {
                    rule.right.push(symbol);
                    rule.labels.push((rule.right.len(), token.name()));
                }
                Piece::Affixes(affixes) => {
                    let position = rule.right.len();
                    rule.affixes
                        .extend(affixes.iter().map(|it| (position, it.clone())));
                }
                Piece::Braces(token) if self.has_equations => {
                    // Counted from the end, as bison's `%?{` opens with three characters.
                    let end = token.span.end - 1;
                    let span = Span::new(end - token.text.len() as u32, end);
                    rule.braces.push(Braces {
                        position: rule.right.len(),
                        text: token.text.clone(),
                        span,
                    });
                }
                Piece::Braces(_) if Some(index) == last => {}
                Piece::Braces(token) => rule.right.push(self.mid_rule_action(token.span)),
                Piece::Precedence(token) => {
                    chosen_precedence = Some(self.symbols.known(token).and_then(Symbol::terminal))
                }
                Piece::Message(text) => self.add_message(&rule.right, text),
            }
        }
        let default = rule
            .last_terminal()
            .filter(|_| self.symbols.default_precedence);
        let terminal = chosen_precedence.unwrap_or(default);
        rule.precedence =
            terminal.and_then(|terminal| self.symbols.blueprint.terminals[terminal].precedence);
        rule
    }

    /// yacc runs an action in the middle of a rule by reducing an empty rule made for it.
    fn mid_rule_action(&mut self, span: Span) -> Symbol {
        self.actions += 1;
        let name = self.names.numbered(&format!("action_{}", self.actions));
        let marker = self.symbols.add_nonterminal(name, span, Origin::Helper);
        // Like bison's, its rule comes first, and so wins a reduce/reduce conflict with its host.
        self.symbols
            .blueprint
            .rules
            .push(Rule::new(marker, Vec::new(), span));
        Symbol::Nonterminal(marker)
    }

    fn add_message(&mut self, before: &[Symbol], text: &str) {
        // The first symbol of a rule is never missing: without it the rule just does not apply.
        if let [.., previous, symbol] = *before {
            let (previous, symbol) = (self.name(previous).to_owned(), self.name(symbol).to_owned());
            self.symbols.blueprint.messages.push(Message {
                owner: self.owner.clone(),
                previous,
                symbol,
                text: text.to_owned(),
            });
        }
    }
}
