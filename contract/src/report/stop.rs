//! Words the stops that are no failed check: an assertion, Ctrl-C, and those of the test runner.

use super::place::{literal, quoted};
use super::{Place, Report, Variable};

/// How the report about a wrong output or an early end begins.
pub const CAUSE_HEADING: &str = "cause:";

/// The cause of a stop that the test runner has asked for.
pub const TIME_LIMIT: &str = "the time limit ran out";

/// Outside Linux, this variable names a file. The test runner writes to it when the time limit has
/// run out, as it cannot send a signal everywhere.
pub const STOP_FILE: &str = "ATOMC_STOP_FILE";

/// With this variable, the test runner asks the program of its second run to stop at one byte of
/// its output. It holds three numbers: the offset, and the fingerprint of the output up to and
/// with that byte. If the output has no such byte, the program stops where it ends.
pub const WATCHED_OUTPUT: &core::ffi::CStr = c"ATOMC_WATCHED_OUTPUT";

/// A stop of which no more is known than where it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A call through a pointer that is not null, and yet leads to no function.
    NoFunction,
    Unreachable,
    WildAddress,
    OutOfMemory,
    NoMemoryToStart,
    /// For the limit of the interpreter's host.
    GlobalsTooLarge,
    ForeignThread,
    /// The time limit came just before the program ended.
    TimeLimit,
}

impl Report<'_> {
    pub fn halt(&mut self, halt: Halt, place: Place) {
        let cause = match halt {
            Halt::NoFunction => "this calls a pointer that leads to no function",
            Halt::Unreachable => "the program got to a place that it should never reach",
            Halt::WildAddress => "the program used an address that is not its own",
            Halt::OutOfMemory => {
                "the checks have no memory left, of the 2 GiB or of what `ulimit` allows; \
                build the program with `--unchecked`"
            }
            Halt::NoMemoryToStart => {
                "the checks have no memory to start with; raise `ulimit -v` and `ulimit -d`"
            }
            Halt::GlobalsTooLarge => "the globals need more memory than this run may have",
            Halt::ForeignThread => {
                "a library calls the program from a thread of its own, where the checks cannot \
                work; build the program with `--unchecked`"
            }
            Halt::TimeLimit => TIME_LIMIT,
        };
        self.cause(format_args!("{cause}"), place);
    }

    pub fn failed_assertion(&mut self, condition: &[u8], place: Place) {
        let cause = format_args!("the assertion {} failed", quoted(condition));
        self.cause(cause, place);
    }

    pub fn interrupted(&mut self, place: Place) {
        let text = format_args!("Ctrl-C stopped the program while this line was running");
        self.headed("interrupted:", text, place);
    }

    pub fn time_limit(&mut self, place: Place) {
        let cause = format_args!("{TIME_LIMIT} while this line was running; is the loop endless?");
        self.cause(cause, place);
    }

    /// Comes after either of those two, for a loop that the line is inside.
    pub fn running_loop(&mut self, place: Place, variables: &[Option<Variable>]) {
        let note = format_args!("these values began the latest round of the loop");
        self.note_at(note, place);
        self.variables(variables);
    }

    /// Comes after the variables of a loop's condition.
    pub fn stuck_loop(&mut self, rounds: u32) {
        self.note(format_args!(
            "that has not changed in the last {rounds} rounds"
        ));
        self.help("each round must bring the condition closer to being false");
    }

    pub fn wrong_output(&mut self, written: &[u8], call: Place) {
        let text = format_args!("this call wrote the first wrong character");
        self.headed(CAUSE_HEADING, text, call);
        self.note(format_args!("it wrote {}", literal(written)));
    }

    pub fn early_end(&mut self, place: Place) {
        self.headed(CAUSE_HEADING, format_args!("the program ended here"), place);
    }
}
