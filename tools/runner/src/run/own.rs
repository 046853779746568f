//! Testing with atomc itself.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::job::{BUILD_LIMITS, Job, as_input, as_operand};
use super::judge;
use crate::markers::{self, Kind, Reported};
use crate::process::Finished;
use crate::program::Case;
use crate::verdict::{Flaw, FlawKind};

const INTERPRET: &str = "--interpret";
const JSON_ERRORS: &str = "--error-format=json";

/// A way to get from source to a running program.
#[derive(Clone, Copy)]
struct Way {
    in_memory: bool,
    flags: &'static [&'static str],
}

/// With the usual way, an optimised and checked executable, these cover every pair of choices.
const OTHER_WAYS: [Way; 3] = [
    Way {
        in_memory: true,
        flags: &["-O0"],
    },
    Way {
        in_memory: true,
        flags: &["--unchecked"],
    },
    Way {
        in_memory: false,
        flags: &["-O0", "--unchecked"],
    },
];

impl Job<'_> {
    pub(super) fn test_with_atomc(&mut self) -> Result<(), Flaw> {
        let header = &self.program.header;
        let has_snapshot = self.program.cases.iter().any(|case| case.errors.exists());
        let is_plain_check =
            header.words.first().is_some_and(|it| it == "check") && header.status.is_none();
        let is_marked = header.expects(Kind::Error) || header.expects(Kind::Warning);
        let judged = (is_marked || is_plain_check && !has_snapshot).then(|| self.judge_markers());
        let built = match judged.transpose()? {
            Some(built) if !has_snapshot => built,
            _ => self.compile(&[])?,
        };
        if !header.is_runnable() {
            self.each_case(|job, case| job.judge_listing(case, &built));
            return Ok(());
        }
        judge::built(&built)?;
        self.each_case(|job, case| {
            let finished = job.run_program(case)?;
            let messages = [built.stderr.as_slice(), &finished.stderr].concat();
            let is_blessed = job.judge_run(case, &finished, job.runner.options.bless);
            let is_blessed = is_blessed.map_err(|flaw| job.with_cause(flaw, case, &finished))?;
            Ok(is_blessed | job.judge_messages(case, &messages)?)
        });
        if self.runner.options.every_way && !self.runner.options.interprets {
            self.test_interpreted();
            for way in OTHER_WAYS {
                self.test_another_way(way)?;
            }
        }
        Ok(())
    }

    fn run_program(&self, case: &Case) -> Result<Finished, Flaw> {
        if !self.runner.options.interprets {
            return self.run_executable(case);
        }
        // It is compiled in its source's folder, so that reports name its files as usual.
        self.in_own_folder(case, |folder| {
            let mut command = self.interpreter(&["-w"]);
            command.arg("--start-in").arg(folder);
            command.arg(as_operand(&self.program.sources[0]));
            self.run_case(&mut command, case, self.runner.options.limits)
        })
    }

    /// The interpreter always checks.
    fn interpreter(&self, flags: &[&str]) -> Command {
        let is_replaced =
            |word: &str| word.starts_with("--error-format") && flags.contains(&JSON_ERRORS);
        self.run_command(&[&[INTERPRET], flags].concat(), |word| {
            word != "--unchecked" && !is_replaced(word)
        })
    }

    /// A program that the interpreter can take must also get the report of a native run.
    fn test_interpreted(&mut self) {
        let is_given = |flag| self.runner.options.flags.iter().any(|it| it == flag);
        if self.program.header.has_flag("--unchecked")
            || is_given("--unchecked")
            || is_given(INTERPRET)
        {
            return;
        }
        let label = |mut flaw: Flaw| {
            flaw.summary += " (with `atomc run --interpret`)";
            flaw
        };
        self.each_case(|job, case| {
            if case.data.is_dir() {
                return Ok(false);
            }
            let limits = job.runner.options.limits;
            let finished = job.run_case(&mut job.in_memory(&[INTERPRET]), case, limits)?;
            if judge::is_refused_by_interpreter(&finished) {
                return Ok(false);
            }
            job.judge_run(case, &finished, false).map_err(label)?;
            if !judge::fault_report(&finished).is_empty()
                && let Err(flaw) = judge::same_report(&job.run_executable(case)?, &finished)
            {
                // An optimised program cannot list an array that it keeps in registers.
                let plain = job.run_case(&mut job.in_memory(&["-O0"]), case, limits)?;
                judge::same_report(&plain, &finished).map_err(|_| label(flaw))?;
            }
            Ok(false)
        });
    }

    fn test_another_way(&mut self, way: Way) -> Result<(), Flaw> {
        let header = &self.program.header;
        let needs_checks = header.expects(Kind::Fault)
            || header.status == Some(judge::FAULT_STATUS)
            || header.has_flag("--check")
            || self.runner.options.flags.iter().any(|it| it == "--check");
        let is_open = |flag: &&str| match *flag {
            "-O0" => !header.has_flag("-O"),
            _ => !needs_checks && !header.has_flag("--unchecked"),
        };
        let flags: Vec<_> = way.flags.iter().copied().filter(is_open).collect();
        let label = |mut flaw: Flaw| {
            let command = if way.in_memory { "atomc run" } else { "atomc" };
            flaw.summary += &format!(" (with `{}`)", [&[command], &flags[..]].concat().join(" "));
            flaw
        };
        if !way.in_memory {
            judge::built(&self.compile(&flags)?).map_err(label)?;
        }
        self.each_case(|job, case| {
            let finished = match way.in_memory {
                // `atomc run` starts in the source's folder, which lacks the case's files.
                true if case.data.is_dir() => return Ok(false),
                true => {
                    job.run_case(&mut job.in_memory(&flags), case, job.runner.options.limits)?
                }
                false => job.run_executable(case)?,
            };
            job.judge_run(case, &finished, false).map_err(label)
        });
        Ok(())
    }

    /// Compiles with diagnostics as JSON, and compares them with the markers.
    fn judge_markers(&self) -> Result<Finished, Flaw> {
        let header = &self.program.header;
        let built = self.compile(&[JSON_ERRORS])?;
        let Some(reported) = Reported::read_all(&built.stderr) else {
            return Err(
                Flaw::new(FlawKind::Build, "the compiler failed").with_details(&built.stderr)
            );
        };
        let file = match self.bare_text() {
            Some(_) => "<stdin>".into(),
            None => self.program.sources[0].to_string_lossy(),
        };
        // A program with errors may have any warnings, unless it marks some.
        let minds_warnings = header.expects(Kind::Warning) || !header.expects(Kind::Error);
        let kinds = [Kind::Error]
            .into_iter()
            .chain(minds_warnings.then_some(Kind::Warning));
        let mismatches: Vec<_> = kinds
            .flat_map(|it| markers::mismatches(&header.markers, it, &reported, &file))
            .collect();
        if mismatches.is_empty() {
            return Ok(built);
        }
        let flaw = Flaw::new(
            FlawKind::Diagnostics,
            "the diagnostics differ from the markers",
        );
        Err(flaw.with_details(mismatches.join("\n")))
    }

    /// For a case that ends with the compiler: its status and what it printed.
    fn judge_listing(&self, case: &Case, built: &Finished) -> Result<bool, Flaw> {
        let usual = i32::from(self.program.header.expects(Kind::Error));
        judge::status(built, case.status.unwrap_or(usual))?;
        let is_blessed = self.judge_output(case, &built.stdout, self.runner.options.bless)?;
        Ok(is_blessed | self.judge_messages(case, &built.stderr)?)
    }

    pub(super) fn detailed_executable(&self) -> Option<PathBuf> {
        let path = self.executable().with_extension("detailed");
        let build = || {
            self.compile_to(&path, &["--second-run"])
                .is_ok_and(|it| it.status.success())
        };
        (!self.runner.options.interprets && *self.has_details.get_or_init(build)).then_some(path)
    }

    fn compile(&self, flags: &[&str]) -> Result<Finished, Flaw> {
        self.compile_to(&self.executable(), flags)
    }

    fn compile_to(&self, executable: &Path, flags: &[&str]) -> Result<Finished, Flaw> {
        let header = &self.program.header;
        let (mut command, mut sources, mut drivers) = (
            self.atomc(),
            &self.program.sources[..],
            &self.runner.options.drivers[..],
        );
        if self.runner.options.interprets && !header.stops_early() {
            command = self.interpreter(&[&["--load-only"], flags].concat());
            (sources, drivers) = (&sources[..1], &[]);
        } else {
            let wants_json = flags.contains(&JSON_ERRORS);
            let words = header.words.iter();
            command.args(words.filter(|it| !(wants_json && it.starts_with("--error-format"))));
            self.add_flags(&mut command, flags);
            if !header.stops_early() {
                command.arg("-o").arg(executable);
            }
        }
        match self.bare_text() {
            Some(text) => command
                .arg("-")
                .stdin(as_input(text).map_err(Flaw::bad_case)?),
            None => command.args(sources.iter().map(|it| as_operand(it))),
        };
        command.args(drivers);
        let built = self.launch(&mut command, BUILD_LIMITS)?;
        judge::within_limits(&built, BUILD_LIMITS, "the compiler")?;
        Ok(built)
    }

    /// What to compile in place of the file. A fault's report must name the file itself.
    fn bare_text(&self) -> Option<&[u8]> {
        let header = &self.program.header;
        header
            .bare_text
            .as_deref()
            .filter(|_| !header.expects(Kind::Fault))
    }

    fn in_memory(&self, flags: &[&str]) -> Command {
        let mut command = self.run_command(&[&["-w"], flags].concat(), |_| true);
        command.arg(as_operand(&self.program.sources[0]));
        command
    }

    /// All of an `atomc run` but the first source, with those of the case's words that it `keeps`.
    fn run_command(&self, flags: &[&str], keeps: impl Fn(&str) -> bool) -> Command {
        let mut command = self.atomc();
        command.arg("run");
        for word in self.program.header.words.iter().filter(|it| keeps(it)) {
            let is_source = word.ends_with(".c") && !word.starts_with('-');
            command.args(is_source.then_some("--with")).arg(word);
        }
        self.add_flags(&mut command, flags);
        for further in self.program.sources[1..]
            .iter()
            .chain(&self.runner.options.drivers)
        {
            command.arg("--with").arg(as_operand(further));
        }
        command
    }

    pub(super) fn atomc(&self) -> Command {
        let mut command = Command::new(&self.runner.options.atomc);
        command
            .current_dir(&self.program.folder)
            .stdin(Stdio::null());
        command.envs(self.runner.options.environment.clone());
        command
    }

    /// A case that names its own edition keeps it.
    pub(super) fn add_flags(&self, command: &mut Command, flags: &[&str]) {
        let header = &self.program.header;
        let has_edition = header.has_flag("--std") || header.has_flag("-std");
        let options = self.runner.options;
        command.args(options.edition.iter().filter(|_| !has_edition));
        command.args(&options.flags).args(flags);
    }
}
