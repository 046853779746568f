//! The course's own samples, in the default dialect.
//!
//! They call `puts` and `putc` without a header, and declare `int v[];`. In C those are errors.
//! So a file that has errors and includes nothing is checked again with AtomC's meaning for these
//! forms. If that removes an error, it is kept, and one warning names both readings.

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use atomc_lexer::{Interner, Standard};
use atomc_parser::Ast;
use rustc_hash::FxHashSet;

use crate::annotations::Annotations;
use crate::check::Checker;
use crate::codes::{ARRAY_WITHOUT_SIZE, MISSING_HEADER};
use crate::{Analysis, Options, errors};

/// The second reading, if it is the better one. The diagnostics from `earlier` on are those of the
/// first, and are then replaced.
#[cold]
pub(crate) fn check_again(
    ast: &Ast,
    sources: &SourceMap,
    interner: &Interner,
    options: Options,
    diagnostics: &mut Diagnostics,
    earlier: usize,
) -> Option<(Analysis, Annotations)> {
    let as_c = &diagnostics.as_slice()[earlier..];
    let is_suspect = |it: &&Diagnostic| [&MISSING_HEADER, &ARRAY_WITHOUT_SIZE].contains(&it.code);
    let suspect = as_c.iter().find(is_suspect)?.span();
    let is_default = options.dialect.has_gnu_c() && ast.standard == Standard::default();
    if !is_default || !stands_alone(suspect, sources) {
        return None;
    }
    let mut as_atomc = Diagnostics::default();
    let checker = Checker::new(ast, sources, interner, options, &mut as_atomc);
    let (mut analysis, annotations) = checker.with_course_forms().unit();
    let needs_library = (as_atomc.as_slice().iter()).any(|it| it.code == &MISSING_HEADER);
    if needs_library || as_atomc.error_count() >= as_c.iter().filter(|it| it.is_error()).count() {
        return None;
    }

    let functions = analysis.program.functions.values();
    let printers = functions.filter(|it| it.builtin.is_some());
    let calls = printers.filter_map(|it| Some((interner.name(it.name), it.first_use?)));
    let calls: Vec<_> = calls.filter(|it| matches!(it.0, "puts" | "putc")).collect();
    // C gives a global one element too, with a warning that the new one takes in.
    let is_global = |it: &Diagnostic| *it == errors::array_of_one(it.span());
    as_atomc.retain(|it| !is_global(it));
    let left: FxHashSet<Span> = as_atomc.as_slice().iter().map(|it| it.span()).collect();
    let arrays = as_c
        .iter()
        .filter(|it| it.code == &ARRAY_WITHOUT_SIZE || is_global(it));
    let mut arrays: Vec<Span> = arrays.map(|it| it.span()).collect();
    arrays.retain(|it| !left.contains(it));
    let mut warning = errors::read_as_atomc(&calls, &arrays)?;
    // With `puts` alone, the file may as well be C that lacks its header.
    if let ([("puts", _)], [], [error]) = (&calls[..], &arrays[..], as_c) {
        let guesses = error.fixes.iter().map(|it| it.clone().sure_if(false));
        warning.fixes.extend(guesses);
    }

    diagnostics.split_off(earlier);
    diagnostics.push(warning);
    (as_atomc.into_vec().into_iter()).for_each(|it| diagnostics.push(it));
    analysis.has_errors |= diagnostics.has_errors();
    Some((analysis, annotations))
}

/// Whether the file of `span` neither includes another, nor is included.
fn stands_alone(span: Span, sources: &SourceMap) -> bool {
    let own = sources.file_of(span);
    sources.files().all(|(id, file)| {
        let included_at = file.origin.included_at();
        included_at.is_none_or(|at| Some(id) != own && sources.file_of(at) != own)
    })
}
