//! `--emit`, `-E` and `-M`: go as far as one phase, and give its result as text.

use std::path::Path;

use atomc_codegen::Listing;
use atomc_ir::Module;

use super::Build;
use super::arguments::{Emit, Format};
use crate::pipeline::Backend;
use crate::status::{Failure, Outcome};

pub(super) fn can_draw(emit: Emit) -> bool {
    matches!(emit, Emit::Ast | Emit::Dag | Emit::Ir)
}

impl Build<'_, '_> {
    pub(super) fn text_of(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let dependencies = &self.arguments.dependencies;
        let text = match self.arguments.emit {
            _ if dependencies.print_dependencies => {
                let headers = self.compilation.preprocess(path)?.included;
                dependencies.rule(&super::object_name(path), path, &headers)
            }
            None => {
                return self
                    .compilation
                    .with_lexer(path, atomc_lexer::preprocess_to_text);
            }
            Some(Emit::Tokens) => {
                return self.compilation.with_lexer(path, atomc_lexer::dump_tokens);
            }
            Some(view @ (Emit::Ast | Emit::Postfix | Emit::Dag)) => self.syntax_tree(path, view)?,
            Some(Emit::Ir) if self.arguments.format == Format::Dot => {
                self.optimised(path)?.0.to_dot()
            }
            Some(Emit::Ir) => self.optimised(path)?.0.to_string(),
            Some(Emit::Clif) => self.listing(path, Listing::Clif)?,
            Some(Emit::Asm) => self.listing(path, Listing::Assembly)?,
            Some(view) => self.typed_tree(path, view)?,
        };
        Ok(text.into_bytes())
    }

    fn syntax_tree(&mut self, path: &Path, view: Emit) -> Outcome<String> {
        let tokens = self.compilation.preprocess(path)?;
        let mut ast = self.compilation.parse(tokens);
        let (sources, interner) = (&self.compilation.sources, &self.compilation.interner);
        ast.drop_built_in_items(sources);
        Ok(match (view, self.arguments.format) {
            (Emit::Postfix, _) => atomc_parser::print_postfix(&ast, sources, interner),
            (Emit::Dag, Format::Text) => atomc_parser::print_dag(&ast, sources, interner),
            (Emit::Dag, Format::Dot) => atomc_parser::draw_dag(&ast, sources, interner),
            (_, Format::Text) => atomc_parser::print_text(&ast, interner),
            (_, Format::Dot) => atomc_parser::print_dot(&ast, interner),
        })
    }

    fn typed_tree(&mut self, path: &Path, view: Emit) -> Outcome<String> {
        let analysis = self.compilation.front_end(path, true)?.analysis;
        let (sources, interner) = (&self.compilation.sources, &self.compilation.interner);
        if view == Emit::Symbols {
            return Ok(atomc_views::print_symbols(&analysis, sources, interner));
        }
        let program = analysis.program().ok_or(Failure::Reported)?;
        Ok(match view {
            Emit::Tac => atomc_views::print_tac(program, interner),
            _ => atomc_views::print_typed(program, interner),
        })
    }

    /// The SSA form that a build with the same flags would compile.
    fn optimised(&mut self, path: &Path) -> Outcome<(Module, Backend)> {
        let mut backend = self.backend()?;
        let unit = self.compilation.front_end(path, true)?;
        backend.whole_program = self.arguments.files.len() == 1
            && !self.arguments.compile_only
            && unit.analysis.defines_main(&self.compilation.interner);
        let mut module = self.compilation.lower(unit, &backend)?;
        self.compilation.optimise(&mut module, &backend);
        Ok((module, backend))
    }

    fn listing(&mut self, path: &Path, form: Listing) -> Outcome<String> {
        let (module, backend) = self.optimised(path)?;
        let diagnostics = &mut self.compilation.diagnostics;
        atomc_codegen::listing(&module, &backend.generator(&module), form, diagnostics)
            .ok_or(Failure::Reported)
    }
}
