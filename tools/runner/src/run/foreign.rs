//! Testing another compiler, such as the one that a student is writing.
//!
//! Its wording is its own, so only three things are compared: the tokens of an `--emit=tokens`
//! case, the output of a program that runs, and otherwise just whether it accepts the file.

use std::ffi::OsString;
use std::process::{Command, Stdio};

use super::job::{BUILD_LIMITS, Job, as_operand};
use super::judge;
use crate::markers::Kind;
use crate::options::{EXECUTABLE, SOURCE};
use crate::process::Finished;
use crate::program::Case;
use crate::verdict::{Flaw, FlawKind};

impl Job<'_> {
    pub(super) fn test_with_foreign(&mut self, words: &[String]) -> Result<(), Flaw> {
        let builds = words.iter().any(|word| word.contains(EXECUTABLE));
        let bless = self.runner.options.bless;
        if !self.program.header.is_runnable() {
            let limits = if builds {
                BUILD_LIMITS
            } else {
                self.runner.options.limits
            };
            let finished = self.launch(&mut self.foreign(words), limits)?;
            judge::within_limits(&finished, limits, "the compiler")?;
            self.each_case(|job, case| job.judge_acceptance(case, &finished));
        } else if builds {
            let built = self.launch(&mut self.foreign(words), BUILD_LIMITS)?;
            judge::within_limits(&built, BUILD_LIMITS, "the compiler")?;
            judge::built(&built)?;
            self.each_case(|job, case| job.judge_run(case, &job.run_executable(case)?, bless));
        } else {
            self.each_case(|job, case| {
                job.judge_run(case, &job.run_case(&mut job.foreign(words), case)?, bless)
            });
        }
        Ok(())
    }

    fn judge_acceptance(&self, case: &Case, finished: &Finished) -> Result<bool, Flaw> {
        judge::no_crash(finished, "the compiler")?;
        let header = &self.program.header;
        let is_wrong = header.expects(Kind::Error) || case.status.is_some_and(|it| it != 0);
        let flaw =
            |summary| Err(Flaw::new(FlawKind::Diagnostics, summary).with_details(&finished.stderr));
        match (is_wrong, finished.status.success()) {
            (true, true) => flaw("the compiler accepted a program that has an error"),
            (false, false) => flaw("the compiler refused a correct program"),
            (false, true) if header.has_flag("--emit=tokens") => {
                self.judge_output(case, &finished.stdout, self.runner.options.bless)
            }
            _ => Ok(false),
        }
    }

    /// It runs in the current folder, where the user's relative paths mean what they should.
    fn foreign(&self, words: &[String]) -> Command {
        let mut command = Command::new(&words[0]);
        command.stdin(Stdio::null());
        for word in &words[1..] {
            let count = if word.contains(SOURCE) {
                self.program.sources.len()
            } else {
                1
            };
            for source in &self.program.sources[..count] {
                let source = as_operand(&self.program.folder.join(source));
                let executable = |part: &str| {
                    joined(
                        part.split(EXECUTABLE).map(OsString::from),
                        self.executable(),
                    )
                };
                command.arg(joined(word.split(SOURCE).map(executable), source));
            }
        }
        command
    }
}

fn joined(parts: impl Iterator<Item = OsString>, separator: impl Into<OsString>) -> OsString {
    parts.collect::<Vec<_>>().join(&*separator.into())
}
