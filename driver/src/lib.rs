//! The `atomc` command. Internal to atomc: no stable interface.
//!
//! The phases compute on values; this crate alone touches files, the terminal and the
//! environment. To see how a program is compiled, start at the `pipeline` crate.

mod cli;
mod codes;
mod commands;
mod console;
mod errors;
mod flags;
#[doc(hidden)]
pub mod fuzzing;
mod host;
mod input;
mod interpreter;
mod output;
mod panic;
mod report;
mod session;
mod settings;
mod status;
mod timings;

pub use cli::definition;
pub use codes::all_codes;
pub use status::Status;

/// Does what the command line of this process asks.
pub fn main() -> Status {
    panic::install_hook();
    let cli = match cli::parse() {
        Ok(cli) => cli,
        Err(error) => return report::usage(&error),
    };
    let reporter = report::Reporter::new(&cli.messages);
    cli::dispatch(cli, &reporter).unwrap_or_else(|failure| reporter.failure(&failure))
}
