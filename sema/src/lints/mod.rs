//! Warnings: programs that are legal, and almost surely not what was meant.
//!
//! They are found after the checker has finished, in three passes:
//!
//! 1. each expression as it was written, with the meaning that the checker noted for it;
//! 2. each function's typed tree, in the order in which it runs ([`flow`]);
//! 3. each function's statements as they were written and indented.
//!
//! A false warning teaches people to ignore warnings, so each one here stays silent when in doubt.
//! A new warning needs its code and lesson in `codes`, its wording in `errors`, and its `lint_`
//! function here. `-Wno-NAME` and `atomc explain` then know it. Unless `gcc -Wall -Wextra` gives it
//! too, it is made with [`Diagnostic::advice`].

mod call;
mod comparison;
mod condition;
mod control;
mod copies;
mod counter;
mod effects;
mod flow;
mod format;
mod input;
mod layout;
mod macros;
mod number;
mod range;
mod reals;
mod stream;
mod switch;
mod syntax;
mod variable;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use atomc_lexer::{Interner, Symbol};
use atomc_parser::ast::Ast;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Analysis;
use crate::annotations::Annotations;
use crate::codes::ATOMC_READING;
use crate::rules::Rules;
use crate::show::Show;
use crate::tree::{PlaceId, Program, ValueId};

struct Linter<'a> {
    ast: &'a Ast,
    program: &'a Program,
    annotations: &'a Annotations,
    sources: &'a SourceMap,
    interner: &'a Interner,
    rules: Rules,
    warnings: Vec<Diagnostic>,
    /// The part of each function that follows a mistake, ascending.
    after_errors: Vec<Span>,
    flow: flow::Flow,
    /// The constants that come from a division which lost its remainder, and that division.
    inexact: FxHashMap<ValueId, Span>,
    /// The arguments of `floor` and its like, which lose nothing by dividing integers.
    rounded: FxHashSet<ValueId>,
    /// The `;` of each loop that has no other body and never ends.
    stuck_loops: FxHashSet<Span>,
    /// The signed variables that a comparison converts, each with the two operands.
    made_unsigned: FxHashMap<PlaceId, (ValueId, ValueId)>,
    /// The divisors of `%`, as they are written.
    moduli: FxHashSet<&'a [u8]>,
    /// The variables, macros and expressions that have had their one warning.
    reported: FxHashSet<Span>,
    /// The places whose warning only follows from another, which names the cause.
    explained: FxHashSet<Span>,
    /// The conditions of the loops that never end, by their bodies.
    endless: FxHashMap<Span, Span>,
    /// The variables that stand inside the quotes of a `scanf`.
    quoted_targets: FxHashSet<Symbol>,
}

pub(crate) fn run(
    ast: &Ast,
    analysis: &Analysis,
    annotations: &Annotations,
    sources: &SourceMap,
    interner: &Interner,
    diagnostics: &mut Diagnostics,
) {
    let mut linter = Linter {
        ast,
        program: &analysis.program,
        annotations,
        sources,
        interner,
        rules: analysis.rules,
        warnings: Vec::new(),
        after_errors: after_errors(ast, sources, diagnostics),
        flow: flow::Flow::default(),
        inexact: FxHashMap::default(),
        rounded: FxHashSet::default(),
        stuck_loops: FxHashSet::default(),
        made_unsigned: FxHashMap::default(),
        moduli: FxHashSet::default(),
        reported: read_as_atomc(diagnostics),
        explained: FxHashSet::default(),
        endless: FxHashMap::default(),
        quoted_targets: FxHashSet::default(),
    };
    linter.lint_expressions();
    linter.lint_macros();
    linter.lint_flow();
    linter.lint_statements();
    // Where the parser had to guess, the trees may not show what was written.
    let damaged = ast.functions.values().filter(|it| it.damaged);
    let mut damaged: Vec<Span> = damaged.map(|it| sources.resolve(it.span)).collect();
    damaged.sort();
    for warning in linter.warnings {
        let span = warning.span();
        if !is_inside(&damaged, sources.resolve(span)) && !linter.explained.contains(&span) {
            diagnostics.push(warning);
        }
    }
}

/// The arrays without a size, which have had their warning.
fn read_as_atomc(diagnostics: &Diagnostics) -> FxHashSet<Span> {
    let warnings = diagnostics
        .as_slice()
        .iter()
        .filter(|it| it.code == &ATOMC_READING);
    let labels = warnings.flat_map(|it| it.primary.iter().chain(&it.secondary));
    labels.map(|it| it.span).collect()
}

fn after_errors(ast: &Ast, sources: &SourceMap, diagnostics: &Diagnostics) -> Vec<Span> {
    if !diagnostics.has_errors() {
        return Vec::new();
    }
    let errors = diagnostics.as_slice().iter().filter(|it| it.is_error());
    let mut errors: Vec<u32> = errors.map(|it| sources.resolve(it.span()).start).collect();
    errors.sort();
    let rest = |function: Span| {
        let first = *errors.get(errors.partition_point(|&it| it < function.start))?;
        (first < function.end).then(|| Span::new(first, function.end))
    };
    let functions = ast.functions.values().map(|it| sources.resolve(it.span));
    let mut spans: Vec<Span> = functions.filter_map(rest).collect();
    spans.sort();
    spans
}

/// Whether `span` starts in one of `spans`, which ascend.
fn is_inside(spans: &[Span], span: Span) -> bool {
    let before = &spans[..spans.partition_point(|it| it.start <= span.start)];
    before.last().is_some_and(|it| span.start < it.end)
}

impl Linter<'_> {
    #[cold]
    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// For a warning that holds only if the function has no error.
    #[cold]
    fn defer(&mut self, warning: Diagnostic) {
        self.flow.deferred.push(warning);
    }

    fn follows_error(&self, span: Span) -> bool {
        is_inside(&self.after_errors, self.sources.resolve(span))
    }
}

impl Show for Linter<'_> {
    fn program(&self) -> &Program {
        self.program
    }

    fn sources(&self) -> &SourceMap {
        self.sources
    }

    fn interner(&self) -> &Interner {
        self.interner
    }

    fn rules(&self) -> Rules {
        self.rules
    }
}
