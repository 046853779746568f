//! The front end for an editor, which wants the names of even the most broken file.

use atomc_diagnostics::{Diagnostic, Diagnostics, FileId, Span};
use atomc_sema::Analysis;

use crate::{Compilation, Host};

impl<H: Host> Compilation<H> {
    /// An analysis with an index, and the place of the error that stopped the lexer, if one did.
    /// The diagnostics are those of [`Compilation::front_end`].
    pub fn index(&mut self, file: FileId) -> (Analysis, Option<Span>) {
        self.with_enough_headers(|this| this.index_once(file))
    }

    fn index_once(&mut self, file: FileId) -> (Analysis, Option<Span>) {
        let tokens = self.with_lexer(file, atomc_lexer::preprocess);
        let last_error = self.diagnostics.as_slice().iter().rfind(|it| it.is_error());
        let obstacle = last_error
            .filter(|_| tokens.incomplete)
            .map(Diagnostic::span);
        // Whatever is found after such an error only follows from it.
        let kept: Option<Diagnostics> = obstacle.map(|_| std::mem::take(&mut self.diagnostics));
        let ast = self.parse(tokens);
        let mut options = atomc_sema::Options::new(self.dialect());
        options.index = true;
        let analysis = self.check(&ast, options);
        if let Some(diagnostics) = kept {
            self.diagnostics = diagnostics;
        }
        (analysis, obstacle)
    }
}
