//! A context-free grammar as plain, numbered rules.
//!
//! Every [`Grammar`] is *reduced* (each symbol takes part in some sentence) and *augmented*:
//! rule 0 is the added `S' → S`, and the last terminal is `$`, the end of the input. The
//! constructions rely on both, so a grammar is only ever made from a
//! [`Blueprint`](crate::blueprint::Blueprint), which sees to them.

use std::fmt::{self, Write};

use atomc_diagnostics::Span;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use regex_lite::Regex;

use crate::text::words_or_epsilon;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(u32);
entity_impl!(Terminal, "terminal");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nonterminal(u32);
entity_impl!(Nonterminal, "nonterminal");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(u32);
entity_impl!(RuleId, "");

impl Terminal {
    /// Stands for input that is no terminal of the grammar. It matches nothing.
    pub const UNKNOWN: Terminal = Terminal(u32::MAX - 1);
}

impl Nonterminal {
    /// The added start symbol `S'`.
    pub const GOAL: Nonterminal = Nonterminal(0);
}

impl RuleId {
    /// The added rule `S' → S`.
    pub const GOAL: RuleId = RuleId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: a tie is a syntax error.
    Forbidden,
    /// `%precedence`: a tie remains a conflict.
    Unspecified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// Later declarations have higher levels and bind more tightly.
    pub level: u32,
    pub associativity: Associativity,
}

/// A regular expression from the grammar file.
#[derive(Clone, Debug)]
pub struct Pattern {
    written: String,
    /// Matches only at the start of a text.
    pub regex: Regex,
}

impl Pattern {
    pub(crate) fn new(written: &str) -> Result<Pattern, regex_lite::Error> {
        // On its own first, or `a)(b` would pass.
        Regex::new(written)?;
        Ok(Pattern {
            written: written.to_owned(),
            regex: Regex::new(&format!("^(?:{written})"))?,
        })
    }
}

/// Between slashes, and with escapes for the characters that a terminal would obey.
impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_char('/')?;
        let mut is_escaped = false;
        for character in self.written.chars() {
            if character.is_control() && character != '\t' {
                let backslash = if is_escaped { "" } else { "\\" };
                write!(formatter, "{backslash}x{:02x}", character as u32)?;
            } else {
                formatter.write_char(character)?;
            }
            is_escaped = character == '\\' && !is_escaped;
        }
        formatter.write_char('/')
    }
}

#[derive(Clone, Debug, Default)]
pub struct TerminalInfo {
    /// What tables and traces call it.
    pub name: String,
    /// The text of a quoted terminal, or the alias of a named one.
    pub spelling: Option<String>,
    /// Whether it has no name but its quoted text.
    pub quoted: bool,
    pub pattern: Option<Pattern>,
    pub precedence: Option<Precedence>,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Stands for an EBNF group or option, or for a mid-rule action.
    Helper,
    /// Stands for an EBNF repetition.
    Repetition,
}

#[derive(Clone, Debug)]
pub struct NonterminalInfo {
    pub name: String,
    pub span: Span,
    pub origin: Origin,
}

/// Text in braces inside a rule.
#[derive(Clone, Debug)]
pub struct Braces {
    /// How many symbols of the right side stand before it.
    pub position: usize,
    pub text: String,
    /// The place of `text`, without the braces.
    pub span: Span,
}

/// The `↓f` or `↑v` after a symbol.
#[derive(Clone, Debug)]
pub struct Affix {
    pub is_inherited: bool,
    pub name: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: Nonterminal,
    pub right: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    pub span: Span,
    /// The names such as `E1` that tell equal symbols apart, by [position](Rule::symbol).
    pub labels: Vec<(usize, String)>,
    /// By position too.
    pub affixes: Vec<(usize, Affix)>,
    pub braces: Vec<Braces>,
}

impl Rule {
    pub fn new(left: Nonterminal, right: Vec<Symbol>, span: Span) -> Rule {
        Rule {
            left,
            right,
            precedence: None,
            span,
            labels: Vec::new(),
            affixes: Vec::new(),
            braces: Vec::new(),
        }
    }

    /// The left side is at position 0, and the right side follows.
    pub fn symbol(&self, position: usize) -> Symbol {
        position
            .checked_sub(1)
            .map_or(Symbol::Nonterminal(self.left), |index| self.right[index])
    }

