//! The driver's own parsers, for `tests/fuzz`.

use clap::Parser;

use crate::cli::{self, Cli};
use crate::report::Reporter;
use crate::status::Status;

/// Does what a command line asks, in this process. The first word is the program's name.
pub fn execute(words: &[&str]) -> Result<Status, clap::Error> {
    let cli = Cli::try_parse_from(words)?;
    let reporter = Reporter::new(&cli.messages);
    Ok(cli::dispatch(cli, &reporter).unwrap_or_else(|failure| reporter.failure(&failure)))
}
