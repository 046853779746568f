//! Comparing what a process did with what its case expects.

use std::path::Path;

use atomc_contract::report::TIME_LIMIT;

use super::job::Job;
use crate::markers::Kind;
use crate::process::{Excess, Finished};
use crate::program::Case;
use crate::system::fatal_signal;
use crate::verdict::{Flaw, FlawKind};
use crate::{Limits, text};

/// The exit status of a program that a run-time check has stopped.
pub(super) const FAULT_STATUS: i32 = 70;

/// How the report of a run-time check begins.
const FAULT_HEADING: &str = "runtime error:";

impl Job<'_> {
    /// Returns whether the expected output was rewritten.
    pub(super) fn judge_run(
        &self,
        case: &Case,
        finished: &Finished,
        bless: bool,
    ) -> Result<bool, Flaw> {
        within_limits(finished, self.runner.options.limits, "the program")?;
        let header = &self.program.header;
        if !header.expects(Kind::Fault) {
            status(finished, case.status.unwrap_or(0))?;
        } else if self.runner.options.foreign.is_none() {
            status(finished, case.status.unwrap_or(FAULT_STATUS))?;
            self.judge_fault(finished)?;
        } else if finished.status.success() {
            return Err(Flaw::new(
                FlawKind::WrongStatus,
                "the program's fault went unnoticed",
            ));
        }
        self.judge_output(case, &finished.stdout, bless)
    }

    fn judge_fault(&self, finished: &Finished) -> Result<(), Flaw> {
        let (program, report) = (self.program, fault_report(finished));
        let file = program.sources[0].to_string_lossy();
        let markers = program.header.markers.iter();
        let mut faults = markers.filter(|it| it.kind == Kind::Fault);
        match faults.find(|marker| !marker.is_met_by(&report, &file)) {
            Some(marker) => {
                Err(Flaw::new(FlawKind::Diagnostics, marker.unmet()).with_details(report))
            }
            None => Ok(()),
        }
    }

    /// Without a file, a program whose comments say what else to expect must print nothing.
    pub(super) fn judge_output(
        &self,
        case: &Case,
        actual: &[u8],
        bless: bool,
    ) -> Result<bool, Flaw> {
        let header = &self.program.header;
        let may_lack_file = header.expects(Kind::Fault)
            || header.expects(Kind::Error)
            || actual.is_empty() && (header.is_present || case.status.is_some());
        if may_lack_file && !case.output.exists() {
            return Ok(false);
        }
        compare(&case.output, actual, bless, "the output")
    }

    /// Standard error is compared only if the case has a file for it.
    pub(super) fn judge_messages(&self, case: &Case, actual: &[u8]) -> Result<bool, Flaw> {
        if !case.errors.exists() || self.runner.options.submissions.is_some() {
            return Ok(false);
        }
        compare(
            &case.errors,
            actual,
            self.runner.options.bless,
            "standard error",
        )
    }
}

fn compare(path: &Path, actual: &[u8], bless: bool, what: &str) -> Result<bool, Flaw> {
    let name = path.display();
    if std::fs::read(path).is_ok_and(|saved| saved == actual) {
        return Ok(false);
    }
    let flaw = match text::read(path) {
        Ok(expected) => {
            let Some(difference) = atomc_difference::difference(&expected, actual) else {
                return Ok(false);
            };
            let how = atomc_difference::in_words(&expected, actual);
            Flaw::new(
                FlawKind::WrongOutput,
                format!("{what} differs from {name} {how}"),
            )
            .with_details(difference)
        }
        Err(_) if !path.exists() => {
            Flaw::bad_case(format!("there is no {name}; `--bless` would write it"))
        }
        Err(error) => return Err(Flaw::bad_case(format!("cannot read {name}: {error}"))),
    };
    if !bless {
        return Err(flaw);
    }
    std::fs::write(path, actual)
        .map(|()| true)
        .map_err(|_| Flaw::bad_case(format!("cannot write {name}")))
}

