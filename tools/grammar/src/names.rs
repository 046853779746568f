//! Names for the symbols that a construction adds, and for those that a notation cannot spell.

use rustc_hash::FxHashSet;

use crate::bnf::Grammar;

/// The names in use, from which fresh ones are made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(FxHashSet<String>);

impl Names {
    pub fn of(grammar: &Grammar) -> Names {
        let mut names = Names::default();
        names.extend(grammar.terminals.values().map(|info| info.name.as_str()));
        names.extend(
            grammar
                .own_nonterminals()
                .map(|own| grammar.nonterminal_name(own)),
        );
        names
    }

    pub fn extend<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.0.extend(names.into_iter().map(str::to_owned));
    }

    /// `A'`, or else `A''`, and so on.
    pub fn primed(&mut self, base: &str) -> String {
        let mut name = format!("{base}'");
        while !self.0.insert(name.clone()) {
            name.push('\'');
        }
        name
    }

    /// `name` itself, or else `name2`, and so on.
    pub fn numbered(&mut self, name: &str) -> String {
        std::iter::once(name.to_owned())
            .chain((2..).map(|number| format!("{name}{number}")))
            .find(|candidate| self.0.insert(candidate.clone()))
            .expect("numbers do not run out")
    }
}

/// `name` with only the characters that C and yacc allow in a name: `A'` gives `A_1`, `<A b>`
/// gives `A_b`. Two names may give the same result.
pub(crate) fn identifier(name: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let base = name.trim_end_matches('\'');
    let base_with_words = base.replace('/', " of ").replace('\'', " 1 ");
    let parts: Vec<_> = base_with_words
        .split(|character| !is_plain(character))
        .filter(|part| !part.is_empty())
        .collect();
    let mut result = parts.join("_");
    if !result.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
        result.insert(0, 'n');
    }
    match name.len() - base.len() {
        0 => result,
        primes => format!("{result}_{primes}"),
    }
}
