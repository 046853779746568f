//! A command of the workbench, on the files in the editor.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, SourceMap};
use atomc_workbench::{Command, Failure, Format, Host, Outcome, Status};
use clap::Parser;
use serde::Serialize;

use crate::problems::{Problem, problems};
use crate::project::{self, File};

#[derive(Parser)]
#[command(name = "atomc grammar", no_binary_name = true)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Default, Serialize)]
pub(crate) struct Answer {
    /// The text of the JSON that `show::page` makes.
    page: Option<String>,
    problems: Vec<Problem>,
    is_success: bool,
}

struct Page<'a> {
    files: &'a [File],
    answer: RefCell<Answer>,
}

/// `words` are what follows `atomc grammar` on a command line.
pub(crate) fn execute(files: &[File], words: &[String]) -> Answer {
    let answer = RefCell::default();
    let page = Page { files, answer };
    let outcome = Call::try_parse_from(words)
        .map_err(|error| Failure::WrongCall(error.kind().to_string()))
        .and_then(|call| atomc_workbench::execute(&call.command, Format::Page, &page));
    let mut answer = page.answer.into_inner();
    match outcome {
        Ok(status) => answer.is_success = status == Status::Success,
        Err(Failure::Error(error)) => answer
            .problems
            .extend(problems(&[*error], &SourceMap::default())),
        Err(Failure::WrongCall(why)) => answer.problems.push(Problem::plain(why)),
        Err(Failure::Reported) => {}
    }
    answer
}

impl Host for Page<'_> {
    fn name(&self, path: &Path) -> String {
        path.to_string_lossy().into_owned()
    }

    fn read(&self, path: &Path) -> Outcome<Vec<u8>> {
        let missing = |_| Failure::WrongCall(format!("there is no file `{}`", path.display()));
        project::read(self.files, path).map_err(missing)
    }

    fn show(&self, diagnostics: &[Diagnostic], sources: &SourceMap) -> Outcome<()> {
        let shown = problems(diagnostics, sources);
        self.answer.borrow_mut().problems.extend(shown);
        match diagnostics.iter().any(Diagnostic::is_error) {
            true => Err(Failure::Reported),
            false => Ok(()),
        }
    }

    fn write(&self, text: &str, _: bool, _: &[PathBuf]) -> Outcome<()> {
        self.answer.borrow_mut().page = Some(text.to_owned());
        Ok(())
    }
}
