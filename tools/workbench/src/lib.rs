//! The commands of `atomc grammar`, for the command line and the browser. Internal to atomc: no
//! stable interface.
//!
//! The methods themselves are in the `atomc-grammar` crate. Files and the terminal belong to the
//! caller: see [`Host`].

mod analyse;
mod attributes;
mod homework;
mod host;
mod method;
mod parse;
mod regular;
mod report;
mod rewrite;
mod sentences;
mod table;
mod workbench;

use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};

pub use host::{Failure, Host, Outcome, Status};
use workbench::Workbench;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Markdown,
    /// A whole document, with trees and automata drawn
    Latex,
    /// One page, with trees and automata drawn
    Html,
    /// Graphviz, for automata and trees
    Dot,
    /// JSON from which the browser builds its views
    #[value(skip)]
    Page,
}

impl Format {
    fn has_pictures(self) -> bool {
        matches!(self, Format::Latex | Format::Html | Format::Page)
    }
}

#[derive(clap::Args, Debug)]
pub struct GrammarFile {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Show nullable, FIRST and FOLLOW
    Sets(analyse::SetsArguments),
    /// Expand EBNF, remove left recursion, factor prefixes, or turn LR(2) into LR(1)
    Transform(rewrite::Transform),
    /// Build a parsing table
    Table(table::Arguments),
    /// Say which classes a grammar is in, and why it misses the others
    Classify(GrammarFile),
    /// Parse an input, and show each step and the tree
    Parse(parse::Arguments),
    /// List all short sentences, or make random ones
    Sentences(sentences::List),
    /// Find a shortest sentence that only one of two grammars has
    Compare(sentences::Compare),
    /// Write a recursive-descent parser in C
    Generate(GrammarFile),
    /// Say which classes an attribute grammar is in, and whether it is circular
    Attributes(attributes::Analyse),
    /// Evaluate the attributes of an input
    Eval(attributes::Evaluate),
    /// Write one HTML page with the sets, tables, conflicts, automaton and attributes
    Report(report::Arguments),
    /// Build a finite automaton from a regular expression or from token definitions
    Automaton(regular::Automaton),
    /// Run a finite automaton on an input, and show its states and tokens
    Scan(regular::Scan),
    /// Find a shortest string that only one of two expressions or automata accepts
    Distinguish(regular::Distinguish),
    /// Check your own sets, table or automaton, and explain the first wrong entry
    Check(homework::Check),
    /// Make a small grammar that is in one class and not in another
    Exercise(homework::Exercise),
}

pub fn execute(command: &Command, format: Format, host: &dyn Host) -> Outcome {
    let workbench = &mut Workbench::new(host, format);
    match command {
        Command::Sets(arguments) => analyse::sets(arguments, workbench),
        Command::Transform(arguments) => rewrite::transform(arguments, workbench),
        Command::Table(arguments) => table::execute(arguments, workbench),
        Command::Classify(grammar) => analyse::classify(&grammar.file, workbench),
        Command::Parse(arguments) => parse::execute(arguments, workbench),
        Command::Sentences(arguments) => sentences::list(arguments, workbench),
        Command::Compare(arguments) => sentences::compare(arguments, workbench),
        Command::Generate(grammar) => rewrite::generate(&grammar.file, workbench),
        Command::Attributes(arguments) => attributes::analyse(arguments, workbench),
        Command::Eval(arguments) => attributes::evaluate(arguments, workbench),
        Command::Report(arguments) => report::execute(arguments, workbench),
        Command::Automaton(arguments) => regular::automaton(arguments, workbench),
        Command::Scan(arguments) => regular::scan(arguments, workbench),
        Command::Distinguish(arguments) => regular::distinguish(arguments, workbench),
        Command::Check(arguments) => homework::check(arguments, workbench),
        Command::Exercise(arguments) => homework::exercise(arguments, workbench),
    }
}
