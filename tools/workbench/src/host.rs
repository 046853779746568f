//! What the commands need from the world outside, and how they end.

use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, SourceMap};
use atomc_grammar::limit::Limit;

pub trait Host {
    /// The name by which messages know a file.
    fn name(&self, path: &Path) -> String;

    /// The text of a file. `-` is standard input.
    fn read(&self, path: &Path) -> Outcome<Vec<u8>>;

    /// Shows the diagnostics, and fails if any of them counts as an error.
    fn show(&self, diagnostics: &[Diagnostic], sources: &SourceMap) -> Outcome<()>;

    /// Gives the result to the user, but not in place of one of the `inputs`. With `is_source` it
    /// is a grammar or a program.
    fn write(&self, text: &str, is_source: bool, inputs: &[PathBuf]) -> Outcome<()>;

    /// What hears the progress of one construction, and is dropped at its end.
    fn listener(&self) -> Box<dyn Fn(Limit, usize)> {
        Box::new(|_, _| {})
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    /// The answer is no: two languages differ, or homework is wrong.
    Failure,
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// An error with no place in a file, still to be shown.
    Error(Box<Diagnostic>),
    /// Why the arguments make no sense.
    WrongCall(String),
    /// The errors have been shown already.
    Reported,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}

pub type Outcome<T = Status> = Result<T, Failure>;
