//! The command line. Help, completions and the manual page all come from this definition.

mod cc;
mod harmless;

use std::env;
use std::ffi::OsString;
use std::path::Path;

use atomc_diagnostics::escape;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{build, check, explain, fix, grammar, lsp, manual, run, test, trace, vm};
use crate::errors;
use crate::flags::MessageFlags;
use crate::report::Reporter;
use crate::status::Outcome;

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
    /// Record a run, to step through it in a browser or read it as a table
    Trace(trace::Arguments),
    /// Look for mistakes without building anything
    Check(check::Arguments),
    /// Teach what an error or warning code means
    Explain(explain::Arguments),
    /// Correct the mistakes whose fix is sure
    Fix(fix::Arguments),
    /// Run a suite of programs against their expected results, or mark submissions
    Test(Box<test::Arguments>),
    /// Study a grammar: sets, tables, conflicts, transformations and attributes
    Grammar(grammar::Arguments),
    /// Run stack code on the course's virtual machine
    Vm(vm::Arguments),
    /// Serve an editor over the Language Server Protocol
    Lsp(lsp::Arguments),
    /// Print a script that completes atomc's commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

pub(crate) fn dispatch(cli: Cli, reporter: &Reporter) -> Outcome {
    let Some(command) = cli.command else {
        let mut names = cli.build.files.iter().filter_map(|path| path.to_str());
        let is_command = |name: &&str| Command::has_subcommand(name) && !Path::new(name).exists();
        return match names.find(is_command) {
            Some(name) => Err(errors::command_after_flags(name).into()),
            None => build::execute(&cli.build, reporter),
        };
    };
    match command {
        Command::Run(arguments) => run::execute(&arguments, reporter),
        Command::Trace(arguments) => trace::execute(&arguments, reporter),
        Command::Check(arguments) => check::execute(&arguments, reporter),
        Command::Explain(arguments) => explain::execute(&arguments),
        Command::Fix(arguments) => fix::execute(&arguments, reporter),
        Command::Lsp(arguments) => lsp::execute(&arguments),
        Command::Test(arguments) => test::execute(&arguments, reporter),
        Command::Grammar(arguments) => grammar::execute(&arguments, reporter),
        Command::Vm(arguments) => vm::execute(&arguments, reporter),
        Command::Completions { shell } => manual::completions(definition(), shell),
        Command::Man => manual::page(&definition()),
    }
}

pub(crate) fn parse() -> Result<Cli, clap::Error> {
    parse_from(env::args_os()).map_err(|error| {
        // clap quotes what it refuses, so it is asked again with no control character to quote.
        let escaped = env::args_os().map(|argument| escape(&argument.to_string_lossy()).into());
        parse_from(escaped).err().unwrap_or(error)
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
