//! Checks a student's own sets, table or automaton, and explains the first wrong entry.

mod finite;
mod ll1;
mod lr;
mod read;
mod sets;
mod table;

use atomc_diagnostics::SourceFile;

use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol};
use crate::errors::{self, Fallible};
use crate::limit::Progress;
use crate::lr::Method;
use crate::read::as_text;
pub use finite::check_automaton;
use read::Entry;

pub struct Verdict {
    /// What the answer was taken for, such as "the SLR(1) table".
    pub subject: String,
    pub mistake: Option<Mistake>,
}

pub struct Mistake {
    /// Such as `FOLLOW(T)` or `ACTION[3, +]`.
    pub entry: String,
    pub given: String,
    pub wanted: String,
    pub reasons: Vec<String>,
}

/// The form of the answer tells what it is. Without a `method`, an LR answer is compared with
/// that of the method which is nearest to it.
pub fn check(
    grammar: &Grammar,
    answer: &SourceFile,
    method: Option<Method>,
    progress: Progress,
) -> Fallible<Verdict> {
    let entries = read::entries(grammar, &as_text(&answer.text), answer.start)?;
    if entries.iter().any(sets::is_set) {
        sets::check(grammar, &entries, progress)
    } else if symbol(grammar, &entries[0].row).is_some_and(|it| it.nonterminal().is_some()) {
        ll1::check(grammar, &entries, progress)
    } else {
        lr::check(grammar, &entries, method, progress)
    }
}

/// A symbol as a student may write it: with quotes, or with `#` for the end of the input.
fn symbol(grammar: &Grammar, written: &str) -> Option<Symbol> {
    let named = |name: &str| {
        let terminal = grammar.terminal_named(name).map(Symbol::Terminal);
        let is_named = |it: &Nonterminal| {
            let own = grammar.nonterminal_name(*it).chars();
            own.map(read::plain).eq(name.chars())
        };
        let nonterminal = || {
            (grammar.nonterminal_named(name)).or_else(|| grammar.own_nonterminals().find(is_named))
        };
        terminal.or_else(|| nonterminal().map(Symbol::Nonterminal))
    };
    let is_end = matches!(written, "$" | "#" | "⊣" | "EOF" | "eof");
    (named(written).or_else(|| named(written.trim_matches(['\'', '"']))))
        .or(is_end.then_some(Symbol::Terminal(grammar.end())))
}

fn known_symbol(grammar: &Grammar, written: &str, entry: &Entry) -> Fallible<Symbol> {
    symbol(grammar, written)
        .ok_or_else(|| errors::not_in_answer("a symbol", written, entry.span).into())
}

/// Without spaces, and with one spelling for each of the arrow, the dot and ε.
fn squeezed(text: &str) -> String {
    let text = String::from_iter(
        text.chars()
            .filter(|it| !it.is_whitespace())
            .map(read::plain),
    );
    let text = text
        .replace("::=", "→")
        .replace("->", "→")
        .replace(['·', '•'], ".");
    text.replace("epsilon", "ε")
        .replace("eps", "ε")
        .replace(['λ', 'Λ', 'ϵ', 'ɛ', '∈'], "ε")
}

/// The rules of a cell, by number or written out, with `/` between them.
fn rules(grammar: &Grammar, written: &str, entry: &Entry) -> Fallible<Vec<RuleId>> {
    let one = |text: &str| {
        let text = squeezed(text);
        let whole = |id| squeezed(&grammar.rule_text(id));
        let in_row = |id| whole(id) == format!("{}→{text}", entry.row);
        let mut all = grammar.rules.keys();
        (all.find(|&id| id.to_string() == text || whole(id) == text))
            .or_else(|| grammar.rules.keys().find(|&id| in_row(id)))
    };
    let several = || written.split(['/', ',']).map(one).collect();
    (one(written).map(|rule| vec![rule]).or_else(several))
        .ok_or_else(|| errors::not_in_answer("a rule", written, entry.span).into())
}

/// The contents of a cell or a set, for a message.
fn listed(parts: impl IntoIterator<Item = String>) -> String {
    let text = Vec::from_iter(parts).join(" / ");
    if text.is_empty() {
        "nothing".to_owned()
    } else {
        text
    }
}
