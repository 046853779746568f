//! Testing another compiler, such as the one that a student is writing.
//!
//! Its wording is its own, so only these things are compared: whether it accepts the file, its
//! tokens or symbols where a case asks for them, and the output of a program that runs.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use super::job::{BUILD_LIMITS, Job, as_operand};
use super::judge;
use crate::markers::Kind;
use crate::options::{EXECUTABLE, SOURCE};
use crate::process::Finished;
use crate::program::Case;
use crate::verdict::{Flaw, FlawKind};
use crate::{ForeignCompiler, dumps, folder, text};

/// The course's compiler names the line of the next token, which may be a little later.
const LINES_OFF: u32 = 2;

impl Job<'_> {
    pub(super) fn test_with_foreign(&mut self, compiler: &ForeignCompiler) -> Result<(), Flaw> {
        let bless = self.runner.options.bless;
        if !self.program.header.is_runnable() {
            let finished = self.call(compiler, None, None)?;
            self.remark = self.line_remark(compiler, &finished);
            self.each_case(|job, case| job.judge_acceptance(compiler, case, &finished));
        } else if compiler.builds() {
            judge::built(&self.call(compiler, None, None)?)?;
            self.each_case(|job, case| job.judge_run(case, &job.run_executable(case)?, bless));
        } else {
            self.each_case(|job, case| {
                let mut finished = job.call(compiler, None, Some(case))?;
                let expected = text::read(&case.output).unwrap_or_default();
                if let Some(values) =
                    dumps::values(&finished.stdout, &compiler.output_prefix, &expected)
                {
                    finished.stdout = values;
                }
                job.judge_run(case, &finished, bless)
            });
        }
        Ok(())
    }

    fn judge_acceptance(
        &self,
        compiler: &ForeignCompiler,
        case: &Case,
        finished: &Finished,
    ) -> Result<bool, Flaw> {
        judge::no_crash(finished, "the compiler")?;
        let header = &self.program.header;
        let flaw = |summary, run: &Finished| {
            Flaw::new(FlawKind::Diagnostics, summary).with_details(&run.stderr)
        };
        let expected = || text::read(&case.output).map_err(Flaw::bad_case);
        let dump = |difference: Option<String>| {
            difference.map_or(Ok(false), |it| {
                Err(Flaw::new(FlawKind::WrongOutput, it).with_details(&finished.stderr))
            })
        };
        match (
            self.program.must_be_refused(case),
            compiler.has_refused(finished),
        ) {
            (true, false) => Err(flaw(
                "the compiler accepted a program that has an error",
                finished,
            )),
            (true, true) => match header
                .corrected_text
                .as_deref()
                .map(|it| self.call(compiler, Some(it), None))
                .transpose()?
            {
                Some(again) if compiler.has_refused(&again) => Err(Flaw {
                    kind: FlawKind::CorrectionRefused,
                    ..flaw(
                        "the compiler refuses it even with its mistake corrected",
                        &again,
                    )
                }),
                _ => Ok(false),
            },
            (false, false) if self.runner.options.bless && header.has_flag("--emit") => {
                self.judge_output(case, &finished.stdout, true)
            }
            // A list of tokens need be no program, so a whole compiler may go on to refuse it.
            _ if header.has_flag("--emit=tokens") => {
                dump(dumps::token_difference(&expected()?, &finished.stdout))
            }
            (false, true) => Err(flaw("the compiler refused a correct program", finished)),
            _ if header.has_flag("--emit=symbols") => {
                dump(dumps::symbol_difference(&expected()?, &finished.stdout))
            }
            _ => Ok(false),
        }
    }

    fn line_remark(&self, compiler: &ForeignCompiler, finished: &Finished) -> Option<String> {
        let marker = self
            .program
            .header
            .markers
            .iter()
            .find(|it| it.kind == Kind::Error)?;
        let named =
            dumps::error_line(&finished.stderr).or_else(|| dumps::error_line(&finished.stdout))?;
        let is_far = marker
            .lines
            .iter()
            .all(|line| line.abs_diff(named) > LINES_OFF);
        (is_far && compiler.has_refused(finished)).then(|| {
            format!(
                "the error names line {named}, but the mistake is on line {}",
                marker.lines[0]
            )
        })
    }

    /// Runs the compiler on the program, or on `text` in its place. With a `case`, the compiler
    /// runs the program too.
    fn call(
        &self,
        compiler: &ForeignCompiler,
        text: Option<&[u8]>,
        case: Option<&Case>,
    ) -> Result<Finished, Flaw> {
        let scratch = tempfile::tempdir().map_err(Flaw::bad_case)?;
        let text = text.or(self.program.header.bare_text.as_deref());
        let mut command = self
            .prepare(compiler, text, scratch.path())
            .map_err(Flaw::bad_case)?;
        let limits = if compiler.builds() {
            BUILD_LIMITS
        } else {
            self.runner.options.limits
        };
        let finished = match case {
            Some(case) => self.run_case(&mut command, case, self.runner.options.limits),
            None => self.launch(command.stdin(Stdio::null()), limits),
        };
        if let Some(path) = compiler
            .source_path
            .as_deref()
            .filter(|it| it.is_absolute())
        {
            fs::remove_file(path).map_err(Flaw::bad_case)?;
        }
        let mut finished = finished?;
        if case.is_none() {
            judge::within_limits(&finished, limits, "the compiler")?;
        }
        if let (Some(file), Some(folder)) = (&compiler.output_file, command.get_current_dir()) {
            finished
                .stdout
                .extend(fs::read(folder.join(file)).unwrap_or_default());
        }
        Ok(finished)
    }

    /// The compiler runs in the current folder, where the user's relative paths mean what they
    /// should. One that has fixed paths runs in a copy of its subfolders, made under `scratch`.
    fn prepare(
        &self,
        compiler: &ForeignCompiler,
        text: Option<&[u8]>,
        scratch: &Path,
    ) -> io::Result<Command> {
        let program = self.program;
        let mut sources = Vec::from_iter(
            program
                .sources
                .iter()
                .map(|it| as_operand(&program.folder.join(it))),
        );
        let is_isolated = compiler.source_path.is_some() || compiler.output_file.is_some();
        let paths = compiler.source_path.iter().chain(&compiler.output_file);
        let climbs = paths
            .flat_map(|it| it.components())
            .filter(|it| *it == Component::ParentDir);
        let folder = scratch.join(PathBuf::from_iter(climbs.map(|_| "up")));
        if is_isolated {
            folder::copy_tree(Path::new("."), &folder, folder::Copy::Folders)?;
        }
        if text.is_some() || is_isolated {
            let copy = folder.join(
                compiler
                    .source_path
                    .as_deref()
                    .unwrap_or(program.sources[0].file_name().unwrap_or_default().as_ref()),
            );
            let original = std::mem::replace(&mut sources[0], copy.clone());
            fs::create_dir_all(copy.parent().unwrap_or(scratch))?;
            // An absolute path may name a file of the user's, which must not be replaced.
            let mut file = fs::File::create_new(&copy).map_err(|it| {
                io::Error::other(format!("cannot create {}: {it}", copy.display()))
            })?;
            io::Write::write_all(
                &mut file,
                &text.map_or_else(|| fs::read(&original), |it| Ok(it.to_vec()))?,
            )?;
            // For when atomc itself stands in.
            let above = std::path::absolute(&original)?;
            if let Some(settings) = above
                .ancestors()
                .map(|it| it.join("atomc.toml"))
                .find(|it| it.is_file())
            {
                fs::copy(settings, scratch.join("atomc.toml"))?;
            }
        }
        let absolute = |word: &str| {
            let is_here = is_isolated && Path::new(word).is_file() && !folder.join(word).exists();
            (std::path::absolute(word).ok().filter(|_| is_here)).map_or(word.into(), OsString::from)
        };
        let mut command = Command::new(absolute(&compiler.words[0]));
        if is_isolated {
            command.current_dir(&folder);
        }
        for word in &compiler.words[1..] {
            for source in &sources[..if word.contains(SOURCE) {
                sources.len()
            } else {
                1
            }] {
                let executable =
                    |part: &str| joined(part.split(EXECUTABLE).map(absolute), self.executable());
                command.arg(joined(word.split(SOURCE).map(executable), source));
            }
        }
        Ok(command)
    }
}

impl ForeignCompiler {
    fn builds(&self) -> bool {
        self.words.iter().any(|word| word.contains(EXECUTABLE))
    }

    fn has_refused(&self, finished: &Finished) -> bool {
        let says = |text: &String| {
            let streams = [&finished.stdout, &finished.stderr];
            streams
                .iter()
                .any(|it| String::from_utf8_lossy(it).contains(text))
        };
        !finished.status.success() || self.error_text.as_ref().is_some_and(says)
    }
}

fn joined(parts: impl Iterator<Item = OsString>, separator: impl Into<OsString>) -> OsString {
    parts.collect::<Vec<_>>().join(&*separator.into())
}
