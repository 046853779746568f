//! Diagnostics and spans, as the editor counts its text.

use std::collections::HashMap;

use atomc_diagnostics::{Diagnostic, FileId, Fix, RenderOptions, SourceMap, Span, escape};
use atomc_lsp::Columns;
use serde::Serialize;

/// A file that is no C at all has thousands, which would only slow the editor down.
const MOST_SHOWN: usize = 50;

#[derive(Serialize)]
pub(crate) struct Problem {
    pub is_error: bool,
    code: Option<&'static str>,
    message: String,
    /// All that the command line prints of it.
    text: String,
    place: Option<Place>,
    fixes: Vec<Correction>,
}

/// In units of UTF-16 from the start of the file.
#[derive(Serialize)]
pub(crate) struct Place {
    file: String,
    from: u32,
    to: u32,
}

#[derive(Serialize)]
struct Correction {
    message: String,
    edits: Vec<(Place, String)>,
}

impl Problem {
    /// An error with no code and no place.
    pub fn plain(message: String) -> Problem {
        Problem {
            is_error: true,
            code: None,
            text: format!("error: {}\n", escape(&message)),
            message,
            place: None,
            fixes: Vec::new(),
        }
    }
}

pub(crate) fn problems(diagnostics: &[Diagnostic], sources: &SourceMap) -> Vec<Problem> {
    let mut places = Places::new(sources);
    let problem = |diagnostic: &Diagnostic| {
        let alone = std::slice::from_ref(diagnostic);
        let fixes = diagnostic.fixes.iter();
        Problem {
            is_error: diagnostic.is_error(),
            code: Some(diagnostic.code.id),
            message: escape(&diagnostic.message),
            text: atomc_diagnostics::render(alone, sources, RenderOptions::default()),
            place: places.of(diagnostic.span()),
            fixes: fixes.filter_map(|fix| places.correction(fix)).collect(),
        }
    };
    let wanted = atomc_diagnostics::most_useful_first(diagnostics, sources);
    wanted.into_iter().take(MOST_SHOWN).map(problem).collect()
}

pub(crate) struct Places<'a> {
    sources: &'a SourceMap,
    columns: HashMap<FileId, Columns>,
}

impl<'a> Places<'a> {
    pub fn new(sources: &'a SourceMap) -> Places<'a> {
        let columns = HashMap::new();
        Places { sources, columns }
    }

    /// `None` for what no file of the user's holds.
    pub fn of(&mut self, span: Span) -> Option<Place> {
        let (id, span) = (self.sources.file_of(span)?, self.sources.resolve(span));
        let file = Some(self.sources.file(id)).filter(|it| it.origin.is_users())?;
        let columns = self
            .columns
            .entry(id)
            .or_insert_with(|| Columns::utf16(file));
        let [from, to] = [span.start, span.end].map(|it| columns.units_before(it - file.start));
        let file = file.name.trim_start_matches("./").to_owned();
        Some(Place { file, from, to })
    }

    fn correction(&mut self, fix: &Fix) -> Option<Correction> {
        let edits = self.sources.edits(fix).filter(|it| !it.is_empty())?;
        let placed = edits
            .into_iter()
            .map(|it| Some((self.of(it.span)?, it.text)));
        Some(Correction {
            edits: placed.collect::<Option<_>>()?,
            message: escape(&fix.message),
        })
    }
}
