//! Diagnostics that only repeat a mistake which has been reported already.
//!
//! The error type silences what depends on a wrong expression, but not what stands beside it.
//! Two mistakes on one line are rare, so there the less useful report is dropped.

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use rustc_hash::FxHashSet;

use crate::codes::{MISSING_HEADER, UNKNOWN_NAME};
use crate::errors;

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

/// After `#define SQUARE (x) x * x`, one error replaces all those on the lines that use it.
pub(crate) fn blame_spaced_macros(diagnostics: &mut Diagnostics, sources: &SourceMap) {
    if !diagnostics.has_errors() {
        return;
    }
    let line = |span: Span| (sources.file_of(span), sources.line(span));
    let errors = diagnostics.as_slice().iter().filter(|it| it.is_error());
    let wrong: FxHashSet<_> = errors.map(|it| line(it.span())).collect();
    let (mut lines, mut macros) = (FxHashSet::default(), Vec::new());
    for expansion in sources.expansions() {
        let call = sources.resolve(expansion.call);
        if sources.text(Span::new(call.end, call.end + 1)) == b"("
            && wrong.contains(&line(call))
            && sources.text(call) == sources.text(expansion.name)
            && starts_with_parameters(sources.text(expansion.body))
        {
            lines.insert(line(call));
            macros.push((expansion.name, expansion.body, call));
        }
    }
    diagnostics.retain(|it| !lines.contains(&line(it.span())));
    macros.sort();
    macros.dedup_by_key(|it| it.0);
    for (name, body, call) in macros {
        let text = String::from_utf8_lossy(sources.text(name));
        diagnostics.push(errors::space_before_parameters(
            &text,
            Span::new(name.end, body.start),
            call,
        ));
    }
}

/// Whether a macro's body begins with a list of names, each of which it then uses.
fn starts_with_parameters(body: &[u8]) -> bool {
    let body = String::from_utf8_lossy(body);
    let Some((list, rest)) = body.strip_prefix('(').and_then(|it| it.split_once(')')) else {
        return false;
    };
    let words = || rest.split(|it: char| !it.is_alphanumeric() && it != '_');
    let mut names = list.split(',').map(str::trim);
    names.all(|name| name.starts_with(char::is_alphabetic) && words().any(|it| it == name))
}
