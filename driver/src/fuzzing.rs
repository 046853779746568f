//! The driver's own parsers, for `tests/fuzz`.

use clap::Parser;

use crate::cli::Cli;
use crate::report::Reporter;
use crate::settings::{self, Settings};
use crate::{Status, commands};

/// What the bytes of an `atomc.toml` tell the preprocessor, or what is wrong with them.
pub fn read_settings(saved: &[u8]) -> Result<atomc_lexer::Options, String> {
    settings::parse(saved).map(|flags| Settings::from_flags(&flags).preprocessor)
}

/// Does what a command line asks, in this process. The first word is the program's name.
pub fn execute(words: &[&str]) -> Result<Status, clap::Error> {
    let cli = Cli::try_parse_from(words)?;
    let reporter = Reporter::new(&cli.messages);
    Ok(commands::dispatch(cli, &reporter).unwrap_or_else(|failure| reporter.failure(&failure)))
}
