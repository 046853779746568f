//! `atomc vm`: run stack code on the course's virtual machine.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Instant;

use atomc_vm::{Host, Listing};

use crate::flags::LanguageFlags;
use crate::report::{self, Reporter};
use crate::session::Session;
use crate::status::{Failure, Outcome, Status};
use crate::{errors, output, settings};

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// A listing of stack code, or an AtomC program whose name ends with `.c`
    file: PathBuf,
    /// Show each instruction, as the course's machine does
    #[arg(long)]
    trace: bool,
    /// Report the time and the number of instructions
    #[arg(long)]
    count: bool,
    /// Apply the peephole rules first
    #[arg(long)]
    optimise: bool,
    /// Show each use of a peephole rule and the resulting listing, and run nothing
    #[arg(long, conflicts_with_all = ["trace", "count"])]
    steps: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let settings = settings::for_file(&arguments.file, &arguments.language)?;
    Session::perform(settings, reporter, |session| {
        let mut listing = load(arguments, session)?;
        session.show_diagnostics()?;
        if arguments.optimise || arguments.steps {
            let steps = atomc_vm::optimise(&mut listing);
            if arguments.steps {
                let comments = steps
                    .iter()
                    .map(|it| format!("// {}\n", atomc_diagnostics::escape(it)));
                output::print(String::from_iter(comments) + &listing.to_string())?;
                return Ok(Status::Success);
            }
        }
        match run(&listing, arguments)? {
            Ok(status) => Ok(Status::Program(status)),
            Err(fault) => {
                session.compilation.diagnostics.push(*fault);
                // It is shown as an error, but ends like the fault of a native program.
                let _ = session.show_diagnostics();
                Ok(Status::Program(atomc_contract::report::EXIT_STATUS))
            }
        }
    })
}

fn load(arguments: &Arguments, session: &mut Session) -> Outcome<Listing> {
    let file = session.read(&arguments.file)?;
    let compilation = &mut session.compilation;
    if arguments
        .file
        .extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("c"))
    {
        return session.stack_code(file);
    }
    let listing = atomc_vm::read(compilation.sources.file(file), &mut compilation.diagnostics);
    listing.ok_or(Failure::Reported)
}

fn run(
    listing: &Listing,
    arguments: &Arguments,
) -> Outcome<Result<i32, Box<atomc_diagnostics::Diagnostic>>> {
    let (start, stdout) = (Instant::now(), io::stdout().lock());
    // Standard output is flushed at each line break, which only a terminal needs.
    let room = if stdout.is_terminal() { 0 } else { 1 << 16 };
    let mut output = BufWriter::with_capacity(room, stdout);
    let seconds = || start.elapsed().as_secs_f64();
    let host = Host {
        input: &mut io::stdin().lock(),
        output: &mut output,
        seconds: &seconds,
        traces: arguments.trace,
    };
    let finished = atomc_vm::run(listing, host);
    output
        .flush()
        .map_err(|error| errors::unwritable_stdout(&error))?;
    if arguments.count {
        let (time, count) = (
            atomc_lexer::general_format(seconds()),
            finished.instructions,
        );
        report::remark(&format!(
            "time={time} sec ({count} executed instructions)\n"
        ));
    }
    Ok(finished.outcome)
}
