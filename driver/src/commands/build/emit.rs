//! `--emit`, `-E` and `-M`: go as far as one phase, and give its result as text.

use std::path::Path;

use atomc_codegen::Listing;
use atomc_diagnostics::FileId;
use atomc_ir::Module;
use atomc_pipeline::Unit;

use super::Build;
use super::arguments::{Emit, Format};
use crate::session::Backend;
use crate::status::{Failure, Outcome};

pub(super) fn can_draw(emit: Emit) -> bool {
    matches!(emit, Emit::Ast | Emit::Dag | Emit::Ir)
}

impl Build<'_, '_> {
    pub(super) fn text_of(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let (dependencies, file) = (&self.arguments.dependencies, self.session.read(path)?);
        let compilation = &mut self.session.compilation;
        let text = match self.arguments.emit {
            _ if dependencies.print_dependencies => {
                let tokens = compilation.preprocess(file).ok_or(Failure::Reported)?;
                dependencies.rule(&super::object_name(path), path, &tokens.included)
            }
            None => return Ok(compilation.with_lexer(file, atomc_lexer::preprocess_to_text)),
            Some(Emit::Tokens) => return Ok(compilation.with_lexer(file, atomc_lexer::dump_tokens)),
            Some(view @ (Emit::Ast | Emit::Postfix | Emit::Dag)) => self.syntax_tree(file, view)?,
            Some(Emit::Ir) if self.arguments.format == Format::Dot => {
                self.optimised(file)?.0.to_dot()
            }
            Some(Emit::Ir) => self.optimised(file)?.0.to_string(),
            Some(Emit::Vm) => self.session.stack_code(file)?.to_string(),
            Some(Emit::Clif) => self.listing(file, Listing::Clif)?,
            Some(Emit::Asm) => self.listing(file, Listing::Assembly)?,
            Some(view) => self.typed_tree(file, view)?,
        };
        Ok(text.into_bytes())
    }

    fn syntax_tree(&mut self, file: FileId, view: Emit) -> Outcome<String> {
        let compilation = &mut self.session.compilation;
        let tokens = compilation.preprocess(file).ok_or(Failure::Reported)?;
        let mut ast = compilation.parse(tokens);
        let (sources, interner) = (&compilation.sources, &compilation.interner);
        ast.drop_built_in_items(sources);
        Ok(match (view, self.arguments.format) {
            (Emit::Postfix, _) => atomc_views::print_postfix(&ast, sources, interner),
            (Emit::Dag, Format::Text) => atomc_views::print_dag(&ast, sources, interner),
            (Emit::Dag, Format::Dot) => atomc_views::draw_dag(&ast, sources, interner),
            (_, Format::Text) => atomc_views::print_text(&ast, interner).to_string(),
            (_, Format::Dot) => atomc_views::print_dot(&ast, interner),
        })
    }

    fn typed_tree(&mut self, file: FileId, view: Emit) -> Outcome<String> {
        let analysis = self.unit(file)?.analysis;
        let compilation = &self.session.compilation;
        let (sources, interner) = (&compilation.sources, &compilation.interner);
        if view == Emit::Symbols {
            return Ok(atomc_views::print_symbols(&analysis, sources, interner).to_string());
        }
        let program = analysis.program().ok_or(Failure::Reported)?;
        Ok(match view {
            Emit::Tac => atomc_views::print_tac(program, interner).to_string(),
            _ => atomc_views::print_typed(program, interner).to_string(),
        })
    }

    fn unit(&mut self, file: FileId) -> Outcome<Unit> {
        let unit = self.session.compilation.front_end(file);
        unit.ok_or(Failure::Reported)
    }

    /// The SSA form that a build with the same flags would compile.
    fn optimised(&mut self, file: FileId) -> Outcome<(Module, Backend)> {
        let mut backend = self.backend();
        let unit = self.unit(file)?;
        backend.whole_program = self.arguments.files.len() == 1
            && !self.arguments.compile_only
            && unit
                .analysis
                .defines_main(&self.session.compilation.interner);
        Ok((self.session.middle_end(unit, &backend)?, backend))
    }

    fn listing(&mut self, file: FileId, form: Listing) -> Outcome<String> {
        let (module, backend) = self.optimised(file)?;
        let diagnostics = &mut self.session.compilation.diagnostics;
        atomc_codegen::listing(&module, &backend.generator(&module), form, diagnostics)
            .ok_or(Failure::Reported)
    }
}
