//! `atomc test`: the command line of the test runner, and the files that it writes.

use std::ffi::OsString;
use std::io;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use atomc_codegen::Target;
use atomc_diagnostics::Diagnostic;
use atomc_runner::{Error, ForeignCompiler, Limits, Options, Report, Suite};
use clap::ValueEnum;

use crate::flags::{ExtraCheck, LanguageFlags};
use crate::report::Reporter;
use crate::status::{Failure, Outcome, Status};
use crate::{codes, errors, input, output, settings};

const FOREIGN: &str = "Another compiler";

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// Folders of cases, or single programs
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Compare the output with FILE, in place of the cases of a suite
    #[arg(long, value_name = "FILE", conflicts_with_all = ["bless", "submissions"])]
    expect: Option<PathBuf>,
    /// The input that goes with --expect
    #[arg(long, value_name = "FILE", requires = "expect")]
    input: Option<PathBuf>,
    /// Run only the cases whose name contains TEXT
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Print the programs that would be tested, and stop
    #[arg(long, conflicts_with = "submissions")]
    list: bool,
    /// Take what the programs print now as the expected output
    #[arg(long, conflicts_with = "submissions")]
    bless: bool,
    /// Mark each program in DIR, a `.c` file or a folder, against the suite's inputs
    #[arg(long, value_name = "DIR")]
    submissions: Option<PathBuf>,
    /// Build every program together with FILE, which holds the teacher's `main`
    #[arg(long, value_name = "FILE", conflicts_with = "compiler")]
    driver: Vec<PathBuf>,
    /// Make further run-time checks in every program
    #[arg(
        long = "check",
        value_name = "KIND",
        value_delimiter = ',',
        conflicts_with = "compiler"
    )]
    checks: Vec<ExtraCheck>,
    /// Run each program in memory and as an executable, with and without -O0 and --unchecked, and in the interpreter
    #[arg(long, conflicts_with = "compiler")]
    every_way: bool,
    /// Run the programs in the portable interpreter, as on Windows and macOS
    #[arg(long, conflicts_with_all = ["compiler", "every_way"])]
    interpret: bool,
    /// How many cases to run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<u16>>,

    /// Test another compiler: `{}` stands for the source, `{out}` for an executable to write
    #[arg(long, value_name = "COMMAND", help_heading = FOREIGN)]
    compiler: Option<String>,
    /// The fixed path from which it reads the source
    #[arg(long, value_name = "PATH", requires = "compiler", help_heading = FOREIGN)]
    source_path: Option<PathBuf>,
    /// The fixed path to which it writes its tokens, symbols or trace
    #[arg(long, value_name = "PATH", requires = "compiler", help_heading = FOREIGN)]
    output_path: Option<PathBuf>,
    /// What stands before the program's output in its trace [default: =>]
    #[arg(long, value_name = "TEXT", requires = "compiler", help_heading = FOREIGN)]
    output_prefix: Option<String>,
    /// What it prints when it refuses a program but still exits with 0
    #[arg(long, value_name = "TEXT", requires = "compiler", help_heading = FOREIGN)]
    error_text: Option<String>,

    /// How long one run may take
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    #[arg(help_heading = "Limits")]
    time_limit: Duration,
    /// How much memory one run may use
    #[arg(long, value_name = "MIB", default_value = "512")]
    #[arg(help_heading = "Limits")]
    memory_limit: NonZero<u32>,
    /// How much one run may print
    #[arg(long, value_name = "MIB", default_value = "8", help_heading = "Limits")]
    output_limit: NonZero<u16>,

    /// Write a JUnit XML report; `-` is standard output
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    junit: Option<PathBuf>,
    /// Write a JSON report
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    json: Option<PathBuf>,
    /// Write the table of marks as CSV
    #[arg(long, value_name = "FILE", requires = "submissions")]
    #[arg(help_heading = "Reports")]
    csv: Option<PathBuf>,

    #[command(flatten)]
    language: LanguageFlags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|it| (0.001..=86_400.0).contains(it));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("give a number from 0.001 to 86400")
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let options = arguments.options()?;
    let suite = Suite::find(&options).map_err(|error| nothing_tested(error, &options))?;
    if arguments.list {
        output::print(suite.list())?;
        return Ok(Status::Success);
    }
    check_outputs(arguments, &suite.files())?;
    let report = suite.run().ok_or(Failure::Reported)?;
    let files = [
        (&arguments.junit, Report::junit as fn(_) -> _),
        (&arguments.json, Report::json),
        (&arguments.csv, Report::csv),
    ];
    let files = files.map(|(path, text)| Some((path.as_deref()?, text(&report))));
    if !files.iter().flatten().any(|(path, _)| *path == "-") {
        let colours = reporter.colours(&io::stdout());
        output::print(match (&arguments.submissions, &arguments.compiler) {
            (Some(_), _) => report.marks(),
            (None, Some(_)) => report.stages(colours),
            (None, None) => report.failures(colours),
        })?;
    }
    for (path, text) in files.into_iter().flatten() {
        output::write(path, text.as_bytes(), output::Kind::Data, &suite.files())?;
    }
    Ok(match report.has_passed() {
        true => Status::Success,
        false => Status::Failure,
    })
}

