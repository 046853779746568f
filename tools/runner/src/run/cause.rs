//! Looks for the cause of a failure, in a second run of a build that watches itself. A case
//! that passes costs nothing here, and the second run never changes a verdict's status.

use std::process::Command;
use std::time::Duration;

use atomc_contract::report::{CAUSE_HEADING, WATCHED_OUTPUT};
use atomc_contract::table::fingerprint;

use super::job::Job;
use super::judge::{self, FAULT_STATUS};
use crate::process::Finished;
use crate::program::Case;
use crate::verdict::{Flaw, FlawKind};
use crate::{Limits, text};

/// Enough to get back into an endless loop.
const TIME_FOR_A_LOOP: Duration = Duration::from_millis(300);

impl Job<'_> {
    pub(super) fn with_cause(&self, flaw: Flaw, case: &Case, first: &Finished) -> Flaw {
        match flaw.kind {
            FlawKind::WrongOutput | FlawKind::WrongStatus => {
                let Some(report) = self.find_writer(&flaw, case, &first.stdout) else {
                    return flaw;
                };
                let place =
                    judge::line_of(&report).map(|it| format!(" (see line {it} of the program)"));
                let summary = flaw.summary + &place.unwrap_or_default();
                Flaw { summary, ..flaw }.with_details(report)
            }
            FlawKind::Crash | FlawKind::Time | FlawKind::Output => {
                self.detail_report(flaw, case, first)
            }
            _ => flaw,
        }
    }

    /// The report about the call that wrote the first wrong byte, or else about the program's end.
    fn find_writer(&self, flaw: &Flaw, case: &Case, output: &[u8]) -> Option<String> {
        let offset = match flaw.kind {
            FlawKind::WrongOutput => {
                atomc_difference::first_wrong_byte(&text::read(&case.output).ok()?, output)
            }
            _ => output.len(),
        };
        let [low, high] = fingerprint(&output[..output.len().min(offset + 1)]);
        let mut command = Command::new(self.detailed_executable()?);
        command.env(
            WATCHED_OUTPUT.to_str().ok()?,
            format!("{offset} {low} {high}"),
        );
        let second = self
            .run_in_folder(&mut command, case, self.runner.options.limits)
            .ok()?;
        let messages = String::from_utf8_lossy(&second.stderr);
        let start = messages.find(&format!("{CAUSE_HEADING} th"))?;
        (second.status.code() == Some(FAULT_STATUS)).then(|| messages[start..].to_owned())
    }

    /// Replaces a report by that of the second run, if that is about the same thing.
    fn detail_report(&self, flaw: Flaw, case: &Case, first: &Finished) -> Flaw {
        let (report, mut limits): (_, Limits) =
            (judge::fault_report(first), self.runner.options.limits);
        // A loop that reads has its reason already.
        if report.is_empty() || report.contains(" reads in a row failed ") {
            return flaw;
        }
        if flaw.kind == FlawKind::Time {
            limits.time = limits.time.min(TIME_FOR_A_LOOP);
        }
        let run = |path| {
            self.run_in_folder(&mut Command::new(path), case, limits)
                .ok()
        };
        let Some(second) = self.detailed_executable().and_then(run) else {
            return flaw;
        };
        let detailed = judge::fault_report(&second);
        let function = |text: &str| {
            text.lines()
                .find(|it| it.starts_with("  in "))
                .map(str::to_owned)
        };
        if report.lines().next() != detailed.lines().next()
            || function(&report) != function(&detailed)
        {
            return flaw;
        }
        // The verdict names the limits of the first run.
        let verdict = judge::within_limits(&second, self.runner.options.limits, "the program");
        match verdict.and_then(|()| judge::status(&second, 0)) {
            Err(detailed) if detailed.kind == flaw.kind => detailed,
            _ => flaw,
        }
    }
}
