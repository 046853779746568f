//! The grammar workbench: textbook results, properties of random grammars, and the commands.

mod attributes;
mod bottom_up;
mod commands;
mod formats;
mod homework;
mod lectures;
mod our_parser;
mod properties;
mod reading;
mod regular;
mod top_down;
mod transformations;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap};
use atomc_grammar::Grammar;
use atomc_grammar::bnf::Terminal;
use atomc_grammar::input::Input;
use atomc_grammar::limit::SILENT;
use atomc_grammar::lr::table::Table;
use atomc_grammar::lr::{self, Method};
use atomc_grammar::sentences::{Comparison, compare};

use crate::support::{Folder, repository};

const LR1: Method = Method::Canonical(1);

fn sample_text(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("samples/grammars/{name}"))).unwrap()
}

fn try_load(text: impl AsRef<[u8]>) -> (Option<Grammar>, Vec<Diagnostic>) {
    let (mut sources, mut diagnostics) = (SourceMap::default(), Diagnostics::default());
    let file = sources.add_file("test", text.as_ref());
    (
        atomc_grammar::read(sources.file(file), &mut diagnostics),
        diagnostics.into_vec(),
    )
}

#[track_caller]
fn load(text: &str) -> Grammar {
    let (grammar, diagnostics) = try_load(text);
    assert_eq!(diagnostics, [], "{text}");
    grammar.unwrap()
}

fn sample(name: &str) -> Grammar {
    load(&sample_text(name))
}

/// A scratch folder with these samples in it.
fn folder_with(samples: &[&str]) -> Folder {
    let folder = Folder::default();
    samples
        .iter()
        .for_each(|name| folder.write(name, sample_text(name)));
    folder
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

fn tokens(grammar: &Grammar, text: &str) -> Vec<Terminal> {
    Input::scan(grammar, text, 1).terminals
}

fn table(grammar: &Grammar, method: Method) -> Table {
    lr::build(grammar, method, SILENT).unwrap()
}

fn definitions(grammar: &Grammar) -> Vec<String> {
    grammar
        .own_nonterminals()
        .map(|own| grammar.definition_text(own))
        .collect()
}

/// How many sentences of up to `length` tokens both have. They must be the same.
#[track_caller]
fn common_sentences(first: &Grammar, second: &Grammar, length: usize) -> usize {
    match compare([first, second], length, SILENT) {
        Comparison::Same { count, .. } => count,
        other => panic!(
            "{other:?}\n{:#?}\n{:#?}",
            definitions(first),
            definitions(second)
        ),
    }
}
