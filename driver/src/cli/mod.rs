//! The command line. Help, completions and the manual page all come from this definition.

mod cc;
mod flags;

use std::env;
use std::ffi::OsString;

use atomc_diagnostics::escape;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{build, check, explain, fix, grammar, run};
pub(crate) use flags::*;

const EXAMPLES: &str = "\
Examples:
  atomc run prog.c           Compile in memory and run
  atomc prog.c -o prog       Write an executable
  atomc check prog.c         Only look for mistakes
  atomc --emit=ast prog.c    Show what one phase makes of the program

Exit status: 0 on success, 1 for errors in the input, 2 for a wrong call.
A program that a run-time check stops exits with 70.";

/// A fast, kind compiler for AtomC and everyday C, with a grammar workbench
#[derive(Debug, Parser)]
#[command(
    name = "atomc",
    version,
    after_help = EXAMPLES,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    args_override_self = true,
    subcommand_negates_reqs = true
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub build: build::Arguments,
    #[command(flatten)]
    pub messages: MessageFlags,
}

// Deferred, so that a build does not pay for defining the other commands' flags.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Compile a program in memory and run it
    Run(run::Arguments),
    /// Look for mistakes without building anything
    Check(check::Arguments),
    /// Teach what an error or warning code means
    Explain(explain::Arguments),
    /// Mend the mistakes whose fix is sure
    Fix(fix::Arguments),
    /// Run a suite of programs against their expected results, or mark submissions
    #[cfg(target_os = "linux")]
    Test(crate::commands::test::Arguments),
    /// Study a grammar: sets, tables, conflicts, transformations and attributes
    Grammar(grammar::Arguments),
    /// Serve an editor over the Language Server Protocol
    Lsp(crate::lsp::Arguments),
    /// Print a script that completes atomc's commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

pub(crate) fn parse() -> Result<Cli, clap::Error> {
    parse_from(env::args_os()).map_err(|error| {
        // clap quotes what it refuses, so it is asked again with no control character to quote.
        let harmless = env::args_os().map(|argument| escape(&argument.to_string_lossy()).into());
        parse_from(harmless).err().unwrap_or(error)
    })
}

fn parse_from(arguments: impl Iterator<Item = OsString>) -> Result<Cli, clap::Error> {
    Cli::try_parse_from(cc::translate(arguments)?)
}

/// The whole tree of commands and flags, with nothing deferred.
pub fn definition() -> clap::Command {
    let mut command = Cli::command();
    command.build();
    command
}