pub(super) fn built(build: &Finished) -> Result<(), Flaw> {
    if build.status.success() {
        return Ok(());
    }
    let messages = String::from_utf8_lossy(&build.stderr);
    let first_error = messages
        .lines()
        .map(|line| line.find(": error").map_or(line, |at| &line[at + 2..]))
        .find_map(|line| line.strip_prefix("error")?.split_once(": "));
    let summary = match first_error {
        Some((_, message)) => format!("it does not compile: {message}"),
        None => "it does not compile".to_owned(),
    };
    Err(Flaw::new(FlawKind::Build, summary).with_details(&build.stderr))
}

pub(super) fn status(finished: &Finished, expected: i32) -> Result<(), Flaw> {
    no_crash(finished, "it")?;
    let report = fault_report(finished);
    let flaw = match finished.status.code().unwrap_or(-1) {
        actual if actual == expected => return Ok(()),
        FAULT_STATUS if !report.is_empty() => Flaw::new(
            FlawKind::Crash,
            format!("a run-time check stopped the program{}", place(&report)),
        ),
        actual => Flaw::new(
            FlawKind::WrongStatus,
            format!("the exit status is {actual}, not {expected}"),
        ),
    };
    Err(flaw.with_details(&finished.stderr))
}

pub(super) fn no_crash(finished: &Finished, who: &str) -> Result<(), Flaw> {
    match fatal_signal(finished.status) {
        Some(cause) => Err(
            Flaw::new(FlawKind::Crash, format!("{who} was ended by {cause}"))
                .with_details(&finished.stderr),
        ),
        None => Ok(()),
    }
}

pub(super) fn within_limits(finished: &Finished, limits: Limits, who: &str) -> Result<(), Flaw> {
    let Some(excess) = finished.excess else {
        return Ok(());
    };
    let report = fault_report(finished);
    let place = place(&report);
    Err(match excess {
        Excess::Time => {
            let summary = format!(
                "{who} was still running after {} s{place}",
                limits.time.as_secs_f64()
            );
            Flaw::new(FlawKind::Time, summary).with_details(report)
        }
        Excess::Memory => Flaw::new(
            FlawKind::Memory,
            format!("{who} used more than {} MiB of memory", limits.memory >> 20),
        ),
        Excess::Output => Flaw::new(
            FlawKind::Output,
            format!(
                "{who} was still printing after {} MiB{place}",
                limits.output >> 20
            ),
        )
        .with_details(report.replacen(TIME_LIMIT, "the output limit was reached", 1)),
    })
}

pub(super) fn is_refused_by_interpreter(finished: &Finished) -> bool {
    String::from_utf8_lossy(&finished.stderr).contains("error[E0910]")
}

/// Only the causes of two stack overflows are compared, since their depths differ.
pub(super) fn same_report(native: &Finished, other: &Finished) -> Result<(), Flaw> {
    let [native, other] = [native, other].map(fault_report).map(|report| {
        let cause = report
            .lines()
            .next()
            .filter(|it| it.contains("stack overflow"));
        cause.unwrap_or(&report).to_owned()
    });
    let difference = atomc_difference::difference(native.as_bytes(), other.as_bytes());
    difference.map_or(Ok(()), |difference| {
        let flaw = Flaw::new(
            FlawKind::Diagnostics,
            "the report differs from the executable's",
        );
        Err(flaw.with_details(difference))
    })
}

pub(super) fn fault_report(finished: &Finished) -> String {
    let text = String::from_utf8_lossy(&finished.stderr);
    text.find(FAULT_HEADING)
        .map_or(String::new(), |start| text[start..].to_owned())
}

fn place(report: &str) -> String {
    line_of(report).map_or(String::new(), |line| format!(", at line {line}"))
}

/// The `N` of the first `FILE.c:N` in a report.
pub(super) fn line_of(report: &str) -> Option<u32> {
    let report = report.to_ascii_lowercase();
    let (_, after_name) = report.split_once(".c:")?;
    after_name
        .split(|it: char| !it.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}
