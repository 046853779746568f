//! `atomc trace`: record a run, and write it as a page, as JSON or as a table.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use atomc_diagnostics::{counted, escape};
use atomc_engine::{Mode, Options};
use atomc_trace::{Limits, Narrowing, Progress, Recorder, Trace};
use clap::value_parser;

use crate::flags::{CodeFlags, ExtraCheck, LanguageFlags};
use crate::host::SystemHost;
use crate::output::{self, Kind};
use crate::report::{self, Reporter};
use crate::session::Session;
use crate::settings;
use crate::status::{Outcome, Status};

/// More would only scroll out of a terminal.
const ROWS: u32 = 1000;

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// The source files of the program
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    words: Vec<OsString>,
    /// Write a page for a browser, or JSON if the name ends with `.json`
    #[arg(short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write JSON, to standard output unless -o is given
    #[arg(long)]
    json: bool,
    /// In the table, show only the lines of these functions
    #[arg(long = "function", value_name = "NAME", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["output", "json"])]
    functions: Vec<String>,
    /// In the table, show only the changes of these variables
    #[arg(long = "variable", value_name = "NAME", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["output", "json"])]
    variables: Vec<String>,
    /// Of a longer run, keep this many steps [default: 1000000, and 1000 rows of a table]
    #[arg(long, value_name = "STEPS", value_parser = value_parser!(u32).range(2..=1_000_000))]
    keep: Option<u32>,
    /// Stop the program after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().most_steps)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    stop_after: u32,
    /// Make further run-time checks
    #[arg(long = "check", value_name = "KIND", value_delimiter = ',')]
    checks: Vec<ExtraCheck>,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let settings = settings::for_file(&arguments.files[0], &arguments.language)?;
    let is_table = arguments.output.is_none() && !arguments.json;
    let target = arguments.output.clone().unwrap_or("-".into());
    Session::perform(settings, reporter, |session| {
        let mut limits = Limits {
            most_steps: arguments.stop_after,
            ..Limits::default()
        };
        limits.kept_steps = arguments
            .keep
            .filter(|_| !is_table)
            .unwrap_or(limits.kept_steps);
        let mut recorder = start(arguments, limits, session)?;
        // Before the run, which may be long, or take typed input.
        let sources = &session.compilation.host.files_read;
        let inputs = &[sources.as_slice(), &["/dev/stdin".into()]].concat();
        output::check(&target, Kind::Data, inputs)?;
        let mut host = SystemHost::new();
        // Ctrl-C ends the run, and keeps its trace.
        _ = signal_hook::flag::register(signal_hook::consts::SIGINT, host.alarm.clone());
        while recorder.run(&mut host, 64) != Progress::Ended && !host.alarm.load(Relaxed) {}
        let trace = recorder.finish();

        let text = if is_table {
            table(&trace, arguments, reporter)
        } else if arguments.json
            || target
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("json"))
        {
            trace.to_json() + "\n"
        } else {
            trace.to_page()
        };
        output::write(&target, text.as_bytes(), Kind::Data, inputs)?;
        sum_up(&trace, arguments, reporter);
        Ok(Status::Success)
    })
}

fn start(arguments: &Arguments, limits: Limits, session: &mut Session) -> Outcome<Recorder> {
    let mut code = CodeFlags::default();
    code.checks.clone_from(&arguments.checks);
    let program = session.load(&arguments.files, &code, Mode::Traced)?;
    let name = arguments.files[0].clone().into_os_string();
    let words = [&name].into_iter().chain(&arguments.words);
    let options = Options {
        arguments: words.map(|it| it.as_encoded_bytes().to_vec()).collect(),
        finds_lost_blocks: code.finds_lost_blocks(),
        ..Options::default()
    };
    Ok(Recorder::new(program.into(), options, limits))
}

fn table(trace: &Trace, arguments: &Arguments, reporter: &Reporter) -> String {
    let (functions, variables) = trace.names();
    let asked = [
        (&arguments.functions, functions, "function"),
        (&arguments.variables, variables, "variable"),
    ];
    for (names, known, kind) in asked {
        for name in names.iter().filter(|name| !known.contains(&name.as_str())) {
            reporter.note(&format!("this run has no {kind} called `{}`", escape(name)));
        }
    }
    trace.to_table(&Narrowing {
        functions: arguments.functions.clone(),
        variables: arguments.variables.clone(),
        most_rows: arguments.keep.unwrap_or(ROWS) as usize,
    })
}

/// Says how the program ended, unless it ended well.
fn sum_up(trace: &Trace, arguments: &Arguments, reporter: &Reporter) {
    let (steps, left_out) = trace.step_counts();
    match (trace.report(), trace.status()) {
        (Some(text), _) => report::remark(text),
        (None, Some(0)) => {}
        (None, Some(status)) => reporter.note(&format!("the program ended with status {status}")),
        (None, None) if steps < arguments.stop_after as usize => reporter.note(&format!(
            "Ctrl-C stopped the program after {}",
            counted(steps, "step")
        )),
        (None, None) => reporter.note(&format!(
            "the program was stopped after {}; `--stop-after` sets that limit",
            counted(steps, "step")
        )),
    }
    if left_out > 0 && (arguments.output.is_some() || arguments.json) {
        reporter.note(&format!("the trace has the start and the end of the run, and leaves out {left_out} of {steps} steps"));
    }
}
