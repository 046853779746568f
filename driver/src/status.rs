//! How a command ends.

use atomc_diagnostics::Diagnostic;

/// The exit status of atomc itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    /// The input has errors, or a file could not be read or written.
    Failure,
    /// The command line is wrong.
    Usage,
    /// That of a program which has run on the virtual machine.
    Program(i32),
}

impl Status {
    pub fn code(self) -> i32 {
        match self {
            Status::Success => 0,
            Status::Failure => 1,
            Status::Usage => 2,
            Status::Program(status) => status,
        }
    }
}

/// Why a command stopped early. `?` makes one from a [`Diagnostic`].
#[derive(Debug)]
pub(crate) enum Failure {
    /// An error with no place in a source file, still to be shown.
    Error(Box<Diagnostic>),
    /// The same, for a command line that makes no sense.
    Usage(Box<Diagnostic>),
    /// The errors have been shown already.
    Reported,
}

impl Failure {
    pub(crate) fn usage(diagnostic: Diagnostic) -> Failure {
        Failure::Usage(Box::new(diagnostic))
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}

/// What every command returns.
pub(crate) type Outcome<T = Status> = Result<T, Failure>;
