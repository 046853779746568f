//! One module for each thing that the command line can ask for.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod explain;
pub(crate) mod fix;
pub(crate) mod grammar;
mod manual;
pub(crate) mod run;
#[cfg(target_os = "linux")]
pub(crate) mod test;

use crate::cli::{Cli, Command};
use crate::report::Reporter;
use crate::status::Outcome;

pub(crate) fn dispatch(cli: Cli, reporter: &Reporter) -> Outcome {
    let Some(command) = cli.command else {
        return build::execute(&cli.build, reporter);
    };
    match command {
        Command::Run(arguments) => run::execute(&arguments, reporter),
        Command::Check(arguments) => check::execute(&arguments, reporter),
        Command::Explain(arguments) => explain::execute(&arguments),
        Command::Fix(arguments) => fix::execute(&arguments, reporter),
        Command::Lsp(arguments) => crate::lsp::execute(&arguments),
        #[cfg(target_os = "linux")]
        Command::Test(arguments) => test::execute(&arguments, reporter),
        Command::Grammar(arguments) => grammar::execute(&arguments, reporter),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
    }
}
