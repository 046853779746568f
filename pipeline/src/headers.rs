//! When the built-in headers are not enough.
//!
//! The built-in `<stdlib.h>` has ISO C and the commonest extensions; the system's has hundreds more.
//! A correct program in ISO C should not pay for reading those. So they are read only if the
//! program has errors without them.

use std::path::Path;

use atomc_diagnostics::Diagnostic;

use crate::{Compilation, Host};

/// Well-known headers, and the library that has their functions.
const LIBRARIES: [(&str, &str); 8] = [
    ("curses.h", "ncurses"),
    ("ncurses.h", "ncurses"),
    ("readline/readline.h", "readline"),
    ("zlib.h", "z"),
    ("cs50.h", "cs50"),
    ("sqlite3.h", "sqlite3"),
    ("gmp.h", "gmp"),
    ("SDL2/SDL.h", "SDL2"),
];

/// The linker's error for a name that nothing defines.
const UNDEFINED_SYMBOL: &str = "E0650";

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

    /// If the error is about a function of a library that was not linked, says which flag is missing.
    pub(crate) fn name_missing_library(&self, error: &mut Diagnostic) {
        if error.code.id != UNDEFINED_SYMBOL {
            return;
        }
        // A macro may have led to the function, so it is sought by the name in the message.
        let name = error.message.split('`').nth(1).unwrap_or_default();
        let has_name = |text: &[u8]| {
            let mut words = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_');
            words.any(|word| word == name.as_bytes())
        };
        for (_, file) in self.sources.files().filter(|(_, it)| !it.origin.is_users()) {
            let known = LIBRARIES
                .iter()
                .find(|it| Path::new(&file.name).ends_with(it.0));
            if let Some((header, library)) = known.filter(|_| has_name(&file.text)) {
                error.help = Some(format!(
                    "it comes from `<{header}>`; add `-l{library}` to the command"
                ));
            }
        }
    }
}

fn count_mistakes(reports: &[Diagnostic]) -> usize {
    reports.iter().filter(|it| it.is_error()).count()
}
