//! When the built-in headers are not enough.
//!
//! The built-in `<stdlib.h>` has ISO C and the commonest extensions; the system's has hundreds more.
//! A correct program in ISO C should not pay for reading those. So they are read only if the
//! program has errors without them.

use atomc_diagnostics::Diagnostic;

use crate::{Compilation, Host};

impl<H: Host> Compilation<H> {
    /// Runs `front_end`, and once more with the system's headers if that may remove an error.
    pub(crate) fn with_enough_headers<T>(&mut self, front_end: impl Fn(&mut Self) -> T) -> T {
        let earlier = self.diagnostics.as_slice().len();
        self.has_short_headers = false;
        let first = front_end(self);
        let mistakes = count_mistakes(&self.diagnostics.as_slice()[earlier..]);
        let has_system = !self.settings.preprocessor.system_folders.is_empty();
        if mistakes == 0 || !self.has_short_headers || !has_system {
            return first;
        }

        let (checkpoint, reports) = (
            self.sources.checkpoint(),
            self.diagnostics.split_off(earlier),
        );
        self.has_short_headers = true;
        self.settings.preprocessor.prefers_system_headers = true;
        let second = front_end(self);
        self.settings.preprocessor.prefers_system_headers = false;
        // It stays set if a header of the system's stopped the preprocessor.
        let is_complete = !self.has_short_headers;
        if is_complete && count_mistakes(&self.diagnostics.as_slice()[earlier..]) < mistakes {
            return second;
        }
        self.sources.rewind(checkpoint);
        self.diagnostics.split_off(earlier);
        reports.into_iter().for_each(|it| self.diagnostics.push(it));
        first
    }
}

fn count_mistakes(reports: &[Diagnostic]) -> usize {
    reports.iter().filter(|it| it.is_error()).count()
}
