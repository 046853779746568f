//! Two discoveries make the preprocessor start again from the top of the file.
//!
//! - The program needs a header of the system's, after it has had built-in ones.
//! - It stops with `#error` unless the compiler is gcc. Most programs have plain C for a compiler
//!   that they do not know, and assembly for gcc, so atomc does not define `__GNUC__` unasked.

use atomc_diagnostics::{FileId, Span};

use super::Preprocessor;
use super::search::HeaderSet;

const GCC_MACRO: &str = "__GNUC__";

/// Which compiler the program is told that this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Identity {
    Own,
    /// The program has refused that.
    Refused,
    Gcc,
}

impl Preprocessor<'_> {
    pub fn run(mut self, file: FileId) -> Self {
        let (sources, reported) = (self.sources.checkpoint(), self.diagnostics.as_slice().len());
        self.read_program(file);
        if self.headers != HeaderSet::Mixed && self.identity != Identity::Refused {
            return self;
        }
        self.sources.rewind(sources);
        self.diagnostics.split_off(reported);
        let (options, loader) = (self.options, self.loader);
        let mut again = Preprocessor::new(
            self.sources,
            options,
            loader,
            self.interner,
            self.diagnostics,
        );
        if matches!(self.headers, HeaderSet::Mixed | HeaderSet::System) {
            again.headers = HeaderSet::System;
        }
        if self.identity != Identity::Own {
            again.identity = Identity::Gcc;
        }
        again.listing = self.listing.map(|_| Vec::new());
        again.run(file)
    }

    /// There is an `#error` at `span`. If its file asks about gcc, that may be why.
    pub(super) fn consider_answering_as_gcc(&mut self, span: Span) {
        let text = self
            .sources
            .file_of(span)
            .map(|it| &self.sources.file(it).text);
        let asks = text.is_some_and(|it| memchr::memmem::find(it, GCC_MACRO.as_bytes()).is_some());
        let may_answer = self.identity == Identity::Own && self.dialect.lexicon().has_extensions;
        if asks && may_answer && !self.file.is_system {
            (self.identity, self.output.incomplete) = (Identity::Refused, true);
        }
    }

    pub(super) fn define_identity(&mut self) {
        if self.identity == Identity::Gcc {
            self.read_own_text("<built-in>", "#define __GNUC__ 4\n", Span::NOWHERE);
        }
    }

    /// Does `read`, during which the system's headers still see no gcc.
    pub(super) fn as_ourselves<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        if self.identity != Identity::Gcc {
            return read(self);
        }
        let symbol = self.interner.intern(GCC_MACRO);
        let definition = self.macro_slot(symbol).take();
        let result = read(self);
        *self.macro_slot(symbol) = definition;
        result
    }
}
