//! Diagnostics that only repeat a mistake which has been reported already.
//!
//! The error type silences what depends on a wrong expression, but not what stands beside it.
//! Two mistakes on one line are rare, so there the less useful report is dropped.

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap};
use rustc_hash::FxHashSet;

use crate::codes::{MISSING_HEADER, UNKNOWN_NAME};

/// Drops each warning on a line with an error, and each error of types on a line at whose
/// syntax the parser could only guess. The first `earlier` diagnostics are not the checker's.
pub(crate) fn remove(diagnostics: &mut Diagnostics, earlier: usize, sources: &SourceMap) {
    if !diagnostics.has_errors() {
        return;
    }
    let line = |it: &Diagnostic| (sources.file_of(it.span()), sources.line(it.span()));
    let all = diagnostics.as_slice();
    let wrong: FxHashSet<_> = all.iter().filter(|it| it.is_error()).map(line).collect();
    let is_guess = |it: &&Diagnostic| it.is_error() && !it.fixes.iter().any(|fix| fix.sure);
    let guessed: FxHashSet<_> = all[..earlier].iter().filter(is_guess).map(line).collect();
    let mut position = 0;
    diagnostics.retain(|it| {
        position += 1;
        let is_certain = position <= earlier || [&UNKNOWN_NAME, &MISSING_HEADER].contains(&it.code);
        match it.is_error() {
            true => is_certain || !guessed.contains(&line(it)),
            false => !wrong.contains(&line(it)),
        }
    });
}
