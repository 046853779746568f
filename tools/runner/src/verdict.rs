//! How one case ended.

use std::time::Duration;

use super::text::one_line;

/// Longer details are cut, so that one runaway program cannot flood the report.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 200;

#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    pub flaw: Option<Flaw>,
    pub remark: Option<String>,
    pub time: Duration,
    /// Whether a file of expectations was rewritten.
    pub is_blessed: bool,
}

impl Verdict {
    pub fn has_passed(&self) -> bool {
        self.flaw.is_none()
    }

    /// The word for it in reports. These words are a promise to tools.
    pub fn status(&self) -> &'static str {
        match self.flaw.as_ref().map(|flaw| flaw.kind) {
            None => "passed",
            Some(FlawKind::BadCase) => "bad-case",
            Some(FlawKind::Build) => "build",
            Some(FlawKind::Diagnostics | FlawKind::CorrectionRefused) => "diagnostics",
            Some(FlawKind::WrongOutput) => "wrong-output",
            Some(FlawKind::WrongStatus) => "wrong-status",
            Some(FlawKind::Crash) => "crash",
            Some(FlawKind::Time) => "time-limit",
            Some(FlawKind::Memory) => "memory-limit",
            Some(FlawKind::Output) => "output-limit",
        }
    }
}

/// Why a case failed. Its texts hold no control characters but line breaks.
#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    pub kind: FlawKind,
    pub summary: String,
    pub details: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlawKind {
    BadCase,
    Build,
    Diagnostics,
    /// Another compiler refuses a wrong program, but its corrected form too.
    CorrectionRefused,
    WrongOutput,
    WrongStatus,
    Crash,
    Time,
    Memory,
    Output,
}

impl Flaw {
    pub fn new(kind: FlawKind, summary: impl AsRef<str>) -> Flaw {
        Flaw {
            kind,
            summary: one_line(summary.as_ref()),
            details: String::new(),
        }
    }

    pub fn bad_case(summary: impl ToString) -> Flaw {
        Flaw::new(FlawKind::BadCase, summary.to_string())
    }

    pub fn with_details(mut self, details: impl AsRef<[u8]>) -> Flaw {
        let text = String::from_utf8_lossy(details.as_ref());
        let mut lines = text.lines();
        for line in lines.by_ref().take(MOST_LINES) {
            let end = line.floor_char_boundary(LONGEST_LINE);
            self.details += &one_line(&line[..end].replace('\t', "    "));
            self.details += if end < line.len() { "…\n" } else { "\n" };
        }
        if let more @ 1.. = lines.count() {
            self.details += &format!("… and {more} more lines\n");
        }
        self
    }
}
