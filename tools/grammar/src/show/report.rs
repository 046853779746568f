//! Everything about one grammar, for the HTML page.

use atomc_diagnostics::Diagnostic;

use super::attributes::Analysis;
use super::evaluation::{Parts, View};
use super::{Document, classes, rules};
use crate::attribute::Definition;
use crate::attribute::evaluate::{Evaluator, Method};
use crate::bnf::Grammar;
use crate::classify::classify;
use crate::errors::{Fallible, not_parsed};
use crate::input::Input;
use crate::limit::{Limit, Progress};
use crate::lr::table::Table;
use crate::parse::Parse;
use crate::trace::Trace;
use crate::{ll1, lr};

/// Beyond this many states the picture shows kernels only, to stay readable.
pub(super) const MOST_WITH_CLOSURES: usize = 20;

/// The grammar and its attributes, and what becomes of `input`.
pub fn document(
    grammar: &Grammar,
    definition: Option<&Definition>,
    method: lr::Method,
    input: Option<&Input>,
    progress: Progress,
) -> Result<Document, Limit> {
    let table = lr::build(grammar, method, progress)?;
    let mut document = constructions(grammar, &table, progress)?;
    if let Some(definition) = definition {
        let analysis = Analysis::new(definition, progress);
        document = document.heading("Attributes").then(analysis.document(true));
    }
    if let Some(input) = input {
        document = document
            .heading("Parse")
            .then(parse(grammar, &table, input, progress));
        if let Some(definition) = definition {
            let outcome = evaluation(definition, input, progress);
            document = document.then(outcome.unwrap_or_else(|error| messages(&[*error])));
        }
    }
    Ok(document)
}

fn constructions(grammar: &Grammar, table: &Table, progress: Progress) -> Result<Document, Limit> {
    let ll1 = ll1::Table::new(grammar);
    let is_small = table.rows.len() <= MOST_WITH_CLOSURES;
    Ok(rules(grammar, true)
        .heading("Sets")
        .then(super::sets::document(grammar, &ll1.sets))
        .heading("Classes")
        .then(classes::document(
            grammar,
            &classify(grammar, progress)?,
            true,
        ))
        .then(super::ll1::document(grammar, &ll1, false))
        .heading(format!("{} automaton", table.method))
        .picture(super::lr::picture(grammar, table, is_small))
        .then(super::lr::document(grammar, table, is_small)))
}

fn parse(grammar: &Grammar, table: &Table, input: &Input, progress: Progress) -> Document {
    let mut trace = Trace::on();
    let outcome = lr::parser::parse(grammar, table, &input.terminals, &mut trace);
    let parse = Parse::confirm(grammar, &input.terminals, outcome, progress);
    let document = super::parse::document(grammar, input, &trace, &parse, true);
    document.then(messages(not_parsed(grammar, input, &parse).as_slice()))
}

fn evaluation(definition: &Definition, input: &Input, progress: Progress) -> Fallible<Document> {
    let method = Method::Topological;
    let run = &Evaluator::new(definition, method, progress)?.run(input, false, progress)?;
    let mut heaps = run.trees.iter().map(|(_, it)| &it.state.heap);
    let parts = Parts {
        trace: false,
        tree: true,
        graph: true,
        order: true,
        nodes: heaps.any(|heap| !heap.nodes.is_empty()),
    };
    let view = View {
        definition,
        input,
        method,
        run,
        parts,
    };
    Ok(view.document(true).then(messages(&run.diagnostics)))
}

fn messages(diagnostics: &[Diagnostic]) -> Document {
    let line = |it: &Diagnostic| format!("{}: {}", it.severity.word(), it.message);
    Document::default().lines(diagnostics.iter().map(line).collect())
}
