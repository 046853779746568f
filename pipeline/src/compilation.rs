//! What the phases share while they compile the files of one program.

use std::io;
use std::path::Path;

use atomc_diagnostics::{Diagnostic, Diagnostics, FileId, SourceMap};
use atomc_lexer::{Dialect, Interner, Loader, Options};
use atomc_sema::Linking;

use crate::{Settings, Unit};

/// All that a compilation needs from the world outside.
pub trait Host {
    /// The bytes of a header. After [`io::ErrorKind::NotFound`] the next folder is searched.
    fn read_header(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// For a host that measures the time of each phase.
    fn phase_ended(&mut self, _phase: &'static str) {}
}

/// A function that reads headers is enough.
impl<F: FnMut(&Path) -> io::Result<Vec<u8>>> Host for F {
    fn read_header(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

pub struct Compilation<H> {
    pub host: H,
    pub settings: Settings,
    /// The caller adds each source file here, and the preprocessor adds the headers.
    pub sources: SourceMap,
    pub interner: Interner,
    pub diagnostics: Diagnostics,
    /// [`atomc_lexer::Tokens::has_short_headers`] of the file that was parsed last.
    pub(crate) has_short_headers: bool,
}

/// The type of the lexer's entry points, which differ only in their result.
type Lexer<T> =
    fn(&mut SourceMap, FileId, &Options, &mut Loader<'_>, &mut Interner, &mut Diagnostics) -> T;

impl<H: Host> Compilation<H> {
    pub fn new(settings: Settings, host: H) -> Compilation<H> {
        Compilation {
            host,
            settings,
            sources: SourceMap::default(),
            interner: Interner::default(),
            diagnostics: Diagnostics::default(),
            has_short_headers: false,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.settings.preprocessor.dialect
    }

    /// Gives a source file to the lexer, with a way to read its headers.
    pub fn with_lexer<T>(&mut self, file: FileId, lexer: Lexer<T>) -> T {
        let result = lexer(
            &mut self.sources,
            file,
            &self.settings.preprocessor,
            &mut |header| self.host.read_header(header),
            &mut self.interner,
            &mut self.diagnostics,
        );
        self.host.phase_ended("preprocess");
        result
    }

    /// Looks across the files of a program for names that are defined twice, or never.
    pub fn check_program(&mut self, units: &mut [Unit], linking: Linking) {
        let mut units: Vec<_> = units
            .iter_mut()
            .map(|unit| {
                (
                    &mut unit.analysis,
                    unit.own_interner.as_ref().unwrap_or(&self.interner),
                )
            })
            .collect();
        atomc_sema::check_program(&mut units, linking, &self.sources, &mut self.diagnostics);
        self.host.phase_ended("check");
    }

    /// The diagnostics since the last call, after the settings on warnings are applied.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut found = std::mem::take(&mut self.diagnostics).into_vec();
        // The user cannot change the system's headers.
        found.retain(|it| it.is_error() || !self.sources.is_system(it.span()));
        found
            .iter_mut()
            .for_each(|it| self.name_missing_library(it));
        self.settings.warnings.apply(found)
    }
}