/// Refuses a wrong name before the tests run, which may take long.
fn check_outputs(arguments: &Arguments, files: &[PathBuf]) -> Outcome<()> {
    for path in [&arguments.junit, &arguments.json, &arguments.csv]
        .into_iter()
        .flatten()
    {
        output::check(path, output::Kind::Data, files)?;
    }
    // An expected output may be a link to a source.
    let is_input = |path: &Path| input::has_c_name(path) || path.extension() == Some("in".as_ref());
    let mut blessed = files
        .iter()
        .filter(|it| arguments.bless && it.is_symlink() && !is_input(it));
    blessed.try_for_each(|path| output::check(path, output::Kind::Expectation, &[] as &[&Path]))
}

fn nothing_tested(error: Error, options: &Options) -> Diagnostic {
    let no_cases = |message: String| Diagnostic::error(&codes::NO_CASES, message);
    let cannot_mark = |reason: String| no_cases(format!("cannot mark: {reason}"));
    match error {
        Error::Unreadable(path, error) => errors::unreadable(&path, &error),
        Error::NoCases(folder) => no_cases(format!("`{}` has no test case", folder.display()))
            .help("a case is `NAME.c` with `NAME.out`, and `NAME.in` if it reads input"),
        Error::NoMatch => no_cases(format!("no case has `{}` in its name", options.filter)),
        Error::MissingOutput(file) => cannot_mark(format!("`{}` is missing", file.display())),
        Error::NoOutputs => cannot_mark("the suite has no expected output".to_owned()),
        Error::NoSubmissions(folder) => {
            cannot_mark(format!("`{}` has no submission", folder.display()))
        }
    }
}

impl Arguments {
    fn options(&self) -> Outcome<Options> {
        let driver = |path: &PathBuf| {
            path.canonicalize()
                .map_err(|it| Failure::from(errors::unreadable(path, &it)))
        };
        let drivers = self
            .driver
            .iter()
            .map(driver)
            .collect::<Result<Vec<_>, _>>()?;
        let mut flags = self.language_flags();
        for check in self.checks.iter().filter_map(ValueEnum::to_possible_value) {
            flags.extend(["--check".into(), check.get_name().into()]);
        }
        // The teacher's headers lie beside the driver.
        for folder in drivers.iter().filter_map(|it| it.parent()) {
            flags.extend(["-I".into(), folder.into()]);
        }
        let processors = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let settings = self.marking_settings()?;
        Ok(Options {
            paths: self.paths.clone(),
            expected: self.expect.clone(),
            input: self.input.clone(),
            filter: self.filter.clone().unwrap_or_default(),
            bless: self.bless,
            submissions: self.submissions.clone(),
            foreign: self.foreign_compiler()?,
            drivers,
            every_way: self.every_way,
            interprets: self.interpret || Target::HOST.is_none(),
            jobs: self.jobs.map_or_else(processors, |jobs| jobs.get().into()),
            limits: Limits {
                time: self.time_limit,
                memory: u64::from(self.memory_limit.get()) << 20,
                output: usize::from(self.output_limit.get()) << 20,
            },
            atomc: std::env::current_exe()
                .map_err(|error| errors::unreadable(Path::new("atomc"), &error))?,
            flags,
            environment: Vec::from_iter(settings.map(|it| (settings::FILE_VARIABLE, it))),
            edition: self.language.std.as_ref().map(|it| format!("--std={it}")),
        })
    }

    fn foreign_compiler(&self) -> Outcome<Option<ForeignCompiler>> {
        let Some(command) = &self.compiler else {
            return Ok(None);
        };
        let mut compiler = ForeignCompiler::parse(command, self.source_path.clone())
            .map_err(|why| Failure::usage(errors::wrong_call(why)))?;
        compiler.output_file = self.output_path.clone();
        compiler.error_text = self.error_text.clone();
        compiler.output_prefix = self.output_prefix.clone().unwrap_or(compiler.output_prefix);
        Ok(Some(compiler))
    }

    /// Submissions are built with the suite's `atomc.toml`, or else that of the folder that holds
    /// them, or else an empty path. A student's own does not count.
    fn marking_settings(&self) -> Outcome<Option<PathBuf>> {
        let Some(submissions) = &self.submissions else {
            return Ok(None);
        };
        let mut places = self.paths.iter().chain([submissions]);
        let file = places.find_map(|place| settings::file_for(&place.join("any.c")));
        // A mistake in it is the teacher's, and must not fail the whole class.
        file.as_deref().map(settings::load).transpose()?;
        Ok(Some(file.unwrap_or_default()))
    }

    /// The language flags again, but for `--std`, to hand on to each build.
    fn language_flags(&self) -> Vec<OsString> {
        let language = &self.language;
        let mut flags: Vec<OsString> = Vec::new();
        flags.extend(language.pedantic_errors.then(|| "--pedantic-errors".into()));
        flags.extend(language.common.map(|it| format!("--common={it}").into()));
        flags.extend(language.wrapv.map(|it| format!("--wrapv={it}").into()));
        flags.extend(language.no_warnings.then(|| "-w".into()));
        for (flag, values) in [
            ("-D", &language.define),
            ("-U", &language.undefine),
            ("-W", &language.warnings),
        ] {
            flags.extend(values.iter().map(|value| format!("{flag}{value}").into()));
        }
        for folder in language.include.iter().flat_map(std::path::absolute) {
            flags.extend(["-I".into(), folder.into()]);
        }
        flags
    }
}