    /// The terminal whose precedence the rule has, unless `%prec` names another.
    pub(crate) fn last_terminal(&self) -> Option<Terminal> {
        self.right.iter().rev().find_map(|symbol| symbol.terminal())
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        self.right.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// The writer's own words for `symbol` missing after `previous` in a rule of `owner`.
/// It holds names, which outlive a transformation as numbers do not.
#[derive(Clone, Debug)]
pub struct Message {
    pub owner: String,
    pub previous: String,
    pub symbol: String,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub terminals: PrimaryMap<Terminal, TerminalInfo>,
    pub nonterminals: PrimaryMap<Nonterminal, NonterminalInfo>,
    pub rules: PrimaryMap<RuleId, Rule>,
    /// What the scanner passes over between tokens, besides white space.
    pub skipped: Vec<Pattern>,
    pub messages: Vec<Message>,
    pub(crate) rules_of: PrimaryMap<Nonterminal, Vec<RuleId>>,
}

impl Grammar {
    /// The start symbol that the writer chose.
    pub fn start(&self) -> Nonterminal {
        self.rules[RuleId::GOAL]
            .nonterminals()
            .next()
            .expect("rule 0 is S' → S")
    }

    /// The terminal `$`.
    pub fn end(&self) -> Terminal {
        Terminal::new(self.terminals.len() - 1)
    }

    pub fn rules_of(&self, nonterminal: Nonterminal) -> &[RuleId] {
        &self.rules_of[nonterminal]
    }

    /// All terminals but the added `$`.
    pub(crate) fn own_terminals(&self) -> impl Iterator<Item = (Terminal, &TerminalInfo)> {
        self.terminals.iter().take(self.terminals.len() - 1)
    }

    /// All nonterminals but the added `S'`.
    pub fn own_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        self.nonterminals.keys().skip(1)
    }

    /// All rules but the added `S' → S`.
    pub fn own_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().skip(1)
    }

    /// The terminal with this name, if some rule uses it.
    pub fn terminal_named(&self, name: &str) -> Option<Terminal> {
        self.own_terminals()
            .find_map(|(terminal, info)| (info.name == name).then_some(terminal))
    }

    pub fn nonterminal_named(&self, name: &str) -> Option<Nonterminal> {
        self.own_nonterminals()
            .find(|&nonterminal| self.nonterminal_name(nonterminal) == name)
    }

    pub fn terminal_name(&self, terminal: Terminal) -> &str {
        self.terminals.get(terminal).map_or("?", |info| &info.name)
    }

    pub fn nonterminal_name(&self, nonterminal: Nonterminal) -> &str {
        &self.nonterminals[nonterminal].name
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_name(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminal_name(nonterminal),
        }
    }

    /// Such as `T * F`, or `ε`.
    pub fn symbols_text(&self, symbols: &[Symbol]) -> String {
        words_or_epsilon(symbols.iter().map(|&symbol| self.name(symbol)))
    }

    /// Such as `id + id`, or `ε`.
    pub fn sentence_text(&self, sentence: &[Terminal]) -> String {
        words_or_epsilon(
            sentence
                .iter()
                .map(|&terminal| self.terminal_name(terminal)),
        )
    }

    /// Such as `T → T * F`.
    pub fn rule_text(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        format!(
            "{} → {}",
            self.nonterminal_name(rule.left),
            self.symbols_text(&rule.right)
        )
    }

    /// Such as `T → T * F | F`.
    pub fn definition_text(&self, nonterminal: Nonterminal) -> String {
        let rules = self.rules_of(nonterminal).iter();
        let alternatives: Vec<_> = rules
            .map(|&rule| self.symbols_text(&self.rules[rule].right))
            .collect();
        format!(
            "{} → {}",
            self.nonterminal_name(nonterminal),
            alternatives.join(" | ")
        )
    }

    /// The precedence that `rule` has without a `%prec`.
    pub(crate) fn default_precedence(&self, rule: &Rule) -> Option<Precedence> {
        self.terminals[rule.last_terminal()?].precedence
    }

    pub fn has_equations(&self) -> bool {
        let mut rules = self.rules.values();
        rules.any(|rule| !rule.braces.is_empty() || !rule.affixes.is_empty())
    }

    pub fn has_precedence(&self) -> bool {
        self.terminals
            .values()
            .any(|info| info.precedence.is_some())
    }
}
