//! Words the stops that are no failed check: an assertion, Ctrl-C, and those of the test runner.

use super::place::{literal, quoted};
use super::{Place, Report};

/// How the report about a wrong output or an early end begins.
pub const CAUSE_HEADING: &str = "cause:";

/// The cause of a stop that the test runner has asked for.
pub const TIME_LIMIT: &str = "the time limit ran out";

/// With this variable, the test runner asks a program with detailed reports to stop at one byte of
/// its output. It holds three numbers: the offset, and the fingerprint of the output up to and
/// with that byte. If the output has no such byte, the program stops where it ends.
pub const WATCHED_OUTPUT: &core::ffi::CStr = c"ATOMC_WATCHED_OUTPUT";

impl Report<'_> {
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
