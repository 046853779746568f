//! What `--emit` shows of one file, with the source of each row.

use std::collections::HashMap;

use atomc_diagnostics::{Dump, SourceMap, Span};
use atomc_ir::{Level, Module};
use atomc_lower::LowerOptions;
use atomc_pipeline::Compilation;
use serde::{Deserialize, Serialize};

use crate::problems::{Place, Places, Problem};
use crate::project::{self, Project};

#[derive(Deserialize)]
pub(crate) struct Question {
    project: Project,
    file: String,
    phase: Phase,
    is_checked: bool,
    is_optimised: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Phase {
    Tokens,
    Ast,
    Symbols,
    Typed,
    Tac,
    Vm,
    Ir,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    /// `None` if an error stops the compiler before this phase.
    rows: Option<Vec<(String, Option<Place>)>>,
    problems: Vec<Problem>,
}

pub(crate) fn show(question: &Question) -> Answer {
    let mut compilation = match question.project.compilation() {
        Ok(compilation) => compilation,
        Err(problems) => {
            return Answer {
                rows: None,
                problems,
            };
        }
    };
    let rows = dump(question, &mut compilation).map(|dump| {
        let mut places = Places::new(&compilation.sources);
        let rows = dump.rows.into_iter();
        rows.map(|(text, span)| (text, places.of(span))).collect()
    });
    let problems = project::take_problems(&mut compilation);
    Answer { rows, problems }
}

fn dump(question: &Question, compilation: &mut Compilation<&Project>) -> Option<Dump> {
    let mut files = question.project.files.iter();
    let file = project::add(compilation, files.find(|it| it.name == question.file)?);
    match question.phase {
        Phase::Tokens => {
            let tokens = compilation.with_lexer(file, atomc_lexer::token_rows);
            let row = |(text, span): (Vec<u8>, _)| (String::from_utf8_lossy(&text).into(), span);
            let rows = tokens.into_iter().map(row).collect();
            return Some(Dump { rows });
        }
        Phase::Ast => {
            let tokens = compilation.preprocess(file)?;
            let mut ast = compilation.parse(tokens);
            ast.drop_built_in_items(&compilation.sources);
            return Some(atomc_views::print_text(&ast, &compilation.interner));
        }
        _ => {}
    }
    let unit = compilation.front_end(file)?;
    let (analysis, sources, interner) =
        (&unit.analysis, &compilation.sources, &compilation.interner);
    match question.phase {
        Phase::Symbols => Some(atomc_views::print_symbols(analysis, sources, interner)),
        Phase::Typed => Some(atomc_views::print_typed(analysis.program()?, interner)),
        Phase::Tac => Some(atomc_views::print_tac(analysis.program()?, interner)),
        Phase::Vm => {
            let listing = atomc_vm::generate(analysis.program()?, interner);
            let listing = listing.map_err(|error| compilation.diagnostics.push(*error));
            Some(listing.ok()?.dump())
        }
        _ => {
            let whole_program =
                question.project.sources().count() == 1 && analysis.defines_main(interner);
            let lowering = LowerOptions {
                checked: question.is_checked,
                overflow: !compilation.settings.wrapv,
                leaks: compilation.settings.checks_leaks,
                whole_program,
                is_alone: whole_program,
                ..LowerOptions::default()
            };
            let optimiser = |_: &Module| atomc_ir::Options {
                level: if question.is_optimised {
                    Level::Full
                } else {
                    Level::Quick
                },
                whole_program,
                threads: 1,
                registers: atomc_ir::Registers::FEWEST,
            };
            let pieces = atomc_views::print_typed(analysis.program()?, interner);
            let mut dump = compilation.middle_end(unit, lowering, optimiser)?.dump();
            widen(&mut dump, &pieces, &compilation.sources);
            Some(dump)
        }
    }
}

/// An instruction knows only where its source starts. It gets the longest of the `pieces` that
/// starts there, as far as the end of the line.
fn widen(dump: &mut Dump, pieces: &Dump, sources: &SourceMap) {
    let mut ends = HashMap::new();
    for &(_, span) in &pieces.rows {
        let Span { start, end } = sources.resolve(span);
        let longest = ends.entry(start).or_insert(end);
        *longest = end.max(*longest);
    }
    for (_, span) in &mut dump.rows {
        let start = sources.resolve(Span::new(span.start, span.start + 1)).start;
        if let Some(&end) = ends.get(&start) {
            let text = sources.text(Span::new(start, end));
            let length = text.iter().take_while(|&&byte| byte != b'\n').count();
            *span = Span::new(start, start + length as u32);
        }
    }
}
