//! Gives every name and quoted text in a grammar file its symbol.

mod declarations;
mod undeclared;

use atomc_diagnostics::{Diagnostics, Span, c_literal};
use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use super::labels::split_label;
use super::parser::File;
use super::token::{Kind, Token};
use crate::blueprint::Blueprint;
use crate::bnf::*;

pub(super) struct Symbols<'a> {
    pub blueprint: Blueprint,
    diagnostics: &'a mut Diagnostics,
    pub notation: Notation,
    /// Whether a rule without `%prec` has the precedence of its last terminal.
    pub default_precedence: bool,
    named: FxHashMap<String, Symbol>,
    /// Quoted terminals and aliases, by their text and whether the quotes are double.
    spelled: FxHashMap<(String, bool), Terminal>,
    undeclared: Vec<Token>,
}

impl<'a> Symbols<'a> {
    pub fn new(file: &File, notation: Notation, diagnostics: &'a mut Diagnostics) -> Symbols<'a> {
        let blueprint = Blueprint {
            terminals: PrimaryMap::new(),
            nonterminals: PrimaryMap::new(),
            rules: Vec::new(),
            start: Nonterminal::from_u32(0),
            skipped: Vec::new(),
            messages: Vec::new(),
        };
        let (named, spelled, undeclared) = Default::default();
        let mut symbols = Symbols {
            blueprint,
            diagnostics,
            notation,
            default_precedence: true,
            named,
            spelled,
            undeclared,
        };
        for definition in &file.definitions {
            let name = definition.name.name();
            if !symbols.named.contains_key(&name) {
                let nonterminal =
                    symbols.add_nonterminal(name.clone(), definition.name.span, Origin::Written);
                symbols.named.insert(name, Symbol::Nonterminal(nonterminal));
            }
        }
        symbols.declare_all(&file.declarations);
        symbols
    }

    pub fn add_nonterminal(&mut self, name: String, span: Span, origin: Origin) -> Nonterminal {
        self.blueprint
            .nonterminals
            .push(NonterminalInfo { name, span, origin })
    }

    fn add_named_terminal(&mut self, name: String) -> Terminal {
        let terminal = self.blueprint.terminals.push(TerminalInfo {
            name: name.clone(),
            ..TerminalInfo::default()
        });
        self.named.insert(name, Symbol::Terminal(terminal));
        terminal
    }

    /// To bison `'+'` and `"+"` are two terminals; to the reader of a handout they are one.
    fn spelling_key(&self, token: &Token) -> (String, bool) {
        let is_character = token.kind == Kind::Character && token.text.chars().count() == 1;
        (
            token.text.clone(),
            self.notation == Notation::Yacc && !is_character,
        )
    }

    fn quoted_terminal(&mut self, token: &Token) -> Terminal {
        *self
            .spelled
            .entry(self.spelling_key(token))
            .or_insert_with(|| {
                let (name, spelling) = (token.text.clone(), Some(token.text.clone()));
                self.blueprint.terminals.push(TerminalInfo {
                    name,
                    spelling,
                    quoted: true,
                    ..TerminalInfo::default()
                })
            })
    }

    pub fn known(&self, token: &Token) -> Option<Symbol> {
        match token.kind {
            Kind::Name => self.named.get(&token.name()).copied(),
            _ => self
                .spelled
                .get(&self.spelling_key(token))
                .copied()
                .map(Symbol::Terminal),
        }
    }

    /// The symbol that a name such as `E1`, `E_1` or `E₁` is one occurrence of.
    pub fn labelled(&self, token: &Token) -> Option<Symbol> {
        let name = token.name();
        if token.kind != Kind::Name || self.named.contains_key(&name) {
            return None;
        }
        self.named.get(&split_label(&name)?.0).copied()
    }

    /// The symbol for a token of a right side. A new name is a terminal until [`Symbols::finish`].
    pub fn resolve(&mut self, token: &Token) -> Symbol {
        self.known(token).unwrap_or_else(|| {
            Symbol::Terminal(if token.kind == Kind::Name {
                self.undeclared.push(token.clone());
                self.add_named_terminal(token.name())
            } else {
                self.quoted_terminal(token)
            })
        })
    }

    pub fn finish(mut self) -> Blueprint {
        self.report_undeclared();
        self.quote_unclear_names();
        self.blueprint
    }

    fn written_names(&self) -> impl Iterator<Item = &str> {
        let written = self
            .blueprint
            .nonterminals
            .values()
            .filter(|info| info.origin == Origin::Written);
        written.map(|info| info.name.as_str())
    }

    /// Tables show `'+'` as `+`, unless it could then be taken for something else.
    fn quote_unclear_names(&mut self) {
        let mut taken: FxHashSet<String> = self.named.keys().cloned().collect();
        taken.extend(["$", "|", "ε", "·"].map(str::to_owned));
        for info in self
            .blueprint
            .terminals
            .values_mut()
            .filter(|info| info.quoted)
        {
            let is_visible = !info
                .name
                .contains(|next: char| next.is_whitespace() || next.is_control());
            let candidates = [
                is_visible.then(|| info.name.clone()),
                Some(c_literal(&info.name, '\'')),
                Some(c_literal(&info.name, '"')),
            ];
            if let Some(name) = candidates
                .into_iter()
                .flatten()
                .find(|name| taken.insert(name.clone()))
            {
                info.name = name;
            }
        }
    }
}

/// Such as `E`, `E'` or `E1`.
pub(super) fn is_letter(name: &str) -> bool {
    let mut letters = name.chars().filter(|next| next.is_alphabetic());
    letters.next().is_some_and(char::is_uppercase) && letters.next().is_none()
}
