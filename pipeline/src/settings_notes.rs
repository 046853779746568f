//! Naming `atomc.toml` in the errors that it causes, since the user may not know that it exists.
//!
//! An edition or a macro can cause almost any error. So the source is checked again without each
//! key of the file. An error that is then gone gets a note about that key.

use std::path::Path;

use atomc_diagnostics::{Diagnostic, FileId, Origin, SourceMap};
use rustc_hash::FxHashSet;

use crate::{Compilation, Host, Settings};

/// A file's name and an offset in it. Unlike a span, it means the same in another compilation.
type Place = Option<(String, u32)>;

impl<H: Host> Compilation<H> {
    /// Adds the notes to `diagnostics`, which come from this compilation.
    pub fn add_settings_notes(&mut self, diagnostics: &mut [Diagnostic]) {
        if self.settings.without_keys.is_empty() || !diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        let given = self
            .sources
            .files()
            .filter(|it| it.1.origin == Origin::Given);
        for file in Vec::from_iter(given.map(|(id, _)| id)) {
            let all = self.errors_with(self.settings.clone(), file);
            if all.is_empty() {
                continue;
            }
            for (note, settings) in self.settings.without_keys.clone() {
                let left = self.errors_with(settings, file);
                for error in diagnostics.iter_mut().filter(|it| it.is_error()) {
                    let place = place(error, &self.sources);
                    let is_gone = all.contains(&place) && !left.contains(&place);
                    if is_gone && !error.notes.contains(&note) {
                        error.notes.push(note.clone());
                    }
                }
            }
        }
    }

    /// Where the front end finds errors in `file`, with other settings.
    fn errors_with(&mut self, settings: Settings, file: FileId) -> FxHashSet<Place> {
        let mut trial = Compilation::new(settings, |header: &Path| self.host.read_header(header));
        let source = self.sources.file(file);
        let file = trial.sources.add_file(&source.name, source.text.clone());
        trial.front_end(file);
        let errors = trial
            .take_diagnostics()
            .into_iter()
            .filter(Diagnostic::is_error);
        errors.map(|it| place(&it, &trial.sources)).collect()
    }
}

fn place(error: &Diagnostic, sources: &SourceMap) -> Place {
    let span = sources.resolve(error.span());
    let file = sources.file(sources.file_of(span)?);
    Some((file.name.clone(), span.start - file.start))
}
