//! `atomc grammar`: the workbench, with this machine's files and terminal.

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use atomc_diagnostics::{Diagnostic, SourceMap};
use atomc_grammar::limit::Limit;
use atomc_pipeline::Warnings;
use atomc_workbench::{self as workbench, Command, Format, Host};
use indicatif::{ProgressBar, ProgressFinish};

use crate::output::{self, Kind};
use crate::report::Reporter;
use crate::status::{Failure, Outcome, Status};
use crate::{errors, input};

/// Quicker work shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const REFRESH: Duration = Duration::from_millis(100);

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
    // The ids differ from those of the compiler's own flags, which clap would mix up with these.
    /// The form of the output
    #[arg(id = "grammar-format", long = "format", value_name = "FORMAT")]
    #[arg(global = true, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(
        id = "grammar-output",
        short = 'o',
        long = "output",
        global = true,
        value_name = "FILE"
    )]
    output: Option<PathBuf>,
    /// Show no warnings
    #[arg(id = "grammar-no-warnings", short = 'w', global = true)]
    no_warnings: bool,
    /// -Wno-NAME hides a warning; -Werror and -Werror=NAME make warnings errors
    #[arg(id = "grammar-warnings", short = 'W', global = true)]
    #[arg(value_name = "SETTING")]
    warnings: Vec<String>,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let terminal = Terminal {
        reporter,
        output: arguments.output.as_deref().unwrap_or(Path::new("-")),
        warnings: Warnings {
            silent: arguments.no_warnings,
            settings: arguments.warnings.clone(),
        },
    };
    match workbench::execute(&arguments.command, arguments.format, &terminal) {
        Ok(workbench::Status::Success) => Ok(Status::Success),
        Ok(workbench::Status::Failure) => Ok(Status::Failure),
        Err(workbench::Failure::Error(error)) => Err(Failure::Error(error)),
        Err(workbench::Failure::WrongCall(why)) => Err(Failure::usage(errors::wrong_call(why))),
        Err(workbench::Failure::Reported) => Err(Failure::Reported),
    }
}

struct Terminal<'a> {
    reporter: &'a Reporter,
    output: &'a Path,
    warnings: Warnings,
}

impl Host for Terminal<'_> {
    fn name(&self, path: &Path) -> String {
        input::name(path)
    }

    fn read(&self, path: &Path) -> workbench::Outcome<Vec<u8>> {
        Ok(input::read_text(path)?)
    }

    fn show(&self, diagnostics: &[Diagnostic], sources: &SourceMap) -> workbench::Outcome<()> {
        let shown = self.warnings.apply(diagnostics.to_vec());
        Ok(self.reporter.show(&shown, sources)?)
    }

    fn write(&self, text: &str, is_source: bool, inputs: &[PathBuf]) -> workbench::Outcome<()> {
        let kind = if is_source {
            Kind::Generated
        } else {
            Kind::Data
        };
        Ok(output::write(self.output, text.as_bytes(), kind, inputs)?)
    }

    /// A line of progress on standard error, if that is a terminal and the work takes long.
    fn listener(&self) -> Box<dyn Fn(Limit, usize)> {
        let (due, bar) = (Cell::new(Instant::now() + PATIENCE), OnceCell::new());
        let spinner = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        Box::new(move |Limit { task, most, unit }, used| {
            let now = Instant::now();
            if now >= due.get() {
                due.set(now + REFRESH);
                let message = format!("{task}: {used} of at most {most} {unit}");
                bar.get_or_init(spinner).set_message(message);
            }
        })
    }
}

impl From<Failure> for workbench::Failure {
    fn from(failure: Failure) -> workbench::Failure {
        match failure {
            Failure::Error(error) | Failure::Usage(error) => workbench::Failure::Error(error),
            Failure::Reported => workbench::Failure::Reported,
        }
    }
}
